// SPDX-License-Identifier: MIT
#include "tests/support/default_card.h"

#include <stdlib.h>

#include "lib/tlv.h"
#include "runtime/fs/fs.h"
#include "tools/files/catalog.h"

/* TS 35.208 test set 1 */
#define RAND "23553CBE9637A89D218AE64DAE47BF35"
#define AUTN "55F328B43577 B9B9 4A9FFAC354DFAFB3"
#define RES  "A54211D5E3BA50BF"
#define CK   "B40BA9A3C58B2A05BBF0D987B21BF8CB"
#define IK   "F769BCD751044604127672711C6D3441"

/* A file that has to be there exactly if the service is. A path may start with one DF. */
struct service {
	unsigned int number;
	uint16_t df;
	uint16_t ef;
};

/* TS 31.102 clauses 4.2 and 4.4 */
static const struct service usim_services[] = {
	{ 1, 0x5f3a, 0x4f30 },	 { 2, 0, 0x6f3b },	  { 3, 0, 0x6f4b },
	{ 4, 0, 0x6f49 },	 { 5, 0, 0x6f4c },	  { 6, 0, 0x6f4d },
	{ 6, 0, 0x6f58 },	 { 7, 0, 0x6f55 },	  { 8, 0, 0x6f81 },
	{ 8, 0, 0x6f83 },	 { 9, 0, 0x6f80 },	  { 9, 0, 0x6f82 },
	{ 10, 0, 0x6f3c },	 { 10, 0, 0x6f43 },	  { 11, 0, 0x6f47 },
	{ 12, 0, 0x6f42 },	 { 13, 0, 0x6f37 },	  { 13, 0, 0x6f39 },
	{ 13, 0, 0x6f41 },	 { 14, 0, 0x6f4f },	  { 15, 0, 0x6f45 },
	{ 16, 0, 0x6f50 },	 { 17, 0, 0x6f3e },	  { 18, 0, 0x6f3f },
	{ 19, 0, 0x6f46 },	 { 20, 0, 0x6f60 },	  { 21, 0, 0x6f40 },
	{ 24, 0, 0x6fb5 },	 { 25, 0, 0x6fb6 },	  { 27, 0x5f3b, 0x4f20 },
	{ 29, 0, 0x6f48 },	 { 34, 0, 0x6f56 },	  { 35, 0, 0x6f57 },
	{ 36, 0, 0x6f2c },	 { 37, 0, 0x6f32 },	  { 39, 0x5f3b, 0x4f63 },
	{ 40, 0x5f3b, 0x4f64 },	 { 42, 0, 0x6f61 },	  { 43, 0, 0x6f62 },
	{ 44, 0, 0x6f4e },	 { 45, 0, 0x6fc5 },	  { 46, 0, 0x6fc6 },
	{ 47, 0, 0x6fc7 },	 { 48, 0, 0x6fca },	  { 49, 0, 0x6fcb },
	{ 51, 0, 0x6fcd },	 { 52, 0, 0x6fce },	  { 53, 0, 0x6fcf },
	{ 55, 0, 0x6fd2 },	 { 56, 0, 0x6fd3 },	  { 57, 0, 0x6fb1 },
	{ 58, 0, 0x6fb3 },	 { 68, 0, 0x6fd6 },	  { 71, 0, 0x6fd9 },
	{ 73, 0, 0x6fdb },	 { 74, 0, 0x6fdc },	  { 78, 0, 0x6fde },
	{ 85, 0, 0x6fe3 },	 { 85, 0, 0x6fe4 },	  { 86, 0x5f50, 0x4f81 },
	{ 90, 0x5f50, 0x4f84 },	 { 96, 0, 0x6fe8 },	  { 97, 0, 0x6fec },
	{ 122, 0x5fc0, 0x4f01 }, { 122, 0x5fc0, 0x4f03 }, { 123, 0x5fc0, 0x4f05 },
	{ 124, 0x5fc0, 0x4f0a }, { 126, 0x5fc0, 0x4f06 }, { 129, 0x5fc0, 0x4f08 },
	{ 130, 0x5fc0, 0x4f09 }, { 132, 0x5fc0, 0x4f0b }, { 134, 0, 0x6ffe },
};

