// SPDX-License-Identifier: MIT
#include "lib/ota/algorithms.h"
#include "lib/ota/packet.h"
#include "tests/support/test.h"

#define SELECT_MF "00A40004023F00"

#define SJA5_DES_KEYS "300102030405060708090A0B0C0D0E0F", "301102030405060708090A0B0C0D0E0F"
#define SJA5_AES_KEYS "200102030405060708090A0B0C0D0E0F", "201102030405060708090A0B0C0D0E0F"
#define SJS1_KEYS     "C21DD66ACAC13CB3BC8B331B24AFB57B", "12110C78E678C25408233076AA033615"

#define KIC_8  "1011121314151617"
#define KIC_24 KIC_8 "18191A1B1C1D1E1F2021222324252627"
#define KID_8  "4041424344454647"
#define KID_24 KID_8 "48494A4B4C4D4E4F5051525354555657"
#define KIC_32 KIC_24 "28292A2B2C2D2E2F"
#define KID_32 KID_24 "58595A5B5C5D5E5F"

struct vector {
	const char *kic;
	const char *kid;
	const char *command;
	const char *response; /* without its user data header */
};

/* From pySim's tests, which record physical cards. The answer to each is 016132. */
static const struct vector pysim_vectors[] = {
	{ SJA5_DES_KEYS, "00201506193535B00011AE733256918D050B87C94FBFE12E4DC402F262C41CF67F2F",
	  "001C12B000118BB989492C632529326A2F4681FEB37C825BC9021C9F6D0B" },
	{ SJA5_DES_KEYS, "00201506093535B00011C49AC91AB8159BA5B83A54FB6385E0A5E31694F8B215FAFC",
	  "001612B0001100000000000000B5BCD6353A421FAE016132" },
	{ SJA5_DES_KEYS, "00201506013535B000113190BE334900F52B025F3F7EDDFE868E96EBF310023B7769",
	  "000E0AB0001100000000000000016132" },
	{ SJA5_AES_KEYS,
	  "00281506192222B00011E87CCEEBB2D93083011CE294F93FC4D8DE80DA1ABAE8C37CA3E72EC4432E5058",
	  "002412B00011EBC6B497E2CAD7AEDF36ACE0E3A29B38853F0FE9CCDE81913BE5702B73ABCE1F" },
};

static uint8_t packet[OTA_PACKET_MAX];

static size_t copy_packet(const char *text)
{
	struct writer out = WRITER_OF_ARRAY(packet);

	write_bytes(&out, hex(text));
	return out.len;
}

static struct ota_security security_of(const struct vector *vector, enum ota_bearer bearer)
{
	struct ota_security security = { .bearer = bearer };
	struct bytes command = hex(vector->command);
	enum cipher_algorithm algorithm;

	assert_int_equal(ota_command_read_header(&security, command), command.len);
	algorithm = OTA_ALGORITHM(security.kid) == OTA_AES ? CIPHER_AES : CIPHER_DES;
	secret_key_set(&security.keys.keys[KEY_ROLE_ENC], algorithm, hex(vector->kic));
	secret_key_set(&security.keys.keys[KEY_ROLE_MAC], algorithm, hex(vector->kid));
	return security;
}

static void check_command(struct ota_security *security, const char *command, const char *plain)
{
	uint8_t written[OTA_PACKET_MAX];
	struct writer out = WRITER_OF_ARRAY(written);
	struct bytes data;
	struct error err;

	assert_int_equal(ota_command_open(security, packet, copy_packet(command), &data),
			 OTA_POR_OK);
	assert_hex(data, plain);
	assert_int_equal(ota_command_write(security, hex(plain), &out, &err), 0);
	assert_hex(writer_bytes(&out), command);
}

static void check_response(const struct ota_security *security, const char *coded,
			   const char *plain)
{
	uint8_t written[OTA_PACKET_MAX];
	struct writer out = WRITER_OF_ARRAY(written);
	struct ota_response response;
	struct error err;

	assert_int_equal(ota_response_open(security, packet, copy_packet(coded), &response, &err),
			 0);
	assert_int_equal(response.status, OTA_POR_OK);
	assert_hex(response.data, plain);
	assert_int_equal(ota_response_write(security, OTA_POR_OK, hex(plain), &out, &err), 0);
	assert_hex(writer_bytes(&out), coded);
}

static void packets_are_those_of_physical_cards(void **state)
{
	for (size_t i = 0; i < ARRAY_SIZE(pysim_vectors); i++) {
		struct ota_security security = security_of(&pysim_vectors[i], OTA_SMS);

		check_command(&security, pysim_vectors[i].command, SELECT_MF);
		check_response(&security, pysim_vectors[i].response, "016132");
	}
}

