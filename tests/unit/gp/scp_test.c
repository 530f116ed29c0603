// SPDX-License-Identifier: MIT
/*
 * Both ends of the secure channels against the exchanges with physical cards that pySim's tests
 * record. The SCP02 commands at level 03 are pySim's output for the same session. pySim has no
 * R-MAC for SCP02: those values follow clause E.4.5, computed with PyCryptodome.
 */
#include "lib/gp/scp.h"
#include "tests/support/test.h"

#define SCP02_HOST_CHALLENGE "40A62C37FA6304F8"
#define SCP02_RESPONSE	     "00000000000000000000 7002 0001 6B4524ABEE7C F32EA3838BC148F3"

#define GET_STATUS_TAGGED "80F220020A4F0212345C054F9F70C5"
#define GET_STATUS_OF_ISD "80F28002024F00"
#define SCP03_COMMANDS	  5

static const char *const scp03_plain[SCP03_COMMANDS] = {
	"80E2910006BF3E035C015A", "80F2200200", "80CA006600", GET_STATUS_TAGGED, GET_STATUS_OF_ISD,
};

/* The response to the first of them. */
#define EID "BF3E125A1089882119900000000000000000000005"

static const struct scp03_vector {
	size_t key_len;
	const char *host_challenge;
	const char *response;
	const char *external_authenticate;
	const char *secured_eid;
	const char *commands[SCP03_COMMANDS];
} scp03_vectors[] = {
	{ 16,
	  "B13E5F938FC108C4",
	  "000000000000000000003003703EB51047495B249F66C484C1D2EF1948000002",
	  "84821100107D5F5826A993EBC89EEA24957FA0B3CE",
	  "BF3E125A1089882119900000000000000000000005971BE68992DBBDFA",
	  { "84E291000EBF3E035C015A558D036518A28297", "84F220020863A63F8959827FB2",
	    "84CA006608A0C6A4A74166F7CE", "84F22002124F0212345C054F9F70C52249B50272656536",
	    "84F280020A4F00E91443F6DCE6B8ED" } },
	{ 16,
	  "8E1552D0513C60F3",
	  "0000000000000000000030037030760CD2C47C1DD395065FE5EAD8A9D7000001",
	  "8482030010FD4721A14D9B07003C451D2F8AE6BB21",
	  "BF3E125A1089882119900000000000000000000005",
	  { "84E2910018CA9C00F6713D79BC8BAA642BDFF51C3F6A4082D3BD9AD26C",
	    "84F2200208C9811B11F1264CF1", "84CA006608E10AB60B30547988",
	    "84F22002184E2908BDB48B2315A55482E9E936CA122D6ECFAE7D17416E",
	    "84F28002180DD10A6B6193E5340B9E77D32D5A179CD710AC2773AEFB28" } },
	{ 16,
	  "FDF38259A1E0DE44",
	  "000000000000000000003003703B1ACA81E821F219081CDC01C26B372D000003",
	  "84823300108C36F96BCC00724A4E13AD591D7DA3F0",
	  "F3BA2B1013AA6224F5E1C138D71805C569E5439B47576260B75FC021B25097CB2E68F8A0144975B9",
	  { "84E2910018267A85DFE4A98FCA6FB0527E0DFECCE4914E40401433C87F",
	    "84F2200208AC6A59024BED84CC", "84CA006608409912AD8FB7AED0",
	    "84F22002185F3DAFC3AC14C381536A488BF44E06D056DF9D74DBD21E5A",
	    "84F280021865165105BE3373347D0424D4400AF2AC393F569EC779389E" } },
	{ 24,
	  "7396430B768B085B",
	  "000000000000000000003103708CFC23522FFDBF1E5DF5542CAC8FD866000003",
	  "84821100102145ED30B146F5DB252FB7E624CEC244",
	  "BF3E125A1089882119900000000000000000000005162FBD33E04940A9",
	  { "84E291000EBF3E035C015AFF42CF801D143944", "84F22002084584E4F6784811EE",
	    "84CA006608937776EBE190FA30", "84F22002124F0212345C054F9F70C59A52BDDF3040368C",
	    "84F280020A4F009804B11411F7393D" } },
	{ 24,
	  "69C65DA8202BF19F",
	  "00000000000000000000310370B570A67BE38446717729D6DD3D2EC5B1000001",
	  "848203001065DF4F1A356A887905466516D9E5B7C1",
	  "BF3E125A1089882119900000000000000000000005",
	  { "84E2910018D2C6FB477C5D4AFE4FD4D21F17EFF10D3578EC1774A12A2D",
	    "84F2200208964E188F0B1BB697", "84CA006608F0820035A41D3E18",
	    "84F220021806B076ED452CD1FA84F77F5C08A146AA77A9286757DEA791",
	    "84F2800218D06527E39222DCE091FABDB8E9B898417A67A6852D3577DB" } },
	{ 24,
	  "9B3F2EEF0E8C9374",
	  "00000000000000000000310370F6BB305A15BAE1A68F79FB08212FBED7000002",
	  "84823300109100BC22D58B45B86A26365CE39FF3CF",
	  "C05176C1B6F72AAE50C32CBEE63B0E95998928FD4DFB2BE9F27FFDE8C8476F5909B4805CC4039599",
	  { "84E29100188F7F946C84F70D17994BC6E8791251BB1BB1BF02CF8DE589",
	    "84F2200208D5D97754B6B3D2BA", "84CA006608516C82B8E30ADBEB",
	    "84F2200218CC247F4761E6944277A4E0D6E32E44025B1E31537E2FC668",
	    "84F2800218BA22B63D509BEF5D093B43E5EAED03ED23144AB2D9CB51DE" } },
	{ 32,
	  "11666D57866C6F54",
	  "0000000000000000000032037053EA8847EFA7674E41498A4D66CF0DEE000003",
	  "84821100102F2AD190EFF2FAFC4908996D1CEBD310",
	  "BF3E125A10898821199000000000000000000000058012DD7F01F1C4C1",
	  { "84E291000EBF3E035C015AF4B680372542B59D", "84F2200208D618B7DA68D5FE52",
	    "84CA0066088F3E055DB23AD5E5", "84F22002124F0212345C054F9F70C5B6E15CC42404915E",
	    "84F280020A4F00AA124AA74AFE7F75" } },
	{ 32,
	  "C6066990FC426E1D",
	  "000000000000000000003203708682CD81BBD8919F2DE3F2664581F118000001",
	  "848203001077C493B632EDADAF865A1E64ACC07CE9",
	  "BF3E125A1089882119900000000000000000000005",
	  { "84E29100183DDAA60594963BEFAADA3525B492EDE23C2AB2C1CE3AFE44",
	    "84F2200208480DDC8E419DA38D", "84CA0066083E9D6A6C0B2D7320",
	    "84F22002183EBFEF2DA8B04AF2A85F491F299B76973DF76FF08A4031BE",
	    "84F2800218783FFF80990F5585B1055010EA95094A26E4A8F1EF4B18E1" } },
	{ 32,
	  "97B2055FE58599FD",
	  "00000000000000000000320370A8439A22CEDF045FA9F1903B2834F26E000002",
	  "8482330010508A0FD959D2E547C6B33154A6BE2057",
	  "EA90DBFA648A67C5EB6ABC57F8530B97D0CD5647C5E8732016B55203B078DD2ACE7F8BC5D1C1CD99",
	  { "84E29100187A5EF717EAF1E135AE92FE54429D0E465DECDA65F5FE5AEA",
	    "84F2200208BCC5C17275545D93", "84CA00660804806ABA9D543BB6",
	    "84F2200218717222491556EC81A45F49CE48BE33320024801A1C4CB0E0",
	    "84F2800218561F105BCCD3A1642904B251CCC1228BEB80A82370A86370" } },
};

