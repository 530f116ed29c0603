// SPDX-License-Identifier: MIT
/* ECDSA and ECDH. Signing is randomized, so it is checked by the verifying that has vectors. */
#include "tests/unit/crypto/probe.h"

struct domain {
	const char *field, *a, *b, *g, *r;
	int k;
};

/* SEC 2 */
static const struct domain p256 = {
	.field = "FFFFFFFF00000001000000000000000000000000FFFFFFFFFFFFFFFFFFFFFFFF",
	.a = "FFFFFFFF00000001000000000000000000000000FFFFFFFFFFFFFFFFFFFFFFFC",
	.b = "5AC635D8AA3A93E7B3EBBD55769886BC651D06B0CC53B0F63BCE3C3E27D2604B",
	.g = "046B17D1F2E12C4247F8BCE6E563A440F277037D812DEB33A0F4A13945D898C296"
	     "4FE342E2FE1A7F9B8EE7EB4A7C0F9E162BCE33576B315ECECBB6406837BF51F5",
	.r = "FFFFFFFF00000000FFFFFFFFFFFFFFFFBCE6FAADA7179E84F3B9CAC2FC632551",
	.k = 1,
};

/* Curve25519 in Weierstrass form, which OpenSSL does not know by its parameters. */
static const struct domain wei25519 = {
	.field = "7FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFED",
	.a = "2AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA984914A144",
	.b = "7B425ED097B425ED097B425ED097B425ED097B425ED097B4260B5E9C7710C864",
	.g = "042AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAD245A"
	     "20AE19A1B8A086B4E01EDD2C7748D14C923D4D7E6D7C61B229E9C5A27ECED3D9",
	.r = "1000000000000000000000000000000014DEF9DEA2F79CD65812631A5CF5D3ED",
	.k = 8,
};

/* The key of RFC 6979 A.2.5, and its message "sample". */
#define SAMPLE_S      "C9AFA9D845BA75166B5C215767B1D6934E50C3DB36E89B127B8A622B120F6721"
#define SAMPLE_X      "60FED4BA255A9D31C961EB74C6356D68C049B8923B61FA6CE669622E60F29FB6"
#define SAMPLE_Y      "7903FE1008B8BC99A41AE9E95628BC64F2F1B20C2D7E9F5177A3C294D4462299"
#define SAMPLE	      "73616D706C65"
#define SAMPLE_SHA256 "AF2BDBE1AA9B6EC1E2ADE1D694F41FC71A831D0268E9891562113D8A62ADD1BF"
#define SAMPLE_PLAIN_SIGNATURE                                             \
	"EFD48B2AACB6A8FD1140DD9CD45E81D69D2C877B56AAF991C34D0EA84EAF3716" \
	"F7CB1C942D657C41D436C7A1B6E29F65F3E900DBB9AFF4064DC4AB2F843ACDA8"

static void set(enum method setter, enum slot key, const char *value)
{
	assert_int_equal(probe_set(setter, key, value), 0);
}

static void set_domain(enum slot key, const struct domain *domain)
{
	set(SET_FIELD, key, domain->field);
	set(SET_A, key, domain->a);
	set(SET_B, key, domain->b);
	set(SET_G, key, domain->g);
	set(SET_R, key, domain->r);
}

static void check_domain(enum slot key, const struct domain *domain)
{
	EXPECT_OUTPUT(domain->field, GET_FIELD, key, OUT);
	EXPECT_OUTPUT(domain->a, GET_A, key, OUT);
	EXPECT_OUTPUT(domain->b, GET_B, key, OUT);
	EXPECT_OUTPUT(domain->g, GET_G, key, OUT);
	EXPECT_OUTPUT(domain->r, GET_R, key, OUT);
}

static void make_keys(const struct domain *domain, const char *s)
{
	DO(BUILD_KEY, PUBLIC, KeyBuilder_TYPE_EC_FP_PUBLIC, 256);
	DO(BUILD_KEY, PRIVATE, KeyBuilder_TYPE_EC_FP_PRIVATE, 256);
	set_domain(PUBLIC, domain);
	set_domain(PRIVATE, domain);
	set(SET_W, PUBLIC, "04" SAMPLE_X SAMPLE_Y);
	set(SET_S, PRIVATE, s);
	probe_write(IN, SAMPLE);
}

