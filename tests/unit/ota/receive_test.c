// SPDX-License-Identifier: MIT
/* The card as the receiving entity of TS 102 225. */
#include "runtime/gp/isd.h"
#include "runtime/ota/targets.h"
#include "tests/support/install.h"
#include "tests/unit/ota/packets.h"

#define MENU_CAP "tests/fixtures/applets/menu.cap"
#define MENU	 "F0554943430201"
#define ROOM	 200

/* Writes EF.PL. */
#define UPDATE "00A4000C022F05 00D6000002 7878"

/* Clause 4.1, rule 4: a counter of zero, no checksum, and the status. */
#define BARE(tar, status) "000B 0A" tar "0000000000 00" status

static struct bytes respond_to(struct card *card, uint32_t tar, uint16_t spi, uint64_t counter)
{
	const struct ota_security security = packets_security(tar, spi, 1, counter);

	return packets_deliver(card, packets_make(&security, UPDATE), ROOM)->response;
}

static enum ota_status status_of(struct card *card, uint16_t spi, uint8_t version, uint64_t counter)
{
	const struct ota_security security = packets_security(TAR_FILES, spi, version, counter);

	return packets_send(card, &security, UPDATE, ROOM).status;
}

static void set_minimum(struct card *card, uint32_t tar, uint8_t minimum_spi1)
{
	const struct ota_target target = { .tar = tar,
					   .application = OTA_FILE_MANAGEMENT,
					   .minimum_spi1 = minimum_spi1 };
	struct error err;

	assert_int_equal(ota_define_target(card, &target, &err), 0);
}

/* The command is from pySim's tests. Its response is in the clear, with our own MF's FCP length. */
static void a_packet_for_a_physical_card_is_executed(void **state)
{
	struct key_set set = { .version = 3 };
	struct error err;

	secret_key_set(&set.keys[0], CIPHER_DES, hex("300102030405060708090A0B0C0D0E0F"));
	secret_key_set(&set.keys[1], CIPHER_DES, hex("301102030405060708090A0B0C0D0E0F"));
	assert_int_equal(isd_define_key_set(*state, &set, &err), 0);
	set_minimum(*state, 0xb00011, 0x06);
	*state = test_card_reload(*state);

	assert_hex(packets_deliver(*state,
				   hex("00201506013535B000113190BE334900F52B025F3F7EDDFE868E"
				       "96EBF310023B7769"),
				   ROOM)
			   ->response,
		   "000E0AB00011 0000000000 00 00 01 61..");
}

static void management_demands_a_checksum_and_a_counter(void **state)
{
	static const uint16_t too_low[] = { 0x0001, 0x0201, 0x0a01, 0x1001, 0x1101, 0x1401 };

	test_card_save(*state);
	for (size_t i = 0; i < ARRAY_SIZE(too_low); i++) {
		assert_hex(respond_to(*state, TAR_FILES, too_low[i], 1), BARE("B00000", "0A"));
		assert_hex(respond_to(*state, TAR_ISD, too_low[i], 1), BARE("000000", "0A"));
	}
	assert_hex(respond_to(*state, 0x123456, 0x1619, 1), BARE("123456", "09"));
	assert_int_equal(test_card_save(*state), 0);
	assert_int_equal(status_of(*state, 0x1201, 1, 1), OTA_POR_OK);
}

static void assert_harmless(struct card *card, struct bytes packet)
{
	struct bytes response = packets_deliver(card, packet, ROOM)->response;

	if (response.len)
		assert_hex(response, BARE("......", ".."));
	assert_int_equal(test_card_save(card), 0);
}

static void no_changed_bit_or_cut_gets_an_effect_or_a_secured_reply(void **state)
{
	test_card_save(*state);
	for (uint8_t version = 1; version <= 2; version++) {
		const struct ota_security security = packets_security(TAR_FILES, 0x1619, version,
								      1);
		struct bytes good = packets_make(&security, UPDATE);
		uint8_t bad[OTA_PACKET_MAX];

		for (size_t bit = 0; bit < 8 * good.len; bit++) {
			memcpy(bad, good.data, good.len);
			bad[bit / 8] ^= BIT(bit % 8);
			assert_harmless(*state, bytes_of(bad, good.len));
		}
		for (size_t len = 0; len < good.len; len++)
			assert_harmless(*state, bytes_of(good.data, len));
	}
}

static void a_replay_is_refused_even_after_a_restart(void **state)
{
	assert_int_equal(status_of(*state, 0x1619, 1, 5), OTA_POR_OK);
	*state = test_card_reload(*state);
	assert_int_equal(status_of(*state, 0x1619, 1, 5), OTA_COUNTER_LOW);
	assert_int_equal(test_card_save(*state), 0);
	assert_int_equal(status_of(*state, 0x1619, 2, 5), OTA_POR_OK);
}

