// SPDX-License-Identifier: MIT
/* Which commands reach a selected applet, and how its responses leave (JCRE chapters 4 and 9). */
#include "tests/support/card_fixture.h"
#include "tests/support/install.h"

#define SELECT_SENDER "A4040006 F0554943D201"

static int set_up(void **state)
{
	*state = test_default_card();
	test_install(*state, test_applet_path("channels"));
	assert_hex(transmit(*state, "00" SELECT_SENDER), "9000");
	return 0;
}

/* Table 4-3, and clause 9.4.1.2 */
static void class_a0_is_no_sim_to_an_applet(void **state)
{
	assert_hex(transmit(*state, "A000040000"), "6C04");
	assert_hex(transmit(*state, "A000040004"), "00010203 9000");

	assert_hex(transmit(*state, "A000040003"), "000102 6101");
	assert_hex(transmit(*state, "A0C0000001"), "03 9000");

	assert_hex(transmit(*state, "A004000002 AABB"), "6102");
	assert_hex(transmit(*state, "00C0000002"), "AABB 9000");
}

/* Clause 9.4.1.1.2 */
static void a_short_response_without_chaining_gets_61xx(void **state)
{
	assert_hex(transmit(*state, "8002030003"), "000102 9000");
	assert_hex(transmit(*state, "8002030000"), "6103");
	assert_hex(transmit(*state, "00C0000003"), "000102 9000");
	assert_hex(transmit(*state, "8002030002"), "0001 6101");
}

/* Clause 4.4 */
static void a_class_without_a_channel_goes_to_the_basic_one(void **state)
{
	assert_hex(transmit(*state, "2100010001"), "00 9000");
	assert_hex(transmit(*state, "FF00010001"), "00 9000");
}

/* Clause 4.6.2 */
static void a_select_with_another_p2_is_an_ordinary_command(void **state)
{
	assert_hex(transmit(*state, "00A4044C06 F0554943D201"), "6104");
}

/* Clause 4.8 */
static void the_toolkit_takes_its_instructions_only_on_the_basic_channel(void **state)
{
	card_reset(*state);
	assert_hex(transmit(*state, "8010000001 01"), "9000");
	assert_hex(transmit(*state, "01" SELECT_SENDER), "9000");
	assert_hex(transmit(*state, "8112010001"), "00 9000");
	assert_hex(transmit(*state, "8114010001"), "00 9000");
	assert_hex(transmit(*state, "81C2010001"), "00 9000");

	assert_hex(transmit(*state, "00" SELECT_SENDER), "9000");
	assert_hex(transmit(*state, "8012000001"), "6985");
}

/* JCSystem.getAssignedChannel() */
static void manage_channel_comes_on_one_channel_and_is_for_another(void **state)
{
	assert_hex(transmit(*state, "01" SELECT_SENDER), "9000");
	assert_hex(transmit(*state, "8006000002"), "0101 9000");
	assert_hex(transmit(*state, "0170000001"), "02 9000");
	assert_hex(transmit(*state, "8006000002"), "0102 9000");
	assert_hex(transmit(*state, "00708002"), "9000");
	assert_hex(transmit(*state, "8006000002"), "0002 9000");
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, card_tear_down)

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(class_a0_is_no_sim_to_an_applet),
		TEST(a_short_response_without_chaining_gets_61xx),
		TEST(a_class_without_a_channel_goes_to_the_basic_one),
		TEST(a_select_with_another_p2_is_an_ordinary_command),
		TEST(the_toolkit_takes_its_instructions_only_on_the_basic_channel),
		TEST(manage_channel_comes_on_one_channel_and_is_for_another),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
