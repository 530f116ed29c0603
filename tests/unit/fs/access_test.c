// SPDX-License-Identifier: MIT
/* Access rules: TS 102 221 clauses 9.2 and 9.3, and annex E. */
#include "runtime/fs/access.h"
#include "tests/unit/fs/files.h"

#define expect_read(sw)	  expect("00B00000 01", sw)
#define expect_update(sw) expect("00D60000 01 00", sw)

#define READ_OK "00 9000"
#define DENIED	"6982"

static void select_guarded_by(const char *security)
{
	add_ef(files_mf, "00", 0x2f01, .security = hex(security));
	select_file("2F01");
}

static void add_arr(struct file *df, uint16_t fid, const char *first, const char *second)
{
	struct file *arr = add_file(df, first, .type = FILE_LINEAR_FIXED, .fid = fid, .size = 64,
				    .record_size = 32);

	assert_int_equal(file_write(files_card, arr, 32, hex(second)), 0);
}

/* Clause 9.2.5, example 2 */
static void compact_10_is_the_application_pin(void **state)
{
	select_guarded_by("8C03 03 10 00");
	expect_read(READ_OK);
	expect_update(DENIED);
	expect("00200001 08" PIN1, "9000");
	expect_update("9000");
	expect("00040000 00", DENIED);
}

/* Annex E.2.3 */
static void compact_90_is_the_administrative_key(void **state)
{
	select_guarded_by("8C05 1B 90 90 90 00");
	expect("00200001 08" PIN1, "9000");
	expect_update(DENIED);
	expect("0020000A 08" ADM1, "9000");
	expect_update("9000");
	expect("00040000 00", "9000");
	expect("00E40000 00", DENIED);
}

static void conditions_in_a_row_must_all_be_met(void **state)
{
	select_guarded_by("AB13 800101" KEY("01") KEY("81"));
	expect("00200001 08" PIN1, "9000");
	expect_read(DENIED);
	expect("00200081 08" PIN2, "9000");
	expect_read(READ_OK);
}

static void one_condition_of_an_or_template_is_enough(void **state)
{
	select_guarded_by("AB2A 800101 A010" KEY("01") KEY("81") "800102 AF10" KEY("01") KEY("81"));
	expect_read(DENIED);
	expect("00200081 08" PIN2, "9000");
	expect_read(READ_OK);
	expect_update(DENIED);
}

static void rules_for_the_same_command_are_alternatives(void **state)
{
	select_guarded_by("AB10 800103" NEVER "800101" KEY("0A"));
	expect("0020000A 08" ADM1, "9000");
	expect_read(READ_OK);
	expect_update(DENIED);
}

static void what_cannot_be_understood_grants_nothing(void **state)
{
	static const char *const rules[] = {
		"AB00",
		"AB03 800101",
		"AB05 800101 A000",
		"AB07 800101 A702 B400",
		"AB0B 800101" KEY("09"),
		"AB0B 800101" KEY("02"),
		"AB0F 800101 A00A A008 A006 A004 A002" ALWAYS,
		"AB05 800100" ALWAYS,
		"8C01 01",
		"8C02 01 FF",
		"8C02 01 40",
		"8B03 2F0701",
		"8B03 2F0600",
		"8B03 2F0603",
		"8B03 2F0602",
	};

	add_arr(files_mf, 0x2f06, "800101" ALWAYS, "800101" ALWAYS "A47F");
	for (size_t i = 0; i < ARRAY_SIZE(rules); i++) {
		add_ef(files_mf, "00", 0x2f10 + i, .sfi = i + 1, .security = hex(rules[i]));
		assert_hex(exchange(files_card, "00B0%02zX00 01", 0x81 + i), DENIED);
	}
}

static void increase_needs_a_rule_that_names_its_instruction(void **state)
{
	add_file(files_mf, "00", .type = FILE_CYCLIC, .fid = 0x2f01, .sfi = 1, .record_size = 1,
		 .security = hex("AB05 80017F" ALWAYS));
	add_file(files_mf, "00", .type = FILE_CYCLIC, .fid = 0x2f02, .sfi = 2, .record_size = 1,
		 .security = hex("AB05 840132" ALWAYS));

	expect("80328100 01 01", DENIED);
	expect("80328200 01 01", "01 01 9000");
	expect("00DC0003 01 00", DENIED);
}

