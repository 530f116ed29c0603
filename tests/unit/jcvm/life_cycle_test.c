// SPDX-License-Identifier: MIT
/* Installing, selecting, running and deleting applets (JCRE chapters 3, 4 and 11). */
#include "jcvm/machine.h"
#include "tests/unit/jcvm/applets.h"

/* The install parameter of Life. */
#define THROW_EARLY	      "01"
#define SKIP_REGISTER	      "02"
#define LOOP		      "03"
#define THROW_LATE	      "04"
#define EXHAUST		      "05"
#define DECLINE		      "06"
#define THROW_IN_SELECT	      "07"
#define TRANSACTION_IN_SELECT "08"
#define TIDY		      "09"

static int delete_applet(struct rig *rig, const char *aid)
{
	return jcvm_delete_applet(rig->vm, rig_applet(rig, aid), &rig->err);
}

static int delete_package(struct rig *rig, const char *text, bool with_applets)
{
	struct aid aid = rig_aid(text);

	return jcvm_delete_package(rig->vm, &aid, with_applets, &rig->err);
}

static void failed_install_leaves_nothing(void **state)
{
	static const struct {
		const char *parameter;
		int error;
		const char *reason;
	} failures[] = {
		{ THROW_EARLY, -ECANCELED, "uncaught javacard.framework.ISOException (6A80)" },
		{ SKIP_REGISTER, -ECANCELED, "it did not call register()" },
		{ LOOP, -ECANCELED, "it ran for too long" },
		{ EXHAUST, -ENOSPC, "SystemException (NO_RESOURCE)" },
	};
	struct rig *rig = *state;
	size_t persistent = jcvm_free_persistent_memory(rig->vm);
	size_t transient = jcvm_free_transient_memory(rig->vm);

	for (size_t i = 0; i < ARRAY_SIZE(failures); i++) {
		assert_int_equal(rig_try_install(rig, LIFE, LIFE, failures[i].parameter),
				 failures[i].error);
		assert_contains(rig->err.text, failures[i].reason);
		assert_int_equal(rig_applet(rig, LIFE), NO_APPLET);
		assert_int_equal(jcvm_free_persistent_memory(rig->vm), persistent);
		assert_int_equal(jcvm_free_transient_memory(rig->vm), transient);
	}

	rig_reload(rig);
	rig_start(rig, LIFE);
	assert_hex(rig_send(rig, LIFE_READ), "01 000000 9000");
}

static void exception_after_register_leaves_the_applet_installed(void **state)
{
	struct rig *rig = *state;

	assert_int_equal(rig_try_install(rig, LIFE, LIFE, THROW_LATE), 0);
	assert_contains(rig->log, "ISOException (6A80)");
	assert_int_equal(rig_select(rig, 0, LIFE), SW_OK);
}

static void install_is_refused_with_its_reason(void **state)
{
	struct rig *rig = *state;

	assert_int_equal(rig_try_install(rig, LIFE, SERVER, ""), -EEXIST);
	assert_int_equal(rig_try_install(rig, CLIENT_PACKAGE "99", LIFE, ""), -ENOENT);
	assert_string_equal(rig->err.text, "package F0554943B3 has no applet F0554943B399");

	rig_start(rig, PINS);
	assert_int_equal(rig_try_install(rig, LIFE, LIFE, ""), -EBUSY);
}

static void applet_that_declines_or_fails_is_not_selected(void **state)
{
	static const char *const modes[] = { DECLINE, THROW_IN_SELECT, TRANSACTION_IN_SELECT };
	struct rig *rig = *state;

	for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
		assert_int_equal(rig_try_install(rig, LIFE, LIFE, modes[i]), 0);
		assert_int_equal(rig_select(rig, 0, SERVER), SW_OK);
		assert_int_equal(rig_select(rig, 0, LIFE), SW_APPLET_SELECT_FAILED);
		assert_int_equal(jcvm_selected(rig->vm, 0), NO_APPLET);
		assert_int_equal(delete_applet(rig, LIFE), 0);
	}
}

/* Server reports select() as 01 with the channel above, deselect() as 02, and adds 08 if reselected. */
static void reselection_deselects_and_clears_first(void **state)
{
	struct rig *rig = *state;

	assert_int_equal(rig_select(rig, 1, SERVER), SW_OK);
	assert_hex(rig_send(rig, "8100 0000"), "11 01 9000");
	assert_hex(rig_send(rig, "8100 0000"), "02 9000");

	assert_int_equal(rig_select(rig, 1, SERVER), SW_OK);
	assert_hex(rig_send(rig, "8100 0000"), "0A19 01 9000");

	jcvm_reset(rig->vm);
	assert_int_equal(rig_select(rig, 0, SERVER), SW_OK);
	assert_hex(rig_send(rig, "8000 0000"), "01 01 9000");
}

