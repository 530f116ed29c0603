// SPDX-License-Identifier: MIT
/* MessageDigest, Checksum and RandomData. */
#include "tests/unit/crypto/probe.h"

#define ABC    "616263"
#define DIGITS "313233343536373839"

/*
 * The hashes of "abc" are the examples of RFC 1321 and FIPS 180-4. The long message is 128 times
 * "a" and then "abc", with its hash from Python's hashlib and its state after 128 bytes.
 */
static const struct digest_vector {
	int algorithm;
	const char *of_abc;
	const char *intermediate;
	const char *of_long_message;
} vectors[] = {
	{ MessageDigest_ALG_MD5, "900150983CD24FB0D6963F7D28E17F72",
	  "D7991BE0C609E6A1EA1DD2FE4F6B6BBE", "0B0CE9A1A214B8C5552222684C90EEB7" },
	{ MessageDigest_ALG_SHA, "A9993E364706816ABA3E25717850C26C9CD0D89D",
	  "0BA02949DE712838689E76E5885BF88117BA3444", "87CEBE890B9F97CEAD879377D137A8955B3E3D16" },
	{ MessageDigest_ALG_SHA_224, "23097D223405D8228642A477BDA255B32AADBCE4BDA0B3F7E36C9DA7",
	  "BE99501BDD7A7FDBBB2354861CD60BA29111CE86C11F1C8DE18A4D3EA0C3A2C9",
	  "1EF0C6DE5C12CABD65374F20537FAC0E024CE30804F59837510113D3" },
	{ MessageDigest_ALG_SHA_256,
	  "BA7816BF8F01CFEA414140DE5DAE2223B00361A396177A9CB410FF61F20015AD",
	  "EAC1AFFF7E2FE3745215A1576AEA3C451DF0539E97F91D40F96170A75B4DC721",
	  "E0A97AF1CD1F46D34059070820F7B43BFDE35327691A342F580E9CA39B6CF820" },
	{ MessageDigest_ALG_SHA_384,
	  "CB00753F45A35E8BB5A03D699AC65007272C32AB0EDED1631A8B605A43FF5BED"
	  "8086072BA1E7CC2358BAECA134C825A7",
	  "91041F93C7C2E25C37D9FABFBB83072317339410CB8BBB2FA170BB5BB5276A67"
	  "D6357DE121728231BE53CDEFE6337828AB890C97626558C450EFA72BDD496605",
	  "8898332AF4674CAF8998B6B5F2E7F3F730228C7933FA98AD17B55C092539BCB3"
	  "19876CD9DB9CF3AB9CB42773643CB195" },
	{ MessageDigest_ALG_SHA_512,
	  "DDAF35A193617ABACC417349AE20413112E6FA4E89A97EA20A9EEEE64B55D39A"
	  "2192992A274FC1A836BA3C23A3FEEBBD454D4423643CE80E2A9AC94FA54CA49F",
	  "03BF7C6E55C11B040D48757F45285FDCED46689BFC9026C0281701A1424C80F5"
	  "CA31738BEFE6AFEE30F5FE8D4E41E2489379D57C74895AF44B1E84EBC1BAB8B0",
	  "A287CFA5FE2F8EC7151EF6BCD9A081E7B1FCF860CC76B99359B5412562997AB6"
	  "37E72A489A18DF1C691C0B4C6CF501A155F07ED737D35B28C714923CEBC65804" },
};

#define SHA1_OF_ABC	  (vectors[1].of_abc)
#define SHA1_INTERMEDIATE (vectors[1].intermediate)

static void each_digest_hashes_whole_and_in_parts(void **state)
{
	for (const struct digest_vector *v = vectors; v < vectors + ARRAY_SIZE(vectors); v++) {
		DO(NEW_DIGEST, SUBJECT, v->algorithm);
		EXPECT(v->algorithm, DIGEST_ALGORITHM, SUBJECT);
		EXPECT(hex(v->of_abc).len, DIGEST_LENGTH, SUBJECT);

		probe_write(IN, ABC);
		DO(DIGEST_UPDATE, SUBJECT, IN, 1);
		DO(DIGEST_UPDATE, SUBJECT, IN + 1, 2);
		EXPECT_OUTPUT(v->of_abc, DIGEST_FINAL, SUBJECT, IN, 0, OUT);

		probe_write(OUT, "00" ABC);
		EXPECT_OUTPUT(v->of_abc, DIGEST_FINAL, SUBJECT, OUT + 1, 3, OUT);
	}
}