/* pySim leaves CPL out of a packet that is not ciphered, though its checksum covers it. */
static void checksum_and_ciphering_work_alone(void **state)
{
	static const struct vector vectors[] = {
		{ SJS1_KEYS, "00180D04193535B00000E3EC80A849B554421276AF3883927C20", NULL },
		{ SJS1_KEYS, "001D1502193535B00000000000000000072EA17BDB72060E00A40000023F00",
		  NULL },
		{ SJS1_KEYS, "00150D00193535B0000000000000000000A40000023F00", NULL },
	};

	for (size_t i = 0; i < ARRAY_SIZE(vectors); i++) {
		struct ota_security security = security_of(&vectors[i], OTA_SMS);

		check_command(&security, vectors[i].command, "00A40000023F00");
	}
}

/* These were put together from TS 102 225 with PyCryptodome and zlib. */
static void the_other_algorithms_agree_with_another_library(void **state)
{
	static const struct vector vectors[] = {
		{ KIC_8, KID_8,
		  "00201516001111B000110573723AEA6113B042C39657E13F9F304296C91D7933FFDB", NULL },
		{ KIC_8, KID_8,
		  "00201516001D11B00011DD1F4489033B7D06F8C410AB35C8268941A78FC3F029689C", NULL },
		{ KIC_24, KID_24,
		  "00201516001919B000113BB73A8E58DD24A1ED6C7D174BB1B227E02B302DDDF5836E", NULL },
		{ KIC_32, KID_32,
		  "00281116001212B000119800A4FE4EE051F6CE6913856C38CA455DCEF85B1B38B4C5959B1EB4712F5CC0",
		  NULL },
		{ "", "", "00191111000015B00011000000000700A3D07A1C00A40004023F00", NULL },
	};
	static const struct vector ussd = {
		"", KID_32, "031D1512000012B00011000000000700F94C5E1D1F46D7A500A40004023F00", NULL
	};
	struct ota_security security;

	for (size_t i = 0; i < ARRAY_SIZE(vectors); i++) {
		security = security_of(&vectors[i], OTA_SMS);
		security.keys.cmac_len = 4;
		check_command(&security, vectors[i].command, SELECT_MF);
		assert_int_equal(security.counter, 7);
	}
	security = security_of(&ussd, OTA_USSD);
	check_command(&security, ussd.command, SELECT_MF);
}

static void redundancy_checks_are_those_of_annex_b(void **state)
{
	const struct key_set none = { 0 };
	uint8_t result[OTA_CHECKSUM_MAX];
	struct ota_checksum checksum;

	assert_true(ota_checksum_choose(&checksum, SPI1_REDUNDANCY_CHECK, OTA_CRC32, &none));
	assert_int_equal(ota_checksum_compute(&checksum, hex("0102030405"), result), 0);
	assert_hex(bytes_of(result, checksum.len), "470B99F4");
	assert_true(ota_checksum_choose(&checksum, SPI1_REDUNDANCY_CHECK, OTA_CRC16, &none));
	assert_int_equal(ota_checksum_compute(&checksum, hex("0102030405"), result), 0);
	assert_hex(bytes_of(result, checksum.len), "22EC");
}

static void a_sender_cannot_choose_a_weaker_algorithm(void **state)
{
	struct ota_security security = security_of(&pysim_vectors[0], OTA_SMS);
	size_t len = copy_packet(pysim_vectors[0].command);
	struct bytes data;

	security.kid = 0x30 | OTA_DES_CBC;
	assert_int_equal(ota_command_open(&security, packet, len, &data),
			 OTA_UNIDENTIFIED_SECURITY_ERROR);
}

static void a_response_that_is_changed_or_unsigned_is_refused(void **state)
{
	struct ota_security security = security_of(&pysim_vectors[1], OTA_SMS);
	size_t len = copy_packet(pysim_vectors[1].response);
	struct ota_response response;
	struct error err;

	packet[len - 1] ^= 1;
	assert_int_equal(ota_response_open(&security, packet, len, &response, &err), -EBADMSG);
	len = copy_packet(pysim_vectors[2].response);
	assert_int_equal(ota_response_open(&security, packet, len, &response, &err), -EBADMSG);
	assert_contains(err.text, "checksum is wrong");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(packets_are_those_of_physical_cards),
		cmocka_unit_test(checksum_and_ciphering_work_alone),
		cmocka_unit_test(the_other_algorithms_agree_with_another_library),
		cmocka_unit_test(redundancy_checks_are_those_of_annex_b),
		cmocka_unit_test(a_sender_cannot_choose_a_weaker_algorithm),
		cmocka_unit_test(a_response_that_is_changed_or_unsigned_is_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