static void each_counter_mode_has_its_rule(void **state)
{
	set_minimum(*state, TAR_FILES, 0x02);
	assert_int_equal(status_of(*state, 0x0209, 1, 0), OTA_POR_OK);
	assert_int_equal(status_of(*state, 0x0a09, 1, 9), OTA_POR_OK);
	assert_int_equal(status_of(*state, 0x1a09, 1, 2), OTA_COUNTER_HIGH);
	assert_int_equal(status_of(*state, 0x1a09, 1, 1), OTA_POR_OK);
	assert_int_equal(status_of(*state, 0x1a09, 1, 1), OTA_COUNTER_LOW);
	assert_int_equal(status_of(*state, 0x1209, 1, OTA_COUNTER_MAX), OTA_POR_OK);
	assert_int_equal(status_of(*state, 0x1209, 1, OTA_COUNTER_MAX), OTA_COUNTER_BLOCKED);
}

static void unsigned_packets_cannot_block_the_operators_counter(void **state)
{
	set_minimum(*state, TAR_FILES, 0);
	assert_int_equal(status_of(*state, 0x1901, 1, 1), OTA_POR_OK);
	assert_int_equal(status_of(*state, 0x1a01, 1, 2), OTA_POR_OK);
	assert_int_equal(status_of(*state, 0x1001, 1, 2), OTA_COUNTER_LOW);
	assert_int_equal(status_of(*state, 0x1105, 1, OTA_COUNTER_MAX), OTA_POR_OK);

	*state = test_card_reload(*state);
	assert_hex(respond_to(*state, TAR_FILES, 0x1105, 9), BARE("B00000", "04"));
	assert_int_equal(status_of(*state, 0x1a01, 1, 3), OTA_POR_OK);
}

static void a_response_is_never_secured_more_than_its_command(void **state)
{
	static const uint16_t greedy[] = { 0x0009, 0x0011, 0x0109, 0x0411, 0x0419, 0x0211, 0x0205 };

	set_minimum(*state, TAR_FILES, 0);
	for (size_t i = 0; i < ARRAY_SIZE(greedy); i++)
		assert_hex(respond_to(*state, TAR_FILES, greedy[i], 0), BARE("B00000", "06"));
}

static void kic_and_kid_name_one_key_set_that_exists(void **state)
{
	struct ota_security security = packets_security(TAR_FILES, 0x1601, 1, 1);

	security.kic = 0x25;
	assert_int_equal(packets_send(*state, &security, UPDATE, ROOM).status,
			 OTA_UNIDENTIFIED_SECURITY_ERROR);
	security.kic = security.kid = 0x75;
	assert_int_equal(packets_send(*state, &security, UPDATE, ROOM).status,
			 OTA_UNIDENTIFIED_SECURITY_ERROR);
}

static void a_proof_of_receipt_comes_only_when_asked_for(void **state)
{
	assert_hex(respond_to(*state, TAR_FILES, 0x1200, 1), "");
	assert_hex(respond_to(*state, TAR_FILES, 0x1202, 2), "");
	assert_hex(respond_to(*state, TAR_FILES, 0x1202, 2), "000B0A B00000 0000000002 00 02");
	assert_hex(respond_to(*state, TAR_FILES, 0x1200, 2), "");
}

/* TAR 112233 with a minimum of a cryptographic checksum. */
#define MENU_PARAMETERS(tar) "C900 EA11 800F 01 00 10 01 0000 00 020102 03" tar "00"

static void an_applet_gets_its_data_deciphered_and_without_padding(void **state)
{
	const struct ota_security security = packets_security(0x112233, 0x0619, 2, 0);
	struct packets_outcome *outcome;
	struct bytes data;

	test_install_with(*state, MENU_CAP, NULL, NULL, MENU_PARAMETERS("112233"));
	outcome = packets_deliver(*state, packets_make(&security, "C0FFEE"), ROOM);
	assert_int_equal(outcome->action, OTA_FOR_APPLET);
	assert_true(ota_command_find_data(OTA_SMS, outcome->packet, &data));
	assert_hex(data, "C0FFEE");

	assert_hex(respond_to(*state, 0x112233, 0x0101, 0), BARE("112233", "0A"));
	assert_hex(test_manage(*state, "80F0408007" MENU), "9000");
	assert_hex(respond_to(*state, 0x112233, 0x0201, 0), BARE("112233", "09"));
}

static void an_applet_cannot_ask_for_the_tar_of_management(void **state)
{
	const struct install_options options = { .parameters = hex(MENU_PARAMETERS("B00000")) };
	struct error err;

	assert_int_equal(test_try_install(*state, MENU_CAP, &options, &err), -EREMOTEIO);
	assert_contains(err.text, "TAR B00000 is that of remote management");
	test_install_with(*state, MENU_CAP, NULL, "F00000000000000000000000 000000 01", NULL);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		card_test(a_packet_for_a_physical_card_is_executed),
		card_test(management_demands_a_checksum_and_a_counter),
		card_test(no_changed_bit_or_cut_gets_an_effect_or_a_secured_reply),
		card_test(a_replay_is_refused_even_after_a_restart),
		card_test(each_counter_mode_has_its_rule),
		card_test(unsigned_packets_cannot_block_the_operators_counter),
		card_test(a_response_is_never_secured_more_than_its_command),
		card_test(kic_and_kid_name_one_key_set_that_exists),
		card_test(a_proof_of_receipt_comes_only_when_asked_for),
		card_test(an_applet_gets_its_data_deciphered_and_without_padding),
		card_test(an_applet_cannot_ask_for_the_tar_of_management),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
