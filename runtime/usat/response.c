// SPDX-License-Identifier: MIT
/* The response to a downloaded message, and its proof of receipt (TS 31.130 clause 6.5). */
#include "lib/cat/objects.h"
#include "lib/sms/split.h"
#include "runtime/usat/usat.h"
#include "toolkit/api/uicc.usim.toolkit.h"
#include "toolkit/toolkit.h"

/* What the terminal can put in a delivery report (TS 31.111 clause 7.1.1.2). */
#define REPORT_MAX 128

static const uint8_t response_element[] = { SMS_IEI_RESPONSE_PACKET, 0 };

/* A response packet. */
struct proof {
	struct writer packet;
	uint8_t buffer[OTA_PACKET_MAX];
};

static bool make_proof(struct proof *proof, const struct delivery *delivery, enum ota_status status)
{
	struct ota_exchange exchange = delivery->exchange;

	exchange.status = status;
	proof->packet = WRITER_OF_ARRAY(proof->buffer);
	return ota_respond(&exchange, writer_bytes(&delivery->outcome.response), &proof->packet);
}

static bool queue_command(struct card *card, uint8_t type, struct bytes address, uint8_t tag,
			  struct bytes value)
{
	struct toolkit *toolkit = cat_toolkit(card);
	uint8_t list[APDU_LC_MAX];
	struct writer out = WRITER_OF_ARRAY(list);

	proactive_write_header(&out, type, 0, CAT_DEVICE_NETWORK);
	if (address.len)
		tlv_write(&out, CAT_TAG_ADDRESS, address);
	tlv_write(&out, CAT_CR(tag), value);
	if (card->usat->delivery->interrupts ? toolkit_queue_command(toolkit, writer_bytes(&out)) :
					       toolkit_queue_response(toolkit, writer_bytes(&out)))
		return true;

	card_log(
		card,
		"a proof of receipt is lost: the terminal has sent no profile, or fetches nothing");
	return false;
}

/* To the sender, through the service centre that the command came from. */
static void submit(struct card *card, const struct delivery *delivery, struct bytes packet)
{
	const struct sms sms = {
		.first_octet = SMS_SUBMIT,
		.address = bytes_of(delivery->sender, delivery->sender_len),
		.dcs = SMS_DCS_CLASS_2_DATA,
	};
	struct bytes centre = bytes_of(delivery->service_centre, delivery->service_centre_len);
	uint8_t buffer[SMS_TPDU_MAX];
	struct writer tpdu = WRITER_OF_ARRAY(buffer);
	struct sms_splitter splitter;

	if (!sms.address.len)
		return;
	sms_split(&splitter, &sms, BYTES_OF_ARRAY(response_element), packet,
		  ++card->usat->reference);
	while (sms_split_next(&splitter, &tpdu) &&
	       queue_command(card, CAT_SEND_SHORT_MESSAGE, centre, CAT_TAG_SMS_TPDU,
			     writer_bytes(&tpdu)))
		tpdu.len = 0;
}

static void send_ussd(struct card *card, struct bytes packet)
{
	uint8_t buffer[1 + USSD_STRING_MAX];
	struct writer string = WRITER_OF_ARRAY(buffer);
	struct ussd_splitter splitter;

	ussd_split(&splitter, USSD_PFI_SECURED, packet, ++card->usat->reference);
	while (ussd_split_next(&splitter, &string) &&
	       queue_command(card, CAT_SEND_USSD, NO_BYTES, CAT_TAG_USSD_STRING,
			     writer_bytes(&string)))
		string.len = 0;
}

static bool wants_proof(const struct delivery *delivery)
{
	return delivery->is_secured && delivery->event != EVENT_FORMATTED_SMS_CB &&
	       ota_wants_response(&delivery->exchange);
}

static bool wants_submit(const struct delivery *delivery)
{
	return delivery->event != EVENT_FORMATTED_USSD &&
	       delivery->exchange.security.spi2 & SPI2_POR_BY_SUBMIT;
}

