/* SPDX-License-Identifier: MIT */
/*
 * The GlobalPlatform Registry (clause 6.5): what the card manager knows of each applet beyond
 * what the Java Card platform knows. Entries move when one is added.
 */
#ifndef RUNTIME_GP_REGISTRY_H
#define RUNTIME_GP_REGISTRY_H

#include "jcvm/jcvm.h"
#include "lib/gp/life_cycle.h"
#include "lib/gp/privileges.h"

struct card;

struct registry_entry {
	uint32_t privileges;
	uint8_t state; /* 0 if there is no such applet */
	bool changed;
};

struct registry {
	struct registry_entry *entries; /* indexed by applet_id */
	size_t count;
	bool changed;
};

/* The applet starts INSTALLED, with no privileges. Returns 0 or -ENOMEM. */
int registry_add(struct card *card, applet_id applet);
void registry_remove(struct card *card, applet_id applet);

/* An applet that has no entry has no privileges, and is SELECTABLE. */
uint8_t registry_state(const struct card *card, applet_id applet);
uint32_t registry_privileges(const struct card *card, applet_id applet);

/* Tells the other parts if the applet becomes selectable, or stops being so. */
void registry_set_state(struct card *card, applet_id applet, uint8_t state);

/* Card Reset and Final Application are taken from the applet that had them (clause 6.6.2). */
void registry_set_privileges(struct card *card, applet_id applet, uint32_t privileges);

/* The first applet with @privilege, or NO_APPLET. */
applet_id registry_find_privileged(const struct card *card, uint32_t privilege);

int registry_load(struct card *card, struct record_source *source, struct error *err);
void registry_save(struct card *card, struct record_sink *sink);

#endif