static void plain_applet_serves_one_channel(void **state)
{
	struct rig *rig = *state;

	rig_start(rig, FIREWALL);
	assert_int_equal(rig_select(rig, 1, SERVER), SW_OK);
	assert_int_equal(rig_select(rig, 0, SERVER), SW_CONDITIONS_NOT_SATISFIED);
	assert_int_equal(jcvm_selected(rig->vm, 0), rig_applet(rig, FIREWALL));

	/* JCRE 6.2.8.6, then 6.2.7.2 */
	assert_hex(rig_send(rig, "8000 0000"), "6F00");
	assert_contains(rig->log, "java.lang.SecurityException");
	assert_hex(rig_send(rig, "8000 0200"), "6F00");
	assert_contains(rig->log, "java.lang.SecurityException");
}

/* MultiServer reports select(boolean) as 04 or 05, and deselect(boolean) as 06 or 07. */
static void multiselection_shares_the_clear_on_deselect_memory(void **state)
{
	static const char other[] = SERVER_PACKAGE "22";
	struct rig *rig = *state;

	rig_start(rig, MULTI_SERVER);
	assert_int_equal(rig_try_install(rig, MULTI_SERVER, other, ""), 0);
	assert_int_equal(rig_select(rig, 1, MULTI_SERVER), SW_OK);
	assert_int_equal(rig_select(rig, 2, other), SW_OK);
	assert_hex(rig_send(rig, "8100 0000"), "0105 01 9000");
	assert_hex(rig_send(rig, "8200 0000"), "04 01 9000");

	jcvm_deselect(rig->vm, 0);
	jcvm_deselect(rig->vm, 1);
	assert_int_equal(rig_select(rig, 0, MULTI_SERVER), SW_OK);
	assert_hex(rig_send(rig, "8000 0000"), "070604 02 9000");

	jcvm_deselect(rig->vm, 2);
	jcvm_deselect(rig->vm, 0);
	assert_int_equal(rig_select(rig, 0, MULTI_SERVER), SW_OK);
	assert_hex(rig_send(rig, "8000 0000"), "0201 01 9000");
}

/* JCRE 3.3 */
static void transaction_left_open_is_aborted(void **state)
{
	struct rig *rig = *state;

	rig_start(rig, LIFE);
	assert_hex(rig_send(rig, LIFE_LEAVE_TRANSACTION), "6F00");
	assert_contains(rig->log, "transaction in progress");
	assert_hex(rig_send(rig, LIFE_READ), "01 000000 9000");
}

static struct jcvm_thread *start_header(struct rig *rig, const char *command, struct writer *out)
{
	struct apdu apdu;

	assert_true(apdu_parse(&apdu, hex(command)));
	*out = WRITER_OF_ARRAY(rig->response);
	return jcvm_start_process(rig->vm, 0, &apdu, true, false, out);
}

static void endless_loop_is_cut_into_slices_and_ended_by_reset(void **state)
{
	struct rig *rig = *state;
	struct jcvm_thread *thread;
	struct writer out;

	rig_start(rig, LIFE);
	thread = start_header(rig, LIFE_LOOP, &out);
	assert_int_equal(jcvm_run(thread), JCVM_PREEMPTED);
	assert_int_equal(jcvm_run(thread), JCVM_PREEMPTED);
	jcvm_thread_free(thread);
	jcvm_reset(rig->vm);

	assert_int_equal(rig_select(rig, 0, LIFE), SW_OK);
	assert_hex(rig_send(rig, LIFE_READ), "01 000000 9000");
}

static void applet_waits_for_data_and_its_transaction_is_not_saved_meanwhile(void **state)
{
	struct rig *rig = *state;
	struct jcvm_thread *thread;
	struct writer out;

	rig_start(rig, LIFE);
	rig_save(rig);
	thread = start_header(rig, LIFE_RECEIVE_IN_TRANSACTION, &out);
	assert_int_equal(jcvm_run(thread), JCVM_NEEDS_DATA);
	assert_int_equal(rig_save(rig), 0);

	jcvm_supply_data(thread, hex("42"));
	assert_int_equal(jcvm_run(thread), JCVM_RETURNED);
	jcvm_thread_free(thread);

	rig_reload(rig);
	assert_int_equal(rig_select(rig, 0, LIFE), SW_OK);
	assert_hex(rig_send(rig, LIFE_READ), "01 4201 00 9000");
}

/* The lines are those of Life.java. A finally block does not hide where it was thrown. */
static void uncaught_exception_has_a_stack_trace(void **state)
{
	struct rig *rig = *state;

	rig_start(rig, LIFE);
	assert_hex(rig_send(rig, LIFE_CRASH), "6F00");
	assert_string_equal(rig->log, "applet F0554943B306: uncaught "
				      "java.lang.ArrayIndexOutOfBoundsException: "
				      "index 10000 in an array of 10000\n"
				      "\tat vm_client.Life.crash(Life.java:58)\n"
				      "\tat vm_client.Life.process(Life.java:88)\n");
}