/* SUBJECT is a signature. */
static void check_round_trip(void)
{
	int len;

	DO(SIGNATURE_INIT, SUBJECT, PRIVATE, Signature_MODE_SIGN);
	len = CALL(SIGNATURE_SIGN, SUBJECT, IN, 6, OUT);
	assert_in_range(len, 16, CALL(SIGNATURE_LENGTH, SUBJECT));

	DO(SIGNATURE_INIT, SUBJECT, PUBLIC, Signature_MODE_VERIFY);
	EXPECT(true, SIGNATURE_VERIFY, SUBJECT, IN, 6, OUT, len);
	EXPECT(false, SIGNATURE_VERIFY, SUBJECT, IN, 5, OUT, len);
	EXPECT(false, SIGNATURE_VERIFY, SUBJECT, IN, 6, OUT, len - 1);
	EXPECT(false, SIGNATURE_VERIFY, SUBJECT, IN, 6, OUT, len + 1);
	EXPECT(false, SIGNATURE_VERIFY, SUBJECT, IN, 6, OUT, 0);
}

static void each_hash_signs_and_verifies(void **state)
{
	/* The deterministic signatures of RFC 6979, in DER by Python's cryptography package. */
	static const struct {
		int algorithm;
		const char *signature;
	} vectors[] = {
		{ Signature_ALG_ECDSA_SHA,
		  "3044022061340C88C3AAEBEB4F6D667F672CA9759A6CCAA9FA8811313039EE4A"
		  "35471D3202206D7F147DAC089441BB2E2FE8F7A3FA264B9C475098FDCF6E00D7"
		  "C996E1B8B7EB" },
		{ Signature_ALG_ECDSA_SHA_224,
		  "3045022053B2FFF5D1752B2C689DF257C04C40A587FABABB3F6FC2702F1343AF"
		  "7CA9AA3F022100B9AFB64FDC03DC1A131C7D2386D11E349F070AA432A4ACC918"
		  "BEA988BF75C74C" },
		{ Signature_ALG_ECDSA_SHA_256,
		  "3046022100EFD48B2AACB6A8FD1140DD9CD45E81D69D2C877B56AAF991C34D0E"
		  "A84EAF3716022100F7CB1C942D657C41D436C7A1B6E29F65F3E900DBB9AFF406"
		  "4DC4AB2F843ACDA8" },
		{ Signature_ALG_ECDSA_SHA_384,
		  "304402200EAFEA039B20E9B42309FB1D89E213057CBF973DC0CFC8F129EDDDC8"
		  "00EF771902204861F0491E6998B9455193E34E7B0D284DDD7149A74B95B9261F"
		  "13ABDE940954" },
		{ Signature_ALG_ECDSA_SHA_512,
		  "30450221008496A60B5E9B47C825488827E0495B0E3FA109EC4568FD3F8D1097"
		  "678EB97F0002202362AB1ADBE2B8ADF9CB9EDAB740EA6049C028114F2460F965"
		  "54F61FAE3302FE" },
	};

	make_keys(&p256, SAMPLE_S);
	for (size_t i = 0; i < ARRAY_SIZE(vectors); i++) {
		DO(NEW_SIGNATURE, SUBJECT, vectors[i].algorithm);
		DO(SIGNATURE_INIT, SUBJECT, PUBLIC, Signature_MODE_VERIFY);
		probe_restart();
		EXPECT(72, SIGNATURE_LENGTH, SUBJECT);
		EXPECT(true, SIGNATURE_VERIFY, SUBJECT, IN, 6, EXTRA,
		       probe_write(EXTRA, vectors[i].signature));
		check_round_trip();
	}
}

static void plain_format_works_with_a_compressed_key_and_a_given_hash(void **state)
{
	int len = probe_write(EXTRA, SAMPLE_PLAIN_SIGNATURE);
	int hash = EXTRA + len;

	probe_write(hash, SAMPLE_SHA256);
	make_keys(&p256, SAMPLE_S);
	set(SET_W, PUBLIC, "03" SAMPLE_X);
	DO(NEW_SIGNATURE_OF_PARTS, SUBJECT, MessageDigest_ALG_SHA_256,
	   Signature_SIG_CIPHER_ECDSA_PLAIN, Cipher_PAD_NULL);
	check_round_trip();
	EXPECT(64, SIGNATURE_LENGTH, SUBJECT);
	EXPECT(true, SIGNATURE_VERIFY, SUBJECT, IN, 6, EXTRA, len);
	EXPECT(true, SIGNATURE_VERIFY_HASH, SUBJECT, hash, 32, EXTRA, len);
	EXPECT(false, SIGNATURE_VERIFY, SUBJECT, IN, 6, IN + 100, len);

	DO(NEW_SIGNATURE_OF_PARTS, OTHER, MessageDigest_ALG_NULL, Signature_SIG_CIPHER_ECDSA_PLAIN,
	   Cipher_PAD_NULL);
	DO(SIGNATURE_INIT, OTHER, PRIVATE, Signature_MODE_SIGN);
	EXPECT(64, SIGNATURE_SIGN, OTHER, hash, 32, OUT);
	EXPECT(true, SIGNATURE_VERIFY, SUBJECT, IN, 6, OUT, 64);
}

