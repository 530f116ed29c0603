// SPDX-License-Identifier: MIT
#include "toolkit/records.h"

#include <stdlib.h>

#include "lib/tlv.h"
#include "toolkit/file_events.h"
#include "toolkit/menu.h"
#include "toolkit/poll.h"

#define RECORD_KIND "toolkit"

/* The parameters come first, and the others in any order. */
enum {
	TAG_PARAMETERS = 0x80,
	TAG_RESOURCES = 0x81,
	TAG_EVENT = 0x82,
	TAG_MENU_ENTRY = 0x83,
	TAG_FILE_WATCH = 0x84,
};

enum {
	MENU_ENABLED = BIT(0),
	MENU_HELP = BIT(1),
};

/* Room for the objects of fixed size, and for the tag and length of one more. */
#define FIXED_SIZE_MAX	512
#define OBJECT_HEAD_MAX 4

static void write_parameters(const struct registry_entry *entry, struct writer *out)
{
	const struct toolkit_parameters *parameters = &entry->parameters;
	size_t mark = tlv_open(out, TAG_PARAMETERS);

	write_u32(out, entry->sequence);
	write_u8(out, parameters->priority);
	write_u8(out, parameters->max_timers);
	write_u8(out, parameters->max_text_length);
	write_u8(out, parameters->max_channels);
	write_u8(out, parameters->max_services);
	write_u8(out, parameters->menu_slots.len / MENU_SLOT_SIZE);
	write_bytes(out, parameters->menu_slots);
	write_lv(out, parameters->minimum_security_level);
	write_lv(out, parameters->tars);
	tlv_close(out, mark);
}

static void write_resources(const struct registration *now, struct writer *out)
{
	size_t mark = tlv_open(out, TAG_RESOURCES);

	write_u8(out, now->resources[RESOURCE_TIMER]);
	write_u8(out, now->resources[RESOURCE_SERVICE]);
	write_u16(out, now->poll_interval);
	tlv_close(out, mark);
}

static void write_menu_entry(const struct menu_entry *item, struct writer *out)
{
	size_t mark = tlv_open(out, TAG_MENU_ENTRY);

	write_u8(out, item->identifier);
	write_u8(out, item->position);
	write_u8(out, (item->enabled ? MENU_ENABLED : 0) | (item->options.help ? MENU_HELP : 0));
	write_u8(out, item->options.next_action);
	write_u8(out, item->options.icon_qualifier);
	write_u8(out, item->options.icon);
	write_bytes(out, BYTES_OF_ARRAY(item->text_attribute));
	write_lv(out, bytes_of(item->text, item->text_length));
	tlv_close(out, mark);
}

static void write_file_watch(const struct file_watch *watch, struct writer *out)
{
	size_t mark = tlv_open(out, TAG_FILE_WATCH);

	write_u16(out, watch->event);
	file_path_write(out, &watch->path);
	tlv_close(out, mark);
}

static void write_entry(const struct registry_entry *entry, struct writer *out)
{
	const struct registration *now = &entry->now;
	const struct event_rules *rules;

	write_parameters(entry, out);
	write_resources(now, out);
	for (size_t i = 0; (rules = event_rules_at(i)); i++)
		if (now->events & event_bit(rules))
			tlv_write_number(out, TAG_EVENT, (uint16_t)rules->event, sizeof(uint16_t));
	for (size_t i = 0; i < now->menu_count; i++)
		write_menu_entry(&now->menu[i], out);
	for (size_t i = 0; i < now->watch_count; i++)
		write_file_watch(&now->watches[i], out);
}

/* No object's value is larger than the structure that it describes. */
static size_t record_size_max(const struct registry_entry *entry)
{
	return FIXED_SIZE_MAX + entry->parameters.menu_slots.len + entry->parameters.tars.len +
	       entry->now.menu_count * (OBJECT_HEAD_MAX + sizeof(struct menu_entry)) +
	       entry->now.watch_count * (OBJECT_HEAD_MAX + sizeof(struct file_watch));
}

static int save_entry(struct registry_entry *entry, struct record_sink *sink, struct error *err)
{
	size_t size = record_size_max(entry);
	struct writer out = writer_of(malloc(size), size);

	if (!out.data)
		return error_no_memory(err);

	write_entry(entry, &out);
	sink->put(sink, RECORD_KIND, entry->applet, writer_bytes(&out));
	free(out.data);
	entry->unsaved = false;
	return 0;
}

/* Erases the records between those of the applets that remain. */
static void erase_removed(const struct registry *registry, struct record_sink *sink)
{
	int64_t first = NO_APPLET + 1;

	while (first <= UINT16_MAX) {
		int64_t next = UINT16_MAX + 1;

		for_each_registry_entry(entry, registry)
			if (entry->applet >= first)
				next = MIN(next, entry->applet);
		if (next > first)
			sink->erase(sink, RECORD_KIND, first, next - 1);
		first = next + 1;
	}
}

int registry_write_records(struct registry *registry, struct record_sink *sink, struct error *err)
{
	if (!registry->unsaved)
		return 0;

	if (registry->entries_removed)
		erase_removed(registry, sink);
	for_each_registry_entry(entry, registry) {
		int ret = entry->unsaved ? save_entry(entry, sink, err) : 0;

		if (ret)
			return ret;
	}

	registry->entries_removed = false;
	registry->unsaved = false;
	return 0;
}

