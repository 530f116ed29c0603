// SPDX-License-Identifier: MIT
/* The toolkit as a part of the card. */
#include <stdlib.h>

#include "runtime/cat/cat.h"
#include "runtime/gp/open.h"
#include "toolkit/records.h"
#include "toolkit/sim/package.h"
#include "toolkit/uicc/packages.h"

static bool is_selectable(const struct toolkit *toolkit, applet_id applet)
{
	return gp_applet_is_selectable(cat_card_of(toolkit), applet);
}

static void log_text(const struct toolkit *toolkit, const char *text)
{
	card_log(cat_card_of(toolkit), "%s", text);
}

static const struct toolkit_host host = {
	.is_selectable = is_selectable,
	.menu_title = cat_menu_title,
	.path_of_view = cat_path_of_view,
	.may_watch = cat_may_watch,
	.log = log_text,
};

struct toolkit *cat_toolkit(const struct card *card)
{
	return &card->cat->toolkit;
}

void cat_extend(struct card *card, const struct cat_extension *extension)
{
	card->cat->extension = extension;
}

static int cat_create(struct card *card)
{
	card->cat = calloc(1, sizeof(*card->cat));
	if (!card->cat)
		return -ENOMEM;

	card->cat->card = card;
	toolkit_init(cat_toolkit(card), card->vm, &host);
	jcvm_set_context(card->vm, CONTEXT_TOOLKIT, cat_toolkit(card));
	return 0;
}

static void cat_destroy(struct card *card)
{
	if (!card->cat)
		return;

	toolkit_release(cat_toolkit(card));
	cat_forget_remote_updates(card->cat);
	transfers_release(&card->cat->transfers);
	free(card->cat);
	card->cat = NULL;
}

static int cat_load(struct card *card, struct record_source *source, struct error *err)
{
	struct registry *registry = &cat_toolkit(card)->registry;
	int ret = registry_read_records(registry, source, err);

	if (ret)
		return ret;

	for_each_registry_entry(entry, registry)
		if (!jcvm_applet_aid(card->vm, entry->applet))
			return error_set(
				err, -EBADMSG,
				"the toolkit registry names applet %u, which is not stored",
				entry->applet);
	return transfers_load(&card->cat->transfers, source, err);
}

static int cat_save(struct card *card, struct record_sink *sink, struct error *err)
{
	transfers_save(&card->cat->transfers, sink);
	return registry_write_records(&cat_toolkit(card)->registry, sink, err);
}

static void cat_reset(struct card *card)
{
	toolkit_reset(cat_toolkit(card));
	cat_forget_remote_updates(card->cat);
	card->cat->has_had_command = false;
	card->cat->gsm_has_had_command = false;
	card->cat->memory_has_failed = false;
}

static void cat_keep_session(const struct card *card, struct writer *out)
{
	const struct terminal_info *terminal = &cat_toolkit(card)->terminal;

	write_u8(out, terminal->has_profile);
	write_lv(out, bytes_of(terminal->profile, terminal->profile_len));
	write_u8(out, terminal->has_capability);
	write_u8(out, card->cat->memory_has_failed);
}

/* The terminal gets the system proactive commands again, but applets see no new session. */
static void cat_resume_session(struct card *card, struct bytes kept)
{
	struct toolkit *toolkit = cat_toolkit(card);
	struct reader in = reader_of(kept);
	bool has_profile = read_u8(&in);
	struct bytes profile = read_lv(&in);

	if (has_profile)
		toolkit_terminal_profile(toolkit, profile);
	if (read_u8(&in))
		toolkit_terminal_capability(toolkit, bytes_of(card->terminal_capability,
							      card->terminal_capability_len));
	triggering_reset(&toolkit->triggering);
	card->cat->has_had_command = true;
	card->cat->gsm_has_had_command = true;

	/* Only once, or an applet that stores the news would make every later command fail too. */
	if (!read_u8(&in))
		toolkit_raise_event(toolkit, EVENT_MEMORY_FAILURE);
	card->cat->memory_has_failed = true;
}

static int cat_install(struct card *card, const struct installation *installation,
		       struct error *err)
{
	return toolkit_install(cat_toolkit(card), installation->applet, &installation->aid,
			       installation->parameters, err);
}

static void cat_remove(struct card *card, applet_id applet)
{
	toolkit_remove(cat_toolkit(card), applet);
}

static void cat_life_cycle_changed(struct card *card, applet_id applet)
{
	toolkit_life_cycle_changed(cat_toolkit(card), applet);
}

static const struct jcvm_offer packages[] = {
	{ &uicc_toolkit_package, CONTEXT_TOOLKIT },
	{ &uicc_system_package, CONTEXT_TOOLKIT },
	{ &sim_toolkit_package, CONTEXT_TOOLKIT },
	{ 0 },
};

const struct card_part cat_part = {
	.commands = cat_commands,
	.packages = packages,
	.create = cat_create,
	.destroy = cat_destroy,
	.load = cat_load,
	.save = cat_save,
	.reset = cat_reset,
	.keep_session = cat_keep_session,
	.resume_session = cat_resume_session,
	.install = cat_install,
	.remove = cat_remove,
	.life_cycle_changed = cat_life_cycle_changed,
};
