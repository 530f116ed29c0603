// SPDX-License-Identifier: MIT
#include "lib/cat/names.h"

#include "lib/cat/constants.h"

static const char *const templates[] = {
	[CAT_BER_PROACTIVE_COMMAND] = "proactive command",
	[CAT_BER_SMS_PP_DOWNLOAD] = "SMS-PP download",
	[CAT_BER_CELL_BROADCAST_DOWNLOAD] = "cell broadcast download",
	[CAT_BER_MENU_SELECTION] = "menu selection",
	[CAT_BER_CALL_CONTROL] = "call control",
	[CAT_BER_MO_SHORT_MESSAGE_CONTROL] = "MO short message control",
	[CAT_BER_EVENT_DOWNLOAD] = "event download",
	[CAT_BER_TIMER_EXPIRATION] = "timer expiration",
	[CAT_BER_INTRA_UICC] = "intra-UICC communication",
	[CAT_BER_USSD_DOWNLOAD] = "USSD download",
	[CAT_BER_MMS_TRANSFER_STATUS] = "MMS transfer status",
	[CAT_BER_MMS_NOTIFICATION_DOWNLOAD] = "MMS notification download",
	[CAT_BER_TERMINAL_APPLICATION] = "terminal application",
	[CAT_BER_GEOGRAPHICAL_LOCATION] = "geographical location",
	[CAT_BER_ENVELOPE_CONTAINER] = "envelope container",
	[CAT_BER_PROSE_REPORT] = "ProSe report",
};

