// SPDX-License-Identifier: MIT
#include "runtime/cat/applets.h"

#include "runtime/cat/cat.h"
#include "toolkit/menu.h"

static const struct registry *registry_of(const struct card *card)
{
	return &card->cat->toolkit.registry;
}

applet_id cat_applet_by_tar(const struct card *card, uint32_t tar)
{
	const struct registry_entry *entry = registry_find_tar(registry_of(card), tar);

	return entry ? entry->applet : NO_APPLET;
}

uint8_t cat_minimum_spi1(const struct card *card, applet_id applet)
{
	const struct registry_entry *entry = registry_find(registry_of(card), applet);

	return entry ? toolkit_minimum_spi1(&entry->parameters) : 0;
}

void cat_write_menu_parameters(const struct card *card, applet_id applet, struct writer *out)
{
	const struct registry_entry *entry = registry_find(registry_of(card), applet);

	for (size_t i = 0; entry && i < entry->now.menu_count; i++) {
		write_u8(out, entry->now.menu[i].position);
		write_u8(out, entry->now.menu[i].identifier);
		write_u8(out, entry->now.menu[i].enabled);
	}
}
