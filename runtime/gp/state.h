/* SPDX-License-Identifier: MIT */
/* The card manager's state, for the files of this folder. */
#ifndef RUNTIME_GP_STATE_H
#define RUNTIME_GP_STATE_H

#include "runtime/gp/cvm.h"
#include "runtime/gp/isd.h"
#include "runtime/gp/registry.h"
#include "runtime/gp/session.h"
#include "runtime/gp/stored_objects.h"
#include "runtime/parts.h"

struct isd {
	struct isd_settings settings;
	bool settings_changed;

	struct key_set *key_sets; /* in ascending order of version */
	size_t key_set_count;
	uint32_t changed_versions[(UINT8_MAX + 1) / 32];
};

struct gp {
	struct isd isd;
	struct gp_registry registry;
	struct stored_objects objects;
	struct cvm cvm;

	struct isd_session *sessions[ISD_SESSIONS]; /* NULL until used */
	struct isd_session *personalizing;	    /* while an applet has its STORE DATA */
};

/* Returns false if figure 5-1 has no such transition. */
bool isd_change_card_state(struct card *card, enum gp_card_state state);

int isd_create(struct card *card);
int isd_load(struct card *card, struct record_source *source, struct error *err);
void isd_save(struct card *card, struct record_sink *sink);

#endif
