// SPDX-License-Identifier: MIT
#include "runtime/gp/services.h"

#include "lib/gp/commands.h"
#include "lib/tlv.h"
#include "runtime/gp/state.h"

#define FAMILY(name)	 ((name) >> 8)
#define IDENTIFIER(name) ((name)&0xff)

bool service_names_parse(struct service_names *services, struct bytes coded)
{
	struct reader in = reader_of(coded);

	services->count = 0;
	while (in.left && services->count < SERVICE_NAMES_MAX)
		services->names[services->count++] = read_u16(&in);
	return reader_finished(&in);
}

void service_names_write_lv(struct writer *out, const struct service_names *services)
{
	write_u8(out, services->count * sizeof(*services->names));
	for (size_t i = 0; i < services->count; i++)
		write_u16(out, services->names[i]);
}

/* The count of @services if @name is not among them. */
static size_t index_of(const struct service_names *services, uint16_t name)
{
	size_t index = 0;

	while (index < services->count && services->names[index] != name)
		index++;
	return index;
}

static bool covers(const struct service_names *services, uint16_t name)
{
	for (size_t i = 0; i < services->count; i++) {
		uint16_t known = services->names[i];

		if (FAMILY(known) == FAMILY(name) &&
		    (known == name || !IDENTIFIER(known) || !IDENTIFIER(name)))
			return true;
	}
	return false;
}

int services_install(struct card *card, const struct installation *installation, struct error *err)
{
	struct gp_registry_entry *entry = gp_registry_entry(card, installation->applet);
	struct tlv object;

	if (!entry ||
	    !tlv_find(installation->parameters, TLV_BER, GP_TAG_SYSTEM_PARAMETERS, &object) ||
	    !tlv_find(object.value, TLV_BER, GP_TAG_GLOBAL_SERVICE_PARAMETERS, &object))
		return 0;
	if (!service_names_parse(&entry->recorded, object.value))
		return error_set(err, -EINVAL, "tag CB takes up to %d service names of two bytes",
				 SERVICE_NAMES_MAX);
	gp_registry_mark_changed(card, entry);
	return 0;
}

bool service_is_offered(const struct card *card, applet_id applet, uint16_t name)
{
	const struct gp_registry_entry *entry = gp_registry_entry(card, applet);

	return entry && entry->privileges & PRIVILEGE_GLOBAL_SERVICE &&
	       (!entry->recorded.count || covers(&entry->recorded, name));
}

bool service_register(struct card *card, applet_id applet, uint16_t name)
{
	const struct gp_registry *registry = &card->gp->registry;
	struct gp_registry_entry *entry = gp_registry_entry(card, applet);

	if (!service_is_offered(card, applet, name))
		return false;
	for (size_t id = 0; id < registry->count; id++) {
		const struct service_names *taken = &registry->entries[id].registered;

		if (index_of(taken, name) < taken->count)
			return id == applet;
	}
	if (entry->registered.count == SERVICE_NAMES_MAX)
		return false;

	entry->registered.names[entry->registered.count++] = name;
	gp_registry_mark_changed(card, entry);
	return true;
}

bool service_deregister(struct card *card, applet_id applet, uint16_t name)
{
	struct gp_registry_entry *entry = gp_registry_entry(card, applet);
	struct service_names *registered;
	size_t index;

	if (!service_is_offered(card, applet, name))
		return false;
	registered = &entry->registered;
	index = index_of(registered, name);
	if (index == registered->count)
		return false;

	registered->names[index] = registered->names[--registered->count];
	gp_registry_mark_changed(card, entry);
	return true;
}

applet_id service_find(const struct card *card, uint16_t name)
{
	const struct gp_registry *registry = &card->gp->registry;

	for (size_t id = 0; id < registry->count; id++)
		if (covers(&registry->entries[id].registered, name) &&
		    service_is_offered(card, id, name))
			return id;
	return NO_APPLET;
}
