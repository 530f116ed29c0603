/* SPDX-License-Identifier: MIT */
/* The state of remote management, for the files of this folder. */
#ifndef RUNTIME_OTA_STATE_H
#define RUNTIME_OTA_STATE_H

#include "runtime/ota/counters.h"
#include "runtime/ota/targets.h"
#include "runtime/parts.h"

struct script_chain {
	bool is_open;
	uint32_t tar;
	struct fs_context files;
};

struct ota {
	struct ota_target *targets;
	size_t target_count;
	bool targets_changed;

	struct open_counters open_counters;
	struct script_chain chain;
};

/* Returns false if the target's access domain is malformed. */
bool ota_target_rights(const struct ota_target *target, struct access_rights *rights);

int ota_targets_create(struct card *card);
int ota_targets_load(struct card *card, struct record_source *source, struct error *err);
void ota_targets_save(struct card *card, struct record_sink *sink);

#endif
