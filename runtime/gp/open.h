/* SPDX-License-Identifier: MIT */
/* What the rest of the card asks of the card manager (GlobalPlatform's OPEN). */
#ifndef RUNTIME_GP_OPEN_H
#define RUNTIME_GP_OPEN_H

#include "jcvm/jcvm.h"
#include "runtime/command.h"

const struct aid *gp_isd_aid(const struct card *card);

/* While the issuer security domain is selected, it gets the SELECT and all other commands. */
extern const struct command gp_isd_commands[];

/* False while the card is CARD_LOCKED or TERMINATED, when its files and keys are out of reach. */
bool gp_card_is_usable(const struct card *card);

/* Before a remote script's commands: the DEK of the key set that secured it, if it has one. */
struct secret_key;
int gp_begin_remote_script(struct card *card, const struct secret_key *dek);

/* Whether the life cycles of the card and of the applet let it be selected and triggered. */
bool gp_applet_is_selectable(const struct card *card, applet_id applet);

/* The applet that a reset selects on channel 0, or NO_APPLET. */
applet_id gp_default_applet(const struct card *card);

#endif
