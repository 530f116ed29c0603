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
	const char *text;
	uint16_t number_mask; /* the bits that hold a number, which follows the text */
} status_words[] = {
	{ SW_OK, "OK", 0 },
	{ SW_PROACTIVE_PENDING, "OK, fetch", UINT8_MAX },
	{ SW_BYTES_AVAILABLE, "bytes available:", UINT8_MAX },
	{ SW_GSM_BYTES_AVAILABLE, "bytes available:", UINT8_MAX },
	{ SW_GSM_DOWNLOAD_ERROR, "download error, bytes available:", UINT8_MAX },
	{ SW_WRONG_LE, "wrong length, should be", UINT8_MAX },
	{ SW_RETRIES_LEFT, "not verified, tries left:", RETRIES_MASK },
	{ SW_TOOLKIT_BUSY, "toolkit busy", 0 },
	{ SW_WARNING_UNCHANGED, "warning, memory unchanged", 0 },
	{ SW_END_REACHED, "end of the file or record reached", 0 },
	{ SW_SELECTED_FILE_INVALIDATED, "the selected file is deactivated", 0 },
	{ SW_SELECTED_FILE_TERMINATED, "the selected file is terminated", 0 },
	{ SW_MORE_DATA_AVAILABLE, "more data available", 0 },
	{ SW_MORE_DATA_AVAILABLE_PROACTIVE, "more data available, command to fetch", 0 },
	{ SW_AUTHENTICATION_FAILED, "authentication failed", 0 },
	{ SW_MORE_STATUS_AVAILABLE, "more status available", 0 },
	{ SW_MORE_DATA_EXPECTED, "more data expected", 0 },
	{ SW_MORE_DATA_EXPECTED_PROACTIVE, "more data expected, command to fetch", 0 },
	{ SW_EXECUTION_ERROR, "execution error", 0 },
	{ SW_MEMORY_PROBLEM, "memory problem", 0 },
	{ SW_WRONG_LENGTH, "wrong length", 0 },
	{ SW_CHANNEL_NOT_SUPPORTED, "logical channel not supported", 0 },
	{ SW_SECURE_MESSAGING_NOT_SUPPORTED, "secure messaging not supported", 0 },
	{ SW_COMMAND_NOT_ALLOWED, "command not allowed", 0 },
	{ SW_INCOMPATIBLE_FILE_STRUCTURE, "incompatible with the file's structure", 0 },
	{ SW_SECURITY_NOT_SATISFIED, "security status not satisfied", 0 },
	{ SW_PIN_BLOCKED, "PIN blocked", 0 },
	{ SW_DATA_INVALIDATED, "referenced data invalidated", 0 },
	{ SW_CONDITIONS_NOT_SATISFIED, "conditions of use not satisfied", 0 },
	{ SW_NO_EF_SELECTED, "no EF selected", 0 },
	{ SW_APPLET_SELECT_FAILED, "the applet refused selection", 0 },
	{ SW_WRONG_DATA, "wrong data", 0 },
	{ SW_FUNCTION_NOT_SUPPORTED, "function not supported", 0 },
	{ SW_FILE_NOT_FOUND, "file or application not found", 0 },
	{ SW_RECORD_NOT_FOUND, "record not found", 0 },
	{ SW_NOT_ENOUGH_MEMORY, "not enough memory", 0 },
	{ SW_INCORRECT_P1_P2, "incorrect P1 or P2", 0 },
	{ SW_LC_INCONSISTENT, "Lc inconsistent with P1 and P2", 0 },
	{ SW_REFERENCED_DATA_NOT_FOUND, "referenced data not found", 0 },
	{ SW_FILE_ID_EXISTS, "the file identifier exists", 0 },
	{ SW_DF_NAME_EXISTS, "the DF name exists", 0 },
	{ SW_WRONG_PARAMETERS, "wrong P1 or P2", 0 },
	{ SW_INS_NOT_SUPPORTED, "instruction not supported", 0 },
	{ SW_CLA_NOT_SUPPORTED, "class not supported", 0 },
	{ SW_TECHNICAL_PROBLEM, "technical problem", 0 },
	{ SW_GSM_MEMORY_PROBLEM, "memory problem", 0 },
	{ SW_GSM_NO_EF_SELECTED, "no EF selected", 0 },
	{ SW_GSM_OUT_OF_RANGE, "out of range", 0 },
	{ SW_GSM_NOT_FOUND, "file or pattern not found", 0 },
	{ SW_GSM_FILE_INCONSISTENT, "the file is inconsistent with the command", 0 },
	{ SW_GSM_NO_CHV, "no CHV initialized", 0 },
	{ SW_GSM_ACCESS_NOT_FULFILLED, "access condition not fulfilled", 0 },
	{ SW_GSM_CONTRADICTS_CHV_STATUS, "contradicts the CHV status", 0 },
	{ SW_GSM_CONTRADICTS_INVALIDATION, "contradicts the invalidation status", 0 },
	{ SW_GSM_CHV_BLOCKED, "CHV blocked", 0 },
	{ SW_MAX_VALUE_REACHED, "maximum value reached", 0 },
	{ SW_AUTHENTICATION_ERROR, "authentication error, wrong MAC", 0 },
	{ SW_CONTEXT_NOT_SUPPORTED, "security context not supported", 0 },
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
