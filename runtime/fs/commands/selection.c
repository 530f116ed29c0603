// SPDX-License-Identifier: MIT
/* SELECT and STATUS (TS 102 221 clauses 11.1.1 and 11.1.2, TS 51.011 clauses 9.2.1 and 9.2.2). */
#include "lib/tlv.h"
#include "runtime/cat/hooks.h"
#include "runtime/fs/access.h"
#include "runtime/fs/application.h"
#include "runtime/fs/commands/commands.h"
#include "runtime/fs/fixed_dialling.h"
#include "runtime/fs/tags.h"

/* P2 of SELECT (table 11.2) */
#define P2_OCCURRENCE 0x03
#define P2_RESPONSE   0x0c
#define P2_FCI	      0x00
#define P2_FCP	      0x04
#define P2_TERMINATE  0x40

/* Tables 11.8 and 11.9 */
#define STATUS_P1_MAX	  0x02
#define STATUS_P2_FCP	  0x00
#define STATUS_P2_DF_NAME 0x01

enum fs_result fs_command_select_sfi(const struct fs_user *user, const struct apdu *apdu,
				     uint8_t sfi)
{
	if (sfi == SFI_NONE)
		return FS_OK;
	if (sfi > SFI_MAX || apdu->cla == CLA_GSM)
		return FS_INVALID_MODE;
	return fs_select(user, fs_find_by_sfi(user, sfi));
}

uint16_t fs_command_find_file(const struct fs_user *user, const struct apdu *apdu,
			      struct file **file)
{
	struct bytes data = apdu->data;

	switch (apdu->p1) {
	case SELECT_BY_FID:
		if (data.len && data.len != FID_SIZE)
			return SW_LC_INCONSISTENT;
		*file = fs_find_by_fid(user, data.len ? get_be16(data.data) : FID_MF);
		break;
	case SELECT_CHILD_DF:
		if (data.len != FID_SIZE)
			return SW_LC_INCONSISTENT;
		*file = fs_find_by_path(user, data, false);
		if (*file && !file_is_directory(*file))
			return SW_FILE_NOT_FOUND;
		break;
	case SELECT_PARENT_DF:
		if (data.len)
			return SW_LC_INCONSISTENT;
		*file = fs_current_df(user);
		*file = *file ? (*file)->parent : NULL;
		break;
	case SELECT_BY_PATH_FROM_MF:
	case SELECT_BY_PATH_FROM_DF:
		if (!data.len || data.len % FID_SIZE)
			return SW_LC_INCONSISTENT;
		*file = fs_find_by_path(user, data, apdu->p1 == SELECT_BY_PATH_FROM_MF);
		break;
	default:
		return SW_INCORRECT_P1_P2;
	}
	return *file ? SW_OK : SW_FILE_NOT_FOUND;
}

static uint16_t answer_select(const struct fs_user *user, const struct apdu *apdu,
			      const struct file *file, struct writer *out)
{
	if ((apdu->p2 & P2_RESPONSE) != P2_NO_DATA)
		fs_write_fcp(user, file, out);

	switch (file->attributes->life_cycle) {
	case FILE_DEACTIVATED:
		return SW_SELECTED_FILE_INVALIDATED;
	case FILE_TERMINATED:
		return SW_SELECTED_FILE_TERMINATED;
	default:
		return SW_OK;
	}
}

static uint16_t terminate_application(const struct fs_user *user, const struct apdu *apdu,
				      struct writer *out)
{
	const struct file *adf = fs_file(user->card, user->context->adf);

	if (!adf || !bytes_start_with(aid_bytes(&adf->attributes->aid), apdu->data))
		return fs_match_adf(user->card, apdu->data) ? SW_CONDITIONS_NOT_SATISFIED :
							      SW_FILE_NOT_FOUND;

	answer_select(user, apdu, adf, out);
	application_terminate(user);
	return SW_OK;
}

/* Those who look for applets ask for the FCI, which TS 102 221 lacks. They get the FCP. */
static uint16_t select_by_df_name(const struct fs_user *user, const struct apdu *apdu,
				  struct writer *out)
{
	uint8_t response = apdu->p2 & ~(P2_OCCURRENCE | P2_TERMINATE);
	enum fs_result result;
	struct file *adf;

