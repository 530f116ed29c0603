// SPDX-License-Identifier: MIT
/* The commands that change which files there are, and their life cycles (TS 102 222). */
#include "lib/tlv.h"
#include "runtime/fs/application.h"
#include "runtime/fs/commands/commands.h"
#include "runtime/fs/tags.h"
#include "runtime/fs/tree.h"

#define RESIZE_P1_MAY_EMPTY 0x01

/* TS 102 221 clauses 11.1.14 and 11.1.15. As in ISO/IEC 7816-9, a DF may be named too. */
uint16_t command_set_activated(struct session *session, const struct apdu *apdu, struct writer *out)
{
	const struct fs_user user = fs_user_of(session);
	struct file *file = fs_current_ef(&user);

	if (apdu->p2 || apdu->p1 == SELECT_CHILD_DF || apdu->p1 == SELECT_PARENT_DF)
		return SW_INCORRECT_P1_P2;

	if (apdu->p1 || apdu->data.len) {
		uint16_t sw = fs_command_find_file(&user, apdu, &file);

		if (sw != SW_OK)
			return sw;
	}
	if (!file)
		return SW_NO_EF_SELECTED;
	return fs_status_word(apdu, fs_set_activated(&user, file, apdu->ins == INS_ACTIVATE_FILE));
}

/* TS 51.011 clauses 9.2.14 and 9.2.15 */
uint16_t command_set_valid(struct session *session, const struct apdu *apdu, struct writer *out)
{
	const struct fs_user user = fs_user_of(session);

	if (apdu_p1p2(apdu))
		return SW_WRONG_PARAMETERS;
	return fs_status_word(apdu, fs_set_valid(&user, apdu->ins == INS_REHABILITATE));
}

static uint16_t read_template(const struct apdu *apdu, struct tlv *template)
{
	struct reader in = reader_of(apdu->data);

	if (!in.left)
		return SW_WRONG_LENGTH;
	if (!tlv_next(&in, TLV_BER, template) || template->tag != FCP_TEMPLATE || in.left)
		return SW_WRONG_DATA;
	return SW_OK;
}

uint16_t command_create_file(struct session *session, const struct apdu *apdu, struct writer *out)
{
	const struct fs_user user = fs_user_of(session);
	enum fs_result result;
	struct tlv template;
	uint16_t sw;

	sw = apdu_p1p2(apdu) ? SW_WRONG_PARAMETERS : read_template(apdu, &template);
	if (sw != SW_OK)
		return sw;

	result = fs_create_file(&user, template.value);
	if (result || file_type(fs_current_file(&user)) != FILE_ADF)
		return fs_status_word(apdu, result);

	/* A new ADF is the current DF, so its application has to be the current one. */
	if (session->origin == FROM_TERMINAL)
		return fs_status_word(apdu, application_activate(&user, fs_current_df(&user)));
	session->files.adf = session->files.df;
	return SW_OK;
}

uint16_t command_delete_file(struct session *session, const struct apdu *apdu, struct writer *out)
{
	const struct fs_user user = fs_user_of(session);
	struct reader in = reader_of(apdu->data);
	struct file *file = fs_current_file(&user);

	if (apdu_p1p2(apdu))
		return SW_WRONG_PARAMETERS;
	if (in.left)
		file = fs_find_to_administer(&user, read_u16(&in));
	if (!reader_finished(&in))
		return SW_WRONG_LENGTH;
	return fs_status_word(apdu, fs_delete_file(&user, file));
}

uint16_t command_resize_file(struct session *session, const struct apdu *apdu, struct writer *out)
{
	const struct fs_user user = fs_user_of(session);
	bool may_empty = apdu->p1 == RESIZE_P1_MAY_EMPTY;
	struct tlv template;
	uint16_t sw;

	if (apdu->p2 || (apdu->p1 && !may_empty))
		return SW_WRONG_PARAMETERS;
	sw = read_template(apdu, &template);
	if (sw != SW_OK)
		return sw;
	return fs_status_word(apdu, fs_resize_file(&user, template.value, may_empty));
}

/* TERMINATE EF, TERMINATE DF and TERMINATE CARD USAGE, which alone may terminate the MF. */
uint16_t command_terminate(struct session *session, const struct apdu *apdu, struct writer *out)
{
	const struct fs_user user = fs_user_of(session);
	struct file *file;

	if (apdu_p1p2(apdu))
		return SW_WRONG_PARAMETERS;

	if (apdu->ins == INS_TERMINATE_EF) {
		file = fs_current_ef(&user);
		if (!file)
			return SW_NO_EF_SELECTED;
	} else {
		file = apdu->ins == INS_TERMINATE_DF ? fs_current_df(&user) : fs_mf(session->card);
		if (!file || (apdu->ins == INS_TERMINATE_DF && !file->parent))
			return SW_CONDITIONS_NOT_SATISFIED;
	}
	return fs_status_word(apdu, fs_terminate(&user, file));
}
