// SPDX-License-Identifier: MIT
/* What the tools send to a card that is not ours, and speaks only GlobalPlatform 2.1.1. */
#include "lib/tlv.h"
#include "tests/support/install.h"
#include "tools/gp/contents.h"

#define USIM "A0000000871002FF49FF0589"

struct old_card {
	struct card_manager manager;
	uint16_t install_sw;
	char last_command[HEX_TEXT_SIZE(APDU_COMMAND_MAX)];
	char install_command[HEX_TEXT_SIZE(APDU_COMMAND_MAX)];
	uint8_t load_file[8192];
	struct writer loaded;
};

static uint16_t get_status(const struct apdu *apdu, struct writer *data)
{
	switch (apdu_p1p2(apdu)) {
	case 0x8000:
		write_bytes(data, hex("08A000000003000000 01 9E"));
		return SW_OK;
	case 0x4000:
		write_bytes(data, hex("05A000000001 07 00"));
		return SW_MORE_STATUS_AVAILABLE;
	case 0x4001:
		write_bytes(data, hex("05A000000002 83 04"));
		return SW_OK;
	case 0x2000:
		write_bytes(data, hex("05A000000009 01 00"));
		return SW_OK;
	default:
		return SW_INCORRECT_P1_P2;
	}
}

static int answer(struct card_manager *manager, const struct apdu *apdu, struct writer *data,
		  uint16_t *sw, struct error *err)
{
	struct old_card *card = container_of(manager, struct old_card, manager);
	uint8_t buffer[APDU_COMMAND_MAX];
	struct writer command = WRITER_OF_ARRAY(buffer);

	apdu_write(&command, apdu);
	hex_encode(writer_bytes(&command), card->last_command, sizeof(card->last_command));

	*sw = SW_OK;
	if (apdu->ins == INS_GET_STATUS) {
		*sw = get_status(apdu, data);
	} else if (apdu->ins == INS_LOAD) {
		write_bytes(&card->loaded, apdu->data);
	} else if (apdu->ins == INS_INSTALL && apdu->p1 != INSTALL_FOR_LOAD) {
		memcpy(card->install_command, card->last_command, sizeof(card->last_command));
		*sw = card->install_sw;
	}
	return 0;
}

static int install(struct old_card *card, const char *path, uint16_t install_sw, struct error *err)
{
	const struct install_options options = { 0 };
	struct install_job job;
	int ret;

	*card = (struct old_card){ { answer, APDU_LC_MAX, false }, .install_sw = install_sw };
	card->loaded = WRITER_OF_ARRAY(card->load_file);
	assert_int_equal(install_job_prepare(&job, path, &options, err), 0);
	job.adfs = (struct adf_list){ { test_aid(USIM) }, 1 };
	ret = install_job_run(&job, &card->manager, err);
	install_job_release(&job);
	return ret;
}

static void the_old_format_of_get_status_is_understood(void **state)
{
	struct old_card card = { .manager.send = answer };
	struct contents contents;
	struct error err;

	assert_int_equal(contents_read(&contents, &card.manager, &err), 0);
	assert_int_equal(contents.count, 4);
	assert_hex(aid_bytes(&contents.items[2].aid), "A000000002");
	assert_int_equal(contents.items[2].state, 0x83);
	assert_int_equal(contents.items[2].privileges, 0x040000);
	assert_int_equal(contents.items[3].kind, CONTENT_PACKAGE);
	contents_release(&contents);
}

/* TS 102 226 clauses 8.2.1.3.2.1 and 8.2.1.3.2.2 */
static void the_parameters_are_those_of_the_apis_that_are_imported(void **state)
{
	struct old_card card;
	struct error err;

	assert_int_equal(install(&card, "tests/fixtures/applets/bench.cap", SW_OK, &err), 0);
	assert_hex(hex(card.install_command),
		   "80E60C001D 06F05549434301 07F0554943430101 07F0554943430101 0100 02C900 00");

	assert_int_equal(install(&card, "tests/fixtures/applets/menu.cap", SW_OK, &err), 0);
	assert_hex(hex(card.install_command),
		   "80E60C0047 06F05549434302 07F0554943430201 07F0554943430201 0100 2C C900"
		   "EA28 8010 80 02 20 04 0000000000000000 01 00 00 00"
		   "8114 00 0100 00 0C" USIM "0100 00 00");

	assert_int_equal(install(&card, "tests/fixtures/applets/simmenu.cap", SW_OK, &err), 0);
	assert_hex(hex(card.install_command),
		   "80E60C0032 06F05549434303 07F0554943430301 07F0554943430301 0100 17 C900"
		   "EF13 CA11 0100 80 02 20 04 0000000000000000 01 00 00 00");
}

static void the_debug_component_stays_behind(void **state)
{
	struct old_card card;
	struct error err;
	struct tlv block;
	struct cap cap;

	assert_int_equal(install(&card, test_applet_path("managed"), SW_OK, &err), 0);
	assert_true(
		tlv_find(writer_bytes(&card.loaded), TLV_BER, GP_TAG_LOAD_FILE_DATA_BLOCK, &block));
	assert_int_equal(cap_open(&cap, block.value, &err), 0);
	assert_non_null(cap.components[COMPONENT_METHOD].data);
	assert_null(cap.components[COMPONENT_DEBUG].data);
}

static void a_status_word_is_put_in_words_and_the_package_deleted(void **state)
{
	struct old_card card;
	struct error err;

	assert_int_equal(install(&card, "tests/fixtures/applets/bench.cap", SW_NOT_ENOUGH_MEMORY,
				 &err),
			 -EREMOTEIO);
	assert_string_equal(err.text,
			    "cannot install F0554943430101: the card says 6A84, not enough memory");
	assert_string_equal(card.last_command, "80E40080084F06F05549434301");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_old_format_of_get_status_is_understood),
		cmocka_unit_test(the_parameters_are_those_of_the_apis_that_are_imported),
		cmocka_unit_test(the_debug_component_stays_behind),
		cmocka_unit_test(a_status_word_is_put_in_words_and_the_package_deleted),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
