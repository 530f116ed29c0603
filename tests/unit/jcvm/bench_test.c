// SPDX-License-Identifier: MIT
/* bench.cap, which Oracle's converter made. The answers are those of OpenJDK under jCardSim. */
#include "tests/unit/jcvm/applets.h"

static void workloads_give_the_answers_of_openjdk(void **state)
{
	static const struct {
		uint8_t ins;
		const char *one_round;
		const char *hundred_rounds;
	} workloads[] = {
		{ 0x20, "326F 9000", "09E9 9000" },
		{ 0x22, "BB32 9000", "46F4 9000" },
		{ 0x24, "3A6B 9000", "97A5 9000" },
		{ 0x26, "8816 9000", "4042 9000" },
	};
	struct rig *rig = *state;

	rig_load(rig, "bench.cap");
	rig_start(rig, BENCH);
	for (size_t i = 0; i < ARRAY_SIZE(workloads); i++) {
		assert_hex(rig_send(rig, "80%02X 0001 02", workloads[i].ins),
			   workloads[i].one_round);
		assert_hex(rig_send(rig, "80%02X 0064 02", workloads[i].ins),
			   workloads[i].hundred_rounds);
	}
	assert_hex(rig_send(rig, "8010 0000 03 010203"), "010203 9000");
	assert_hex(rig_send(rig, "80EE 0001 02"), "6D00");
	assert_string_equal(rig->log, "");
}

static void counter_survives_a_reload(void **state)
{
	struct rig *rig = *state;

	rig_load(rig, "bench.cap");
	rig_start(rig, BENCH);
	assert_hex(rig_send(rig, "8028 0005 02"), "0005 9000");
	rig_reload(rig);
	assert_int_equal(rig_select(rig, 0, BENCH), SW_OK);
	assert_hex(rig_send(rig, "8028 0002 02"), "0007 9000");
}

static void command_that_changes_nothing_saves_nothing(void **state)
{
	struct rig *rig = *state;

	rig_load(rig, "bench.cap");
	rig_start(rig, BENCH);
	rig_save(rig);
	rig_send(rig, "8020 0001 02");
	rig_send(rig, "80EE 0001 02");
	assert_false(jcvm_has_changes(rig->vm));

	rig_send(rig, "8028 0001 02");
	assert_true(jcvm_has_changes(rig->vm));
	assert_in_range(rig_save(rig), 1, 64);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		RIG_TEST(workloads_give_the_answers_of_openjdk),
		RIG_TEST(counter_survives_a_reload),
		RIG_TEST(command_that_changes_nothing_saves_nothing),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
