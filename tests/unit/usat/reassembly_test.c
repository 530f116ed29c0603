// SPDX-License-Identifier: MIT
/* Concatenated short messages (TS 23.040 clause 9.2.3.24.1, TS 31.213 clause 5.3.9). */
#include "toolkit/usat/reassembly.h"

#include "tests/unit/usat/messages.h"

#define FROM_34	    "44 028143 7F F6 62211280000000"
#define A_DAY_LATER "44 028121 7F F6 62212280000000"
#define PACKED	    "44 028121 00 00 62211280000000"

static struct reassembly reassembly;
static uint8_t buffer[MESSAGE_MAX];
static struct writer whole;

static int add_tpdu(struct bytes tpdu)
{
	whole = WRITER_OF_ARRAY(buffer);
	return reassembly_add(&reassembly, MESSAGE_SMS, tpdu, &whole);
}

static int add(const char *start, const char *header, const char *body)
{
	return add_tpdu(messages_tpdu(start, header, hex(body)));
}

static int add_numbered(uint8_t reference, uint8_t count, uint8_t number, size_t len)
{
	static const uint8_t body[134];
	char header[32];

	snprintf(header, sizeof(header), "05 0003 %02X%02X%02X", reference, count, number);
	return add_tpdu(messages_tpdu(DELIVER_WITH_HEADER, header, bytes_of(body, len)));
}

static int clear(void **state)
{
	reassembly_clear(&reassembly);
	return 0;
}

static void parts_come_in_any_order_and_the_last_gives_the_parameters(void **state)
{
	assert_int_equal(add(DELIVER_WITH_HEADER, "05 0003 010303", "CC"), -EAGAIN);
	assert_int_equal(add(DELIVER_WITH_HEADER, "07 7000 0003 010301", "AA"), -EAGAIN);
	assert_int_equal(add(A_DAY_LATER, "05 0003 010302", "BB"), 0);
	assert_hex(writer_bytes(&whole), A_DAY_LATER "06 027000 AABBCC");
	assert_null(reassembly.first);
}

static void a_part_that_comes_again_counts_once(void **state)
{
	assert_int_equal(add(DELIVER_WITH_HEADER, "06 0804 12340201", "00"), -EAGAIN);
	assert_int_equal(add(DELIVER_WITH_HEADER, "06 0804 12340201", "AA"), -EAGAIN);
	assert_int_equal(add(DELIVER_WITH_HEADER, "06 0804 12340202", "BB"), 0);
	assert_hex(writer_bytes(&whole), DELIVER "02 AABB");
}

static void the_sender_and_the_reference_keep_messages_apart(void **state)
{
	assert_int_equal(add(DELIVER_WITH_HEADER, "05 0003 010201", "AA"), -EAGAIN);
	assert_int_equal(add(FROM_34, "05 0003 010202", "11"), -EAGAIN);
	assert_int_equal(add(DELIVER_WITH_HEADER, "05 0003 020202", "22"), -EAGAIN);
	assert_int_equal(add(DELIVER, "", "33"), 0);
	assert_int_equal(add(DELIVER_WITH_HEADER, "05 0003 010202", "BB"), 0);
	assert_hex(writer_bytes(&whole), DELIVER "02 AABB");
}

static void a_part_with_an_impossible_number_is_a_message_of_its_own(void **state)
{
	assert_int_equal(add(DELIVER_WITH_HEADER, "05 0003 010203", "AA"), 0);
	assert_hex(writer_bytes(&whole), DELIVER_WITH_HEADER "07 05 0003 010203 AA");
	assert_int_equal(add(DELIVER_WITH_HEADER, "05 0003 010101", "AA"), 0);
	assert_hex(writer_bytes(&whole), DELIVER "01 AA");
}

/* "hello" twice, each after a fill bit, make the usual example "hellohello". */
static void packed_text_is_joined_septet_by_septet(void **state)
{
	assert_int_equal(add_tpdu(hex(PACKED "0C 050003010201 D06536FB0D")), -EAGAIN);
	assert_int_equal(add_tpdu(hex(PACKED "0C 050003010202 D06536FB0D")), 0);
	assert_hex(writer_bytes(&whole), "04 028121 00 00 62211280000000 0A E8329BFD4697D9EC37");
}

static void a_long_message_keeps_a_length_of_one_byte(void **state)
{
	struct message message;

	assert_int_equal(add_numbered(1, 2, 1, 134), -EAGAIN);
	assert_int_equal(add_numbered(1, 2, 2, 134), 0);
	assert_hex(writer_bytes(&whole), DELIVER "0C 00*");
	assert_true(message_parse(&message, MESSAGE_SMS, writer_bytes(&whole)));
	assert_int_equal(message.user_data.len, 268);
}

