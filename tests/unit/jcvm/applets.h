/* SPDX-License-Identifier: MIT */
/* The applets of bench.cap and of tests/applets/vm_*. */
#ifndef TESTS_UNIT_JCVM_APPLETS_H
#define TESTS_UNIT_JCVM_APPLETS_H

#include "tests/unit/jcvm/rig.h"

#define BENCH "F0554943430101"

#define LIBRARY_PACKAGE "F0554943B1"
#define SERVER_PACKAGE	"F0554943B2"
#define CLIENT_PACKAGE	"F0554943B3"

#define SERVER	     SERVER_PACKAGE "01"
#define MULTI_SERVER SERVER_PACKAGE "02"
#define FIREWALL     CLIENT_PACKAGE "01"
#define TRANSACTIONS CLIENT_PACKAGE "02"
#define UTILITIES    CLIENT_PACKAGE "03"
#define PINS	     CLIENT_PACKAGE "04"
#define EXCHANGES    CLIENT_PACKAGE "05"
#define LIFE	     CLIENT_PACKAGE "06"
#define ELEMENTS     CLIENT_PACKAGE "07"

/* The commands of Life. READ gives its count of installs, two persistent bytes and a transient one. */
#define LIFE_READ		    "8002 0000"
#define LIFE_WRITE		    "8004 %02X00"
#define LIFE_LEAVE_TRANSACTION	    "8006 0000"
#define LIFE_LOOP		    "8008 0000"
#define LIFE_CRASH		    "800A 0000"
#define LIFE_PUBLISH		    "800C 0000"
#define LIFE_KEEP_SERVER	    "800E 0000"
#define LIFE_DROP		    "8010 0000"
#define LIFE_LONG		    "8012 0000"
#define LIFE_RECEIVE_IN_TRANSACTION "8014 0000 01"
#define LIFE_REWRITE		    "8016 0000"

/* A test whose rig has the three packages, and Server installed. */
#define APPLETS_TEST(test) cmocka_unit_test_setup_teardown(test, applets_setup, rig_teardown)

static inline int applets_setup(void **state)
{
	int ret = rig_setup(state);

	if (ret)
		return ret;

	rig_load(*state, "vm_library");
	rig_load(*state, "vm_server");
	rig_load(*state, "vm_client");
	rig_install(*state, SERVER);
	return 0;
}

#endif