/* TS 51.011 clauses 10.3 and 10.5 */
static const struct service sim_services[] = {
	{ 2, 0x7f10, 0x6f3a },	{ 3, 0x7f10, 0x6f3b },	{ 4, 0x7f10, 0x6f3c },
	{ 5, 0x7f20, 0x6f39 },	{ 6, 0x7f10, 0x6f3d },	{ 7, 0x7f20, 0x6f30 },
	{ 9, 0x7f10, 0x6f40 },	{ 10, 0x7f10, 0x6f4a }, { 11, 0x7f10, 0x6f4b },
	{ 12, 0x7f10, 0x6f42 }, { 13, 0x7f10, 0x6f44 }, { 14, 0x7f20, 0x6f45 },
	{ 15, 0x7f20, 0x6f3e }, { 16, 0x7f20, 0x6f3f }, { 17, 0x7f20, 0x6f46 },
	{ 18, 0x7f10, 0x6f49 }, { 19, 0x7f10, 0x6f4c }, { 21, 0x7f20, 0x6fb1 },
	{ 23, 0x7f20, 0x6fb5 }, { 25, 0x7f20, 0x6f48 }, { 30, 0x7f20, 0x6f50 },
	{ 31, 0x7f10, 0x6f4d }, { 33, 0x7f20, 0x6f2c }, { 35, 0x7f10, 0x6f47 },
	{ 38, 0x7f20, 0x6f52 }, { 38, 0x7f20, 0x6f53 }, { 43, 0x7f20, 0x6f60 },
	{ 44, 0x7f20, 0x6f61 }, { 45, 0x7f20, 0x6f62 }, { 51, 0x7f20, 0x6fc5 },
	{ 52, 0x7f20, 0x6fc6 }, { 53, 0x7f20, 0x6fc7 },
};

static int make_card(void **state)
{
	*state = test_default_card();
	return 0;
}

static int free_card(void **state)
{
	test_card_free(*state);
	return 0;
}

static void assert_agrees(const struct file *top, struct bytes table, unsigned int bits,
			  const struct service *service)
{
	const struct file *df = service->df ? file_child(top, service->df) : top;
	unsigned int position = (service->number - 1) * bits;
	bool exists = df && file_child(df, service->ef);

	assert_true(position / 8 < table.len);
	if (exists != (table.data[position / 8] >> position % 8 & 1))
		fail_msg("service %u disagrees with file %04X", service->number, service->ef);
}

static void service_tables_agree_with_the_files(void **state)
{
	const struct file *usim = fs_match_adf(*state, hex("A0000000871002"));
	const struct file *mf = fs_mf(*state);
	struct bytes ust = file_content(file_child(usim, 0x6f38));
	struct bytes sst = file_content(file_child(file_child(mf, 0x7f20), 0x6f38));

	for (size_t i = 0; i < ARRAY_SIZE(usim_services); i++)
		assert_agrees(usim, ust, 1, &usim_services[i]);
	for (size_t i = 0; i < ARRAY_SIZE(sim_services); i++)
		assert_agrees(mf, sst, 2, &sim_services[i]);
}

/* TS 31.102 clause 4.4.2.1 */
static void the_phone_book_reference_names_files_that_exist(void **state)
{
	const struct file *book = file_child(file_child(fs_mf(*state), 0x7f10), 0x5f3a);
	struct reader types = reader_of(file_content(file_child(book, 0x4f30)));
	unsigned int count = 0;
	struct tlv type;
	struct tlv entry;

	while (*types.next != 0xff && tlv_next(&types, TLV_BER, &type)) {
		for (struct reader in = reader_of(type.value); tlv_next(&in, TLV_BER, &entry);
		     count++) {
			struct reader reference = reader_of(entry.value);
			const struct file *file = file_child(book, read_u16(&reference));

			assert_non_null(file);
			assert_int_equal(file_attributes(file)->sfi, read_u8(&reference));
		}
	}
	assert_int_equal(count, 14);
}

/* TS 102 221 annex H and TS 31.102 annex H */
static void a_terminal_finds_its_first_files_by_sfi(void **state)
{
	assert_hex(exchange(*state, "00B082000A"), "98001032547698103214 9000");
	assert_hex(exchange(*state, "00B201F400"), "6114 4F0C A0000000871002FF49FF0589 *");
	assert_hex(exchange(*state, SELECT_USIM), "9000");
	assert_hex(exchange(*state, "00B0870009"), "080910101032547698 9000");
	assert_hex(exchange(*state, "00B0830004"), "00000002 9000");
	assert_hex(exchange(*state, "00B0860002"), "0001 9000");
	assert_hex(exchange(*state, "00B2010C00"), "11F2FF *");
}

