// SPDX-License-Identifier: MIT
/* Loading, installing, listing, locking and deleting, against GlobalPlatform 2.3 chapter 11. */
#include <openssl/sha.h>

#include "lib/tlv.h"
#include "tests/support/card_fixture.h"
#include "tests/support/install.h"
#include "tools/gp/contents.h"
#include "tools/gp/secure_manager.h"

#define BENCH_CAP "tests/fixtures/applets/bench.cap"
#define MENU_CAP  "tests/fixtures/applets/menu.cap"
#define PACKAGE	  "F05549434301"
#define APPLET	  "F0554943430101"
#define OTHER	  "F0554943430109"

#define SELECT_APPLET "00A4040007" APPLET
#define ECHO	      "8010000002 CAFE"
#define INSTALL(p1, instance, privileges) \
	"80E6" p1 "001D 06" PACKAGE "07" APPLET "07" instance "01" privileges "02C900 00"

static void load_only(struct card *card)
{
	const struct install_options options = { .load_only = true };
	struct error err;

	assert_int_equal(test_try_install(card, BENCH_CAP, &options, &err), 0);
}

static struct card_manager *open_manager(struct card *card)
{
	static struct secure_manager secure;
	struct manager_access access;
	struct error err;

	manager_access_init(&access);
	assert_int_equal(secure_manager_open(&secure, test_card_connection(card), &access, &err),
			 0);
	return &secure.manager;
}

static void get_status_shows_what_was_installed(void **state)
{
	test_install(*state, BENCH_CAP);
	*state = test_card_reload(*state);

	assert_hex(test_manage(*state, "80F24002024F00"),
		   "E328 4F07" APPLET "9F700107 C503000000 C406" PACKAGE
		   "CC08A000000151000000 EA028000 9000");
	assert_hex(test_manage(*state, "80F21002024F00"),
		   "E323 4F06" PACKAGE "9F700101 CE020100 8407" APPLET "CC08A000000151000000 9000");
	assert_hex(test_manage(*state, "80F24000024F00"), "07" APPLET "07 00 9000");
	assert_hex(test_manage(*state, "80F21000024F00"), "06" PACKAGE "01 00 01 07" APPLET "9000");
	assert_hex(test_manage(*state, "80F2200207 4F05A000000001"), "6A88");
	assert_hex(test_manage(*state, "80CA2F00025C00"), "6109 4F07" APPLET "9000");
}

static void a_long_list_comes_in_parts(void **state)
{
	struct card_manager *manager;
	struct contents contents;
	struct error err;

	for (int i = 0; i < 12; i++) {
		char instance[HEX_TEXT_SIZE(AID_MAX)];

		snprintf(instance, sizeof(instance), "F0000000%02X", i);
		test_install_with(*state, BENCH_CAP, NULL, instance, NULL);
	}
	manager = open_manager(*state);
	assert_hex(test_manager_exchange(manager, "80F24003024F00"), "6A86");

	assert_int_equal(contents_read(&contents, manager, &err), 0);
	assert_int_equal(contents.count, 1 + 12 + 2);
	assert_hex(aid_bytes(&contents.items[12].aid), "F00000000B");
	contents_release(&contents);
}

static void an_applet_is_selectable_only_once_it_is_made_so(void **state)
{
	load_only(*state);
	assert_hex(test_manage(*state, INSTALL("04", APPLET, "00")), "00 9000");
	assert_hex(exchange(*state, SELECT_APPLET), "6A82");

	assert_hex(test_manage(*state, "80E608000E 00 00 07" APPLET "0100 00 00"), "00 9000");
	assert_hex(test_manage(*state, "80E608000E 00 00 07" APPLET "0100 00 00"), "6985");
	assert_hex(exchange(*state, SELECT_APPLET), "9000");
	assert_hex(exchange(*state, ECHO), "CAFE 9000");
}

/* Clause 11.5.2.3.3 */
static void a_selectable_applet_can_be_made_the_default(void **state)
{
	test_install(*state, BENCH_CAP);
	assert_hex(test_manage(*state, "80E6080010 00 00 07" APPLET "03040000 00 00"), "00 9000");
	card_reset(*state);
	assert_hex(exchange(*state, ECHO), "CAFE 9000");
}

static void a_locked_applet_cannot_be_selected(void **state)
{
	test_install(*state, BENCH_CAP);
	assert_hex(test_manage(*state, "80F0408307" APPLET), "9000");
	assert_hex(test_manage(*state, "80F0408307" APPLET), "6985");

	*state = test_card_reload(*state);
	assert_hex(test_manage(*state, "80F24000024F00"), "07" APPLET "87 00 9000");
	assert_hex(exchange(*state, SELECT_APPLET), "6A82");
	assert_hex(test_manage(*state, "80F0400007" APPLET), "9000");
	assert_hex(exchange(*state, SELECT_APPLET), "9000");
}

static void one_applet_at_a_time_is_selected_by_reset(void **state)
{
	load_only(*state);
	assert_hex(test_manage(*state, INSTALL("0C", APPLET, "04")), "00 9000");
	assert_hex(test_manage(*state, INSTALL("0C", OTHER, "04")), "6A80");
	assert_hex(test_manage(*state, INSTALL("0C", OTHER, "80")), "6A80");
	*state = test_card_reload(*state);
	assert_hex(exchange(*state, ECHO), "CAFE 9000");

	assert_hex(test_manage(*state, "80E640000E 00 00 07" APPLET "0100 00 00"), "00 9000");
	card_reset(*state);
	assert_hex(exchange(*state, "00A4000C02 2FE2"), "9000");
}

