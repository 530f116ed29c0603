/* SPDX-License-Identifier: MIT */
/* What the SIM Toolkit Framework (TS 43.019 clause 6) needs to hear from the card. */
#ifndef TOOLKIT_SIM_FRAMEWORK_H
#define TOOLKIT_SIM_FRAMEWORK_H

#include "toolkit/trigger.h"

/* The application that a terminal has whenever it has selected no applet on the basic channel. */
extern const struct aid gsm_application_aid;

/* Clause 6.7: an applet that waits in send() never returns from it. */
void sim_gsm_application_deselected(struct toolkit *toolkit);

/*
 * An envelope that is newer than sim.toolkit is unrecognized to that API's applets, even if it has
 * an event of its own. This is their trigger.
 */
struct toolkit_trigger sim_unrecognized_envelope(uint8_t tag, struct bytes content,
						 struct toolkit_outcome *outcome);

#endif
