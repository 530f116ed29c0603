// SPDX-License-Identifier: MIT
#include "tools/ota/sender.h"

#include <inttypes.h>

#include "lib/sms/tpdu.h"
#include "lib/sms/ussd.h"

/* An applet that never stops asking must not keep us for ever. */
#define STEPS_MAX 1000

static void show(const struct sender *sender, const char *text)
{
	if (sender->observer)
		sender->observer(text);
}

/* Returns false if the message is not, and does not continue, a response packet. */
static bool take_submitted(struct sender *sender, struct bytes tpdu)
{
	struct sms_concatenation part = { .count = 1, .number = 1 };
	struct bytes element;
	struct bytes header;
	struct bytes body;
	struct sms sms;

	if (!sms_parse(&sms, tpdu) || !sms_header_and_body(&sms, &header, &body))
		return false;
	sms_find_concatenation(header, &part);

	if (part.number == 1 && sms_find_element(header, SMS_IEI_RESPONSE_PACKET, &element))
		sender->received.len = 0;
	else if (!sender->parts_left || sender->parts_left != part.count - part.number + 1)
		return false;

	sender->parts_left = part.count - part.number;
	write_bytes(&sender->received, body);
	return true;
}

/* Likewise for a USSD string, which begins with its coding scheme. */
static bool take_ussd(struct sender *sender, struct bytes string)
{
	struct ussd_part part;

	if (!ussd_part_parse(&part, string) || part.format != USSD_PFI_SECURED)
		return false;
	if (part.number == 1)
		sender->received.len = 0;
	write_bytes(&sender->received, part.data);
	return true;
}

static void observe(void *context, const struct notice *notice)
{
	char text[DESCRIPTION_SIZE];

	if (notice->kind == NOTICE_SMS && take_submitted(context, notice_data(notice)))
		return;
	if (notice->kind == NOTICE_USSD && take_ussd(context, notice_data(notice)))
		return;
	if (notice->kind != NOTICE_COMMAND)
		show(context, notice_describe(notice, text, sizeof(text)));
}

/* Nobody is at the handset: a text is acknowledged, and any other dialog ended. */
static int dismiss_dialog(struct sender *sender, struct error *err)
{
	const struct dialog *dialog = &sender->terminal->session.dialog;
	char text[DESCRIPTION_SIZE];

	show(sender, dialog_describe(dialog, text, sizeof(text)));
	if (dialog->kind == DIALOG_TEXT)
		return terminal_confirm(sender->terminal, true, err);
	return terminal_cancel(sender->terminal, err);
}

static int run_until_idle(struct sender *sender, struct error *err)
{
	for (int steps = 0; steps < STEPS_MAX; steps++) {
		int ret = terminal_step(sender->terminal, err);

		if (!ret && sender->terminal->session.dialog.kind == DIALOG_NONE)
			return 0;
		if (!ret)
			ret = dismiss_dialog(sender, err);
		if (ret < 0)
			return ret;
	}
	return error_set(err, -ELOOP, "the card does not stop sending proactive commands");
}

int sender_open(struct sender *sender, struct connection *connection,
		const struct ota_security *security, struct error *err)
{
	int ret;

	*sender = (struct sender){ .terminal = terminal_new(connection), .security = *security };
	if (!sender->terminal)
		return error_no_memory(err);
	sender->received = WRITER_OF_ARRAY(sender->packet);
	sender->terminal->observer = observe;
	sender->terminal->observer_context = sender;

	ret = terminal_start(sender->terminal, err);
	if (!ret)
		ret = run_until_idle(sender, err);
	if (ret)
		sender_close(sender);
	return ret;
}

void sender_close(struct sender *sender)
{
	terminal_free(sender->terminal);
	explicit_bzero(sender, sizeof(*sender));
}

/* The last envelope's response is the user data of an SMS-DELIVER-REPORT, or a USSD string. */
static void take_report(struct sender *sender)
{
	const struct terminal *terminal = sender->terminal;
	struct reader in = reader_of(bytes_of(terminal->answer, terminal->answer_len - 2));
	struct bytes element;

	if (sender->route == ROUTE_USSD ?
		    read_u8(&in) == USSD_PFI_SECURED :
		    sms_find_element(read_lv(&in), SMS_IEI_RESPONSE_PACKET, &element))
		write_bytes(&sender->received, read_rest(&in));
}

static int deliver(struct sender *sender, struct bytes packet, struct error *err)
{
	int ret = terminal_deliver_packet(sender->terminal, sender->route, NULL, packet, err);

	if (ret)
		return ret;
	sender->received = WRITER_OF_ARRAY(sender->packet);
	sender->parts_left = 0;
	take_report(sender);
	return run_until_idle(sender, err);
}

static int explain_refusal(const struct ota_security *security, enum ota_status status,
			   struct error *err)
{
	const char *advice = "";

	if (status == OTA_COUNTER_LOW || status == OTA_COUNTER_HIGH)
		return error_set(err, -EACCES,
				 "the card refused the packet: %s (%" PRIu64 "); see --counter",
				 ota_status_text(status), security->counter);
	if (status == OTA_CHECKSUM_FAILED || status == OTA_CIPHERING_ERROR)
		advice = "; see --kic and --kid";
	else if (status == OTA_UNIDENTIFIED_SECURITY_ERROR)
		advice = "; see --spi, --key-version and --aes";
	else if (status == OTA_INSUFFICIENT_SECURITY_LEVEL)
		advice = "; see --spi";
	return error_set(err, -EACCES, "the card refused the packet for TAR %06X: %s%s",
			 security->tar, ota_status_text(status), advice);
}

/* For a packet that got no response. That is no failure unless one was due. */
static int explain_silence(const struct terminal *terminal, const struct ota_security *security,
			   struct error *err)
{
	uint16_t sw = terminal_answer_sw(terminal);

	if (!terminal_answer_is_success(terminal))
		return error_set(err, -EREMOTEIO, "the card answered the message with %04X%s", sw,
				 sw == SW_CONDITIONS_NOT_SATISFIED ?
					 "; a served card takes messages only from its terminal" :
					 "");
	if ((security->spi2 & SPI2_POR_MASK) == SPI2_POR_ALWAYS)
		return error_set(err, -ENOMSG,
				 "the card took the message, but no proof of receipt came");
	return 0;
}

static int open_response(struct sender *sender, const struct ota_security *security,
			 struct bytes *answer, struct error *err)
{
	struct ota_response response;
	int ret;

	*answer = NO_BYTES;
	if (!sender->received.len)
		return explain_silence(sender->terminal, security, err);

	ret = ota_response_open(security, sender->packet, sender->received.len, &response, err);
	if (ret)
		return ret;
	if (response.status != OTA_POR_OK)
		return explain_refusal(security, response.status, err);
	*answer = response.data;
	return 0;
}

int sender_send(struct sender *sender, struct bytes data, struct bytes *answer, struct error *err)
{
	struct ota_security security = sender->security;
	uint8_t packet[OTA_PACKET_MAX];
	struct writer out = WRITER_OF_ARRAY(packet);
	int ret;

	if (security.spi1 & SPI1_COUNTER_MASK)
		sender->security.counter++;
	else
		security.counter = 0;

	ret = ota_command_write(&security, data, &out, err);
	if (!ret)
		ret = deliver(sender, writer_bytes(&out), err);
	return ret ? ret : open_response(sender, &security, answer, err);
}
