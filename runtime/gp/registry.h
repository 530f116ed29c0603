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
#include "runtime/gp/services.h"

struct card;

struct gp_registry_entry {
	uint32_t privileges;
	uint8_t state; /* 0 if there is no such applet */
	bool changed;
	struct service_names recorded; /* by INSTALL */
	struct service_names registered;
};

struct gp_registry {
	struct gp_registry_entry *entries; /* indexed by applet_id */
	size_t count;
	bool changed;
};

/* The applet starts INSTALLED, with no privileges. Returns 0 or -ENOMEM. */
int gp_registry_add(struct card *card, applet_id applet);
void gp_registry_remove(struct card *card, applet_id applet);

/* NULL if there is none. Whoever changes an entry marks it. */
struct gp_registry_entry *gp_registry_entry(const struct card *card, applet_id applet);
void gp_registry_mark_changed(struct card *card, struct gp_registry_entry *entry);

/* An applet that has no entry has no privileges, and is SELECTABLE. */
uint8_t gp_registry_state(const struct card *card, applet_id applet);
uint32_t gp_registry_privileges(const struct card *card, applet_id applet);

/* Tells the other parts if the applet becomes selectable, or stops being so. */
void gp_registry_set_state(struct card *card, applet_id applet, uint8_t state);

/* Fails with -EINVAL if @applet may not have these privileges (clause 6.6.2). */
int gp_registry_check_privileges(const struct card *card, applet_id applet, uint32_t privileges,
				 struct error *err);
void gp_registry_set_privileges(struct card *card, applet_id applet, uint32_t privileges);

/* The ISD has Card Reset and Final Application while no applet does. */
uint32_t gp_registry_isd_privileges(const struct card *card);

/* The first applet with @privilege, or NO_APPLET. */
applet_id gp_registry_find_privileged(const struct card *card, uint32_t privilege);

int gp_registry_load(struct card *card, struct record_source *source, struct error *err);
void gp_registry_save(struct card *card, struct record_sink *sink);

#endif
