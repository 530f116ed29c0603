// SPDX-License-Identifier: MIT
/* The bytes are those of GSMA TS.48 annex A, or follow the clause that is named. */
#include "tools/files/coding.h"

#include <stdlib.h>

#include "tests/support/test.h"
#include "tools/document/yaml.h"

#define UNIT_MAX 255

struct example {
	const char *df;
	const char *ef;
	const char *value;
	const char *bytes;
};

static const struct example examples[] = {
	{ NULL, "ICCID", "\"89000123456789012341\"", "98001032547698103214" },
	{ NULL, "ICCID", "\"8900012345678901234\"", "980010325476981032F4" },
	{ NULL, "PL", "[en]", "656E FFFF FFFF" },
	{ NULL, "DIR", "{aid: A0000000871002FF49FF0589, label: USIM}",
	  "6114 4F0C A0000000871002FF49FF0589 5004 5553494D FFFF" },
	{ NULL, "ARR", "{read: always, deactivate: ADM1, activate: ADM1}",
	  "800101 9000 800118 A40683010A950108 FFFF" },
	{ NULL, "ARR", "{read: PIN1, update: PIN2, deactivate: ADM1, activate: ADM1, delete: ADM1}",
	  "800101 A406830101950108 800102 A406830181950108 800158 A40683010A950108" },
	{ NULL, "ARR", "{update: PIN1 or PIN2, increase: PIN1}",
	  "800102 A010 A406830101950108 A406830181950108 840132 A406830101950108" },
	{ "USIM", "IMSI", "\"001010123456789\"", "08 0910101032547698" },
	/* TS 31.102 clause 4.2.2: even parity, and F after the last digit */
	{ "USIM", "IMSI", "\"26201123456789\"", "08 21261021436587F9" },
	{ "USIM", "AD", "{mode: type-approval, mnc_length: 2}", "80000002" },
	{ "USIM", "ACC", "[0]", "0001" },
	{ "USIM", "ACC", "[3, 15]", "8008" },
	{ "USIM", "SPN", "{name: GSMA_TEST, display_condition: 1}",
	  "01 47534D411154455354 FFFFFFFFFFFFFF" },
	{ "USIM", "ECC", "{number: \"112\", name: Euro Emer, category: 0}",
	  "11F2FF 4575726F20456D6572FF 00" },
	{ "USIM", "UST", "[2, 3, 4, 5, 8, 9, 10, 11, 12, 13, 14, 15, 16]", "9EFF00" },
	{ "USIM", "LOCI", "{tmsi: FFFFFFFF, plmn: \"246-81\", lac: FFFE, status: not-updated}",
	  "FFFFFFFF 42F618 FFFE FF 01" },
	/* TS 24.008 clause 10.5.1.3 */
	{ "USIM", "FPLMN", "[\"246-81\", null, \"310-260\"]", "42F618 FFFFFF 130062 FFFFFF" },
	/* TS 31.102 clause 4.2.5 */
	{ "USIM", "PLMNwAcT", "[{plmn: \"246-81\", technologies: [NG-RAN, E-UTRAN, GSM]}]",
	  "42F618 4880 FFFFFF 0000" },
	{ "USIM", "ACMmax", "65536", "010000" },
	/* TS 31.102 clause 4.2.27 */
	{ "USIM", "SMSP", "{service_centre: \"+1234\", validity: 167}",
	  "ED FFFFFFFFFFFFFFFFFFFFFFFF 03912143FFFFFFFFFFFFFFFF FFFF A7" },
	{ "TELECOM", "ADN", "{name: Testnr.1, number: \"+498912341\"}",
	  "546573746E722E31FFFFFFFFFFFF 06 91 94982143F1 FFFFFFFFFF FFFF" },
	{ "TELECOM", "SUME", "Menu", "85044D656E75 FFFF" },
	/* TS 51.011 clause 10.3.7 */
	{ "GSM", "SST", "[1, 4, 6]", "C30C" },
	{ "ISIM", "DOMAIN", "test.3gpp.com", "800D 746573742E336770702E636F6D FFFF" },
	{ "5GS", "Routing_Indicator", "\"0\"", "F0FFFFFF" },
	{ "5GS", "SUCI_Calc_Info", "[{scheme: none}]", "A0020000 FFFF" },
	/* TS 31.102 clause 4.4.11.8 */
	{ "5GS", "SUCI_Calc_Info",
	  "[{scheme: profile-a, key_id: 30, public_key: AABB}, {scheme: none}]",
	  "A004 0101 0000 A107 80011E 8102AABB" },
};