static void the_message_that_has_waited_longest_makes_room(void **state)
{
	for (int reference = 0; reference <= INCOMPLETE_MESSAGES_MAX; reference++)
		assert_int_equal(add_numbered(reference, 2, 1, 1), -EAGAIN);
	assert_int_equal(add_numbered(1, 2, 2, 1), 0);
	assert_int_equal(add_numbered(0, 2, 2, 1), -EAGAIN);
}

static void a_message_is_dropped_when_it_grows_too_long(void **state)
{
	for (int number = 1; number <= MESSAGE_BODY_MAX / 134; number++)
		assert_int_equal(add_numbered(1, 255, number, 134), -EAGAIN);
	assert_int_equal(add_numbered(1, 255, 200, 134), -EMSGSIZE);
	assert_null(reassembly.first);
}

static void a_part_repeated_after_the_end_does_not_join_the_next_message(void **state)
{
	assert_int_equal(add(DELIVER_WITH_HEADER, "05 0003 010201", "AA"), -EAGAIN);
	assert_int_equal(add(DELIVER_WITH_HEADER, "05 0003 010202", "BB"), 0);
	assert_int_equal(add(DELIVER_WITH_HEADER, "05 0003 010202", "BB"), -EAGAIN);

	assert_int_equal(add(DELIVER_WITH_HEADER, "05 0003 010201", "11"), -EAGAIN);
	assert_int_equal(add(DELIVER_WITH_HEADER, "05 0003 010202", "22"), 0);
	assert_hex(writer_bytes(&whole), DELIVER "02 1122");
}

static void the_next_message_may_have_the_same_parts(void **state)
{
	assert_int_equal(add(DELIVER_WITH_HEADER, "05 0003 010201", "AA"), -EAGAIN);
	assert_int_equal(add(DELIVER_WITH_HEADER, "05 0003 010202", "BB"), 0);
	assert_int_equal(add(DELIVER_WITH_HEADER, "05 0003 010202", "BB"), -EAGAIN);
	assert_int_equal(add(DELIVER_WITH_HEADER, "05 0003 010201", "AA"), 0);
	assert_hex(writer_bytes(&whole), DELIVER "02 AABB");

	assert_int_equal(add(DELIVER_WITH_HEADER, "05 0003 010201", "AA"), -EAGAIN);
	assert_int_equal(add(DELIVER_WITH_HEADER, "05 0003 010202", "22"), 0);
	assert_hex(writer_bytes(&whole), DELIVER "02 AA22");
}

static void a_reopened_message_takes_a_repeat_and_gives_way_to_a_new_one(void **state)
{
	assert_int_equal(add(DELIVER_WITH_HEADER, "05 0003 010202", "BB"), -EAGAIN);
	assert_int_equal(add(DELIVER_WITH_HEADER, "05 0003 010201", "AA"), 0);
	reassembly_reopen(&reassembly);
	assert_int_equal(add(DELIVER_WITH_HEADER, "05 0003 010201", "AA"), 0);
	reassembly_reopen(&reassembly);

	assert_int_equal(add(DELIVER_WITH_HEADER, "05 0003 010201", "11"), -EAGAIN);
	assert_int_equal(add(DELIVER_WITH_HEADER, "05 0003 010202", "22"), 0);
	assert_hex(writer_bytes(&whole), DELIVER "02 1122");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_teardown(parts_come_in_any_order_and_the_last_gives_the_parameters,
					  clear),
		cmocka_unit_test_teardown(a_part_that_comes_again_counts_once, clear),
		cmocka_unit_test_teardown(the_sender_and_the_reference_keep_messages_apart, clear),
		cmocka_unit_test_teardown(a_part_with_an_impossible_number_is_a_message_of_its_own,
					  clear),
		cmocka_unit_test_teardown(packed_text_is_joined_septet_by_septet, clear),
		cmocka_unit_test_teardown(a_long_message_keeps_a_length_of_one_byte, clear),
		cmocka_unit_test_teardown(the_message_that_has_waited_longest_makes_room, clear),
		cmocka_unit_test_teardown(a_message_is_dropped_when_it_grows_too_long, clear),
		cmocka_unit_test_teardown(
			a_part_repeated_after_the_end_does_not_join_the_next_message, clear),
		cmocka_unit_test_teardown(the_next_message_may_have_the_same_parts, clear),
		cmocka_unit_test_teardown(
			a_reopened_message_takes_a_repeat_and_gives_way_to_a_new_one, clear),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
