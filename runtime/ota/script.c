// SPDX-License-Identifier: MIT
#include "runtime/ota/script.h"

#include "lib/gp/commands.h"
#include "runtime/cat/hooks.h"
#include "runtime/gp/open.h"

static bool manages_files(const struct ota_target *target)
{
	return target->application == OTA_FILE_MANAGEMENT;
}

static const struct file *find_adf(const struct card *card, const struct aid *start)
{
	for (struct file *file = file_first_child(fs_mf(card)); file;
	     file = file_next_sibling(file)) {
		const struct file_attributes *attributes = file_attributes(file);

		if (attributes->type == FILE_ADF &&
		    bytes_start_with(aid_bytes(&attributes->aid), aid_bytes(start)))
			return file;
	}
	return NULL;
}

bool remote_target_is_available(const struct card *card, const struct ota_target *target)
{
	if (!manages_files(target))
		return true;
	return gp_card_is_usable(card) && fs_mf(card) &&
	       (!target->adf.len || find_adf(card, &target->adf));
}

/* Clauses 7.2 and 7.3 */
static void select_start(struct remote_script *script)
{
	const struct ota_target *target = script->target;
	struct card *card = script->session.card;
	struct access_rights rights;

	ota_target_rights(target, &rights);
	fs_context_init(card, &script->session.files,
			target->adf.len ? find_adf(card, &target->adf) : NULL, rights);
}

void remote_run(struct card *card, const struct ota_target *target, struct bytes commands,
		struct writer *answer)
{
	struct remote_script script = {
		.target = target,
		.session = { .card = card, .origin = FROM_REMOTE },
		.answer = answer,
	};
	uint8_t first = commands.len ? commands.data[0] : 0;

	if (manages_files(target))
		select_start(&script);

	/* Clause 5.3: neither tag is a class byte. */
	if (first == SCRIPT_COMMANDS || first == SCRIPT_COMMANDS_INDEFINITE) {
		remote_run_expanded(&script, commands);
	} else {
		remote_chain_end(&script);
		remote_run_compact(&script, commands);
	}

	if (manages_files(target)) {
		fs_context_release(card, &script.session.files);
		cat_remote_script_ended(card);
	}
}

const struct command *remote_find(const struct remote_script *script, const struct apdu *apdu,
				  uint16_t *sw)
{
	const struct command *row = manages_files(script->target) ?
					    command_find(apdu, sw) :
					    command_find_in(gp_isd_commands, apdu, sw);

	if (!row)
		return NULL;
	if (!(row->flags & COMMAND_REMOTE))
		*sw = SW_INS_NOT_SUPPORTED;
	else if (cla_channel(apdu->cla))
		*sw = SW_CHANNEL_NOT_SUPPORTED;
	else if (apdu->ins == INS_SELECT && apdu->p1 == P1_SELECT_BY_NAME)
		*sw = SW_INCORRECT_P1_P2; /* clause 7.1 */
	else
		return row;
	return NULL;
}

uint16_t remote_execute(struct remote_script *script, const struct command *row,
			const struct apdu *apdu, struct writer *out)
{
	size_t lc = command_takes_data(row) ? apdu->p3 : 0;
	uint16_t sw;

	if (apdu->data.len != lc || (row->command_case == CASE_1 && apdu->p3))
		return SW_WRONG_LENGTH;

	sw = row->handler(&script->session, apdu, out);
	if (script_halts_on(sw))
		out->len = 0;
	else if (row->command_case == CASE_2 && apdu->p3)
		out->len = MIN(out->len, apdu->p3);
	return sw;
}

uint16_t remote_truncate(struct writer *data, size_t room, uint16_t sw)
{
	if (data->len <= room && !data->overflow)
		return sw;
	data->len = MIN(data->len, room);
	return SW_MORE_DATA_AVAILABLE;
}

void remote_chain_keep(struct remote_script *script)
{
	struct script_chain *chain = &script->session.card->ota->chain;

	remote_chain_drop(script->session.card);
	*chain = (struct script_chain){ true, script->target->tar, script->session.files };
	script->session.files.claim = 0;
}

bool remote_chain_resume(struct remote_script *script)
{
	struct card *card = script->session.card;
	struct script_chain *chain = &card->ota->chain;
	const struct fs_context *files = &chain->files;

	if (!chain->is_open || chain->tar != script->target->tar)
		return false;
	if ((files->df && !fs_file(card, files->df)) || (files->ef && !fs_file(card, files->ef)))
		return false;

	script->session.files = *files;
	chain->is_open = false;
	return true;
}

void remote_chain_end(struct remote_script *script)
{
	struct card *card = script->session.card;

	if (card->ota->chain.tar == script->target->tar)
		remote_chain_drop(card);
}

void remote_chain_drop(struct card *card)
{
	struct script_chain *chain = &card->ota->chain;

	if (chain->is_open)
		fs_context_release(card, &chain->files);
	chain->is_open = false;
}
