/* SPDX-License-Identifier: MIT */
/* Driving tests/applets/views on the card of tests/unit/fs/files.h. Arguments are hex. */
#ifndef TESTS_UNIT_VIEWS_CALLS_H
#define TESTS_UNIT_VIEWS_CALLS_H

#include "tests/unit/fs/files.h"

#define VIEWS_APPLET "F0554943F101"
#define ADF	     "05 A000000087"

#define PERSISTENT	  "00"
#define CLEAR_ON_RESET	  "01"
#define CLEAR_ON_DESELECT "02"

/* @aid, @data, @value and @pattern start with their length byte. */
#define GET_UICC_VIEW(event)	       "01" event
#define GET_ADF_VIEW(aid, event)       "02" event aid
#define GET_UICC_ADMIN_VIEW(event)     "03" event
#define GET_ADF_ADMIN_VIEW(aid, event) "04" event aid

#define SELECT(fid)					 "10" fid
#define DESCRIBE(fid, len16)				 "11" fid len16
#define STATUS(len16)					 "12" len16
#define READ_BINARY(offset16, len16)			 "13" offset16 len16
#define UPDATE_BINARY(offset16, data)			 "14" offset16 data
#define READ_RECORD(number, mode, offset, len)		 "15" number mode offset len
#define UPDATE_RECORD(number, mode, offset, data)	 "16" number mode offset data
#define INCREASE(value)					 "17" value
#define DEACTIVATE					 "18"
#define ACTIVATE					 "19"
#define SEARCH(mode, record, indication16, pattern, max) "1A" mode record indication16 pattern max
#define SEEK(mode, pattern)				 "1A" mode pattern
#define SELECT_SFI(sfi)					 "1B" sfi

/* Each of the first three adds a byte that says how much remains. */
#define RETRIEVE_DATA(tag32, offset16, len) "20" tag32 offset16 len
#define GET_TAG_LIST(mode, count)	    "21" mode count
#define SET_DATA(tag32, mode, len16, data)  "22" tag32 mode len16 data
#define DELETE_DATA(tag32)		    "23" tag32

#define CREATE_FILE(data) "30" data
#define RESIZE_FILE(data) "31" data
#define DELETE_FILE(fid)  "32" fid

/* The status words of exceptions */
#define UICC_EXCEPTION(reason)	 "9A" reason
#define ADMIN_EXCEPTION(reason)	 "9B" reason
#define SIM_EXCEPTION(reason)	 "9C" reason
#define SYSTEM_EXCEPTION(reason) "9D" reason
#define OUT_OF_BOUNDS		 "9901"
#define NULL_POINTER		 "9902"

/* Install parameters: full access to the MF and the ADF, for both kinds of FileView. */
#define FULL_ACCESS "C900 EA1E 810D 00010000" ADF "010000 820D 00010000" ADF "010000"

/* Installs the applet, and selects it on channel 1. The terminal keeps channel 0. */
void calls_install(const char *parameters);

/* Selects it again, as is needed after a reset. */
void calls_select_applet(void);

struct bytes calls_run(const char *header, const char *script);

#define expect_view(script, response)	    assert_hex(calls_run("81500000", script), response)
#define expect_other_view(script, response) assert_hex(calls_run("81500100", script), response)
#define expect_sim_view(script, response)   assert_hex(calls_run("81520000", script), response)

#endif