static const char *const tags[] = {
	[CAT_TAG_COMMAND_DETAILS] = "command details",
	[CAT_TAG_DEVICE_IDENTITIES] = "device identities",
	[CAT_TAG_RESULT] = "result",
	[CAT_TAG_DURATION] = "duration",
	[CAT_TAG_ALPHA_IDENTIFIER] = "alpha identifier",
	[CAT_TAG_ADDRESS] = "address",
	[CAT_TAG_CAPABILITY_CONFIGURATION] = "capability configuration",
	[CAT_TAG_SUBADDRESS] = "subaddress",
	[CAT_TAG_SS_STRING] = "SS string",
	[CAT_TAG_USSD_STRING] = "USSD string",
	[CAT_TAG_SMS_TPDU] = "SMS TPDU",
	[CAT_TAG_CELL_BROADCAST_PAGE] = "cell broadcast page",
	[CAT_TAG_TEXT_STRING] = "text string",
	[CAT_TAG_TONE] = "tone",
	[CAT_TAG_ITEM] = "item",
	[CAT_TAG_ITEM_IDENTIFIER] = "item identifier",
	[CAT_TAG_RESPONSE_LENGTH] = "response length",
	[CAT_TAG_FILE_LIST] = "file list",
	[CAT_TAG_LOCATION_INFORMATION] = "location information",
	[CAT_TAG_IMEI] = "IMEI",
	[CAT_TAG_HELP_REQUEST] = "help request",
	[CAT_TAG_NETWORK_MEASUREMENT_RESULTS] = "network measurement results",
	[CAT_TAG_DEFAULT_TEXT] = "default text",
	[CAT_TAG_ITEMS_NEXT_ACTION_INDICATOR] = "items next action indicator",
	[CAT_TAG_EVENT_LIST] = "event list",
	[CAT_TAG_CAUSE] = "cause",
	[CAT_TAG_LOCATION_STATUS] = "location status",
	[CAT_TAG_TRANSACTION_IDENTIFIER] = "transaction identifier",
	[CAT_TAG_BCCH_CHANNEL_LIST] = "BCCH channel list",
	[CAT_TAG_ICON_IDENTIFIER] = "icon identifier",
	[CAT_TAG_ITEM_ICON_IDENTIFIER_LIST] = "item icon identifier list",
	[CAT_TAG_CARD_READER_STATUS] = "card reader status",
	[CAT_TAG_CARD_ATR] = "card ATR",
	[CAT_TAG_C_APDU] = "C-APDU",
	[CAT_TAG_R_APDU] = "R-APDU",
	[CAT_TAG_TIMER_IDENTIFIER] = "timer identifier",
	[CAT_TAG_TIMER_VALUE] = "timer value",
	[CAT_TAG_DATE_TIME_AND_ZONE] = "date time and zone",
	[CAT_TAG_CALL_CONTROL_REQUESTED_ACTION] = "call control requested action",
	[CAT_TAG_AT_COMMAND] = "AT command",
	[CAT_TAG_AT_RESPONSE] = "AT response",
	[CAT_TAG_BC_REPEAT_INDICATOR] = "BC repeat indicator",
	[CAT_TAG_IMMEDIATE_RESPONSE] = "immediate response",
	[CAT_TAG_DTMF_STRING] = "DTMF string",
	[CAT_TAG_LANGUAGE] = "language",
	[CAT_TAG_TIMING_ADVANCE] = "timing advance",
	[CAT_TAG_AID] = "AID",
	[CAT_TAG_BROWSER_IDENTITY] = "browser identity",
	[CAT_TAG_URL] = "URL",
	[CAT_TAG_BEARER] = "bearer",
	[CAT_TAG_PROVISIONING_FILE_REFERENCE] = "provisioning file reference",
	[CAT_TAG_BROWSER_TERMINATION_CAUSE] = "browser termination cause",
	[CAT_TAG_BEARER_DESCRIPTION] = "bearer description",
	[CAT_TAG_CHANNEL_DATA] = "channel data",
	[CAT_TAG_CHANNEL_DATA_LENGTH] = "channel data length",
	[CAT_TAG_CHANNEL_STATUS] = "channel status",
	[CAT_TAG_BUFFER_SIZE] = "buffer size",
	[CAT_TAG_CARD_READER_IDENTIFIER] = "card reader identifier",
	[CAT_TAG_FILE_UPDATE_INFORMATION] = "file update information",
	[CAT_TAG_TRANSPORT_LEVEL] = "transport level",
	[CAT_TAG_OTHER_ADDRESS] = "other address",
	[CAT_TAG_ACCESS_TECHNOLOGY] = "access technology",
	[CAT_TAG_DISPLAY_PARAMETERS] = "display parameters",
	[CAT_TAG_SERVICE_RECORD] = "service record",
	[CAT_TAG_DEVICE_FILTER] = "device filter",
	[CAT_TAG_SERVICE_SEARCH] = "service search",
	[CAT_TAG_ATTRIBUTE_INFORMATION] = "attribute information",
	[CAT_TAG_SERVICE_AVAILABILITY] = "service availability",
	[CAT_TAG_NETWORK_ACCESS_NAME] = "network access name",
	[CAT_TAG_REMOTE_ENTITY_ADDRESS] = "remote entity address",
	[CAT_TAG_TEXT_ATTRIBUTE] = "text attribute",
	[CAT_TAG_ITEM_TEXT_ATTRIBUTE_LIST] = "item text attribute list",
	[CAT_TAG_PDP_CONTEXT_ACTIVATION] = "PDP context activation",
	[CAT_TAG_IMEISV] = "IMEISV",
	[CAT_TAG_BATTERY_STATE] = "battery state",
	[CAT_TAG_BROWSING_STATUS] = "browsing status",
	[CAT_TAG_NETWORK_SEARCH_MODE] = "network search mode",
	[CAT_TAG_FRAME_LAYOUT] = "frame layout",
	[CAT_TAG_FRAMES_INFORMATION] = "frames information",
	[CAT_TAG_FRAME_IDENTIFIER] = "frame identifier",
	[CAT_TAG_MEASUREMENT_QUALIFIER] = "measurement qualifier",
	[CAT_TAG_PLMN_WITH_ACT_LIST] = "PLMNwAcT list",
	[CAT_TAG_EPS_PDN_ACTIVATION] = "EPS PDN activation",
};