static int agree(int algorithm, const char *point)
{
	DO(NEW_AGREEMENT, SUBJECT, algorithm);
	DO(AGREEMENT_INIT, SUBJECT, PRIVATE);
	return CALL(AGREEMENT_SECRET, SUBJECT, OUT, probe_write(OUT, point), OUT);
}

#define assert_secret(algorithm, point, secret) \
	assert_hex(probe_read(OUT, agree(algorithm, point)), secret)

/* RFC 5903 section 8.1, with the SHA-1 of its secret from Python's hashlib. */
static void each_agreement_gives_its_form_of_the_secret(void **state)
{
	static const char other[] =
		"04D12DFB5289C8D4F81208B70270398C342296970A0BCCB74C736FC7554494BF63"
		"56FBF3CA366CC23E8157854C13C58D6AAC23F046ADA30F8353E74F33039872AB";
	static const char x[] = "D6840F6B42F6EDAFD13116E0E12565202FEF8E9ECE7DCE03812464D04B9442DE";
	static const char point[] =
		"04D6840F6B42F6EDAFD13116E0E12565202FEF8E9ECE7DCE03812464D04B9442DE"
		"522BDE0AF0D8585B8DEF9C183B5AE38F50235206A8674ECB5D98EDB20EB153A2";
	static const char hashed[] = "F18D89BE1F0206D14F29F942842BE1C516670180";

	make_keys(&p256, "C88F01F510D9AC3F70A292DAA2316DE544E9AAB8AFE84049C62A9C57862D1433");
	assert_secret(KeyAgreement_ALG_EC_SVDP_DH, other, hashed);
	assert_secret(KeyAgreement_ALG_EC_SVDP_DH_PLAIN, other, x);
	assert_secret(KeyAgreement_ALG_EC_SVDP_DH_PLAIN_XY, other, point);

	DO(NEW_AGREEMENT, SUBJECT, KeyAgreement_ALG_EC_SVDP_DHC);
	EXPECT(UNINITIALIZED_KEY, AGREEMENT_INIT, SUBJECT, PRIVATE);
	EXPECT(INVALID_INIT, AGREEMENT_SECRET, SUBJECT, IN, 65, OUT);
	DO(SET_K, PRIVATE, p256.k);
	assert_secret(KeyAgreement_ALG_EC_SVDP_DHC, other, hashed);
	assert_secret(KeyAgreement_ALG_EC_SVDP_DHC_PLAIN, other, x);

	assert_int_equal(agree(KeyAgreement_ALG_EC_SVDP_DH, "04" SAMPLE_X SAMPLE_X), ILLEGAL_VALUE);
	assert_int_equal(agree(KeyAgreement_ALG_EC_SVDP_DH, SAMPLE_X SAMPLE_Y), ILLEGAL_VALUE);
	assert_int_equal(agree(KeyAgreement_ALG_EC_SVDP_DH, "00"), ILLEGAL_VALUE);
}

/*
 * RFC 7748 section 6.1, with x = u + 486662 / 3 and Alice's key reduced by the order. "Shifted" is
 * Bob's point plus the point of order 2.
 */
