// SPDX-License-Identifier: MIT
/* The firewall, transactions and the API. The rules and their values are in the applets. */
#include "jcvm/machine.h"
#include "runtime/parts.h"
#include "tests/support/cards.h"
#include "tests/unit/jcvm/applets.h"
#include "toolkit/api/uicc.system.h"

/* The machine is saved and loaded again between the steps. */
static void run_steps(struct rig *rig, const char *applet, unsigned int count)
{
	rig_install(rig, applet);

	for (unsigned int step = 0; step <= count; step++) {
		struct bytes response;
		uint16_t sw;

		rig_reload(rig);
		assert_int_equal(rig_select(rig, 0, applet), SW_OK);
		response = rig_send(rig, "8000 %02X00 02 0102", step);
		sw = get_be16(response.data + response.len - 2);
		if (sw != (step < count ? SW_OK : SW_INCORRECT_P1_P2))
			fail_msg("step %u gives %04X\n%s", step, sw, rig->log);
	}
}

static void firewall_follows_jcre_chapter_6(void **state)
{
	run_steps(*state, FIREWALL, 27);
}

static void transactions_and_memory_follow_jcre_chapter_7(void **state)
{
	run_steps(*state, TRANSACTIONS, 17);
}

static void arrays_in_fields_are_checked_throughout_a_loop(void **state)
{
	run_steps(*state, ELEMENTS, 8);
}

static void utility_classes_follow_their_api(void **state)
{
	run_steps(*state, UTILITIES, 19);
}

static void pins_follow_their_api(void **state)
{
	run_steps(*state, PINS, 14);
}

static void apdu_goes_through_its_states(void **state)
{
	run_steps(*state, EXCHANGES, 10);
}

/* JCRE 9.4.1 and 9.4.4.1.4 */
static void le_is_p3_unless_the_command_has_data(void **state)
{
	struct rig *rig = *state;
	struct bytes response;

	rig_start(rig, EXCHANGES);
	assert_hex(rig_send(rig, "8002 0000 07"), "0007 9000");
	assert_hex(rig_send(rig, "8002 0000 00"), "0100 9000");
	assert_hex(rig_send(rig, "8002 0000 01 FF 07"), "0100 9000");

	jcvm_deselect(rig->vm, 0);
	rig_start(rig, LIFE);
	response = rig_send(rig, LIFE_LONG);
	assert_int_equal(response.len, 600 + 2);
	assert_int_equal(get_be16(response.data), 32767);
}

/* JCRE 9.4.1.1 and 9.4.1.2 */
static void short_response_is_padded_only_without_chaining(void **state)
{
	rig_start(*state, EXCHANGES);
	assert_hex(rig_send(*state, "8006 0000 02"), "80 9000");
	assert_hex(rig_send(*state, "8008 0000 02"), "8000 9000");
}

static void data_goes_with_a_chosen_status_but_not_with_a_failure(void **state)
{
	rig_start(*state, EXCHANGES);
	assert_hex(rig_send(*state, "800A 0000 01"), "80 6200");
	assert_hex(rig_send(*state, "800C 0000 01"), "6F00");
}

/* Valid, interindustry, secure messaging, chaining, channel: ISO/IEC 7816-4 tables 2 and 3. */
static void class_byte_is_read_as_iso_defines_it(void **state)
{
	struct rig *rig = *state;

	rig_start(rig, EXCHANGES);
	assert_hex(rig_send(rig, "0004 0000"), "01 01 00 00 00 9000");
	assert_hex(rig_send(rig, "9404 0000"), "01 00 01 01 00 9000");
	assert_hex(rig_send(rig, "3C04 0000"), "00 01 00 00 00 9000");

	jcvm_deselect(rig->vm, 0);
	assert_int_equal(rig_select(rig, 16, EXCHANGES), SW_OK);
	assert_hex(rig_send(rig, "4C04 0000"), "01 01 00 00 10 9000");
	assert_hex(rig_send(rig, "EC04 0000"), "01 00 01 00 10 9000");
}

static void every_offered_method_is_implemented(void **state)
{
	struct card *card = test_card_new();

	assert_int_equal(jcvm_report_unimplemented(card->vm->shared, stderr), 0);
	test_card_free(card);
}

static void missing_method_is_reported_by_name(void **state)
{
	static const struct native_package bare = { &api_uicc_system, NULL };
	struct jcvm_shared *shared = jcvm_shared_new(&(struct jcvm_offer){ &bare, 0 }, 1);
	char text[1024] = "";
	FILE *out = fmemopen(text, sizeof(text), "w");

	assert_int_not_equal(jcvm_report_unimplemented(shared, out), 0);
	fclose(out);
	assert_contains(text, "uicc.system.UICCPlatform.getTheVolatileByteArray()[B\n");
	jcvm_shared_free(shared);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		APPLETS_TEST(firewall_follows_jcre_chapter_6),
		APPLETS_TEST(transactions_and_memory_follow_jcre_chapter_7),
		APPLETS_TEST(arrays_in_fields_are_checked_throughout_a_loop),
		APPLETS_TEST(utility_classes_follow_their_api),
		APPLETS_TEST(pins_follow_their_api),
		APPLETS_TEST(apdu_goes_through_its_states),
		APPLETS_TEST(le_is_p3_unless_the_command_has_data),
		APPLETS_TEST(short_response_is_padded_only_without_chaining),
		APPLETS_TEST(data_goes_with_a_chosen_status_but_not_with_a_failure),
		APPLETS_TEST(class_byte_is_read_as_iso_defines_it),
		cmocka_unit_test(every_offered_method_is_implemented),
		cmocka_unit_test(missing_method_is_reported_by_name),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