static const char *const commands[] = {
	[CAT_REFRESH] = "REFRESH",
	[CAT_MORE_TIME] = "MORE TIME",
	[CAT_POLL_INTERVAL] = "POLL INTERVAL",
	[CAT_POLLING_OFF] = "POLLING OFF",
	[CAT_SET_UP_EVENT_LIST] = "SET UP EVENT LIST",
	[CAT_SET_UP_CALL] = "SET UP CALL",
	[CAT_SEND_SS] = "SEND SS",
	[CAT_SEND_USSD] = "SEND USSD",
	[CAT_SEND_SHORT_MESSAGE] = "SEND SHORT MESSAGE",
	[CAT_SEND_DTMF] = "SEND DTMF",
	[CAT_LAUNCH_BROWSER] = "LAUNCH BROWSER",
	[CAT_GEOGRAPHICAL_LOCATION_REQUEST] = "GEOGRAPHICAL LOCATION REQUEST",
	[CAT_PLAY_TONE] = "PLAY TONE",
	[CAT_DISPLAY_TEXT] = "DISPLAY TEXT",
	[CAT_GET_INKEY] = "GET INKEY",
	[CAT_GET_INPUT] = "GET INPUT",
	[CAT_SELECT_ITEM] = "SELECT ITEM",
	[CAT_SET_UP_MENU] = "SET UP MENU",
	[CAT_PROVIDE_LOCAL_INFORMATION] = "PROVIDE LOCAL INFORMATION",
	[CAT_TIMER_MANAGEMENT] = "TIMER MANAGEMENT",
	[CAT_SET_UP_IDLE_MODE_TEXT] = "SET UP IDLE MODE TEXT",
	[CAT_PERFORM_CARD_APDU] = "PERFORM CARD APDU",
	[CAT_POWER_ON_CARD] = "POWER ON CARD",
	[CAT_POWER_OFF_CARD] = "POWER OFF CARD",
	[CAT_GET_READER_STATUS] = "GET READER STATUS",
	[CAT_RUN_AT_COMMAND] = "RUN AT COMMAND",
	[CAT_LANGUAGE_NOTIFICATION] = "LANGUAGE NOTIFICATION",
	[CAT_OPEN_CHANNEL] = "OPEN CHANNEL",
	[CAT_CLOSE_CHANNEL] = "CLOSE CHANNEL",
	[CAT_RECEIVE_DATA] = "RECEIVE DATA",
	[CAT_SEND_DATA] = "SEND DATA",
	[CAT_GET_CHANNEL_STATUS] = "GET CHANNEL STATUS",
	[CAT_SERVICE_SEARCH] = "SERVICE SEARCH",
	[CAT_GET_SERVICE_INFORMATION] = "GET SERVICE INFORMATION",
	[CAT_DECLARE_SERVICE] = "DECLARE SERVICE",
	[CAT_SET_FRAMES] = "SET FRAMES",
	[CAT_GET_FRAMES_STATUS] = "GET FRAMES STATUS",
	[CAT_RETRIEVE_MULTIMEDIA_MESSAGE] = "RETRIEVE MULTIMEDIA MESSAGE",
	[CAT_SUBMIT_MULTIMEDIA_MESSAGE] = "SUBMIT MULTIMEDIA MESSAGE",
	[CAT_DISPLAY_MULTIMEDIA_MESSAGE] = "DISPLAY MULTIMEDIA MESSAGE",
	[CAT_ACTIVATE] = "ACTIVATE",
	[CAT_CONTACTLESS_STATE_CHANGED] = "CONTACTLESS STATE CHANGED",
	[CAT_COMMAND_CONTAINER] = "COMMAND CONTAINER",
	[CAT_ENCAPSULATED_SESSION_CONTROL] = "ENCAPSULATED SESSION CONTROL",
};

static const char *const results[] = {
	[CAT_RESULT_OK] = "performed",
	[CAT_RESULT_PARTIAL_COMPREHENSION] = "performed with partial comprehension",
	[CAT_RESULT_MISSING_INFORMATION] = "performed with missing information",
	[CAT_RESULT_ADDITIONAL_EFS_READ] = "performed with additional EFs read",
	[CAT_RESULT_ICON_NOT_DISPLAYED] = "performed without the icon",
	[CAT_RESULT_MODIFIED_BY_CALL_CONTROL] = "modified by call control",
	[CAT_RESULT_LIMITED_SERVICE] = "limited service",
	[CAT_RESULT_WITH_MODIFICATION] = "performed with modification",
	[CAT_RESULT_NAA_NOT_ACTIVE] = "NAA not active",
	[CAT_RESULT_TONE_NOT_PLAYED] = "tone not played",
	[CAT_RESULT_SESSION_TERMINATED] = "session ended by the user",
	[CAT_RESULT_BACKWARD_MOVE] = "backward move",
	[CAT_RESULT_NO_RESPONSE] = "no response from the user",
	[CAT_RESULT_HELP_REQUIRED] = "help required",
	[CAT_RESULT_USSD_OR_SS_TERMINATED] = "USSD or SS terminated",
	[CAT_RESULT_TERMINAL_UNABLE] = "terminal currently unable",
	[CAT_RESULT_NETWORK_UNABLE] = "network currently unable",
	[CAT_RESULT_USER_DID_NOT_ACCEPT] = "user did not accept",
	[CAT_RESULT_USER_CLEARED_CALL] = "user cleared call",
	[CAT_RESULT_CONTRADICTS_TIMER_STATE] = "contradicts timer state",
	[CAT_RESULT_CALL_CONTROL_TEMPORARY] = "call control, temporary problem",
	[CAT_RESULT_BROWSER_ERROR] = "browser error",
	[CAT_RESULT_BEYOND_CAPABILITIES] = "beyond the terminal's capabilities",
	[CAT_RESULT_TYPE_NOT_UNDERSTOOD] = "type not understood",
	[CAT_RESULT_DATA_NOT_UNDERSTOOD] = "data not understood",
	[CAT_RESULT_NUMBER_NOT_KNOWN] = "number not known",
	[CAT_RESULT_SS_RETURN_ERROR] = "SS return error",
	[CAT_RESULT_SMS_RP_ERROR] = "SMS RP-ERROR",
	[CAT_RESULT_VALUES_MISSING] = "values missing",
	[CAT_RESULT_USSD_RETURN_ERROR] = "USSD return error",
	[CAT_RESULT_MULTIPLE_CARD_ERROR] = "multiple card error",
	[CAT_RESULT_CALL_CONTROL_PERMANENT] = "call control, permanent problem",
	[CAT_RESULT_BIP_ERROR] = "BIP error",
	[CAT_RESULT_ACCESS_TECHNOLOGY_UNABLE] = "access technology unable",
};

