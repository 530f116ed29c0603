// SPDX-License-Identifier: MIT
#include "tools/trace/instructions.h"

#include <stdio.h>

#define STATUS_P1_LAST 0x02
#define RETRIES_MASK   0x0f

/* TS 102 221 table 10.5, TS 102 222, and the instructions that only GlobalPlatform has. */
static const struct instruction common[UINT8_MAX + 1] = {
	[INS_DEACTIVATE_FILE] = { .name = "DEACTIVATE FILE" },
	[INS_TERMINAL_PROFILE] = { .name = "TERMINAL PROFILE" },
	[INS_FETCH] = { "FETCH", .is_outgoing = true },
	[INS_TERMINAL_RESPONSE] = { .name = "TERMINAL RESPONSE" },
	[INS_VERIFY_PIN] = { "VERIFY PIN", TARGET_PIN, .has_secret_data = true },
	[INS_CHANGE_PIN] = { "CHANGE PIN", TARGET_PIN, .has_secret_data = true },
	[INS_DISABLE_PIN] = { "DISABLE PIN", TARGET_PIN, .has_secret_data = true },
	[INS_ENABLE_PIN] = { "ENABLE PIN", TARGET_PIN, .has_secret_data = true },
	[INS_UNBLOCK_PIN] = { "UNBLOCK PIN", TARGET_PIN, .has_secret_data = true },
	[INS_INCREASE] = { .name = "INCREASE" },
	[INS_ACTIVATE_FILE] = { .name = "ACTIVATE FILE" },
	[INS_INITIALIZE_UPDATE] = { .name = "INITIALIZE UPDATE" },
	[INS_MANAGE_CHANNEL] = { "MANAGE CHANNEL", .is_outgoing = true },
	[INS_SUSPEND_UICC] = { .name = "SUSPEND UICC" },
	[INS_GET_IDENTITY] = { "GET IDENTITY", .is_outgoing = true },
	[INS_EXTERNAL_AUTHENTICATE] = { .name = "EXTERNAL AUTHENTICATE" },
	[INS_GET_CHALLENGE] = { "GET CHALLENGE", .is_outgoing = true },
	[INS_AUTHENTICATE] = { .name = "AUTHENTICATE" },
	[INS_SEARCH_RECORD] = { "SEARCH RECORD", .target = TARGET_RECORD },
	[INS_SELECT] = { "SELECT", .target = TARGET_SELECTION },
	[INS_TERMINAL_CAPABILITY] = { .name = "TERMINAL CAPABILITY" },
	[INS_READ_BINARY] = { "READ BINARY", TARGET_BINARY, .is_outgoing = true },
	[INS_READ_RECORD] = { "READ RECORD", TARGET_RECORD, .is_outgoing = true },
	[INS_GET_RESPONSE] = { "GET RESPONSE", .is_outgoing = true },
	[INS_ENVELOPE] = { .name = "ENVELOPE" },
	[INS_GET_DATA] = { "GET DATA", .is_outgoing = true },
	[INS_RETRIEVE_DATA] = { .name = "RETRIEVE DATA" },
	[INS_RESIZE_FILE] = { .name = "RESIZE FILE" },
	[INS_UPDATE_BINARY] = { "UPDATE BINARY", .target = TARGET_BINARY },
	[INS_PUT_KEY] = { "PUT KEY", .has_secret_data = true },
	[INS_SET_DATA] = { .name = "SET DATA" },
	[INS_UPDATE_RECORD] = { "UPDATE RECORD", .target = TARGET_RECORD },
	[INS_CREATE_FILE] = { .name = "CREATE FILE" },
	[INS_STORE_DATA] = { "STORE DATA", .has_secret_data = true },
	[INS_DELETE_FILE] = { .name = "DELETE FILE" },
	[INS_TERMINATE_DF] = { .name = "TERMINATE DF" },
	[INS_TERMINATE_EF] = { .name = "TERMINATE EF" },
	[INS_SET_STATUS] = { .name = "SET STATUS" },
	[INS_STATUS] = { "STATUS", .is_outgoing = true },
	[INS_SLEEP] = { .name = "SLEEP" },
	[INS_TERMINATE_CARD_USAGE] = { .name = "TERMINATE CARD USAGE" },
};

