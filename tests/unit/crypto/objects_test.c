// SPDX-License-Identifier: MIT
/* What holds for the objects of every class: names, OneShots and limits. */
#include "tests/unit/crypto/probe.h"

/* Lists the values of a byte for which @factory makes an object. */
static struct bytes offered_by(enum method factory)
{
	static uint8_t offered[256];
	struct writer out = WRITER_OF_ARRAY(offered);

	for (int algorithm = 0; algorithm <= UINT8_MAX; algorithm++) {
		int result = CALL(factory, SUBJECT, algorithm);

		if (result)
			assert_int_equal(result, NO_SUCH_ALGORITHM);
		else
			write_u8(&out, algorithm);
	}
	return writer_bytes(&out);
}

static void algorithms_of_the_manual_are_offered_and_no_others(void **state)
{
	assert_hex(offered_by(NEW_DIGEST), "01 02 04 05 06 07");
	assert_hex(offered_by(NEW_CHECKSUM), "01 02");
	assert_hex(offered_by(NEW_RANDOM), "01 02 03 04 05 06");
	assert_hex(offered_by(NEW_AGREEMENT), "01 02 03 04 06");
	assert_hex(offered_by(NEW_CIPHER), "0102030405060708 0A 0C0D0E0F 161718191A1B F0 F3F4");
	assert_hex(offered_by(NEW_SIGNATURE),
		   "0102030405060708 0A0B 111213141516 18191A1B1C 2122 25262728292A2B2C2D2E2F3031");

	EXPECT(NO_SUCH_ALGORITHM, NEW_CIPHER_OF_PARTS, SUBJECT, Cipher_CIPHER_AES_CBC,
	       Cipher_PAD_PKCS1);
	EXPECT(NO_SUCH_ALGORITHM, NEW_SIGNATURE_OF_PARTS, SUBJECT, MessageDigest_ALG_SHA,
	       Signature_SIG_CIPHER_DES_MAC8, Cipher_PAD_NOPAD);
	EXPECT(NO_SUCH_ALGORITHM, OPEN_CIPHER, LOCAL, AEADCipher_CIPHER_AES_GCM, Cipher_PAD_NULL);
}

static void constant_and_parts_name_each_other(void **state)
{
	DO(NEW_SIGNATURE, SUBJECT, Signature_ALG_RSA_SHA_384_PKCS1_PSS);
	EXPECT(MessageDigest_ALG_SHA_384, SIGNATURE_DIGEST, SUBJECT);
	EXPECT(Signature_SIG_CIPHER_RSA, SIGNATURE_CIPHER, SUBJECT);
	EXPECT(Cipher_PAD_PKCS1_PSS, SIGNATURE_PADDING, SUBJECT);

	DO(NEW_SIGNATURE_OF_PARTS, SUBJECT, MessageDigest_ALG_NULL,
	   Signature_SIG_CIPHER_AES_CMAC128, Cipher_PAD_ISO9797_M2);
	EXPECT(Signature_ALG_AES_CMAC_128, SIGNATURE_ALGORITHM, SUBJECT);

	DO(NEW_CIPHER_OF_PARTS, SUBJECT, Cipher_CIPHER_DES_ECB, Cipher_PAD_PKCS5);
	EXPECT(Cipher_ALG_DES_ECB_PKCS5, CIPHER_ALGORITHM, SUBJECT);
	DO(NEW_CIPHER_OF_PARTS, SUBJECT, Cipher_CIPHER_RSA, Cipher_PAD_PKCS1_OAEP_SHA256);
	EXPECT(0, CIPHER_ALGORITHM, SUBJECT);
	DO(NEW_CIPHER, SUBJECT, Cipher_ALG_AES_CTR);
	EXPECT(0, CIPHER_CIPHER, SUBJECT);
}

static void one_shot_serves_its_opener_until_it_is_closed(void **state)
{
	EXPECT(SECURITY, OPEN_DIGEST, SUBJECT, MessageDigest_ALG_SHA);

	QUEUE(OPEN_DIGEST, LOCAL, MessageDigest_ALG_SHA);
	QUEUE(DIGEST_CLOSE, LOCAL);
	DO(DIGEST_CLOSE, LOCAL);

	QUEUE(OPEN_DIGEST, LOCAL, MessageDigest_ALG_SHA);
	QUEUE(DIGEST_CLOSE, LOCAL);
	EXPECT(ILLEGAL_USE, DIGEST_LENGTH, LOCAL);

	rig_install(probe_rig, PEER);
	QUEUE(OPEN_DIGEST, LOCAL, MessageDigest_ALG_SHA);
	EXPECT(SECURITY, DIGEST_LENGTH_BY_PEER, LOCAL);
}

static void one_shot_is_used_again_without_its_key_and_is_never_stored(void **state)
{
	size_t free_memory = 0;

	probe_secret_key(KEY, KeyBuilder_TYPE_HMAC, "01");
	rig_save(probe_rig);
	for (int round = 0; round < 3; round++) {
		QUEUE(OPEN_SIGNATURE, LOCAL, MessageDigest_ALG_SHA, Signature_SIG_CIPHER_HMAC);
		QUEUE(SIGNATURE_INIT, LOCAL, KEY, Signature_MODE_SIGN);
		QUEUE(SIGNATURE_CLOSE, LOCAL);
		QUEUE(OPEN_CIPHER, LOCAL, Cipher_CIPHER_RSA, Cipher_PAD_PKCS1);
		DO(CIPHER_CLOSE, LOCAL);
		if (round)
			assert_int_equal(jcvm_free_transient_memory(probe_rig->vm), free_memory);
		free_memory = jcvm_free_transient_memory(probe_rig->vm);
	}

	QUEUE(OPEN_SIGNATURE, LOCAL, MessageDigest_ALG_SHA, Signature_SIG_CIPHER_HMAC);
	EXPECT(INVALID_INIT, SIGNATURE_LENGTH, LOCAL);
	assert_int_equal(rig_save(probe_rig), 0);
}

static void messages_in_progress_have_a_quota_until_the_reset(void **state)
{
	for (int i = 0; i < 256; i++) {
		QUEUE(NEW_DIGEST, SUBJECT, MessageDigest_ALG_SHA);
		DO(DIGEST_UPDATE, SUBJECT, IN, 1);
	}

	DO(NEW_DIGEST, SUBJECT, MessageDigest_ALG_SHA);
	EXPECT(NO_RESOURCE, DIGEST_UPDATE, SUBJECT, IN, 1);
	probe_reset();
	DO(DIGEST_UPDATE, SUBJECT, IN, 1);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		PROBE_TEST(algorithms_of_the_manual_are_offered_and_no_others),
		PROBE_TEST(constant_and_parts_name_each_other),
		PROBE_TEST(one_shot_serves_its_opener_until_it_is_closed),
		PROBE_TEST(one_shot_is_used_again_without_its_key_and_is_never_stored),
		PROBE_TEST(messages_in_progress_have_a_quota_until_the_reset),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