	if (user->session->origin != FROM_TERMINAL ||
	    (response != P2_FCI && response != P2_FCP && response != P2_NO_DATA))
		return SW_INCORRECT_P1_P2;
	if (!apdu->data.len || apdu->data.len > AID_MAX)
		return SW_LC_INCONSISTENT;
	if (apdu->p2 & P2_TERMINATE)
		return terminate_application(user, apdu, out);

	adf = application_find(user, apdu->data, apdu->p2 & P2_OCCURRENCE);
	result = application_activate(user, adf);
	return result ? fs_status_word(apdu, result) : answer_select(user, apdu, adf, out);
}

uint16_t command_select(struct session *session, const struct apdu *apdu, struct writer *out)
{
	const struct fs_user user = fs_user_of(session);
	enum fs_result result;
	struct file *file;
	uint16_t sw;

	if (apdu->p1 == SELECT_BY_DF_NAME)
		return select_by_df_name(&user, apdu, out);
	if (apdu->p2 != P2_FCP && apdu->p2 != P2_NO_DATA)
		return SW_INCORRECT_P1_P2;

	sw = fs_command_find_file(&user, apdu, &file);
	if (sw != SW_OK)
		return sw;
	result = fs_select(&user, file);
	return result ? fs_status_word(apdu, result) : answer_select(&user, apdu, file, out);
}

uint16_t command_select_gsm(struct session *session, const struct apdu *apdu, struct writer *out)
{
	const struct fs_user user = fs_user_of(session);
	enum fs_result result;

	if (apdu_p1p2(apdu))
		return SW_WRONG_PARAMETERS;
	if (apdu->data.len != FID_SIZE)
		return SW_WRONG_LENGTH | FID_SIZE;

	result = fs_select_gsm(&user, get_be16(apdu->data.data));
	if (!result && session->origin == FROM_TERMINAL)
		result = fixed_dialling_selected(session->card, fs_current_file(&user));
	if (!result)
		fs_write_gsm_status(session->card, fs_current_file(&user), out);
	return fs_status_word(apdu, result);
}

uint16_t command_status(struct session *session, const struct apdu *apdu, struct writer *out)
{
	const struct fs_user user = fs_user_of(session);
	const struct file *adf = fs_file(session->card, session->files.adf);
	const struct file *df = fs_current_df(&user);
	uint8_t data[FCP_MAX];
	struct writer response = WRITER_OF_ARRAY(data);

	if (apdu->p1 > STATUS_P1_MAX || (apdu->p2 > STATUS_P2_DF_NAME && apdu->p2 != P2_NO_DATA))
		return SW_INCORRECT_P1_P2;
	if (!df)
		return SW_FILE_NOT_FOUND;
	if (apdu->p2 == STATUS_P2_DF_NAME && !adf)
		return SW_INCORRECT_P1_P2;

	if (apdu->p2 == STATUS_P2_FCP)
		fs_write_fcp(&user, df, &response);
	else if (apdu->p2 == STATUS_P2_DF_NAME)
		tlv_write(&response, FCP_DF_NAME, aid_bytes(&adf->attributes->aid));
	if (response.len && !session_expects(session, apdu, response.len))
		return session_wrong_le(apdu, response.len);

	write_bytes(out, writer_bytes(&response));
	cat_status_received(session->card);
	return SW_OK;
}

/* A GSM terminal polls for as many bytes as it cares about. */
uint16_t command_status_gsm(struct session *session, const struct apdu *apdu, struct writer *out)
{
	const struct fs_user user = fs_user_of(session);
	const struct file *df = fs_current_df(&user);
	uint8_t data[FCP_MAX];
	struct writer response = WRITER_OF_ARRAY(data);

	if (apdu_p1p2(apdu))
		return SW_WRONG_PARAMETERS;
	if (!df)
		return SW_GSM_NOT_FOUND;

	fs_write_gsm_status(session->card, df, &response);
	if (apdu_le(apdu) > response.len)
		return session_wrong_le(apdu, response.len);

	write_bytes(out, bytes_of(data, apdu_le(apdu)));
	cat_status_received(session->card);
	return SW_OK;
}
