// SPDX-License-Identifier: MIT
/* The file commands of both classes, and their status words. */
#include "runtime/fs/commands/commands.h"

/* TS 102 221 clause 10.2.1 and TS 51.011 clause 9.4. No GSM command has the later results. */
static const struct {
	uint16_t uicc;
	uint16_t gsm;
} status_words[FS_RESULTS] = {
	[FS_OK] = { SW_OK, SW_OK },
	[FS_NO_EF_SELECTED] = { SW_NO_EF_SELECTED, SW_GSM_NO_EF_SELECTED },
	[FS_FILE_NOT_FOUND] = { SW_FILE_NOT_FOUND, SW_GSM_NOT_FOUND },
	[FS_WRONG_STRUCTURE] = { SW_INCOMPATIBLE_FILE_STRUCTURE, SW_GSM_FILE_INCONSISTENT },
	[FS_ACCESS_DENIED] = { SW_SECURITY_NOT_SATISFIED, SW_GSM_ACCESS_NOT_FULFILLED },
	[FS_DEACTIVATED] = { SW_DATA_INVALIDATED, SW_GSM_CONTRADICTS_INVALIDATION },
	[FS_TERMINATED] = { SW_COMMAND_NOT_ALLOWED, SW_GSM_CONTRADICTS_INVALIDATION },
	[FS_FILE_IN_USE] = { SW_CONDITIONS_NOT_SATISFIED, SW_TECHNICAL_PROBLEM },
	[FS_NOT_POSSIBLE] = { SW_CONDITIONS_NOT_SATISFIED, SW_TECHNICAL_PROBLEM },
	[FS_INVALID_MODE] = { SW_INCORRECT_P1_P2, SW_WRONG_PARAMETERS },
	[FS_OUT_OF_FILE] = { SW_WRONG_PARAMETERS, SW_GSM_OUT_OF_RANGE },
	[FS_OUT_OF_RECORD] = { SW_WRONG_LENGTH, SW_WRONG_LENGTH },
	[FS_RECORD_NOT_FOUND] = { SW_RECORD_NOT_FOUND, SW_GSM_OUT_OF_RANGE },
	[FS_PATTERN_NOT_FOUND] = { SW_END_REACHED, SW_GSM_NOT_FOUND },
	[FS_MAX_VALUE_REACHED] = { SW_MAX_VALUE_REACHED, SW_MAX_VALUE_REACHED },
	[FS_MEMORY_PROBLEM] = { SW_MEMORY_PROBLEM, SW_GSM_MEMORY_PROBLEM },
	[FS_INVALID_TAG] = { .uicc = SW_WRONG_DATA },
	[FS_OBJECT_NOT_FOUND] = { .uicc = SW_REFERENCED_DATA_NOT_FOUND },
	[FS_OBJECT_IN_USE] = { .uicc = SW_CONDITIONS_NOT_SATISFIED },
	[FS_OUT_OF_OBJECT] = { .uicc = SW_WRONG_LENGTH },
	[FS_WRONG_TEMPLATE] = { .uicc = SW_WRONG_DATA },
	[FS_FILE_EXISTS] = { .uicc = SW_FILE_ID_EXISTS },
	[FS_DF_NAME_EXISTS] = { .uicc = SW_DF_NAME_EXISTS },
	[FS_NO_SPACE] = { .uicc = SW_NOT_ENOUGH_MEMORY },
};

uint16_t fs_status_word(const struct apdu *apdu, enum fs_result result)
{
	return apdu->cla == CLA_GSM ? status_words[result].gsm : status_words[result].uicc;
}

static bool wants_no_data(const struct apdu *apdu)
{
	return apdu->p2 == P2_NO_DATA;
}

static bool is_first_block(const struct apdu *apdu)
{
	return apdu->p2 & P2_FIRST_BLOCK;
}

/* TS 51.011 clause 9.2.17: obsolete, and to be answered with a normal ending. */
static uint16_t command_sleep(struct session *session, const struct apdu *apdu, struct writer *out)
{
	return apdu_p1p2(apdu) ? SW_WRONG_PARAMETERS : SW_OK;
}

#define ISO    CLASS_ISO
#define UICC   CLASS_PROPRIETARY
#define GSM    CLASS_GSM
#define REMOTE COMMAND_REMOTE

/* The most frequent come first. */
const struct command fs_commands[] = {
	{ ISO, INS_SELECT, CASE_4, REMOTE, command_select, NULL },
	{ ISO | GSM, INS_READ_BINARY, CASE_2, REMOTE, command_read_binary, NULL },
	{ ISO | GSM, INS_READ_RECORD, CASE_2, REMOTE, command_read_record, NULL },
	{ UICC, INS_STATUS, CASE_1, 0, command_status, wants_no_data },
	{ UICC, INS_STATUS, CASE_2, 0, command_status, NULL },
	{ ISO | GSM, INS_UPDATE_BINARY, CASE_3, REMOTE, command_update_binary, NULL },
	{ ISO | GSM, INS_UPDATE_RECORD, CASE_3, REMOTE, command_update_record, NULL },
	{ ISO, INS_SEARCH_RECORD, CASE_4, REMOTE, command_search_record, NULL },
	{ UICC | GSM, INS_INCREASE, CASE_4, REMOTE, command_increase, NULL },
	{ ISO, INS_DEACTIVATE_FILE, CASE_3, REMOTE, command_set_activated, NULL },
	{ ISO, INS_ACTIVATE_FILE, CASE_3, REMOTE, command_set_activated, NULL },
	{ UICC, INS_RETRIEVE_DATA, CASE_4, REMOTE, command_retrieve_data, is_first_block },
	{ UICC, INS_RETRIEVE_DATA, CASE_2, REMOTE, command_retrieve_next_block, NULL },
	{ UICC, INS_SET_DATA, CASE_3, REMOTE, command_set_data, NULL },

	{ ISO, INS_CREATE_FILE, CASE_3, REMOTE, command_create_file, NULL },
	{ ISO, INS_DELETE_FILE, CASE_3, REMOTE, command_delete_file, NULL },
	{ UICC, INS_RESIZE_FILE, CASE_3, REMOTE, command_resize_file, NULL },
	{ ISO, INS_TERMINATE_DF, CASE_1, 0, command_terminate, NULL },
	{ ISO, INS_TERMINATE_EF, CASE_1, 0, command_terminate, NULL },
	{ ISO, INS_TERMINATE_CARD_USAGE, CASE_1, 0, command_terminate, NULL },

	{ GSM, INS_SELECT, CASE_4, REMOTE, command_select_gsm, NULL },
	{ GSM, INS_STATUS, CASE_2, 0, command_status_gsm, NULL },
	{ GSM, INS_SEEK, CASE_4, REMOTE, command_seek, NULL },
	{ GSM, INS_INVALIDATE, CASE_1, REMOTE, command_set_valid, NULL },
	{ GSM, INS_REHABILITATE, CASE_1, REMOTE, command_set_valid, NULL },
	{ GSM, INS_SLEEP, CASE_1, 0, command_sleep, NULL },
	{ 0 },
};