static const struct known_file *file_of(const struct example *example)
{
	const struct known_file *usim = known_child_by_name(&known_mf, "USIM");
	const struct known_file *df = &known_mf;

	if (example->df)
		df = known_child_by_name(df, example->df) ?: known_child_by_name(usim, example->df);
	return known_child_by_name(df, example->ef);
}

static int encode(const struct example *example, uint8_t *unit, size_t size, struct error *err)
{
	struct document *document = document_new(NULL);
	const struct node *value;
	int ret;

	assert_int_equal(yaml_read(document, example->value, &value, err), 0);
	ret = coding_encode(file_of(example), value, unit, size, err);
	document_free(document);
	return ret;
}

static void values_encode_as_the_standards_say(void **state)
{
	for (const struct example *example = examples; example < examples + ARRAY_SIZE(examples);
	     example++) {
		size_t size = hex(example->bytes).len;
		uint8_t unit[UNIT_MAX];
		struct error err;

		if (encode(example, unit, size, &err))
			fail_msg("%s: %s", example->value, err.text);
		assert_hex(bytes_of(unit, size), example->bytes);
	}
}

static void bytes_decode_to_the_same_values(void **state)
{
	for (const struct example *example = examples; example < examples + ARRAY_SIZE(examples);
	     example++) {
		char text[UNIT_MAX];

		assert_true(
			file_summary(file_of(example), hex(example->bytes), text, sizeof(text)));
		assert_string_equal(text, example->value);
	}
}

static void wrong_values_are_refused_with_the_cause(void **state)
{
	/* Here "bytes" is a part of the message. */
	static const struct example wrong[] = {
		{ "USIM", "IMSI", "1.01E+12", "spreadsheet" },
		{ "USIM", "IMSI", "0010101234567890", "6 to 15 digits" },
		{ "USIM", "IMSI", "00101O123456789", "only digits" },
		{ "USIM", "FPLMN", "[001-01, 001-02, 001-03, 001-04]", "does not fit in 9 bytes" },
		{ "USIM", "UST", "[73]", "from 1 to 72" },
		{ "USIM", "AD", "{mnc: 2}", "mnc: unknown field" },
		{ "USIM", "SMS", "hello", "no decoded form" },
		{ NULL, "ARR", "{read: PIN1 or PIN2 and ADM1}", "joined by" },
		{ NULL, "ARR", "{read: PIN9}", "is no key" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(wrong); i++) {
		struct error err;
		uint8_t unit[9];

		assert_int_equal(encode(&wrong[i], unit, sizeof(unit), &err), -EINVAL);
		assert_contains(err.text, wrong[i].bytes);
	}
}

static void assert_survives_as_text(const struct known_file *file, struct bytes unit)
{
	struct document *document = document_new(NULL);
	const struct node *value;
	uint8_t again[UNIT_MAX];
	char text[4096];
	struct error err;

	coding_decode(file, unit, DECODE_EXACTLY, &document->top, NULL);
	assert_true(yaml_format(document->top.last, text, sizeof(text)));
	if (yaml_read(document, text, &value, &err) ||
	    coding_encode(file, value, again, unit.len, &err))
		fail_msg("%s: %s", text, err.text);
	assert_memory_equal(again, unit.data, unit.len);
	document_free(document);
}

static void any_damaged_content_survives_an_export(void **state)
{
	unsigned int seed = 1;

	for (size_t round = 0; round < 200 * ARRAY_SIZE(examples); round++) {
		const struct example *example = &examples[round % ARRAY_SIZE(examples)];
		struct bytes good = hex(example->bytes);
		size_t len = rand_r(&seed) % 4 ? good.len : 1 + rand_r(&seed) % good.len;
		uint8_t *unit = memcpy(malloc(len), good.data, len);

		for (int changes = rand_r(&seed) % 3; changes >= 0; changes--)
			unit[rand_r(&seed) % len] = rand_r(&seed);
		assert_survives_as_text(file_of(example), bytes_of(unit, len));
		free(unit);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(values_encode_as_the_standards_say),
		cmocka_unit_test(bytes_decode_to_the_same_values),
		cmocka_unit_test(wrong_values_are_refused_with_the_cause),
		cmocka_unit_test(any_damaged_content_survives_an_export),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
