/* SPDX-License-Identifier: MIT */
/*
 * The events that trigger toolkit applets, and the rules for each. sim.toolkit numbers all but
 * one of its events as uicc.toolkit does, so one table serves every API. The numbers are stored.
 */
#ifndef TOOLKIT_EVENTS_H
#define TOOLKIT_EVENTS_H

#include "lib/util.h"

enum toolkit_event {
	NO_EVENT = 0,

	/* TS 102 241 table 1 */
	EVENT_UNRECOGNIZED_ENVELOPE = -1,
	EVENT_PROFILE_DOWNLOAD = 1,
	EVENT_MENU_SELECTION = 7,
	EVENT_MENU_SELECTION_HELP_REQUEST = 8,
	EVENT_CALL_CONTROL_BY_NAA = 9,
	EVENT_TIMER_EXPIRATION = 11,
	EVENT_DOWNLOAD_MT_CALL = 12,
	EVENT_DOWNLOAD_CALL_CONNECTED = 13,
	EVENT_DOWNLOAD_CALL_DISCONNECTED = 14,
	EVENT_DOWNLOAD_LOCATION_STATUS = 15,
	EVENT_DOWNLOAD_USER_ACTIVITY = 16,
	EVENT_DOWNLOAD_IDLE_SCREEN_AVAILABLE = 17,
	EVENT_DOWNLOAD_CARD_READER_STATUS = 18,
	EVENT_STATUS_COMMAND = 19,
	EVENT_DOWNLOAD_LANGUAGE_SELECTION = 20,
	EVENT_DOWNLOAD_BROWSER_TERMINATION = 21,
	EVENT_DOWNLOAD_DATA_AVAILABLE = 22,
	EVENT_DOWNLOAD_CHANNEL_STATUS = 23,
	EVENT_DOWNLOAD_ACCESS_TECHNOLOGY_CHANGE = 25,
	EVENT_DOWNLOAD_DISPLAY_PARAMETER_CHANGED = 26,
	EVENT_DOWNLOAD_LOCAL_CONNECTION = 27,
	EVENT_DOWNLOAD_NETWORK_SEARCH_MODE_CHANGE = 28,
	EVENT_DOWNLOAD_BROWSING_STATUS = 29,
	EVENT_DOWNLOAD_HCI_CONNECTIVITY = 32,
	EVENT_DOWNLOAD_FRAMES_INFORMATION_CHANGED = 34,
	EVENT_DOWNLOAD_CONTACTLESS_STATE_REQUEST = 35,
	EVENT_POLL_INTERVAL_NEGOTIATION = 36,
	EVENT_PROACTIVE_HANDLER_AVAILABLE = 123,
	EVENT_EXTERNAL_FILE_UPDATE = 124,
	EVENT_REMOTE_FILE_UPDATE = 125,
	EVENT_APPLICATION_DESELECT = 126,
	EVENT_FIRST_COMMAND_AFTER_ATR = 127,
	EVENT_DOWNLOAD_ACCESS_TECHNOLOGY_CHANGE_MULTIPLE = 128,
	EVENT_MEMORY_FAILURE = 129,
	EVENT_TERMINAL_APPLICATIONS = 130,
	EVENT_TERMINAL_CAPABILITY = 131,

	/* TS 31.130 table 1 */
	EVENT_FORMATTED_SMS_PP_ENV = 2,
	EVENT_FORMATTED_SMS_PP_UPD = 3,
	EVENT_UNFORMATTED_SMS_PP_ENV = 4,
	EVENT_UNFORMATTED_SMS_PP_UPD = 5,
	EVENT_UNFORMATTED_SMS_CB = 6,
	EVENT_MO_SHORT_MESSAGE_CONTROL_BY_NAA = 10,
	EVENT_FORMATTED_SMS_CB = 24,
	EVENT_DOWNLOAD_IWLAN_ACCESS_STATUS = 30,
	EVENT_DOWNLOAD_NETWORK_REJECTION = 31,
	EVENT_DOWNLOAD_CSG_CELL_SELECTION = 33,
	EVENT_DOWNLOAD_DATA_CONNECTION_STATUS_CHANGE = 37,
	EVENT_DOWNLOAD_CAG_CELL_SELECTION = 118,
	EVENT_DOWNLOAD_IMS_REGISTRATION = 119,
	EVENT_DOWNLOAD_INCOMING_IMS_DATA = 120,
	EVENT_FORMATTED_USSD = 121,
	EVENT_UNFORMATTED_USSD = 122,

	/* TS 43.019 clause 6.2. Applets know it as 127, which TS 102 241 gives to another. */
	EVENT_FIRST_COMMAND_AFTER_SELECT = 0x17f,
};

enum event_flags {
	/* What an applet may use while it handles the event. */
	HAS_ENVELOPE = BIT(0),
	HAS_RESPONSE = BIT(1),
	NO_PROACTIVE = BIT(2),
	ALWAYS_SUCCEEDS = BIT(3), /* the status given to post() means nothing */

	/* How applets register. */
	ONE_APPLET = BIT(4),
	NEEDS_TAR = BIT(5),
	BY_RESOURCE = BIT(6), /* by taking a menu entry, timer, service or poll interval */
	BY_FILE = BIT(7),     /* by naming files */

	IN_EVENT_LIST = BIT(8),	   /* the terminal reports it only after SET UP EVENT LIST */
	MAY_REPLY_BUSY = BIT(9),   /* and the terminal then sends the envelope again */
	NEEDS_PROACTIVE = BIT(10), /* the card replies busy, whichever API the applet has */
};

struct event_rules {
	int16_t event;
	uint16_t flags;
	uint8_t download; /* with IN_EVENT_LIST: its code in TS 102 223 clause 8.25 */
};

/* A set of events. Its bits mean something only within one process. */
typedef uint64_t event_set;

/* Each gives NULL if there is no such event. */
const struct event_rules *event_rules_of(int event);
const struct event_rules *event_rules_of_download(uint8_t download);
const struct event_rules *event_rules_at(size_t index);

/* What processToolkit() is given. */
int16_t event_number(const struct event_rules *rules);

event_set event_bit(const struct event_rules *rules);

#endif