void usat_submit_if_asked(struct card *card)
{
	const struct delivery *delivery = card->usat->delivery;
	struct proof proof;

	if (wants_proof(delivery) && wants_submit(delivery) &&
	    make_proof(&proof, delivery, delivery->exchange.status))
		submit(card, delivery, writer_bytes(&proof.packet));
}

/*
 * A proof that is too long goes by proactive commands, and a short one says so. A terminal that
 * cannot send those gets all of it as the response.
 */
static void write_report(struct card *card, const struct delivery *delivery, struct proof *proof,
			 struct writer *out)
{
	const struct toolkit *toolkit = cat_toolkit(card);

	if (delivery->event == EVENT_FORMATTED_USSD) {
		write_u8(out, USSD_PFI_SECURED);
		if (out->len + proof->packet.len > USSD_STRING_MAX &&
		    toolkit_terminal_supports(
			    toolkit, usim_USATTerminalProfile_IDX_PROACTIVE_SIM_SEND_USSD)) {
			send_ussd(card, writer_bytes(&proof->packet));
			make_proof(proof, delivery, OTA_RESPONSE_BY_USSD);
		}
	} else {
		write_lv(out, BYTES_OF_ARRAY(response_element));
		if (out->len + proof->packet.len > REPORT_MAX &&
		    toolkit_terminal_supports(
			    toolkit,
			    usim_USATTerminalProfile_IDX_PROACTIVE_SIM_SEND_SHORT_MESSAGE)) {
			submit(card, delivery, writer_bytes(&proof->packet));
			make_proof(proof, delivery, OTA_RESPONSE_BY_SUBMIT);
		}
	}
	write_bytes(out, writer_bytes(&proof->packet));
}

static bool applet_reports_error(const struct delivery *delivery)
{
	return delivery->outcome.posted && !delivery->outcome.success;
}

/* RP-ERROR if the applet says so. A SIM also reports a refused packet so, where it can. */
static uint16_t report_status(struct card *card, const struct apdu *apdu,
			      const struct delivery *delivery)
{
	bool is_negative = applet_reports_error(delivery);

	if (apdu->cla != CLA_GSM)
		return is_negative ? SW_WARNING_UNCHANGED : SW_OK;
	if (delivery->exchange.status != OTA_POR_OK)
		is_negative = toolkit_terminal_supports(cat_toolkit(card),
							usim_USATTerminalProfile_IDX_9EXX_RESPONSE);
	return is_negative ? SW_GSM_DOWNLOAD_ERROR : SW_OK;
}

/* Clause 6.1.1, and TS 102 241 clause 6.1.1. Gives 0 for one that stays in the card. */
static uint16_t exception_status(const struct delivery *delivery)
{
	uint16_t reason = delivery->outcome.exception;

	if (delivery->event == EVENT_FORMATTED_SMS_PP_ENV && SW_IS(reason, SW_TECHNICAL_PROBLEM))
		return reason;
	return reason == SW_TOOLKIT_BUSY && !delivery->outcome.posted ? reason : 0;
}

uint16_t usat_respond(struct session *session, const struct apdu *apdu, struct writer *out)
{
	struct card *card = session->card;
	const struct delivery *delivery = card->usat->delivery;
	uint16_t exception = exception_status(delivery);
	struct proof proof;

	/* The terminal or the network will repeat this envelope, but not the parts before it. */
	if (exception == SW_TOOLKIT_BUSY &&
	    delivery->event != EVENT_MO_SHORT_MESSAGE_CONTROL_BY_NAA)
		reassembly_reopen(&card->usat->reassembly);
	if (exception)
		return exception;
	if (!delivery->is_secured)
		return cat_respond(apdu, &delivery->outcome, out);

	usat_submit_if_asked(card);
	if (wants_submit(delivery))
		return SW_OK;
	if (!wants_proof(delivery))
		return applet_reports_error(delivery) ? report_status(card, apdu, delivery) : SW_OK;
	if (!make_proof(&proof, delivery, delivery->exchange.status))
		return SW_TECHNICAL_PROBLEM;
	write_report(card, delivery, &proof, out);
	return report_status(card, apdu, delivery);
}