static void each_digest_resumes_from_an_intermediate_value(void **state)
{
	probe_write(IN, ABC);
	probe_write(SCRATCH, "0080");
	for (const struct digest_vector *v = vectors; v < vectors + ARRAY_SIZE(vectors); v++) {
		int len = probe_write(EXTRA, v->intermediate);

		DO(NEW_INITIALIZED_DIGEST, SUBJECT, v->algorithm);
		DO(DIGEST_RESUME, SUBJECT, EXTRA, len, SCRATCH, 2);
		EXPECT_OUTPUT(v->of_long_message, DIGEST_FINAL, SUBJECT, IN, 3, OUT);
		EXPECT_OUTPUT(v->of_abc, DIGEST_FINAL, SUBJECT, IN, 3, OUT);

		QUEUE(OPEN_INITIALIZED_DIGEST, LOCAL, v->algorithm);
		QUEUE(DIGEST_RESUME, LOCAL, EXTRA, len, SCRATCH + 1, 1);
		EXPECT_OUTPUT(v->of_long_message, DIGEST_FINAL, LOCAL, IN, 3, OUT);
	}
}

static int resume_sha1_after(const char *length)
{
	int len = probe_write(EXTRA, SHA1_INTERMEDIATE);

	return CALL(DIGEST_RESUME, SUBJECT, EXTRA, len, SCRATCH, probe_write(SCRATCH, length));
}

/* FIPS 180-4: a message for SHA-1 has fewer than 2^64 bits. */
static void digested_length_is_whole_blocks_within_the_limit(void **state)
{
	DO(NEW_INITIALIZED_DIGEST, SUBJECT, MessageDigest_ALG_SHA);
	assert_int_equal(resume_sha1_after("00"), ILLEGAL_VALUE);
	assert_int_equal(resume_sha1_after("41"), ILLEGAL_VALUE);
	assert_int_equal(resume_sha1_after("2000000000000000"), ILLEGAL_VALUE);
	assert_int_equal(resume_sha1_after("01 00000000000000000000000000000040"), ILLEGAL_VALUE);

	assert_int_equal(resume_sha1_after("1FFFFFFFFFFFFFC0"), 0);
	EXPECT(ILLEGAL_VALUE, DIGEST_RESUME, SUBJECT, EXTRA, 19, SCRATCH, 8);
	DO(DIGEST_UPDATE, SUBJECT, IN, 63);
	EXPECT(ILLEGAL_USE, DIGEST_FINAL, SUBJECT, IN, 1, OUT);
}

static void digest_starts_again_after_each_kind_of_reset(void **state)
{
	probe_write(IN, ABC);
	DO(NEW_DIGEST, SUBJECT, MessageDigest_ALG_SHA);

	DO(DIGEST_UPDATE, SUBJECT, IN, 3);
	DO(DIGEST_RESET, SUBJECT);
	EXPECT_OUTPUT(SHA1_OF_ABC, DIGEST_FINAL, SUBJECT, IN, 3, OUT);

	DO(DIGEST_UPDATE, SUBJECT, IN, 3);
	probe_reset();
	EXPECT_OUTPUT(SHA1_OF_ABC, DIGEST_FINAL, SUBJECT, IN, 3, OUT);

	DO(DIGEST_UPDATE, SUBJECT, IN, 3);
	probe_restart();
	EXPECT_OUTPUT(SHA1_OF_ABC, DIGEST_FINAL, SUBJECT, IN, 3, OUT);
}

static void message_outlasts_an_aborted_transaction_and_a_wrong_buffer(void **state)
{
	probe_write(IN, ABC);
	DO(NEW_DIGEST, SUBJECT, MessageDigest_ALG_SHA);
	QUEUE(BEGIN_TRANSACTION, NOTHING);
	QUEUE(DIGEST_UPDATE, SUBJECT, IN, 2);
	DO(ABORT_TRANSACTION, NOTHING);

	EXPECT(OUT_OF_BOUNDS, DIGEST_FINAL, SUBJECT, IN + 2, 1, MEMORY_END - 19);
	EXPECT(OUT_OF_BOUNDS, DIGEST_UPDATE, SUBJECT, IN, -1);
	EXPECT(NULL_POINTER, DIGEST_FINAL, SUBJECT, IN + 2, 1, NULL_ARRAY);
	EXPECT_OUTPUT(SHA1_OF_ABC, DIGEST_FINAL, SUBJECT, IN + 2, 1, OUT);
}

