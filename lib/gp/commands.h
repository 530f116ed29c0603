/* SPDX-License-Identifier: MIT */
/* The parameters and tags of the card manager's commands (GlobalPlatform 2.3 chapter 11). */
#ifndef LIB_GP_COMMANDS_H
#define LIB_GP_COMMANDS_H

#include "lib/apdu.h"

/* P1 of INSTALL, table 11-41 */
enum {
	INSTALL_FOR_LOAD = 0x02,
	INSTALL_FOR_INSTALL = 0x04,
	INSTALL_FOR_MAKE_SELECTABLE = 0x08,
	INSTALL_FOR_PERSONALIZATION = 0x20,
	INSTALL_FOR_REGISTRY_UPDATE = 0x40,
};

/* P1 of GET STATUS and SET STATUS, and P2 of GET STATUS. */
enum {
	STATUS_OF_ISD = 0x80,
	STATUS_OF_APPLICATIONS = 0x40,
	STATUS_OF_LOAD_FILES = 0x20,
	STATUS_OF_MODULES = 0x10,

	STATUS_NEXT_OCCURRENCE = 0x01,
	STATUS_TAGGED = 0x02,
};

#define P1_LAST_BLOCK	     0x80 /* LOAD and STORE DATA */
#define P2_DELETE_RELATED    0x80
#define P1_SELECT_BY_NAME    0x04
#define KEY_CHECK_VALUE_SIZE 3

/* Table 11-16 */
#define KEY_TYPE_DES 0x80
#define KEY_TYPE_AES 0x88

enum {
	GP_TAG_AID = 0x4f,

	/* SELECT */
	GP_TAG_FCI = 0x6f,
	GP_TAG_DF_NAME = 0x84,
	GP_TAG_FCI_PROPRIETARY = 0xa5,
	GP_TAG_COMMAND_DATA_MAX = 0x9f65,

	/* LOAD and INSTALL */
	GP_TAG_DAP_BLOCK = 0xe2,
	GP_TAG_LOAD_FILE_DATA_BLOCK = 0xc4,
	GP_TAG_APPLICATION_PARAMETERS = 0xc9,
	GP_TAG_SYSTEM_PARAMETERS = 0xef,
	GP_TAG_GLOBAL_SERVICE_PARAMETERS = 0xcb,

	/* DELETE */
	GP_TAG_KEY_IDENTIFIER = 0xd0,
	GP_TAG_KEY_VERSION = 0xd2,

	/* GET STATUS */
	GP_TAG_TAG_LIST = 0x5c,
	GP_TAG_REGISTRY_DATA = 0xe3,
	GP_TAG_LIFE_CYCLE_STATE = 0x9f70,
	GP_TAG_PRIVILEGES = 0xc5,
	GP_TAG_LOAD_FILE_AID = 0xc4,
	GP_TAG_LOAD_FILE_VERSION = 0xce,
	GP_TAG_MODULE_AID = 0x84,
	GP_TAG_SECURITY_DOMAIN_AID = 0xcc,
	GP_TAG_SCP_REGISTRY_DATA = 0xea, /* TS 102 226 table 8.2 */
	GP_TAG_MENU_PARAMETERS = 0x80,

	/* GET DATA and STORE DATA */
	GP_TAG_ISSUER_NUMBER = 0x42,
	GP_TAG_IMAGE_NUMBER = 0x45,
	GP_TAG_CARD_DATA = 0x66,
	GP_TAG_RECOGNITION_DATA = 0x73,
	GP_TAG_SEQUENCE_COUNTER = 0xc1,
	GP_TAG_DIVERSIFICATION_DATA = 0xcf,
	GP_TAG_SECURITY_LEVEL = 0xd3,
	GP_TAG_KEY_INFORMATION_TEMPLATE = 0xe0,
	GP_TAG_KEY_INFORMATION = 0xc0,
	GP_TAG_APPLICATION_LIST = 0x2f00,
	GP_TAG_APPLICATION_TEMPLATE = 0x61,
	GP_TAG_MANAGER_URL = 0x5f50,
	GP_TAG_PRODUCTION_DATA = 0x9f7f,
	GP_TAG_CARD_RESOURCES = 0xff21,

	/* Ours, from those that clause 11.1.11 leaves to proprietary use. */
	GP_TAG_PRODUCT = 0xde,	      /* within the recognition data: GP_PRODUCT */
	GP_TAG_REFUSAL_REASON = 0xde, /* GET DATA: why the last command failed, in UTF-8 */
};

#define GP_PRODUCT "linux-uicc"

/* How the card's log begins the reason for a refusal. */
#define GP_LOG_PREFIX "card manager: "

/* ISO/IEC 7816-4 clause 5.6: neither success nor a warning. */
static inline bool sw_is_error(uint16_t sw)
{
	return sw >= SW_EXECUTION_ERROR && sw < SW_OK;
}

#endif
