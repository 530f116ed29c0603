/* SPDX-License-Identifier: MIT */
/*
 * A default card with instances of tests/applets/probe, a toolkit applet that runs scripts and
 * keeps a journal. Instances are named by letters. The tests talk to them through a port of
 * their own, so the terminal's session sees nothing of it.
 *
 * A script is steps with commas between them: "setEvent 000C, envelope, dump". A step is a name
 * from probe.c and its arguments in hex. Most are the API method of that name; "envelope",
 * "response", "command" and "result" choose the handler for the steps that follow.
 *
 * The journal reads "A:12 01 HANDLER_NOT_AVAILABLE": A was triggered by event 12, a step gave
 * 01, and a step threw a ToolkitException. Other exceptions appear by class, with any reason.
 *
 * The applet has a second class, for sim.toolkit and sim.access. Its events and the status of
 * post() are one byte, and its ToolkitException reads "sim.HANDLER_NOT_AVAILABLE".
 */
#ifndef TESTS_UNIT_TOOLKIT_PROBE_H
#define TESTS_UNIT_TOOLKIT_PROBE_H

#include "tests/support/cards.h"

/* Toolkit parameters: 8 timers, text of 16 bytes, no menu, 2 channels, no TAR and 8 services. */
#define WITH_PRIORITY(level) level " 08 10 00 02 00 00 08"
#define PLAIN		     WITH_PRIORITY("01")
/* The same with menu slots, such as "02 0001 0002". */
#define WITH_MENU(slots) "01 08 10 " slots " 02 00 00 08"

/* The number of EVENT_UNRECOGNIZED_ENVELOPE, which handset_poke() raises, and how to set it. */
#define POKE	     (-1)
#define SET_POKE     "setEvent FFFF"
#define RESULT_OK    "830100"
#define FROM_ME	     "82028281"
#define CALL_CONTROL FROM_ME "86028101"

/* A DISPLAY TEXT of "Hi", as a script sends it and as the terminal fetches it. */
#define SAY_HI	   "initDisplayText 00 04 4869, send"
#define DISPLAY_HI "D00E 8103012100 82028102 8D03044869"

/*
 * The card of the running test. Its MF and its USIM each have a DF 7F4A, with a transparent
 * (6F01, SFI 1), a linear fixed (6F02), a cyclic (6F03) and a BER-TLV file (6F04), open to all.
 */
extern struct card *card;

int probe_setup(void **state);
int probe_teardown(void **state);
#define probe_test(function) cmocka_unit_test_setup_teardown(function, probe_setup, probe_teardown)

/* With full file access. install() runs @script, and the journal is given. */
const char *probe_install(char name, const char *toolkit_parameters, const char *script);
/* @field is the whole install parameters field. Gives the error, or "" if there is none. */
const char *probe_try_install(char name, const char *field);
/* The same two for sim.toolkit. @sim_parameters is the value of tag CA. */
const char *sim_probe_install(char name, const char *sim_parameters, const char *script);
const char *sim_probe_try_install(char name, const char *field);
/* Gives the error, or "". */
const char *probe_delete(char name);
void probe_lock(char name, bool locked);
/* The instance's AID in hex, valid until the next call. */
const char *probe_aid(char name);

/* Runs @script in process(), and gives the journal. */
const char *probe_run(char name, const char *script);
void probe_on(char name, int event, const char *script);

/* What has happened since the last call. Valid until the next. */
const char *probe_journal(void);
#define assert_journal(expected)	   assert_string_equal(probe_journal(), expected)
#define assert_run(name, script, expected) assert_string_equal(probe_run(name, script), expected)

/* The terminal. Each gives the data and status word. */

/* 80 unless a test changes it to A0. */
extern uint8_t handset_class;

/* Resets the card, and sends a profile that asks for no system proactive command, or for all. */
struct bytes handset_start_quiet(void);
struct bytes handset_start(void);

struct bytes handset_envelope(uint8_t tag, const char *content);
struct bytes handset_poke(void);
struct bytes handset_select_item(uint8_t identifier, bool help);
/* @objects follow the event list and the device identities. */
struct bytes handset_download(uint8_t event, const char *objects);
/* @objects follow the command details and the device identities. */
struct bytes handset_respond(const char *objects);
struct bytes handset_status(void);

/* Gives the pending command, without the status word. */
struct bytes handset_fetch(void);

/* Fetches the pending command, compares it with @pattern and answers it with success. */
#define assert_command(pattern) \
	(assert_hex(handset_fetch(), pattern), (void)handset_respond(RESULT_OK))
#define assert_no_command() assert_hex(handset_status(), "9000")

#endif
