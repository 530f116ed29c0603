/* SPDX-License-Identifier: MIT */
/* One command session of a remote management application (TS 102 226 clause 4). */
#ifndef RUNTIME_OTA_SCRIPT_H
#define RUNTIME_OTA_SCRIPT_H

#include "lib/ota/script.h"
#include "runtime/ota/state.h"

struct remote_script {
	const struct ota_target *target;
	struct session session;
	struct writer *answer;
};

/* False if the target's ADF is missing, or the card's life cycle shuts it out. */
bool remote_target_is_available(const struct card *card, const struct ota_target *target);

/* Runs @commands, in either format, and appends the additional response data to @answer. */
void remote_run(struct card *card, const struct ota_target *target, struct bytes commands,
		struct writer *answer);

/* For the two formats. */

void remote_run_compact(struct remote_script *script, struct bytes commands);
void remote_run_expanded(struct remote_script *script, struct bytes commands);

/* NULL, with the reason in *@sw, if the application has no such command. */
const struct command *remote_find(const struct remote_script *script, const struct apdu *apdu,
				  uint16_t *sw);
uint16_t remote_execute(struct remote_script *script, const struct command *row,
			const struct apdu *apdu, struct writer *out);

/* Clause 5.1.1: cuts @data to @room, and then gives 62F1 in place of @sw. */
uint16_t remote_truncate(struct writer *data, size_t room, uint16_t sw);

/*
 * Script chaining (clause 5.2.1.4) keeps the selected files for the TAR's next script. There is
 * one chain: remote_chain_end() drops it if it is of this script's TAR.
 */
void remote_chain_keep(struct remote_script *script);
bool remote_chain_resume(struct remote_script *script);
void remote_chain_end(struct remote_script *script);
void remote_chain_drop(struct card *card);

#endif