static const char *const events[] = {
	[CAT_EVENT_MT_CALL] = "MT call",
	[CAT_EVENT_CALL_CONNECTED] = "call connected",
	[CAT_EVENT_CALL_DISCONNECTED] = "call disconnected",
	[CAT_EVENT_LOCATION_STATUS] = "location status",
	[CAT_EVENT_USER_ACTIVITY] = "user activity",
	[CAT_EVENT_IDLE_SCREEN_AVAILABLE] = "idle screen available",
	[CAT_EVENT_CARD_READER_STATUS] = "card reader status",
	[CAT_EVENT_LANGUAGE_SELECTION] = "language selection",
	[CAT_EVENT_BROWSER_TERMINATION] = "browser termination",
	[CAT_EVENT_DATA_AVAILABLE] = "data available",
	[CAT_EVENT_CHANNEL_STATUS] = "channel status",
	[CAT_EVENT_ACCESS_TECHNOLOGY_CHANGE] = "access technology change",
	[CAT_EVENT_DISPLAY_PARAMETERS_CHANGED] = "display parameters changed",
	[CAT_EVENT_LOCAL_CONNECTION] = "local connection",
	[CAT_EVENT_NETWORK_SEARCH_MODE_CHANGE] = "network search mode change",
	[CAT_EVENT_BROWSING_STATUS] = "browsing status",
	[CAT_EVENT_FRAMES_INFORMATION_CHANGE] = "frames information change",
	[CAT_EVENT_WLAN_ACCESS_STATUS] = "WLAN access status",
	[CAT_EVENT_NETWORK_REJECTION] = "network rejection",
	[CAT_EVENT_HCI_CONNECTIVITY] = "HCI connectivity",
	[CAT_EVENT_MULTIPLE_ACCESS_TECHNOLOGY_CHANGE] = "multiple access technology change",
	[CAT_EVENT_CSG_CELL_SELECTION] = "CSG cell selection",
	[CAT_EVENT_CONTACTLESS_STATE_REQUEST] = "contactless state request",
	[CAT_EVENT_IMS_REGISTRATION] = "IMS registration",
	[CAT_EVENT_IMS_INCOMING_DATA] = "IMS incoming data",
	[CAT_EVENT_PROFILE_CONTAINER] = "profile container",
	[CAT_EVENT_SECURED_PROFILE_CONTAINER] = "secured profile container",
	[CAT_EVENT_POLL_INTERVAL_NEGOTIATION] = "poll interval negotiation",
	[CAT_EVENT_DATA_CONNECTION_STATUS_CHANGE] = "data connection status change",
	[CAT_EVENT_CAG_CELL_SELECTION] = "CAG cell selection",
};

static const char *const devices[] = {
	[CAT_DEVICE_KEYPAD] = "keypad",	    [CAT_DEVICE_DISPLAY] = "display",
	[CAT_DEVICE_EARPIECE] = "earpiece", [CAT_DEVICE_UICC] = "UICC",
	[CAT_DEVICE_TERMINAL] = "terminal", [CAT_DEVICE_NETWORK] = "network",
};

#define NAME_IN(names, number) ((number) < ARRAY_SIZE(names) ? (names)[number] : NULL)

const char *cat_template_name(uint8_t ber_tag)
{
	return NAME_IN(templates, ber_tag);
}

const char *cat_tag_name(uint32_t plain_tag)
{
	return NAME_IN(tags, plain_tag);
}

const char *cat_command_name(uint8_t type)
{
	return NAME_IN(commands, type);
}

const char *cat_result_name(uint8_t general_result)
{
	return NAME_IN(results, general_result);
}

const char *cat_event_name(uint8_t event)
{
	return NAME_IN(events, event);
}

const char *cat_device_name(uint8_t device)
{
	return NAME_IN(devices, device);
}
