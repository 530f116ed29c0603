// SPDX-License-Identifier: MIT
/* Milenage against another implementation: osmo-auc-gen plays the network. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/unit/naa/subscriber.h"

#define CASES		   1000
#define RESYNCHRONIZATIONS 20
#define SEED		   35206

struct challenge {
	uint8_t op[16];
	uint8_t rand[16];
	uint16_t amf;
	uint64_t sqn;
	char network[1024]; /* what osmo-auc-gen printed */
};

static void draw(void *to, size_t len)
{
	for (size_t i = 0; i < len; i++)
		((uint8_t *)to)[i] = lrand48();
}

static void ask_network(const struct naa_settings *settings, struct challenge *challenge,
			const char *options)
{
	char command[512];
	FILE *network;
	size_t len;

	snprintf(command, sizeof(command),
		 "exec osmo-auc-gen -3 -a milenage -k %s -O %s -r %s -f %04x %s",
		 HEX_TEXT(bytes_of(settings->k, 16), 16),
		 HEX_TEXT(BYTES_OF_ARRAY(challenge->op), 16),
		 HEX_TEXT(BYTES_OF_ARRAY(challenge->rand), 16), challenge->amf, options);
	network = popen(command, "r");
	assert_non_null(network);
	len = fread(challenge->network, 1, sizeof(challenge->network) - 1, network);
	challenge->network[len] = '\0';
	assert_int_equal(pclose(network), 0);
}

/* The value on the line "NAME:\tVALUE", in @value. */
static const char *field(const struct challenge *challenge, const char *name, char value[64])
{
	const char *line;

	snprintf(value, 64, "\n%s:\t", name);
	line = strstr(challenge->network, value);
	assert_non_null(line);
	assert_int_equal(sscanf(line + strlen(value), "%63s", value), 1);
	return value;
}

#define FIELD(challenge, name) field(challenge, name, (char[64]){ 0 })

static struct card *draw_case(struct naa_settings *settings, struct challenge *challenge)
{
	struct card *card;
	struct error err;
	char options[32];

	*settings = subscriber_settings(NAA_USIM, NAA_MILENAGE);
	draw(settings->k, 16);
	draw(challenge->op, sizeof(challenge->op));
	draw(challenge->rand, sizeof(challenge->rand));
	challenge->amf = lrand48();
	challenge->sqn = (uint64_t)(1 + lrand48()) << 16 | (uint16_t)lrand48();
	assert_int_equal(naa_derive_opc(settings, BYTES_OF_ARRAY(challenge->op), &err), 0);

	snprintf(options, sizeof(options), "-s %" PRIu64, challenge->sqn);
	ask_network(settings, challenge, options);
	card = subscriber_card(settings);
	subscriber_add_ef(card, fs_file(card, settings->df), 0x6f38, "00 00 00 04 20");
	return card;
}

static struct bytes authenticate(struct card *card, const struct challenge *challenge)
{
	return exchange(card, "0088008122 10%s 10%s", FIELD(challenge, "RAND"),
			FIELD(challenge, "AUTN"));
}

static void milenage_agrees_on_random_cases(void **state)
{
	srand48(SEED);
	for (int i = 0; i < CASES; i++) {
		struct naa_settings settings;
		struct challenge challenge;
		struct card *card = draw_case(&settings, &challenge);
		char expected[512];

		snprintf(expected, sizeof(expected), "DB 08%s 10%s 10%s 08%s 9000",
			 FIELD(&challenge, "RES"), FIELD(&challenge, "CK"), FIELD(&challenge, "IK"),
			 FIELD(&challenge, "Kc"));
		assert_hex(authenticate(card, &challenge), expected);

		snprintf(expected, sizeof(expected), "04%s 08%s 9000", FIELD(&challenge, "SRES"),
			 FIELD(&challenge, "Kc"));
		assert_hex(exchange(card, "0088008011 10%s", FIELD(&challenge, "RAND")), expected);
		test_card_free(card);
	}
}

static void the_network_resynchronizes_from_auts(void **state)
{
	srand48(SEED + 1);
	for (int i = 0; i < RESYNCHRONIZATIONS; i++) {
		struct naa_settings settings;
		struct challenge challenge;
		struct card *card = draw_case(&settings, &challenge);
		struct bytes answer;
		char options[64];

		assert_hex(authenticate(card, &challenge), "DB*");
		answer = authenticate(card, &challenge);
		assert_hex(answer, "DC0E*");

		snprintf(options, sizeof(options), "-A %s",
			 HEX_TEXT(bytes_of(answer.data + 2, 14), 14));
		ask_network(&settings, &challenge, options);
		assert_int_equal(strtoull(FIELD(&challenge, "SQN.MS"), NULL, 10), challenge.sqn);
		assert_hex(authenticate(card, &challenge), "DB*");
		test_card_free(card);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(milenage_agrees_on_random_cases),
		cmocka_unit_test(the_network_resynchronizes_from_auts),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
