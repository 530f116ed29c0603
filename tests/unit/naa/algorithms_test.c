// SPDX-License-Identifier: MIT
/* f1 to f5* and the SUCI schemes on the standards' own test data. */
#include <openssl/evp.h>

#include "runtime/naa/aka.h"
#include "runtime/naa/ecies.h"
#include "tests/support/test.h"

struct test_set {
	uint8_t iterations;
	const char *k, *rand, *sqn, *amf, *op, *opc;
	const char *f1, *f1_star, *f2, *f3, *f4, *f5, *f5_star;
};

/* TS 35.207, test sets 1 to 6 */
static const struct test_set milenage_sets[] = {
	{
		.k = "465b5ce8b199b49faa5f0a2ee238a6bc",
		.rand = "23553cbe9637a89d218ae64dae47bf35",
		.sqn = "ff9bb4d0b607",
		.amf = "b9b9",
		.op = "cdc202d5123e20f62b6d676ac72cb318",
		.opc = "cd63cb71954a9f4e48a5994e37a02baf",
		.f1 = "4a9ffac354dfafb3",
		.f1_star = "01cfaf9ec4e871e9",
		.f2 = "a54211d5e3ba50bf",
		.f3 = "b40ba9a3c58b2a05bbf0d987b21bf8cb",
		.f4 = "f769bcd751044604127672711c6d3441",
		.f5 = "aa689c648370",
		.f5_star = "451e8beca43b",
	},
	{
		.k = "0396eb317b6d1c36f19c1c84cd6ffd16",
		.rand = "c00d603103dcee52c4478119494202e8",
		.sqn = "fd8eef40df7d",
		.amf = "af17",
		.op = "ff53bade17df5d4e793073ce9d7579fa",
		.opc = "53c15671c60a4b731c55b4a441c0bde2",
		.f1 = "5df5b31807e258b0",
		.f1_star = "a8c016e51ef4a343",
		.f2 = "d3a628ed988620f0",
		.f3 = "58c433ff7a7082acd424220f2b67c556",
		.f4 = "21a8c1f929702adb3e738488b9f5c5da",
		.f5 = "c47783995f72",
		.f5_star = "30f1197061c1",
	},
	{
		.k = "fec86ba6eb707ed08905757b1bb44b8f",
		.rand = "9f7c8d021accf4db213ccff0c7f71a6a",
		.sqn = "9d0277595ffc",
		.amf = "725c",
		.op = "dbc59adcb6f9a0ef735477b7fadf8374",
		.opc = "1006020f0a478bf6b699f15c062e42b3",
		.f1 = "9cabc3e99baf7281",
		.f1_star = "95814ba2b3044324",
		.f2 = "8011c48c0c214ed2",
		.f3 = "5dbdbb2954e8f3cde665b046179a5098",
		.f4 = "59a92d3b476a0443487055cf88b2307b",
		.f5 = "33484dc2136b",
		.f5_star = "deacdd848cc6",
	},
	{
		.k = "9e5944aea94b81165c82fbf9f32db751",
		.rand = "ce83dbc54ac0274a157c17f80d017bd6",
		.sqn = "0b604a81eca8",
		.amf = "9e09",
		.op = "223014c5806694c007ca1eeef57f004f",
		.opc = "a64a507ae1a2a98bb88eb4210135dc87",
		.f1 = "74a58220cba84c49",
		.f1_star = "ac2cc74a96871837",
		.f2 = "f365cd683cd92e96",
		.f3 = "e203edb3971574f5a94b0d61b816345d",
		.f4 = "0c4524adeac041c4dd830d20854fc46b",
		.f5 = "f0b9c08ad02e",
		.f5_star = "6085a86c6f63",
	},
	{
		.k = "4ab1deb05ca6ceb051fc98e77d026a84",
		.rand = "74b0cd6031a1c8339b2b6ce2b8c4a186",
		.sqn = "e880a1b580b6",
		.amf = "9f07",
		.op = "2d16c5cd1fdf6b22383584e3bef2a8d8",
		.opc = "dcf07cbd51855290b92a07a9891e523e",
		.f1 = "49e785dd12626ef2",
		.f1_star = "9e85790336bb3fa2",
		.f2 = "5860fc1bce351e7e",
		.f3 = "7657766b373d1c2138f307e3de9242f9",
		.f4 = "1c42e960d89b8fa99f2744e0708ccb53",
		.f5 = "31e11a609118",
		.f5_star = "fe2555e54aa9",
	},
	{
		.k = "6c38a116ac280c454f59332ee35c8c4f",
		.rand = "ee6466bc96202c5a557abbeff8babf63",
		.sqn = "414b98222181",
		.amf = "4464",
		.op = "1ba00a1a7c6700ac8c3ff3e96ad08725",
		.opc = "3803ef5363b947c6aaa225e58fae3934",
		.f1 = "078adfb488241a57",
		.f1_star = "80246b8d0186bcf1",
		.f2 = "16c8233f05a0ac28",
		.f3 = "3f8c7587fe8e4b233af676aede30ba3b",
		.f4 = "a7466cc1e6b2a1337d49d3b66e95d7b4",
		.f5 = "45b0f69ab06c",
		.f5_star = "1f53cd2b1113",
	},
};