static void cofactor_removes_a_small_subgroup_on_an_unnamed_curve(void **state)
{
	static const char bob[] =
		"0479D63319BF29A757F812230672EE2DE9E1E08F976D0C067E5F6C28262888C32F"
		"029973F8FD61DD2D3F670B1A2B55E9D5712D1FC2070FC7014AF56BE3BB016D90";
	static const char shifted[] =
		"04022E583E6747E04CA62E3246090BD768E241F15306AE52962651CDA6B7E38C6E"
		"38091D69F8340933466CA53A836871878879A16E25031A2BB0BE63A64806C454";
	static const char of_order_2[] =
		"042AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAD2451"
		"0000000000000000000000000000000000000000000000000000000000000000";
	static const char secret[] =
		"6CC1C0C8E7469B20DE497BF273CC298ACFB9E02B9EE6391D8BD8794F064A819B";

	make_keys(&wei25519, "0A2CB91DA5FB77B12A99C0EB872F4CDEC82CD719A0F369366D36C5D4DCAA0FE2");
	DO(SET_K, PRIVATE, wei25519.k);
	assert_secret(KeyAgreement_ALG_EC_SVDP_DH_PLAIN, bob, secret);
	assert_secret(KeyAgreement_ALG_EC_SVDP_DHC_PLAIN, bob, secret);
	assert_secret(KeyAgreement_ALG_EC_SVDP_DHC_PLAIN, shifted, secret);
	assert_int_equal(agree(KeyAgreement_ALG_EC_SVDP_DHC_PLAIN, of_order_2), ILLEGAL_VALUE);
}

static void wrong_parameter_is_refused_at_init(void **state)
{
	static const struct {
		enum method setter;
		const char *value;
	} cases[] = {
		{ SET_S, "00" },
		{ SET_S, "FFFFFFFF00000000FFFFFFFFFFFFFFFFBCE6FAADA7179E84F3B9CAC2FC632551" },
		{ SET_FIELD, "FFFFFFFF00000001000000000000000000000000FFFFFFFFFFFFFFFFFFFFFFFE" },
		{ SET_FIELD, "FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF" },
		{ SET_FIELD, "0000000000000000000000000000000000000000000000000000000000000000" },
		{ SET_A, "00" },
		{ SET_G, "04" SAMPLE_X SAMPLE_X },
		{ SET_R, "00" },
		{ SET_R, "03" },
		{ SET_R, "FFFFFFFF00000000FFFFFFFFFFFFFFFFBCE6FAADA7179E84F3B9CAC2FC632552" },
		{ SET_R, "FFFFFFFF00000001000000000000000000000000FFFFFFFFFFFFFFFFFFFFFFFF" },
	};

	DO(NEW_SIGNATURE, SUBJECT, Signature_ALG_ECDSA_SHA_256);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		make_keys(&p256, "02");
		DO(SIGNATURE_INIT, SUBJECT, PRIVATE, Signature_MODE_SIGN);
		set(cases[i].setter, PRIVATE, cases[i].value);
		EXPECT(ILLEGAL_VALUE, SIGNATURE_SIGN, SUBJECT, IN, 6, OUT);
		EXPECT(ILLEGAL_VALUE, SIGNATURE_INIT, SUBJECT, PRIVATE, Signature_MODE_SIGN);
	}

	set(SET_W, PUBLIC, "04" SAMPLE_X SAMPLE_X);
	EXPECT(ILLEGAL_VALUE, SIGNATURE_INIT, SUBJECT, PUBLIC, Signature_MODE_VERIFY);
}

static void setters_check_what_they_can_alone(void **state)
{
	make_keys(&p256, SAMPLE_S);
	assert_int_equal(probe_set(SET_W, PUBLIC, SAMPLE_X SAMPLE_Y), ILLEGAL_VALUE);
	assert_int_equal(probe_set(SET_G, PUBLIC, "04" SAMPLE_X), ILLEGAL_VALUE);
	assert_int_equal(probe_set(SET_FIELD, PUBLIC, "FB"), ILLEGAL_VALUE);
	assert_int_equal(probe_set(SET_A, PUBLIC, "01" SAMPLE_X), ILLEGAL_VALUE);
	assert_int_equal(probe_set(SET_S, PRIVATE, ""), ILLEGAL_VALUE);
	EXPECT(NO_SUCH_ALGORITHM, SET_FIELD_F2M, PUBLIC, 1);
	EXPECT(UNINITIALIZED_KEY, GET_K, PUBLIC);
	EXPECT_OUTPUT(SAMPLE_S, GET_S, PRIVATE, OUT);
	check_domain(PUBLIC, &p256);

	DO(CLEAR_KEY, PUBLIC);
	EXPECT(UNINITIALIZED_KEY, GET_A, PUBLIC, OUT);
}

static void make_pair(int bits)
{
	DO(NEW_PAIR, PAIR, KeyPair_ALG_EC_FP, bits);
	DO(PUBLIC_OF, PUBLIC, PAIR);
	DO(PRIVATE_OF, PRIVATE, PAIR);
	probe_write(IN, SAMPLE);
}