/* The check values of CRC-16/GSM, CRC-16/GENIBUS and CRC-32 in the CRC RevEng catalogue. */
static void checksums_start_from_zero_unless_initialized(void **state)
{
	probe_write(IN, DIGITS);
	probe_write(EXTRA, "FFFFFFFF");

	DO(NEW_CHECKSUM, SUBJECT, Checksum_ALG_ISO3309_CRC16);
	EXPECT(ILLEGAL_VALUE, CHECKSUM_INIT, SUBJECT, EXTRA, 4);
	DO(CHECKSUM_INIT, SUBJECT, EXTRA, 2);
	DO(CHECKSUM_UPDATE, SUBJECT, IN, 4);
	EXPECT_OUTPUT("D64E", CHECKSUM_FINAL, SUBJECT, IN + 4, 5, OUT);
	EXPECT_OUTPUT("CE3C", CHECKSUM_FINAL, SUBJECT, IN, 9, OUT);

	DO(NEW_CHECKSUM, SUBJECT, Checksum_ALG_ISO3309_CRC32);
	DO(CHECKSUM_INIT, SUBJECT, EXTRA, 4);
	DO(CHECKSUM_UPDATE, SUBJECT, IN, 4);
	EXPECT_OUTPUT("CBF43926", CHECKSUM_FINAL, SUBJECT, IN + 4, 5, OUT);

	/* From Python: zlib.crc32(b"123456789", 0xFFFFFFFF) */
	DO(CHECKSUM_INIT, SUBJECT, EXTRA, 4);
	probe_reset();
	EXPECT_OUTPUT("D202D277", CHECKSUM_FINAL, SUBJECT, IN, 9, OUT);
}

static void each_generator_fills_just_its_range_and_does_not_repeat(void **state)
{
	static const uint8_t zeros[16];
	uint8_t before[sizeof(zeros)];

	for (int algorithm = RandomData_ALG_PSEUDO_RANDOM;
	     algorithm <= RandomData_ALG_KEYGENERATION; algorithm++) {
		probe_write_bytes(OUT + 1, BYTES_OF_ARRAY(zeros));
		DO(NEW_RANDOM, SUBJECT, algorithm);
		EXPECT(algorithm, RANDOM_ALGORITHM, SUBJECT);
		DO(RANDOM_SEED, SUBJECT, IN, 8);
		DO(RANDOM_GENERATE, SUBJECT, OUT + 1, sizeof(before));
		memcpy(before, probe_read(OUT + 1, sizeof(before)).data, sizeof(before));
		assert_memory_not_equal(before, zeros, sizeof(before));

		DO(RANDOM_SEED, SUBJECT, IN, 8);
		EXPECT(OUT + 1 + sizeof(before), RANDOM_NEXT, SUBJECT, OUT + 1, sizeof(before));
		assert_memory_not_equal(before, probe_read(OUT + 1, sizeof(before)).data,
					sizeof(before));
		assert_hex(probe_read(OUT, 18), "00 ................................ 00");
	}

	EXPECT(ILLEGAL_VALUE, RANDOM_NEXT, SUBJECT, OUT, 0);
	EXPECT(OUT_OF_BOUNDS, RANDOM_NEXT, SUBJECT, MEMORY_END - 1, 2);
	QUEUE(OPEN_RANDOM, LOCAL, RandomData_ALG_TRNG);
	EXPECT(OUT + 4, RANDOM_NEXT, LOCAL, OUT, 4);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		PROBE_TEST(each_digest_hashes_whole_and_in_parts),
		PROBE_TEST(each_digest_resumes_from_an_intermediate_value),
		PROBE_TEST(digested_length_is_whole_blocks_within_the_limit),
		PROBE_TEST(digest_starts_again_after_each_kind_of_reset),
		PROBE_TEST(message_outlasts_an_aborted_transaction_and_a_wrong_buffer),
		PROBE_TEST(checksums_start_from_zero_unless_initialized),
		PROBE_TEST(each_generator_fills_just_its_range_and_does_not_repeat),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
