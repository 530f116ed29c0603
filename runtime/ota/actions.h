/* SPDX-License-Identifier: MIT */
/* The proactive commands that a remote script may ask for (TS 102 226 clause 5.2.1.2). */
#ifndef RUNTIME_OTA_ACTIONS_H
#define RUNTIME_OTA_ACTIONS_H

#include "lib/bytes.h"

struct card;

bool ota_proactive_session_is_ongoing(const struct card *card);

/*
 * @action is the value of an Immediate Action or Error Action TLV: a command's objects, or the
 * number of the record in EF.RMA that has them. Anything but DISPLAY TEXT, PLAY TONE and
 * REFRESH is ignored, as is all while an applet has the terminal.
 */
void ota_perform_action(struct card *card, struct bytes action);

#endif