/* TS 35.232 clauses 6 and 7, test sets 1 to 6 */
static const struct test_set tuak_sets[] = {
	{
		.iterations = 1,
		.k = "abababababababababababababababab",
		.rand = "42424242424242424242424242424242",
		.sqn = "111111111111",
		.amf = "ffff",
		.op = "5555555555555555555555555555555555555555555555555555555555555555",
		.opc = "bd04d9530e87513c5d837ac2ad954623a8e2330c115305a73eb45d1f40cccbff",
		.f1 = "f9a54e6aeaa8618d",
		.f1_star = "e94b4dc6c7297df3",
		.f2 = "657acd64",
		.f3 = "d71a1e5c6caffe986a26f783e5c78be1",
		.f4 = "be849fa2564f869aecee6f62d4337e72",
		.f5 = "719f1e9b9054",
		.f5_star = "e7af6b3d0e38",
	},
	{
		.iterations = 1,
		.k = "fffefdfcfbfaf9f8f7f6f5f4f3f2f1f0efeeedecebeae9e8e7e6e5e4e3e2e1e0",
		.rand = "0123456789abcdef0123456789abcdef",
		.sqn = "0123456789ab",
		.amf = "abcd",
		.op = "808182838485868788898a8b8c8d8e8f909192939495969798999a9b9c9d9e9f",
		.opc = "305425427e18c503c8a4b294ea72c95d0c36c6c6b29d0c65de5974d5977f8524",
		.f1 = "c0b8c2d4148ec7aa5f1d78a97e4d1d58",
		.f1_star = "ef81af7290f7842c6ceafa537fa0745b",
		.f2 = "e9d749dc4eea0035",
		.f3 = "a4cb6f6529ab17f8337f27baa8234d47",
		.f4 = "2274155ccf4199d5e2abcbf621907f90",
		.f5 = "480a9345cc1e",
		.f5_star = "f84eb338848c",
	},
	{
		.iterations = 1,
		.k = "fffefdfcfbfaf9f8f7f6f5f4f3f2f1f0efeeedecebeae9e8e7e6e5e4e3e2e1e0",
		.rand = "0123456789abcdef0123456789abcdef",
		.sqn = "0123456789ab",
		.amf = "abcd",
		.op = "808182838485868788898a8b8c8d8e8f909192939495969798999a9b9c9d9e9f",
		.opc = "305425427e18c503c8a4b294ea72c95d0c36c6c6b29d0c65de5974d5977f8524",
		.f1 = "d97b75a1776065271b1e212bc3b1bf173f438b21e6c64a55a96c372e085e5cc5",
		.f1_star = "427bbf07c6e3a86c54f8c5216499f3909a6fd4a164c9fe235b1550258111b821",
		.f2 = "07021c73e7635c7d",
		.f3 = "4d59ac796834eb85d11fa148a5058c3c",
		.f4 = "126d47500136fdc5ddfd14f19ebf16749ce4b6435323fbb5715a3a796a6082bd",
		.f5 = "1d6622c4e59a",
		.f5_star = "f84eb338848c",
	},
	{
		.iterations = 1,
		.k = "b8da837a50652d6ac7c97da14f6acc61",
		.rand = "6887e55425a966bd86c9661a5fa72be8",
		.sqn = "0dea2ee2c5af",
		.amf = "df1e",
		.op = "0952be13556c32ebc58195d9dd930493e12a9003669988ffde5fa1f0fe35cc01",
		.opc = "2bc16eb657a68e1f446f08f57c0efb1d493527a2e652ce281eb6ca0e4487760a",
		.f1 = "749214087958dd8f58bfcdf869d8ae3f",
		.f1_star = "619e865afe80e382aee13063f9dfb56d",
		.f2 = "4041ce438e3e38e8aa96562eed83ac43",
		.f3 = "3e3bc01bea0cd914c4c2c83ce2d92757",
		.f4 = "666a8e6f577b1aa77b7fd53cebb8a3d6",
		.f5 = "1f880d005119",
		.f5_star = "45e617d77fe5",
	},
	{
		.iterations = 1,
		.k = "1574ca56881d05c189c82880f789c9cd4244955f4426aa2b69c29f15770e5aa5",
		.rand = "c570aac68cde651fb1e3088322498bef",
		.sqn = "c89bb71f3a41",
		.amf = "297d",
		.op = "e59f6eb10ea406813f4991b0b9e02f181edf4c7e17b480f66d34da35ee88c95e",
		.opc = "3c6052e41532a28a47aa3cbb89f223e8f3aaa976aecd48bc3e7d6165a55eff62",
		.f1 = "d7340dad02b4cb01",
		.f1_star = "c6021e2e66accb15",
		.f2 = "84d89b41db1867ffd4c7ba1d82163f4d526a20fbae5418fbb526940b1eeb905c",
		.f3 = "d419676afe5ab58c1d8bee0d43523a4d2f52ef0b31a4676a0c334427a988fe65",
		.f4 = "205533e505661b61d05cc0eac87818f4",
		.f5 = "d7b3d2d4980a",
		.f5_star = "ca9655264986",
	},
	{
		.iterations = 2,
		.k = "1574ca56881d05c189c82880f789c9cd4244955f4426aa2b69c29f15770e5aa5",
		.rand = "c570aac68cde651fb1e3088322498bef",
		.sqn = "c89bb71f3a41",
		.amf = "297d",
		.op = "e59f6eb10ea406813f4991b0b9e02f181edf4c7e17b480f66d34da35ee88c95e",
		.opc = "b04a66f26c62fcd6c82de22a179ab65506ecf47f56245cd149966cfa9cec7a51",
		.f1 = "90d2289ed1ca1c3dbc2247bb480d431ac71d2e4a7677f6e997cfddb0cbad88b7",
		.f1_star = "427355dbac30e825063aba61b556e87583abac638e3ab01c4c884ad9d458dc2f",
		.f2 = "d67e6e64590d22eecba7324afa4af4460c93f01b24506d6e12047d789a94c867",
		.f3 = "ede57edfc57cdffe1aae75066a1b7479bbc3837438e88d37a801cccc9f972b89",
		.f4 = "48ed9299126e5057402fe01f9201cf25249f9c5c0ed2afcf084755daff1d3999",
		.f5 = "6aae8d18c448",
		.f5_star = "8c5f33b61f4e",
	},
};