static struct key_set scp02_keys(void)
{
	struct key_set set = { .version = 0x70, .counter = 1 };

	secret_key_set(&set.keys[0], CIPHER_DES, hex("100102030405060708090A0B0C0D0E0F"));
	secret_key_set(&set.keys[1], CIPHER_DES, hex("101102030405060708090A0B0C0D0E0F"));
	secret_key_set(&set.keys[2], CIPHER_DES, hex("102102030405060708090A0B0C0D0E0F"));
	return set;
}

/* Key n repeats the bytes n0 to nF. The version and the counter are in the response. */
static struct key_set scp03_keys(const struct scp03_vector *vector)
{
	struct bytes response = hex(vector->response);
	struct key_set set = {
		.version = response.data[SCP_DIVERSIFICATION_SIZE],
		.counter = response.data[response.len - 1],
	};

	for (size_t role = 0; role < KEY_ROLES; role++) {
		set.keys[role] = (struct secret_key){ .algorithm = CIPHER_AES,
						      .len = vector->key_len };
		for (size_t i = 0; i < vector->key_len; i++)
			set.keys[role].value[i] = role << 4 | i % 16;
	}
	return set;
}

static struct apdu apdu_of(const char *command)
{
	struct apdu apdu;

	assert_true(apdu_parse(&apdu, hex(command)));
	return apdu;
}