static void an_aid_names_one_thing(void **state)
{
	static const char *const taken[] = { APPLET, PACKAGE, "A000000151000000",
					     "A0000000871002FF49FF0589" };

	test_install(*state, BENCH_CAP);
	for (size_t i = 0; i < ARRAY_SIZE(taken); i++) {
		const struct install_options options = { .instance = test_aid(taken[i]) };
		struct error err;

		assert_int_equal(test_try_install(*state, BENCH_CAP, &options, &err), -EREMOTEIO);
		assert_contains(err.text, "already has the AID");
	}
}

static void a_failed_install_takes_its_package_away(void **state)
{
	const struct install_options options = { .parameters = hex("C900 EA03 8001FF") };
	struct error err;

	assert_int_equal(test_try_install(*state, MENU_CAP, &options, &err), -EREMOTEIO);
	assert_contains(err.text, "cannot install F0554943430201");
	assert_hex(test_manage(*state, "80F22002024F00"), "6A88");
	assert_hex(test_manage(*state, "80F24002024F00"), "6A88");
	test_install(*state, MENU_CAP);
}

static void a_package_goes_only_with_its_applets(void **state)
{
	test_install(*state, BENCH_CAP);
	test_install_with(*state, BENCH_CAP, NULL, OTHER, NULL);
	assert_hex(test_manage(*state, "80E4000008 4F06" PACKAGE), "6985");
	assert_hex(test_manage(*state, "80E4000009 4F07" OTHER), "00 9000");
	assert_hex(test_manage(*state, "80E4000009 4F07" OTHER), "6A88");
	assert_hex(test_manage(*state, "80E400000A 4F08 A000000151000000"), "6985");

	exchange(*state, SELECT_APPLET);
	assert_hex(test_manage(*state, "80E4008008 4F06" PACKAGE), "6985");
	card_reset(*state);
	assert_hex(test_manage(*state, "80E4008008 4F06" PACKAGE), "00 9000");

	*state = test_card_reload(*state);
	assert_hex(test_manage(*state, "80F24002024F00"), "6A88");
	assert_hex(test_manage(*state, "80F22002024F00"), "6A88");
}

static void load_needs_install_before_it_and_blocks_in_order(void **state)
{
	struct card_manager *manager = open_manager(*state);

	assert_hex(test_manager_exchange(manager, "80E8000001 C4"), "6985");
	assert_hex(test_manager_exchange(manager, "80E602000B 06" PACKAGE "00000000"), "00 9000");
	assert_hex(test_manager_exchange(manager, "80E8000001 C4"), "00 9000");
	assert_hex(test_manager_exchange(manager, "80E8000201 00"), "6A86");
	assert_hex(test_manager_exchange(manager, "80E8000101 00"), "6985");
}

static int load_with_hash(struct card *card, bool is_right, struct error *err)
{
	struct card_manager *manager = open_manager(card);
	uint8_t buffer[4096];
	struct writer out = WRITER_OF_ARRAY(buffer);
	struct cap_file file;
	struct reader in;
	int ret;

	assert_int_equal(cap_file_read(&file, BENCH_CAP, 0, err), 0);
	write_bytes(&out, hex("06" PACKAGE "00 20"));
	SHA256(file.load_file.data, file.load_file.len - !is_right, write_space(&out, 32));
	write_u16(&out, 0);
	ret = manager_run(manager, INS_INSTALL, INSTALL_FOR_LOAD, 0, writer_bytes(&out), err);

	out.len = 0;
	tlv_write(&out, GP_TAG_LOAD_FILE_DATA_BLOCK, file.load_file);
	cap_file_release(&file);
	in = reader_of(writer_bytes(&out));

	/* Blocks so small that their numbers wrap. */
	for (uint8_t number = 0; !ret && in.left; number++) {
		struct bytes block = read_bytes(&in, MIN(in.left, 3));

		ret = manager_run(manager, INS_LOAD, in.left ? 0 : P1_LAST_BLOCK, number, block,
				  err);
	}
	return ret;
}

static void a_load_file_must_have_the_hash_that_was_announced(void **state)
{
	struct error err;

	assert_int_equal(load_with_hash(*state, false, &err), -EREMOTEIO);
	assert_contains(err.text, "does not have the hash that INSTALL gave (6A80)");
	assert_int_equal(load_with_hash(*state, true, &err), 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		card_test(get_status_shows_what_was_installed),
		card_test(a_long_list_comes_in_parts),
		card_test(an_applet_is_selectable_only_once_it_is_made_so),
		card_test(a_selectable_applet_can_be_made_the_default),
		card_test(a_locked_applet_cannot_be_selected),
		card_test(one_applet_at_a_time_is_selected_by_reset),
		card_test(an_aid_names_one_thing),
		card_test(a_failed_install_takes_its_package_away),
		card_test(a_package_goes_only_with_its_applets),
		card_test(load_needs_install_before_it_and_blocks_in_order),
		card_test(a_load_file_must_have_the_hash_that_was_announced),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
