// SPDX-License-Identifier: MIT
#include "toolkit/toolkit.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>

#include "lib/cat/objects.h"
#include "toolkit/menu.h"

#define TAG_TERMINAL_CAPABILITY 0xa9
#define LOG_TEXT_MAX		256

void toolkit_init(struct toolkit *toolkit, struct jcvm *vm, const struct toolkit_host *host)
{
	*toolkit = (struct toolkit){ .vm = vm, .host = host, .registry.vm = vm };
}

void toolkit_release(struct toolkit *toolkit)
{
	toolkit_reset(toolkit);
	registry_release(&toolkit->registry);
}

void toolkit_reset(struct toolkit *toolkit)
{
	triggering_reset(&toolkit->triggering);
	system_commands_reset(&toolkit->system);
	toolkit->proactive = (struct proactive){ 0 };
	toolkit->terminal = (struct terminal_info){ 0 };
}

int toolkit_install(struct toolkit *toolkit, applet_id applet, const struct aid *aid,
		    struct bytes install_parameters, struct error *err)
{
	struct toolkit_parameters parameters;
	int ret = toolkit_parameters_parse(&parameters, install_parameters, err);

	if (ret)
		return ret == -ENOENT ? 0 : ret;
	return registry_install(&toolkit->registry, applet, aid, &parameters, err);
}

void toolkit_remove(struct toolkit *toolkit, applet_id applet)
{
	struct registry_entry *entry = registry_find(&toolkit->registry, applet);

	if (!entry)
		return;

	triggering_forget(&toolkit->triggering, applet);
	proactive_forget(&toolkit->proactive, applet);
	menu_remove_entries(&toolkit->registry, entry);
	registry_delete(&toolkit->registry, entry);
}

void toolkit_life_cycle_changed(struct toolkit *toolkit, applet_id applet)
{
	struct registry_entry *entry = registry_find(&toolkit->registry, applet);

	if (!entry)
		return;

	toolkit->registry.changed = true;
	if (menu_has_enabled_entry(entry))
		toolkit->registry.menu_changed = true;
}

void toolkit_terminal_profile(struct toolkit *toolkit, struct bytes profile)
{
	struct terminal_info *terminal = &toolkit->terminal;
	struct writer out = WRITER_OF_ARRAY(terminal->profile);

	write_bytes(&out, profile);
	terminal->profile_len = out.len;
	terminal->has_profile = true;

	system_commands_begin_session(toolkit);
	toolkit_raise_event(toolkit, EVENT_PROFILE_DOWNLOAD);
}

void toolkit_terminal_capability(struct toolkit *toolkit, struct bytes capability)
{
	struct terminal_info *terminal = &toolkit->terminal;

	tlv_list_init(&terminal->capability, WRITER_OF_ARRAY(terminal->capability_buffer),
		      TAG_TERMINAL_CAPABILITY, capability);
	terminal->has_capability = true;

	toolkit_raise_event(toolkit, EVENT_TERMINAL_CAPABILITY);
}

bool toolkit_terminal_supports(const struct toolkit *toolkit, unsigned int facility)
{
	const struct terminal_info *terminal = &toolkit->terminal;

	return facility / CHAR_BIT < terminal->profile_len &&
	       (terminal->profile[facility / CHAR_BIT] & BIT(facility % CHAR_BIT));
}

void toolkit_application_deselected(struct toolkit *toolkit, const struct aid *aid)
{
	uint8_t content[2 + AID_MAX];
	struct writer out = WRITER_OF_ARRAY(content);

	tlv_write(&out, CAT_CR(CAT_TAG_AID), aid_bytes(aid));
	toolkit_raise(toolkit, &(struct toolkit_trigger){ .event = EVENT_APPLICATION_DESELECT,
							  .tag = CAT_BER_INTRA_UICC,
							  .content = writer_bytes(&out) });
}

void toolkit_log(const struct toolkit *toolkit, applet_id applet, const char *format, ...)
{
	const struct aid *aid = applet ? jcvm_applet_aid(toolkit->vm, applet) : NULL;
	char text[LOG_TEXT_MAX];
	int len = aid ? snprintf(text, sizeof(text), "applet %s: ", AID_TEXT(aid)) : 0;
	va_list args;

	va_start(args, format);
	vsnprintf(text + len, sizeof(text) - len, format, args);
	va_end(args);
	toolkit->host->log(toolkit, text);
}