static void make_settings(struct naa_settings *settings, enum naa_algorithm algorithm,
			  const struct test_set *set)
{
	struct error err;

	naa_settings_init(settings, NAA_USIM, algorithm);
	settings->k_len = hex(set->k).len;
	memcpy(settings->k, hex(set->k).data, settings->k_len);
	settings->mac_len = hex(set->f1).len;
	settings->res_len = hex(set->f2).len;
	settings->ck_len = hex(set->f3).len;
	settings->ik_len = hex(set->f4).len;
	settings->keccak_iterations = set->iterations;
	assert_int_equal(naa_derive_opc(settings, hex(set->op), &err), 0);
}

static void check_set(enum naa_algorithm which, const struct test_set *set)
{
	const struct aka_algorithm *algorithm;
	struct naa_settings settings;
	EVP_CIPHER_CTX *aes = NULL;
	struct aka aka = { .settings = &settings, .rand = hex(set->rand).data, .aes = &aes };
	const uint8_t *sqn = hex(set->sqn).data;
	const uint8_t *amf = hex(set->amf).data;
	uint8_t result[MAC_MAX];

	make_settings(&settings, which, set);
	algorithm = aka_algorithm_of(&settings);
	assert_hex(bytes_of(settings.opc, algorithm->op_size), set->opc);

	assert_true(algorithm->f2345(&aka));
	assert_hex(bytes_of(aka.res, settings.res_len), set->f2);
	assert_hex(bytes_of(aka.ck, settings.ck_len), set->f3);
	assert_hex(bytes_of(aka.ik, settings.ik_len), set->f4);
	assert_hex(bytes_of(aka.ak, AK_SIZE), set->f5);

	assert_true(algorithm->f1(&aka, AKA_AUTHENTICATION, sqn, amf, result));
	assert_hex(bytes_of(result, settings.mac_len), set->f1);
	assert_true(algorithm->f1(&aka, AKA_RESYNCHRONIZATION, sqn, amf, result));
	assert_hex(bytes_of(result, settings.mac_len), set->f1_star);
	assert_true(algorithm->f5_star(&aka, result));
	assert_hex(bytes_of(result, AK_SIZE), set->f5_star);
	EVP_CIPHER_CTX_free(aes);
}