static void each_application_has_the_published_keys(void **state)
{
	assert_hex(exchange(*state, SELECT_USIM), "9000");
	assert_hex(exchange(*state, "0088008122 10" RAND "10" AUTN),
		   "DB 08" RES "10" CK "10" IK "*");
	assert_hex(exchange(*state, SELECT_ISIM), "9000");
	assert_hex(exchange(*state, "0088008122 10" RAND "10" AUTN),
		   "DB 08" RES "10" CK "10" IK "9000");

	/* The conversion functions of TS 33.102 clause 6.8.1.2 */
	card_reset(*state);
	assert_hex(exchange(*state, "A0A4000002 7F20"), "*");
	assert_hex(exchange(*state, "A088000010" RAND), "46F8416A EAE4BE823AF9A08B 9000");
}

static void the_sim_shares_its_files_with_the_usim(void **state)
{
	assert_hex(exchange(*state, SELECT_USIM), "9000");
	assert_hex(exchange(*state, "00D68D0003 42F618"), "9000");

	card_reset(*state);
	assert_hex(exchange(*state, "A0A4000002 7F20"), "*");
	assert_hex(exchange(*state, "A0A4000002 6F7B"), "*");
	assert_hex(exchange(*state, "A0B0000003"), "42F618 9000");
}

static void the_documented_codes_open_what_they_guard(void **state)
{
	assert_hex(exchange(*state, SELECT_USIM), "9000");
	assert_hex(exchange(*state, "00D6850001 01"), "6982");
	assert_hex(exchange(*state, VERIFY_PIN2), "9000");
	assert_hex(exchange(*state, "00D6850001 01"), "9000");

	assert_hex(exchange(*state, "00D6860002 0002"), "6982");
	assert_hex(exchange(*state, VERIFY_ADM1), "9000");
	assert_hex(exchange(*state, "00D6860002 0002"), "9000");

	assert_hex(exchange(*state, "0028000108 30303030FFFFFFFF"), "9000");
	assert_hex(exchange(*state, "002C000110 3131313131313131 31323334FFFFFFFF"), "9000");
	assert_hex(exchange(*state, "002C008110 3232323232323232 31323334FFFFFFFF"), "9000");
}

static void assert_unambiguous(const struct known_file *df)
{
	for (const struct known_file *file = df->children; file && file->name; file++) {
		assert_ptr_equal(known_child_by_name(df, file->name), file);
		if (file->fid != FID_NONE)
			assert_ptr_equal(known_child(df, file->fid), file);
		if (file->sfi)
			assert_ptr_equal(known_child_by_sfi(df, file->sfi), file);
		assert_unambiguous(file);
	}
}

static void no_two_known_files_of_a_df_share_a_name_or_number(void **state)
{
	assert_unambiguous(&known_mf);
}

/* TS 31.102 clauses 6.4 and 4.4.11.8 */
static void chv2_stays_enabled_and_the_suci_file_hidden(void **state)
{
	assert_hex(exchange(*state, SELECT_USIM), "9000");
	assert_hex(exchange(*state, "0026008108 39393939FFFFFFFF"), "6985");
	assert_hex(exchange(*state, "00A4000C02 5FC0"), "9000");
	assert_hex(exchange(*state, "00B0870001"), "6982");
}

#define CARD_TEST(test) cmocka_unit_test_setup_teardown(test, make_card, free_card)

int main(void)
{
	const struct CMUnitTest tests[] = {
		CARD_TEST(service_tables_agree_with_the_files),
		CARD_TEST(the_phone_book_reference_names_files_that_exist),
		CARD_TEST(a_terminal_finds_its_first_files_by_sfi),
		CARD_TEST(each_application_has_the_published_keys),
		CARD_TEST(the_sim_shares_its_files_with_the_usim),
		CARD_TEST(the_documented_codes_open_what_they_guard),
		cmocka_unit_test(no_two_known_files_of_a_df_share_a_name_or_number),
		CARD_TEST(chv2_stays_enabled_and_the_suci_file_hidden),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
