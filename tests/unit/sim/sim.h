/* SPDX-License-Identifier: MIT */
/* What the tests of TS 43.019 add to tests/unit/toolkit/probe.h. Strings are hex. */
#ifndef TESTS_UNIT_SIM_SIM_H
#define TESTS_UNIT_SIM_SIM_H

#include "tests/unit/toolkit/probe.h"

/* The value of tag CA: access, priority, 2 timers, text of 16 bytes, menu, 1 channel and TARs. */
#define SIM_PARAMETERS(access, priority, menu, tars) access priority "02 10" menu "01 00" tars

#define FULL_ACCESS	    "01 00"
#define SIM_PRIORITY(level) SIM_PARAMETERS(FULL_ACCESS, level, "00", "00")
#define SIM_PLAIN	    SIM_PRIORITY("01")
#define SIM_MENU(slots)	    SIM_PARAMETERS(FULL_ACCESS, "01", slots, "00")
/* Menu item 01, and TAR 112233. */
#define SIM_EVERYTHING SIM_PARAMETERS(FULL_ACCESS, "01", "01 0001", "03 112233")
#define SIM_TAR	       0x112233

#define SIM_SET_POKE "setEvent FF"
#define NO_HANDLER   "sim.HANDLER_NOT_AVAILABLE"

#define FROM_NETWORK   "82028381"
#define SERVICE_CENTRE "03 912143"
#define MO_SMS_CONTROL FROM_ME "86028121 86028143"

/* TS 23.040: SMS-DELIVER up to TP-UDL, from "12", with 8-bit data of class 2. */
#define SMS_START	      "04 028121 7F F6 62211280000000"
#define SMS_START_WITH_HEADER "44 028121 7F F6 62211280000000"
#define PLAIN_SMS	      SMS_START "02 CAFE"

/* TS 23.048 table 6: a command packet for SIM_TAR with no security, whose data is CAFE. */
#define PACKET(spi)	"0010 0D" spi "00 00 112233 0000000000 00 CAFE"
#define PACKET_SMS(spi) SMS_START_WITH_HEADER "15 027000" PACKET(spi)

int sim_setup_in_class_80(void **state);
int sim_setup_in_class_a0(void **state);

/* Two entries for a list of tests: the terminal speaks class 80 in one and A0 in the other. */
#define test_in_class(function, class)                                                     \
	{                                                                                  \
		.name = #function " in class " #class, .test_func = (function),            \
		.setup_func = sim_setup_in_class_##class, .teardown_func = probe_teardown, \
	}
#define sim_test(function) test_in_class(function, 80), test_in_class(function, a0)

static inline const char *by_class(const char *uicc, const char *gsm)
{
	return handset_class == CLA_GSM ? gsm : uicc;
}

/* Installs the SIM probe as A with SIM_EVERYTHING, gives it @script for @event, and switches on. */
void sim_start_with(const char *registration, int event, const char *script);

/* Has a probe for uicc.toolkit, Z, send DISPLAY TEXT, and fetches that. The journal is cleared. */
void sim_begin_proactive_session(void);

/* These give the response, without following 9Fxx or 61xx. */
struct bytes handset_send_envelope(uint8_t tag, const char *content);
struct bytes handset_sms(const char *tpdu);
/* The page is filled up with 00. */
struct bytes handset_broadcast(uint16_t identifier, const char *content);
/* Updates a record of EF.SMS in DF.TELECOM, with the status "to be read". */
struct bytes handset_store_sms(uint8_t record, const char *tpdu);
struct bytes handset_get_response(uint8_t len);

/* Selects each file of @path, from the MF on. */
void handset_select(const char *path);

/* Class 00 or A0, for the commands on files. */
static inline uint8_t handset_file_class(void)
{
	return handset_class == CLA_GSM ? CLA_GSM : CLA_ISO;
}

#endif