static void milenage_gives_the_published_results(void **state)
{
	for (size_t i = 0; i < ARRAY_SIZE(milenage_sets); i++)
		check_set(NAA_MILENAGE, &milenage_sets[i]);
}

static void tuak_gives_the_published_results(void **state)
{
	for (size_t i = 0; i < ARRAY_SIZE(tuak_sets); i++)
		check_set(NAA_TUAK, &tuak_sets[i]);
}

static void check_concealment(enum protection_scheme scheme, EVP_PKEY *ephemeral,
			      const char *home_key, const char *expected)
{
	uint8_t output[64];
	struct writer out = WRITER_OF_ARRAY(output);

	assert_true(ecies_conceal(scheme, ephemeral, hex(home_key), hex("00012080f6"), &out));
	assert_hex(writer_bytes(&out), expected);
	EVP_PKEY_free(ephemeral);
}

/* TS 33.501 annex C.4.3 */
static void profile_a_gives_the_published_output(void **state)
{
	struct bytes key = hex("c80949f13ebe61af4ebdbd293ea4f942696b9e815d7e8f0096bbf6ed7de62256");

	check_concealment(SCHEME_PROFILE_A,
			  EVP_PKEY_new_raw_private_key(EVP_PKEY_X25519, NULL, key.data, key.len),
			  "5a8d38864820197c3394b92613b20b91633cbd897119273bf8e4a6f4eec0a650",
			  "b2e92f836055a255837debf850b528997ce0201cb82adfe4be1f587d07d8457d"
			  "cb02352410 cddd9e730ef3fa87");
}

/* TS 33.501 annex C.4.4. The private key is wrapped as RFC 5915 says. */
static void profile_b_gives_the_published_output(void **state)
{
	struct bytes key = hex("3031 020101 0420"
			       "99798858A1DC6A2C68637149A4B1DBFD1FDFF5ADDD62A2142F06699ED7602529"
			       "A00A 0608 2A8648CE3D030107");

	check_concealment(SCHEME_PROFILE_B, d2i_PrivateKey(EVP_PKEY_EC, NULL, &key.data, key.len),
			  "0272DA71976234CE833A6907425867B82E074D44EF907DFB4B3E21C1C2256EBCD1",
			  "039AAB8376597021E855679A9778EA0B67396E68C66DF32C0F41E9ACCA2DA9B9D1"
			  "46A33FC271 6AC7DAE96AA30A4D");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(milenage_gives_the_published_results),
		cmocka_unit_test(tuak_gives_the_published_results),
		cmocka_unit_test(profile_a_gives_the_published_output),
		cmocka_unit_test(profile_b_gives_the_published_output),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