static void applet_stays_while_it_is_selected_or_referred_to(void **state)
{
	struct rig *rig = *state;

	rig_start(rig, LIFE);
	rig_send(rig, LIFE_KEEP_SERVER);
	rig_send(rig, LIFE_PUBLISH);
	assert_int_equal(delete_applet(rig, LIFE), -EBUSY);
	assert_contains(rig->err.text, "applet F0554943B306 is selected");
	assert_int_equal(delete_applet(rig, SERVER), -EBUSY);
	assert_contains(rig->err.text, "applet F0554943B306 refers to one of its objects");

	rig_send(rig, LIFE_DROP);
	assert_int_equal(delete_applet(rig, SERVER), 0);

	jcvm_deselect(rig->vm, 0);
	assert_int_equal(delete_package(rig, CLIENT_PACKAGE, true), -EBUSY);
	assert_contains(rig->err.text, "a static field of package F0554943B1");
	assert_int_equal(rig_select(rig, 0, LIFE), SW_OK);
}

static void uninstall_can_clear_the_way(void **state)
{
	struct rig *rig = *state;

	assert_int_equal(rig_try_install(rig, LIFE, LIFE, TIDY), 0);
	assert_int_equal(rig_select(rig, 0, LIFE), SW_OK);
	rig_send(rig, LIFE_PUBLISH);
	jcvm_deselect(rig->vm, 0);
	assert_int_equal(delete_applet(rig, LIFE), 0);
}

/* JCRE 11.1.5. Life counts its installations in a static field. */
static void torn_install_leaves_nothing(void **state)
{
	struct rig *rig = *state;
	size_t persistent = jcvm_free_persistent_memory(rig->vm);
	struct tear tear;
	uint64_t write = 1;

	rig->vm->config.tear = &tear;
	for (tear_arm(&tear, write); rig_try_install(rig, LIFE, LIFE, "");
	     tear_arm(&tear, ++write)) {
		assert_true(tear.has_happened);
		assert_int_equal(rig_applet(rig, LIFE), NO_APPLET);
		assert_int_equal(jcvm_free_persistent_memory(rig->vm), persistent);
		jcvm_reset(rig->vm);
	}

	/* It sets four fields. */
	assert_int_equal(tear.writes, 4);
	rig_reload(rig);
	assert_int_equal(rig_select(rig, 0, LIFE), SW_OK);
	assert_hex(rig_send(rig, LIFE_READ), "01 000000 9000");
}

/* JCRE 11.3.4.2 */
static void torn_uninstall_leaves_the_applet(void **state)
{
	struct rig *rig = *state;
	struct tear tear;

	assert_int_equal(rig_try_install(rig, LIFE, LIFE, TIDY), 0);
	rig->vm->config.tear = &tear;
	tear_arm(&tear, 1);
	assert_int_equal(delete_package(rig, CLIENT_PACKAGE, true), -ECANCELED);
	assert_contains(tear.place, "vm_client.Life.uninstall(Life.java:");

	assert_int_equal(rig_select(rig, 0, LIFE), SW_APPLET_SELECT_FAILED);
	jcvm_reset(rig->vm);
	assert_int_equal(rig_select(rig, 0, LIFE), SW_OK);
}

static void deleting_everything_gives_all_memory_and_records_back(void **state)
{
	struct rig *rig = *state;

	rig_install(rig, FIREWALL);
	rig_save(rig);
	assert_int_equal(delete_package(rig, SERVER_PACKAGE, true), -EBUSY);
	assert_contains(rig->err.text, "package F0554943B3 imports it");
	assert_int_equal(delete_package(rig, CLIENT_PACKAGE, false), -EBUSY);
	assert_contains(rig->err.text, "applet F0554943B301 is an instance of it");

	assert_int_equal(delete_package(rig, CLIENT_PACKAGE, true), 0);
	assert_int_equal(delete_package(rig, SERVER_PACKAGE, true), 0);
	assert_int_equal(delete_package(rig, LIBRARY_PACKAGE, false), 0);
	assert_int_equal(jcvm_free_persistent_memory(rig->vm), RIG_PERSISTENT_MEMORY);
	assert_int_equal(jcvm_free_transient_memory(rig->vm), RIG_TRANSIENT_MEMORY);

	rig_save(rig);
	assert_null(rig->records.first);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		APPLETS_TEST(failed_install_leaves_nothing),
		APPLETS_TEST(exception_after_register_leaves_the_applet_installed),
		APPLETS_TEST(install_is_refused_with_its_reason),
		APPLETS_TEST(applet_that_declines_or_fails_is_not_selected),
		APPLETS_TEST(reselection_deselects_and_clears_first),
		APPLETS_TEST(plain_applet_serves_one_channel),
		APPLETS_TEST(multiselection_shares_the_clear_on_deselect_memory),
		APPLETS_TEST(transaction_left_open_is_aborted),
		APPLETS_TEST(endless_loop_is_cut_into_slices_and_ended_by_reset),
		APPLETS_TEST(applet_waits_for_data_and_its_transaction_is_not_saved_meanwhile),
		APPLETS_TEST(uncaught_exception_has_a_stack_trace),
		APPLETS_TEST(applet_stays_while_it_is_selected_or_referred_to),
		APPLETS_TEST(uninstall_can_clear_the_way),
		APPLETS_TEST(torn_install_leaves_nothing),
		APPLETS_TEST(torn_uninstall_leaves_the_applet),
		APPLETS_TEST(deleting_everything_gives_all_memory_and_records_back),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
