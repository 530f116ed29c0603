/* SPDX-License-Identifier: MIT */
/* Slots and their events, as text and as JSON. */
#ifndef TOOLS_SLOT_REPORT_H
#define TOOLS_SLOT_REPORT_H

#include "tools/slot/slot.h"

void slot_status_print(const struct slot_status *status, FILE *file);
void slot_status_json(const struct slot_status *status, struct json *json);

void slot_event_print(const struct slot_event *event, FILE *file);
void slot_event_json(const struct slot_event *event, struct json *json);

#endif
