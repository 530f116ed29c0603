/* SPDX-License-Identifier: MIT */
/* The steps that tear the card, and what becomes of the steps up to the next reset. */
#ifndef TOOLS_RUNNER_TEARING_H
#define TOOLS_RUNNER_TEARING_H

#include "tools/runner/run.h"

/* The forms "tear after N writes" and "tear after each write", which has a variant of true. */
int arm_tear(struct run *run, const struct step *step, struct error *err);

/* Whether the card has been torn since the last step that asked for it. */
bool tear_has_come(const struct run *run);

/* After @step has been torn: reports it, and ends the wait. */
void tear_came(struct run *run, const struct step *step);

/* Ends the wait, if there is one. Returns false, having reported it, if the tear had to come. */
bool tear_did_not_come(struct run *run);

/* Ends the wait with nothing to report. */
void tear_call_off(struct run *run);

#endif