static void host_opens(struct scp_session *host, const struct key_set *keys, const char *challenge,
		       const char *response, const char *expected)
{
	uint8_t buffer[APDU_COMMAND_MAX];
	struct writer out = WRITER_OF_ARRAY(buffer);
	struct error err;

	assert_int_equal(scp_authenticate_card(host, keys, hex(challenge), hex(response),
					       apdu_of(expected).p1, &out, &err),
			 0);
	assert_hex(writer_bytes(&out), expected);
}

/* The card that was recorded chose its challenge at random, so ours takes the host's state. */
static void scp02_opens(struct scp_session *host, struct scp_session *card, const char *expected)
{
	const struct key_set keys = scp02_keys();
	const struct apdu apdu = apdu_of(expected);

	host_opens(host, &keys, SCP02_HOST_CHALLENGE, SCP02_RESPONSE, expected);
	*card = *host;
	card->level = 0;
	memset(card->chain, 0, sizeof(card->chain));
	assert_int_equal(scp_external_authenticate(card, &apdu), 0);
}

static void card_unwraps(struct scp_session *card, const char *secured, const char *plain)
{
	uint8_t command[APDU_COMMAND_MAX];
	uint8_t buffer[APDU_LC_MAX];
	struct writer out = WRITER_OF_ARRAY(command);
	struct apdu apdu = apdu_of(secured);

	assert_int_equal(scp_unwrap_command(card, &apdu, buffer), 0);
	apdu_write(&out, &apdu);
	assert_hex(writer_bytes(&out), plain);
}

static void command_passes(struct scp_session *host, struct scp_session *card, const char *plain,
			   const char *secured)
{
	uint8_t command[APDU_COMMAND_MAX];
	struct writer out = WRITER_OF_ARRAY(command);
	const struct apdu apdu = apdu_of(plain);

	assert_int_equal(scp_wrap_command(host, &apdu, &out), 0);
	assert_hex(writer_bytes(&out), secured);
	card_unwraps(card, secured, plain);
}

static void response_passes(struct scp_session *host, struct scp_session *card, const char *plain,
			    uint16_t sw, const char *secured)
{
	uint8_t buffer[APDU_LE_MAX];
	struct writer data = WRITER_OF_ARRAY(buffer);

	write_bytes(&data, hex(plain));
	assert_int_equal(scp_wrap_response(card, &data, sw), 0);
	assert_hex(writer_bytes(&data), secured);
	assert_int_equal(scp_unwrap_response(host, &data, sw), 0);
	assert_hex(writer_bytes(&data), plain);
}

static void scp02_chains_each_c_mac(void **state)
{
	struct scp_session host, card;

	scp02_opens(&host, &card, "8482010010 BA6961667737C5BC EBECE14C7D6A4376");
	command_passes(&host, &card, "80F2200200", "84F2200208 14DB34FA4341DCA8");
	command_passes(&host, &card, "80CA006600", "84CA006608 55ED7C5FF069512B");
	command_passes(&host, &card, GET_STATUS_TAGGED,
		       "84F2200212 4F0212345C054F9F70C5 8FC1B380C4228AF8");
	command_passes(&host, &card, GET_STATUS_OF_ISD, "84F280020A 4F00 3B95F09317DE6A4E");
}

static void scp02_ciphers_commands_and_keys(void **state)
{
	struct scp_session host, card;
	uint8_t key[16];

	scp02_opens(&host, &card, "8482030010 BA6961667737C5BC 657E3E6189F4D2FA");
	command_passes(&host, &card, GET_STATUS_TAGGED,
		       "84F2200218 2FF978ED68095D3B4480581A4736A184 E25D4E62EC6CA01B");
	command_passes(&host, &card, GET_STATUS_OF_ISD,
		       "84F2800210 49E07A819F369F3C DEA9E053B324072F");

	/* Hosts differ in whether they cipher a block of padding where there is no data. */
	card_unwraps(&card, "84CA006610 69046E8F508B6175 52CFADA9FA13B85D", "80CA006600");

	assert_int_equal(scp_cipher_sensitive(&card, CIPHER_DECRYPT,
					      hex("543DEF7807E8A210C3A1BC830B7363EC"), key),
			 0);
	assert_hex(BYTES_OF_ARRAY(key), "000102030405060708090A0B0C0D0E0F");
}

static void scp02_has_an_r_mac_even_for_errors(void **state)
{
	struct scp_session host, card;

	scp02_opens(&host, &card, "8482110010 BA6961667737C5BC 8EB089E7F2A9E772");
	command_passes(&host, &card, GET_STATUS_OF_ISD, "84F280020A 4F00 6D4D7727032604D8");
	response_passes(&host, &card, "E3034F0100", SW_OK, "E3034F0100 64B356E47C57ADE4");
	command_passes(&host, &card, "80F24002024F00", "84F240020A 4F00 07F75DC3909D1248");
	response_passes(&host, &card, "", SW_REFERENCED_DATA_NOT_FOUND, "F8C90E4A75DF249E");
}

