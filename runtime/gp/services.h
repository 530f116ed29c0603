/* SPDX-License-Identifier: MIT */
/*
 * The names of global services (GlobalPlatform 2.3 clause 8.1), which registry entries hold.
 * A name is a family and an identifier; identifier 00 stands for the whole family.
 */
#ifndef RUNTIME_GP_SERVICES_H
#define RUNTIME_GP_SERVICES_H

#include "jcvm/jcvm.h"

struct card;
struct installation;

#define SERVICE_NAMES_MAX 4

struct service_names {
	uint8_t count;
	uint16_t names[SERVICE_NAMES_MAX];
};

/* Returns false unless @coded is at most SERVICE_NAMES_MAX names of two bytes. */
bool service_names_parse(struct service_names *services, struct bytes coded);
void service_names_write_lv(struct writer *out, const struct service_names *services);

/* Records the names in the Global Service Parameters. Fails with -EINVAL. */
int services_install(struct card *card, const struct installation *installation, struct error *err);

/* Whether the applet has the privilege, and no recorded names or one that covers @name. */
bool service_is_offered(const struct card *card, applet_id applet, uint16_t name);

/* These return false if clause 8.1.1 forbids it. */
bool service_register(struct card *card, applet_id applet, uint16_t name);
bool service_deregister(struct card *card, applet_id applet, uint16_t name);

/* The applet that has registered @name, or NO_APPLET. */
applet_id service_find(const struct card *card, uint16_t name);

#endif