static const struct instruction gsm[UINT8_MAX + 1] = {
	[INS_INVALIDATE] = { .name = "INVALIDATE" },
	[INS_REHABILITATE] = { .name = "REHABILITATE" },
	[INS_RUN_GSM_ALGORITHM] = { .name = "RUN GSM ALGORITHM" },
	[INS_SEEK] = { .name = "SEEK" },
};

static const struct instruction global_platform[UINT8_MAX + 1] = {
	[INS_DELETE] = { .name = "DELETE" },
	[INS_INSTALL] = { .name = "INSTALL" },
	[INS_LOAD] = { .name = "LOAD" },
	[INS_GET_STATUS] = { .name = "GET STATUS" },
};

/* STATUS and GET STATUS share their class and instruction, but not their values of P1. */
static bool is_uicc_status(const struct apdu *apdu)
{
	return apdu->ins == INS_STATUS && apdu->p1 <= STATUS_P1_LAST;
}

const struct instruction *instruction_of(const struct apdu *apdu)
{
	const struct instruction *special = NULL;

	if (apdu->cla == CLA_GSM)
		special = &gsm[apdu->ins];
	else if (apdu->cla & CLA_PROPRIETARY && !is_uicc_status(apdu))
		special = &global_platform[apdu->ins];
	return special && special->name ? special : &common[apdu->ins];
}

