// SPDX-License-Identifier: MIT
#include "toolkit/system_commands.h"

#include <stdlib.h>

#include "lib/cat/objects.h"
#include "toolkit/poll.h"
#include "toolkit/set_up_menu.h"
#include "toolkit/toolkit.h"

/* TS 102 223 clause 5.2 */
enum {
	FACILITY_POLL_INTERVAL = 21,
	FACILITY_POLLING_OFF = 22,
	FACILITY_SET_UP_MENU = 29,
	FACILITY_SET_UP_EVENT_LIST = 32,
};

struct queued_command {
	struct queued_command *next;
	bool is_response; /* these are at the head of the queue */
	size_t len;
	uint8_t list[];
};

/* Writes its command and returns true if that is due. If @sent, it is not due afterwards. */
typedef bool command_writer(struct toolkit *toolkit, struct writer *out, bool sent);

static bool write_queued(struct toolkit *toolkit, struct writer *out, bool sent)
{
	struct queued_command *command = toolkit->system.queued;

	if (!command)
		return false;

	write_bytes(out, bytes_of(command->list, command->len));
	if (sent) {
		toolkit->system.queued = command->next;
		free(command);
	}
	return true;
}

/* Clause 6.7.1.1 */
static bool write_menu(struct toolkit *toolkit, struct writer *out, bool sent)
{
	struct menu_summary menu;

	if (!toolkit->registry.menu_changed ||
	    !toolkit_terminal_supports(toolkit, FACILITY_SET_UP_MENU))
		return false;

	menu = set_up_menu_write(toolkit, out);
	if (!menu.shown && !toolkit->system.has_menu) {
		toolkit->registry.menu_changed = false;
		return false;
	}
	if (!sent)
		return true;

	if (menu.left_out)
		toolkit_log(toolkit, NO_APPLET,
			    "SET UP MENU has no room for the last %zu of %zu menu entries",
			    menu.left_out, menu.shown + menu.left_out);
	toolkit->registry.menu_changed = false;
	toolkit->system.has_menu = menu.shown;
	return true;
}

static event_set registered_downloads(const struct toolkit *toolkit)
{
	const struct event_rules *rules;
	event_set events = 0;

	for_each_registry_entry(entry, &toolkit->registry) {
		if (!toolkit_is_selectable(toolkit, entry))
			continue;
		for (size_t i = 0; (rules = event_rules_at(i)); i++)
			if ((rules->flags & IN_EVENT_LIST) && registry_is_event_set(entry, rules))
				events |= event_bit(rules);
	}
	return events;
}

/* Clause 6.7.1.2 */
static bool write_event_list(struct toolkit *toolkit, struct writer *out, bool sent)
{
	event_set events = registered_downloads(toolkit);
	const struct event_rules *rules;
	size_t mark;

	if (events == toolkit->system.event_list ||
	    !toolkit_terminal_supports(toolkit, FACILITY_SET_UP_EVENT_LIST))
		return false;

	proactive_write_header(out, CAT_SET_UP_EVENT_LIST, 0, CAT_DEVICE_TERMINAL);
	mark = tlv_open(out, CAT_CR(CAT_TAG_EVENT_LIST));
	for (size_t i = 0; (rules = event_rules_at(i)); i++)
		if (events & event_bit(rules))
			write_u8(out, rules->download);
	tlv_close(out, mark);

	if (sent)
		toolkit->system.event_list = events;
	return true;
}

/* Clause 6.7.1.3 */
static bool write_polling(struct toolkit *toolkit, struct writer *out, bool sent)
{
	int interval = poll_system_interval(toolkit);

	if (interval == toolkit->system.poll_interval ||
	    !toolkit_terminal_supports(toolkit,
				       interval ? FACILITY_POLL_INTERVAL : FACILITY_POLLING_OFF))
		return false;

	proactive_write_header(out, interval ? CAT_POLL_INTERVAL : CAT_POLLING_OFF, 0,
			       CAT_DEVICE_TERMINAL);
	if (interval)
		poll_write_duration(out, interval);

	if (sent) {
		toolkit->system.poll_interval = interval;
		toolkit->system.terminal_interval = 0;
	}
	return true;
}

static bool write_next(struct toolkit *toolkit, struct writer *out, bool sent)
{
	static command_writer *const writers[] = {
		write_queued,
		write_menu,
		write_event_list,
		write_polling,
	};

	for (size_t i = 0; i < ARRAY_SIZE(writers); i++) {
		*out = writer_of(out->data, out->size);
		if (writers[i](toolkit, out, sent))
			return true;
	}
	return false;
}

size_t system_command_length(struct toolkit *toolkit)
{
	uint8_t list[PROACTIVE_LIST_MAX];
	struct writer out = WRITER_OF_ARRAY(list);

	if (!toolkit->registry.changed && !toolkit->system.queued)
		return 0;
	if (write_next(toolkit, &out, false))
		return out.len;

	toolkit->registry.changed = false;
	return 0;
}

void system_command_take(struct toolkit *toolkit, struct writer *out)
{
	write_next(toolkit, out, true);
}

static bool enqueue(struct toolkit *toolkit, struct bytes list, bool is_response)
{
	struct queued_command **place = &toolkit->system.queued;
	struct queued_command *command;
	size_t count = 0;

	for (command = *place; command; command = command->next, count++)
		if (command->is_response || !is_response)
			place = &command->next;
	if (!toolkit->terminal.has_profile || !list.len || list.len > PROACTIVE_LIST_MAX ||
	    count == QUEUED_COMMANDS_MAX)
		return false;

	command = malloc(sizeof(*command) + list.len);
	if (!command)
		return false;

	*command = (struct queued_command){ *place, is_response, list.len };
	memcpy(command->list, list.data, list.len);
	*place = command;
	return true;
}

bool toolkit_queue_command(struct toolkit *toolkit, struct bytes list)
{
	return enqueue(toolkit, list, false);
}

bool toolkit_queue_response(struct toolkit *toolkit, struct bytes list)
{
	return enqueue(toolkit, list, true);
}

bool system_response_waits(const struct toolkit *toolkit)
{
	return toolkit->system.queued && toolkit->system.queued->is_response;
}

void toolkit_menu_title_changed(struct toolkit *toolkit)
{
	toolkit->registry.changed = true;
	toolkit->registry.menu_changed = true;
}

void system_commands_begin_session(struct toolkit *toolkit)
{
	/* Whatever is wanted is sent again. What is no longer wanted still has to be taken back. */
	if (registered_downloads(toolkit))
		toolkit->system.event_list = 0;
	if (poll_system_interval(toolkit))
		toolkit->system.poll_interval = POLL_NO_DURATION;
	toolkit_menu_title_changed(toolkit);
}

void system_commands_reset(struct system_commands *system)
{
	while (system->queued) {
		struct queued_command *command = system->queued;

		system->queued = command->next;
		free(command);
	}
	*system = (struct system_commands){ 0 };
}
