// SPDX-License-Identifier: MIT
/*
 * Secured packets and short messages, at both ends. An input is a session as in support/steps.h,
 * with the further steps below.
 */
#include "lib/sms/tpdu.h"
#include "runtime/gp/isd.h"
#include "tests/fuzz/support/steps.h"
#include "tools/ota/scripts.h"
#include "tools/ota/sender.h"

enum {
	STEP_SECURED = 's',  /* SPI, KIc, KID, TAR and data, sent with the card's own keys */
	STEP_PACKET = 'p',   /* a command packet as it is, in as many messages as it needs */
	STEP_RESPONSE = 'o', /* SPI, KIc, KID, TAR and a response packet, for the operator */
	STEP_TPDU = 'd',
};

static struct fuzz_card original;

void fuzz_set_up(void)
{
	fuzz_card_new_with_applets(&original);
}

static struct ota_security read_security(struct reader *in, const struct card *card)
{
	struct ota_security security = { .bearer = OTA_SMS };
	const struct key_set *keys;

	security.spi1 = read_u8(in);
	security.spi2 = read_u8(in);
	security.kic = read_u8(in);
	security.kid = read_u8(in);
	security.tar = read_number(in, TAR_SIZE);

	keys = isd_find_key_set(card, OTA_KEY_VERSION(security.kid));
	if (keys) {
		security.keys = *keys;
		security.counter = keys->counter + 1;
	}
	return security;
}

static void print_answer(struct bytes answer, uint32_t tar)
{
	struct error err = { "" };

	succeeded(script_print_answer(answer, format_of_tar(tar), discard, &err), &err);
}

static void send_secured(struct sender *sender, const struct card *card, struct reader *in)
{
	struct error err = { "" };
	struct bytes answer;

	sender->security = read_security(in, card);
	if (succeeded(sender_send(sender, read_rest(in), &answer, &err), &err))
		print_answer(answer, sender->security.tar);
}

static void send_packet(struct terminal *terminal, struct bytes packet)
{
	static const uint8_t header[] = { SMS_IEI_COMMAND_PACKET, 0 };
	struct error err = { "" };

	succeeded(terminal_deliver_data(terminal, NULL, BYTES_OF_ARRAY(header), packet, &err),
		  &err);
}

static void open_response(const struct card *card, struct reader *in)
{
	const struct ota_security security = read_security(in, card);
	struct bytes packet = read_rest(in);
	uint8_t *copy = copy_bytes(packet);
	struct ota_response response;
	struct error err = { "" };

	if (succeeded(ota_response_open(&security, copy, packet.len, &response, &err), &err))
		print_answer(response.data, security.tar);
	free(copy);
}

static void send_tpdu(struct terminal *terminal, struct bytes tpdu)
{
	uint8_t *copy = copy_bytes(tpdu);
	struct error err = { "" };
	char text[TEXT_SIZE];
	struct sms sms;

	if (sms_parse(&sms, bytes_of(copy, tpdu.len))) {
		check(utf8_is_valid(sms_text(&sms, text, sizeof(text))));
		check(utf8_is_valid(sms_address_decode(sms.address, text, sizeof(text))));
	}
	succeeded(terminal_deliver_tpdu(terminal, bytes_of(copy, tpdu.len), &err), &err);
	free(copy);
}

void fuzz_one(struct bytes input)
{
	const struct ota_security none = { 0 };
	struct reader parts = reader_of(input);
	struct fuzz_card card;
	struct sender sender;
	struct bytes part;
	struct error err;

	fuzz_card_copy(&card, &original);
	check_ok(sender_open(&sender, &card.terminal.connection, &none, &err), &err);

	while (next_part(&parts, &part)) {
		struct reader in = reader_of(part);

		switch (read_u8(&in)) {
		case STEP_SECURED:
			send_secured(&sender, card.card, &in);
			break;
		case STEP_PACKET:
			send_packet(sender.terminal, read_rest(&in));
			break;
		case STEP_RESPONSE:
			open_response(card.card, &in);
			break;
		case STEP_TPDU:
			send_tpdu(sender.terminal, read_rest(&in));
			break;
		default:
			run_steps(&card, part);
		}
	}
	sender_close(&sender);
	fuzz_card_release(&card);
}