/* Each reader of an object returns 0, -EBADMSG or -ENOMEM. */

static int read_parameters(struct registry *registry, applet_id applet, struct reader *in,
			   struct registry_entry **entry, struct error *err)
{
	struct toolkit_parameters parameters;
	uint32_t sequence = read_u32(in);

	parameters.priority = read_u8(in);
	parameters.max_timers = read_u8(in);
	parameters.max_text_length = read_u8(in);
	parameters.max_channels = read_u8(in);
	parameters.max_services = read_u8(in);
	parameters.menu_slots = read_bytes(in, read_u8(in) * MENU_SLOT_SIZE);
	parameters.minimum_security_level = read_lv(in);
	parameters.tars = read_lv(in);
	if (toolkit_parameters_check(&parameters, err))
		return -EBADMSG;

	*entry = registry_insert(registry, applet, sequence, &parameters);
	return *entry ? 0 : -ENOMEM;
}

static int read_resources(struct registration *now, struct reader *in)
{
	now->resources[RESOURCE_TIMER] = read_u8(in);
	now->resources[RESOURCE_SERVICE] = read_u8(in);
	now->poll_interval = (int16_t)read_u16(in);
	return poll_request_is_valid(now->poll_interval) ? 0 : -EBADMSG;
}

static int read_event(struct registration *now, struct reader *in)
{
	const struct event_rules *rules = event_rules_of((int16_t)read_u16(in));

	if (!rules)
		return -EBADMSG;

	now->events |= event_bit(rules);
	return 0;
}

static int read_menu_entry(struct registration *now, struct reader *in)
{
	struct menu_entry *item;
	uint8_t flags;

	if (now->menu_count == MENU_ENTRIES_MAX)
		return -EBADMSG;
	item = menu_append(now);
	if (!item)
		return -ENOMEM;

	item->identifier = read_u8(in);
	item->position = read_u8(in);
	flags = read_u8(in);
	item->enabled = flags & MENU_ENABLED;
	item->options.help = flags & MENU_HELP;
	item->options.next_action = read_u8(in);
	item->options.icon_qualifier = read_u8(in);
	item->options.icon = read_u8(in);
	read_into(in, item->text_attribute, TEXT_ATTRIBUTE_SIZE);
	item->text_length = read_u8(in);
	read_into(in, item->text, item->text_length);
	return 0;
}

static int read_file_watch(struct registration *now, struct reader *in)
{
	struct file_watch watch = { .event = (int16_t)read_u16(in) };

	if (!file_path_read(in, &watch.path) || file_event_check(watch.event) ||
	    now->watch_count == FILE_WATCHES_MAX)
		return -EBADMSG;
	return file_watch_append(now, &watch) ? 0 : -ENOMEM;
}

static int read_registration(struct registration *now, uint32_t tag, struct reader *in)
{
	switch (tag) {
	case TAG_RESOURCES:
		return read_resources(now, in);
	case TAG_EVENT:
		return read_event(now, in);
	case TAG_MENU_ENTRY:
		return read_menu_entry(now, in);
	case TAG_FILE_WATCH:
		return read_file_watch(now, in);
	default:
		return -EBADMSG;
	}
}

static int load_entry(void *context, int64_t id, struct bytes value, struct error *err)
{
	struct reader objects = reader_of(value);
	struct registry_entry *entry = NULL;
	struct tlv tlv;

	if (id <= NO_APPLET || id > UINT16_MAX)
		return error_set(err, -EBADMSG, "no applet has this number");

	while (tlv_next(&objects, TLV_BYTE_TAG, &tlv)) {
		struct reader in = reader_of(tlv.value);
		int ret = -EBADMSG;

		if (entry)
			ret = read_registration(&entry->now, tlv.tag, &in);
		else if (tlv.tag == TAG_PARAMETERS)
			ret = read_parameters(context, id, &in, &entry, err);

		if (ret == -ENOMEM)
			return error_no_memory(err);
		if (ret || !reader_finished(&in))
			return error_set(err, -EBADMSG, "object %02X makes no sense", tlv.tag);
	}
	if (objects.overrun || !entry)
		return error_set(err, -EBADMSG, "it is cut short");
	return 0;
}

/* The menu entries have different identifiers, and the positions from 1 to their number. */
static bool is_menu_consistent(const struct registry *registry)
{
	bool has_identifier[UINT8_MAX + 1] = { [0] = true };
	bool has_position[UINT8_MAX + 1] = { [0] = true };
	size_t count = 0;
	size_t last = 0;

	for_each_registry_entry(entry, registry) {
		for (size_t i = 0; i < entry->now.menu_count; i++) {
			const struct menu_entry *item = &entry->now.menu[i];

			if (has_identifier[item->identifier] || has_position[item->position])
				return false;
			has_identifier[item->identifier] = true;
			has_position[item->position] = true;
			last = MAX(last, item->position);
			count++;
		}
	}
	return last == count;
}

int registry_read_records(struct registry *registry, struct record_source *source,
			  struct error *err)
{
	int ret = source->each(source, RECORD_KIND, load_entry, registry, err);

	if (!ret && !is_menu_consistent(registry))
		return error_set(err, -EBADMSG, "the stored menu entries contradict each other");
	return ret;
}
