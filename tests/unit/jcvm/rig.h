/* SPDX-License-Identifier: MIT */
/* A machine on its own, with no card around it. Every failure fails the running test. */
#ifndef TESTS_UNIT_JCVM_RIG_H
#define TESTS_UNIT_JCVM_RIG_H

#include "jcvm/jcvm.h"
#include "tests/support/records.h"
#include "tests/support/test.h"
#include "tools/cap/archive.h"

#define RIG_PERSISTENT_MEMORY (256 * 1024)
#define RIG_TRANSIENT_MEMORY  (8 * 1024)

struct rig {
	struct jcvm_shared *shared;
	struct jcvm *vm;
	struct test_records records;
	struct error err;
	char log[8192]; /* of the last command */
	uint8_t response[1024];
};

/* A test that gets a new rig as its state. */
#define RIG_TEST(test) cmocka_unit_test_setup_teardown(test, rig_setup, rig_teardown)
int rig_setup(void **state);
int rig_teardown(void **state);

struct aid rig_aid(const char *text);
applet_id rig_applet(const struct rig *rig, const char *aid);

/* @name is a fixture, "bench.cap", or a folder of tests/applets, "firewall". */
void rig_read(struct rig *rig, const char *name, struct cap_file *file);
int rig_try_load(struct rig *rig, const char *name);
void rig_load(struct rig *rig, const char *name);

/* The package's AID is the class's without its last byte. @parameters is hex. */
int rig_try_install(struct rig *rig, const char *class, const char *instance,
		    const char *parameters);
void rig_install(struct rig *rig, const char *class);

/* Selects the applet, and has it process the SELECT command. Gives the status word. */
uint16_t rig_select(struct rig *rig, unsigned int channel, const char *aid);

/* Installs an applet and selects it on the basic channel. */
void rig_start(struct rig *rig, const char *class);

/* A command in hex, for the channel of its class byte. Gives the data and the status word. */
struct bytes rig_send(struct rig *rig, const char *format, ...) __printf(2, 3);

/* For an applet that may be damaged: selects it and runs one time slice, whatever comes of it. */
void rig_exercise(struct rig *rig, const char *aid, const char *command);

/* Returns the number of bytes that were handed over. */
size_t rig_save(struct rig *rig);

/* Replaces the machine with one loaded from the records. rig_reload() saves first. */
int rig_try_restore(struct rig *rig);
void rig_reload(struct rig *rig);

#endif