/* Clause E.4.2.3; the value is pySim's MAC of the AID under the session key. */
static void the_scp02_card_challenge_is_a_mac_of_the_aid(void **state)
{
	const struct aid aid = AID_INIT(0xa0, 0x00, 0x00, 0x01, 0x51, 0x00, 0x00, 0x00);
	const struct key_set keys = scp02_keys();
	const struct scp_initiation initiation = { &keys, &aid, hex("00000000000000000000"),
						   hex(SCP02_HOST_CHALLENGE) };
	uint8_t buffer[APDU_LE_MAX];
	struct writer out = WRITER_OF_ARRAY(buffer);
	struct scp_session card;

	assert_int_equal(scp_initialize_update(&card, &initiation, &out), 0);
	assert_hex(writer_bytes(&out),
		   "00000000000000000000 7002 0001 6680CFDCC234 ................");
}

static void a_wrong_card_cryptogram_stops_the_host(void **state)
{
	const struct key_set keys = scp02_keys();
	uint8_t buffer[APDU_COMMAND_MAX];
	struct writer out = WRITER_OF_ARRAY(buffer);
	struct scp_session host;
	struct error err;

	assert_int_equal(scp_authenticate_card(&host, &keys, hex("40A62C37FA6304F9"),
					       hex(SCP02_RESPONSE), SCP_C_MAC, &out, &err),
			 -EACCES);
	assert_int_equal(out.len, 0);
}

static void scp03_opens(struct scp_session *host, struct scp_session *card,
			const struct scp03_vector *vector)
{
	/* The recorded card is an eUICC, and this is its ISD-R. */
	const struct aid aid = AID_INIT(0xa0, 0x00, 0x00, 0x05, 0x59, 0x10, 0x10, 0xff, 0xff, 0xff,
					0xff, 0x89, 0x00, 0x00, 0x01, 0x00);
	const struct key_set keys = scp03_keys(vector);
	const struct scp_initiation initiation = { &keys, &aid, hex("00000000000000000000"),
						   hex(vector->host_challenge) };
	const struct apdu apdu = apdu_of(vector->external_authenticate);
	uint8_t buffer[APDU_LE_MAX];
	struct writer out = WRITER_OF_ARRAY(buffer);

	assert_int_equal(scp_initialize_update(card, &initiation, &out), 0);
	assert_hex(writer_bytes(&out), vector->response);
	host_opens(host, &keys, vector->host_challenge, vector->response,
		   vector->external_authenticate);
	assert_int_equal(scp_external_authenticate(card, &apdu), 0);
}

static void scp03_agrees_for_each_key_length_and_level(void **state)
{
	for (size_t i = 0; i < ARRAY_SIZE(scp03_vectors); i++) {
		const struct scp03_vector *vector = &scp03_vectors[i];
		struct scp_session host, card;

		scp03_opens(&host, &card, vector);
		command_passes(&host, &card, scp03_plain[0], vector->commands[0]);
		response_passes(&host, &card, EID, SW_OK, vector->secured_eid);
		for (size_t j = 1; j < SCP03_COMMANDS; j++)
			command_passes(&host, &card, scp03_plain[j], vector->commands[j]);
	}
}

static void a_changed_response_is_noticed(void **state)
{
	const struct scp03_vector *vector = &scp03_vectors[0];
	uint8_t buffer[APDU_LE_MAX] = { 0 };
	struct writer data = WRITER_OF_ARRAY(buffer);
	struct scp_session host, card;

	scp03_opens(&host, &card, vector);
	command_passes(&host, &card, scp03_plain[0], vector->commands[0]);
	write_bytes(&data, hex(vector->secured_eid));
	buffer[5] ^= 1;
	assert_int_equal(scp_unwrap_response(&host, &data, SW_OK), -EACCES);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(scp02_chains_each_c_mac),
		cmocka_unit_test(scp02_ciphers_commands_and_keys),
		cmocka_unit_test(scp02_has_an_r_mac_even_for_errors),
		cmocka_unit_test(the_scp02_card_challenge_is_a_mac_of_the_aid),
		cmocka_unit_test(a_wrong_card_cryptogram_stops_the_host),
		cmocka_unit_test(scp03_agrees_for_each_key_length_and_level),
		cmocka_unit_test(a_changed_response_is_noticed),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
