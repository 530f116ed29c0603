/* SPDX-License-Identifier: MIT */
/* Why the toolkit refuses an applet's request. Each API turns these into its own exception. */
#ifndef TOOLKIT_ERRORS_H
#define TOOLKIT_ERRORS_H

/* Named and numbered as the reason codes of uicc.toolkit.ToolkitException. */
enum toolkit_error {
	TOOLKIT_OK = 0,
	HANDLER_OVERFLOW = 1,
	HANDLER_NOT_AVAILABLE = 2,
	UNAVAILABLE_ELEMENT = 3,
	MENU_ENTRY_NOT_FOUND = 4,
	REGISTRY_ERROR = 5,
	EVENT_NOT_SUPPORTED = 6,
	EVENT_ALREADY_REGISTERED = 7,
	OUT_OF_TLV_BOUNDARIES = 8,
	TERMINAL_PROFILE_NOT_AVAILABLE = 9,
	ALLOWED_LENGTH_EXCEEDED = 10,
	NO_TIMER_AVAILABLE = 11,
	INVALID_TIMER_ID = 12,
	EVENT_NOT_ALLOWED = 13,
	BAD_INPUT_PARAMETER = 14,
	COMMAND_NOT_ALLOWED = 15,
	NO_SERVICE_ID_AVAILABLE = 16,
	INVALID_SERVICE_ID = 17,
	TAR_NOT_DEFINED = 18,
};

#endif