static const struct status_word {
	uint16_t sw;
	uint16_t number_mask; /* the bits that hold a number, which follows the text */
	const char *text;
} status_words[] = {
	{ SW_OK, 0, "OK" },
	{ SW_PROACTIVE_PENDING, UINT8_MAX, "OK, fetch" },
	{ SW_BYTES_AVAILABLE, UINT8_MAX, "bytes available:" },
	{ SW_GSM_BYTES_AVAILABLE, UINT8_MAX, "bytes available:" },
	{ SW_GSM_DOWNLOAD_ERROR, UINT8_MAX, "download error, bytes available:" },
	{ SW_WRONG_LE, UINT8_MAX, "wrong length, should be" },
	{ SW_RETRIES_LEFT, RETRIES_MASK, "not verified, tries left:" },
	{ SW_TOOLKIT_BUSY, 0, "toolkit busy" },
	{ SW_WARNING_UNCHANGED, 0, "warning, memory unchanged" },
	{ SW_END_REACHED, 0, "end of the file or record reached" },
	{ SW_SELECTED_FILE_INVALIDATED, 0, "the selected file is deactivated" },
	{ SW_SELECTED_FILE_TERMINATED, 0, "the selected file is terminated" },
	{ SW_MORE_DATA_AVAILABLE, 0, "more data available" },
	{ SW_MORE_DATA_AVAILABLE_PROACTIVE, 0, "more data available, command to fetch" },
	{ SW_AUTHENTICATION_FAILED, 0, "authentication failed" },
	{ SW_MORE_STATUS_AVAILABLE, 0, "more status available" },
	{ SW_MORE_DATA_EXPECTED, 0, "more data expected" },
	{ SW_MORE_DATA_EXPECTED_PROACTIVE, 0, "more data expected, command to fetch" },
	{ SW_EXECUTION_ERROR, 0, "execution error" },
	{ SW_MEMORY_PROBLEM, 0, "memory problem" },
	{ SW_WRONG_LENGTH, 0, "wrong length" },
	{ SW_CHANNEL_NOT_SUPPORTED, 0, "logical channel not supported" },
	{ SW_SECURE_MESSAGING_NOT_SUPPORTED, 0, "secure messaging not supported" },
	{ SW_COMMAND_NOT_ALLOWED, 0, "command not allowed" },
	{ SW_INCOMPATIBLE_FILE_STRUCTURE, 0, "incompatible with the file's structure" },
	{ SW_SECURITY_NOT_SATISFIED, 0, "security status not satisfied" },
	{ SW_PIN_BLOCKED, 0, "PIN blocked" },
	{ SW_DATA_INVALIDATED, 0, "referenced data invalidated" },
	{ SW_CONDITIONS_NOT_SATISFIED, 0, "conditions of use not satisfied" },
	{ SW_NO_EF_SELECTED, 0, "no EF selected" },
	{ SW_APPLET_SELECT_FAILED, 0, "the applet refused selection" },
	{ SW_WRONG_DATA, 0, "wrong data" },
	{ SW_FUNCTION_NOT_SUPPORTED, 0, "function not supported" },
	{ SW_FILE_NOT_FOUND, 0, "file or application not found" },
	{ SW_RECORD_NOT_FOUND, 0, "record not found" },
	{ SW_NOT_ENOUGH_MEMORY, 0, "not enough memory" },
	{ SW_INCORRECT_P1_P2, 0, "incorrect P1 or P2" },
	{ SW_LC_INCONSISTENT, 0, "Lc inconsistent with P1 and P2" },
	{ SW_REFERENCED_DATA_NOT_FOUND, 0, "referenced data not found" },
	{ SW_FILE_ID_EXISTS, 0, "the file identifier exists" },
	{ SW_DF_NAME_EXISTS, 0, "the DF name exists" },
	{ SW_WRONG_PARAMETERS, 0, "wrong P1 or P2" },
	{ SW_INS_NOT_SUPPORTED, 0, "instruction not supported" },
	{ SW_CLA_NOT_SUPPORTED, 0, "class not supported" },
	{ SW_TECHNICAL_PROBLEM, 0, "technical problem" },
	{ SW_GSM_MEMORY_PROBLEM, 0, "memory problem" },
	{ SW_GSM_NO_EF_SELECTED, 0, "no EF selected" },
	{ SW_GSM_OUT_OF_RANGE, 0, "out of range" },
	{ SW_GSM_NOT_FOUND, 0, "file or pattern not found" },
	{ SW_GSM_FILE_INCONSISTENT, 0, "the file is inconsistent with the command" },
	{ SW_GSM_NO_CHV, 0, "no CHV initialized" },
	{ SW_GSM_ACCESS_NOT_FULFILLED, 0, "access condition not fulfilled" },
	{ SW_GSM_CONTRADICTS_CHV_STATUS, 0, "contradicts the CHV status" },
	{ SW_GSM_CONTRADICTS_INVALIDATION, 0, "contradicts the invalidation status" },
	{ SW_GSM_CHV_BLOCKED, 0, "CHV blocked" },
	{ SW_MAX_VALUE_REACHED, 0, "maximum value reached" },
	{ SW_AUTHENTICATION_ERROR, 0, "authentication error, wrong MAC" },
	{ SW_CONTEXT_NOT_SUPPORTED, 0, "security context not supported" },
};

char *status_describe(uint16_t sw, char *text, size_t size)
{
	*text = '\0';
	for (size_t i = 0; i < ARRAY_SIZE(status_words); i++) {
		const struct status_word *known = &status_words[i];
		unsigned int number = sw & known->number_mask;

		if ((sw & ~known->number_mask) != known->sw)
			continue;
		if (!number && known->number_mask == UINT8_MAX)
			number = APDU_LE_MAX;
		snprintf(text, size, known->number_mask ? "%s %u" : "%s", known->text, number);
	}
	return text;
}

bool status_is_done(uint16_t sw)
{
	return sw == SW_OK || SW_IS(sw, SW_PROACTIVE_PENDING) || SW_IS(sw, SW_BYTES_AVAILABLE) ||
	       SW_IS(sw, SW_GSM_BYTES_AVAILABLE) || SW_IS(sw, SW_WARNING_UNCHANGED);
}