static void the_nearest_arr_up_to_the_adf_holds_the_rule(void **state)
{
	struct file *adf = files_add_adf("A000000087", FID_NONE);
	struct file *df = add_df(adf, 0x5f01);

	add_arr(files_mf, 0x2f06, "800101" ALWAYS, "");
	add_arr(adf, 0x6f06, "800101" ALWAYS, "");
	add_arr(df, 0x6f06, "800101" NEVER, "");
	add_ef(df, "00", 0x4f01, .sfi = 1, .security = hex("8B036F0601"));
	add_ef(df, "00", 0x4f02, .sfi = 2, .security = hex("8B032F0601"));

	expect("00A4040C 05 A000000087", "9000");
	select_file("5F01");
	expect("00B08100 01", DENIED);
	expect("00B08200 01", DENIED);
	expect("00E40000 02 6F06", "9000");
	expect("00B08100 01", READ_OK);
}

static void an_updated_rule_applies_at_once(void **state)
{
	add_arr(files_mf, 0x2f06, "800101" ALWAYS, "");
	select_guarded_by("8B03 2F0601");
	expect_read(READ_OK);

	assert_int_equal(file_write(files_card, file_child(files_mf, 0x2f06), 3, hex(NEVER)), 0);
	expect_read(DENIED);
}

/* Table 9.1. SE 01 allows reading, and SE 00 updating. */
static void the_security_environment_follows_the_pins(void **state)
{
	files_add_pin(NULL, KEY_UNIVERSAL_PIN, PIN2, NULL);
	add_arr(files_mf, 0x2f06, "800101" ALWAYS, "800102" ALWAYS);
	select_guarded_by("8B06 2F06 0101 0002");
	expect_read(READ_OK);

	expect("00260001 08" PIN1, "9000");
	expect_read(READ_OK);
	expect("00260011 08" PIN2, "9000");
	expect_read(DENIED);
	expect_update("9000");

	expect("00280001 08" PIN1, "9000");
	expect_update(DENIED);
	expect("00280011 08" PIN2, "9000");
	expect("00269101 08" PIN1, "9000");
	expect_update("9000");
}

static enum fs_result read_with(const char *access_domain, uint16_t fid)
{
	struct fs_context context;
	const struct fs_user user = { files_card, &context, NULL };
	struct access_rights rights;
	struct bytes data;

	assert_true(access_rights_parse(&rights, hex(access_domain)));
	fs_context_init(files_card, &context, NULL, rights);
	assert_int_equal(fs_select(&user, file_child(files_mf, fid)), FS_OK);
	return fs_read_binary(&user, 0, &data);
}

/* TS 102 226 clause 8.2.1.3.2.5 */
static void an_access_domain_is_independent_of_the_terminal(void **state)
{
	static const struct {
		const char *rule;
		const char *domain; /* the least that is enough */
	} rows[] = {
		{ "AB05 800101" ALWAYS, "02 000004" },	  { "AB0B 800101" KEY("01"), "02 010000" },
		{ "AB0B 800101" KEY("08"), "02 800000" }, { "AB0B 800101" KEY("0A"), "02 000100" },
		{ "AB0B 800101" KEY("8A"), "02 002000" }, { "AB0B 800101" KEY("8E"), "02 000002" },
		{ "AB0B 800101" KEY("81"), "02 000008" },
	};

	expect("00200001 08" PIN1, "9000");
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		add_ef(files_mf, "00", 0x2f10 + i, .security = hex(rows[i].rule));
		assert_int_equal(read_with("00", 0x2f10 + i), FS_OK);
		assert_int_equal(read_with("FF", 0x2f10 + i), FS_ACCESS_DENIED);
		for (size_t j = 0; j < ARRAY_SIZE(rows); j++)
			assert_int_equal(read_with(rows[j].domain, 0x2f10 + i),
					 i == j ? FS_OK : FS_ACCESS_DENIED);
	}

	add_ef(files_mf, "00", 0x2f01, .security = hex("AB05 800101" NEVER));
	assert_int_equal(read_with("00", 0x2f01), FS_ACCESS_DENIED);
}

static void other_access_domains_are_refused(void **state)
{
	static const char *const domains[] = { "",	 "01",	       "0000",	  "FF00",
					       "020000", "0200000000", "80000000" };
	struct access_rights rights;

	for (size_t i = 0; i < ARRAY_SIZE(domains); i++)
		assert_false(access_rights_parse(&rights, hex(domains[i])));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		files_test(compact_10_is_the_application_pin),
		files_test(compact_90_is_the_administrative_key),
		files_test(conditions_in_a_row_must_all_be_met),
		files_test(one_condition_of_an_or_template_is_enough),
		files_test(rules_for_the_same_command_are_alternatives),
		files_test(what_cannot_be_understood_grants_nothing),
		files_test(increase_needs_a_rule_that_names_its_instruction),
		files_test(the_nearest_arr_up_to_the_adf_holds_the_rule),
		files_test(an_updated_rule_applies_at_once),
		files_test(the_security_environment_follows_the_pins),
		files_test(an_access_domain_is_independent_of_the_terminal),
		files_test(other_access_domains_are_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