static void pair_is_generated_on_the_default_curve_of_each_size(void **state)
{
	static const int sizes[] = { 112, 128, 160, 192, 224, 320, 384, 512, 521, 256 };

	DO(NEW_SIGNATURE, SUBJECT, Signature_ALG_ECDSA_SHA_512);
	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		make_pair(sizes[i]);
		DO(GEN_KEY_PAIR, PAIR);
		EXPECT(1 + 2 * DIV_ROUND_UP(sizes[i], 8), GET_W, PUBLIC, OUT);
		check_round_trip();
	}

	check_domain(PUBLIC, &p256);
	check_domain(PRIVATE, &p256);
	EXPECT(p256.k, GET_K, PRIVATE);
	EXPECT(NO_SUCH_ALGORITHM, NEW_PAIR, PAIR, KeyPair_ALG_EC_FP, 255);
}

static void pair_is_generated_on_the_curve_of_its_public_key(void **state)
{
	make_pair(256);
	set_domain(PUBLIC, &wei25519);
	DO(GEN_KEY_PAIR, PAIR);
	check_domain(PRIVATE, &wei25519);
	DO(NEW_SIGNATURE, SUBJECT, Signature_ALG_ECDSA_SHA_256);
	check_round_trip();

	set(SET_B, PUBLIC, "01");
	EXPECT(ILLEGAL_VALUE, GEN_KEY_PAIR, PAIR);
	check_domain(PRIVATE, &wei25519);
}

static void shared_domain_outlasts_its_keys_and_a_restart(void **state)
{
	DO(BUILD_KEY_IN_MEMORY, DOMAIN, KeyBuilder_ALG_TYPE_EC_FP_PARAMETERS,
	   JCSystem_MEMORY_TYPE_PERSISTENT, 256);
	DO(BUILD_KEY_SHARING, PRIVATE, KeyBuilder_ALG_TYPE_EC_FP_PRIVATE,
	   JCSystem_MEMORY_TYPE_TRANSIENT_RESET, DOMAIN);
	EXPECT(ILLEGAL_VALUE, BUILD_KEY_SHARING, PUBLIC, KeyBuilder_ALG_TYPE_EC_FP_PUBLIC, 0,
	       PRIVATE);
	set(SET_S, PRIVATE, SAMPLE_S);
	EXPECT(false, IS_INITIALIZED, PRIVATE);
	set_domain(DOMAIN, &p256);
	EXPECT(true, IS_INITIALIZED, PRIVATE);

	probe_restart();
	EXPECT(false, IS_INITIALIZED, PRIVATE);
	DO(CLEAR_KEY, PRIVATE);
	check_domain(PRIVATE, &p256);
}

static void domain_is_copied_only_whole_and_valid(void **state)
{
	make_keys(&p256, SAMPLE_S);
	DO(SET_K, PUBLIC, p256.k);
	DO(BUILD_KEY, KEY, KeyBuilder_TYPE_EC_FP_PUBLIC, 256);
	DO(BUILD_KEY, OTHER_KEY, KeyBuilder_TYPE_EC_FP_PUBLIC, 384);
	EXPECT(ILLEGAL_VALUE, COPY_DOMAIN, KEY, NOTHING);
	EXPECT(ILLEGAL_VALUE, COPY_DOMAIN, OTHER_KEY, PUBLIC);
	EXPECT(UNINITIALIZED_KEY, COPY_DOMAIN, PUBLIC, KEY);

	DO(COPY_DOMAIN, KEY, PUBLIC);
	set(SET_B, PUBLIC, "01");
	EXPECT(ILLEGAL_VALUE, COPY_DOMAIN, KEY, PUBLIC);
	check_domain(KEY, &p256);
	EXPECT(p256.k, GET_K, KEY);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		PROBE_TEST(each_hash_signs_and_verifies),
		PROBE_TEST(plain_format_works_with_a_compressed_key_and_a_given_hash),
		PROBE_TEST(each_agreement_gives_its_form_of_the_secret),
		PROBE_TEST(cofactor_removes_a_small_subgroup_on_an_unnamed_curve),
		PROBE_TEST(wrong_parameter_is_refused_at_init),
		PROBE_TEST(setters_check_what_they_can_alone),
		PROBE_TEST(pair_is_generated_on_the_default_curve_of_each_size),
		PROBE_TEST(pair_is_generated_on_the_curve_of_its_public_key),
		PROBE_TEST(shared_domain_outlasts_its_keys_and_a_restart),
		PROBE_TEST(domain_is_copied_only_whole_and_valid),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
