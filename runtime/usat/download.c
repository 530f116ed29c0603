// SPDX-License-Identifier: MIT
/* From an ENVELOPE or an update of EF.SMS to an event (TS 31.130 clause 6.2). */
#include <stdlib.h>

#include "lib/cat/objects.h"
#include "lib/sms/download.h"
#include "runtime/usat/usat.h"
#include "toolkit/face.h"
#include "toolkit/proactive.h"
#include "toolkit/sim/framework.h"

#define RECORD_IS_USED 0x01

/* Room for the objects of an envelope, or for those that are made of a record. */
#define OBJECTS_MAX (2 * APDU_LC_MAX)

/* One way for a message to reach the card. */
struct route {
	uint8_t tag;
	enum toolkit_event formatted;
	enum toolkit_event unformatted;
};

static const struct route envelope_routes[] = {
	[MESSAGE_SMS] = { CAT_BER_SMS_PP_DOWNLOAD, EVENT_FORMATTED_SMS_PP_ENV,
			  EVENT_UNFORMATTED_SMS_PP_ENV },
	[MESSAGE_BROADCAST] = { CAT_BER_CELL_BROADCAST_DOWNLOAD, EVENT_FORMATTED_SMS_CB,
				EVENT_UNFORMATTED_SMS_CB },
	[MESSAGE_USSD] = { CAT_BER_USSD_DOWNLOAD, EVENT_FORMATTED_USSD, EVENT_UNFORMATTED_USSD },
};

static const struct route record_route = { CAT_BER_SMS_PP_DOWNLOAD, EVENT_FORMATTED_SMS_PP_UPD,
					   EVENT_UNFORMATTED_SMS_PP_UPD };

/* NULL if memory runs out. */
static struct delivery *begin_delivery(struct card *card)
{
	struct usat *usat = card->usat;

	if (!usat->delivery)
		usat->delivery = malloc(sizeof(*usat->delivery));
	if (usat->delivery)
		*usat->delivery = (struct delivery){
			.outcome.response = writer_of(usat->delivery->answer, APDU_LE_MAX),
			.interrupts = !proactive_is_free(cat_toolkit(card)),
		};
	return usat->delivery;
}

static void note_origin(struct delivery *delivery, struct bytes objects, struct bytes tpdu)
{
	struct writer service_centre = WRITER_OF_ARRAY(delivery->service_centre);
	struct writer sender = WRITER_OF_ARRAY(delivery->sender);
	struct sms sms;

	if (sms_parse(&sms, tpdu))
		write_bytes(&sender, sms.address);
	write_bytes(&service_centre, cat_value(objects, CAT_TAG_ADDRESS));
	delivery->sender_len = sender.len;
	delivery->service_centre_len = service_centre.len;
}

/* Gives the applets @objects, with @message in place of the part that is among them. */
static size_t raise_event(struct card *card, struct toolkit_trigger *trigger, struct bytes objects,
			  const struct tlv *part, struct bytes message)
{
	uint8_t buffer[OBJECTS_MAX + MESSAGE_MAX];
	struct writer content = WRITER_OF_ARRAY(buffer);
	struct reader in = reader_of(objects);

	write_bytes(&content, read_bytes(&in, part->whole.data - objects.data));
	read_bytes(&in, part->whole.len);
	tlv_write(&content, part->tag, message);
	write_bytes(&content, read_rest(&in));

	trigger->content = writer_bytes(&content);
	return toolkit_raise(cat_toolkit(card), trigger);
}

/* Deciphers the packet in @whole. Returns the applet that it is for, if it is to go on. */
static applet_id verify(struct card *card, struct delivery *delivery, uint8_t *whole,
			const struct message *message)
{
	struct toolkit_outcome *outcome = &delivery->outcome;
	enum ota_action action;

	outcome->response = WRITER_OF_ARRAY(delivery->answer);
	action = ota_receive(card, message_bearer(message),
			     whole + message_offset(message, message->body), message->body.len,
			     &delivery->exchange, &outcome->response);
	delivery->is_secured = action != OTA_DISCARD;
	return delivery->exchange.applet;
}

/* TS 43.019 clause 6.2 knows only pages, where TS 31.130 has whole messages. */
static void raise_page(struct card *card, struct delivery *delivery, struct bytes objects,
		       struct bytes page)
{
	const struct toolkit_trigger trigger = {
		.event = EVENT_UNFORMATTED_SMS_CB,
		.face = &sim_face,
		.tag = CAT_BER_CELL_BROADCAST_DOWNLOAD,
		.content = objects,
		.outcome = &delivery->outcome,
	};
	struct message message;

	if (message_parse(&message, MESSAGE_BROADCAST, page) && !message.is_formatted)
		toolkit_raise(cat_toolkit(card), &trigger);
}

static bool is_one_of_several_pages(enum message_kind kind, struct bytes value)
{
	struct cbs_page page;

	return kind == MESSAGE_BROADCAST && cbs_page_parse(&page, value) && page.count > 1;
}

/* Fails as reassembly_add() does, though missing parts are no failure. */
static int download(struct card *card, struct delivery *delivery, const struct route *route,
		    struct bytes objects)
{
	struct toolkit_trigger trigger = { .tag = route->tag };
	enum message_kind kind = message_kind_of(route->tag);
	uint8_t buffer[MESSAGE_MAX];
	struct writer whole = WRITER_OF_ARRAY(buffer);
	const struct toolkit_face *only_face = NULL;
	struct message message;
	struct tlv part;
	int ret;

	if (!tlv_find(objects, TLV_COMPREHENSION, message_tag(kind), &part))
		return -EBADMSG;
	if (is_one_of_several_pages(kind, part.value)) {
		raise_page(card, delivery, objects, part.value);
		only_face = &uicc_face;
	}
	ret = reassembly_add(&card->usat->reassembly, kind, part.value, &whole);
	if (ret)
		return ret == -EAGAIN ? 0 : ret;
	if (!message_parse(&message, kind, writer_bytes(&whole)))
		return -EBADMSG;

	trigger.event = delivery->event = message.is_formatted ? route->formatted :
								 route->unformatted;
	trigger.outcome = route == &record_route ? NULL : &delivery->outcome;
	if (!message.is_formatted) {
		trigger.face = only_face;
		raise_event(card, &trigger, objects, &part, message.whole);
		return 0;
	}

	if (kind == MESSAGE_SMS)
		note_origin(delivery, objects, part.value);
	trigger.applet = verify(card, delivery, buffer, &message);
	if (trigger.applet && !raise_event(card, &trigger, objects, &part, message.whole)) {
		card_log(card, "the applet with TAR %06X is not registered for event %d",
			 delivery->exchange.security.tar, trigger.event);
		delivery->exchange.status = OTA_TAR_UNKNOWN;
	}
	return 0;
}

static void log_loss(struct card *card, int ret)
{
	if (ret == -EBADMSG)
		card_log(card, "a downloaded message is malformed, and was dropped");
	else
		card_log(card,
			 "a downloaded message was dropped: its parts may have %d bytes in all",
			 MESSAGE_BODY_MAX);
}

/* Asked before the part is kept or its counter used, so that the terminal can send it again. */
static bool is_too_busy(const struct toolkit *toolkit, const struct route *route)
{
	const struct toolkit_trigger formatted = { .event = route->formatted };
	const struct toolkit_trigger unformatted = { .event = route->unformatted };
	const struct toolkit_trigger unrecognized = sim_unrecognized_envelope(route->tag, NO_BYTES,
									      NULL);

	if (route->tag == CAT_BER_USSD_DOWNLOAD)
		return toolkit_is_too_busy_for(toolkit, &unrecognized);
	return toolkit_is_too_busy_for(toolkit, &formatted) ||
	       toolkit_is_too_busy_for(toolkit, &unformatted);
}

/* sim.toolkit has no USSD events. Returns whether one of its applets takes the envelope. */
static bool raise_as_unrecognized(struct card *card, struct delivery *delivery,
				  const struct tlv *envelope)
{
	const struct toolkit_trigger trigger = sim_unrecognized_envelope(
		envelope->tag, envelope->value, delivery->is_secured ? NULL : &delivery->outcome);

	return envelope->tag == CAT_BER_USSD_DOWNLOAD && toolkit_raise(cat_toolkit(card), &trigger);
}

uint16_t usat_envelope(struct session *session, const struct apdu *apdu, const struct tlv *envelope)
{
	const struct route *route = &envelope_routes[message_kind_of(envelope->tag)];
	struct card *card = session->card;
	struct delivery *delivery = begin_delivery(card);
	int ret;

	if (!delivery)
		return SW_TOOLKIT_BUSY;

	if (envelope->tag == CAT_BER_MO_SHORT_MESSAGE_CONTROL) {
		delivery->event = EVENT_MO_SHORT_MESSAGE_CONTROL_BY_NAA;
		toolkit_raise(cat_toolkit(card), &(struct toolkit_trigger){
							 .event = delivery->event,
							 .tag = envelope->tag,
							 .content = envelope->value,
							 .outcome = &delivery->outcome,
						 });
		return SW_OK;
	}

	if (is_too_busy(cat_toolkit(card), route))
		return SW_TOOLKIT_BUSY;

	ret = download(card, delivery, route, envelope->value);
	if (raise_as_unrecognized(card, delivery, envelope) || !ret)
		return SW_OK;
	log_loss(card, ret);
	if (apdu->cla == CLA_GSM)
		return SW_TECHNICAL_PROBLEM;
	return ret == -EBADMSG ? SW_WRONG_DATA : SW_NOT_ENOUGH_MEMORY;
}

static bool is_ef_sms(const struct card *card, const struct file *file)
{
	const struct file_attributes *attributes = file_attributes(file);
	const struct file *df = file_parent(file);

	if (attributes->fid != FID_EF_SMS || attributes->type != FILE_LINEAR_FIXED)
		return false;
	return file_attributes(df)->type == FILE_ADF ||
	       df == file_child(fs_mf(card), FID_DF_TELECOM);
}

/* TS 31.102 clause 4.2.25. Returns false unless the record holds a message that was received. */
static bool write_record_objects(struct writer *out, const struct file *file, uint8_t number)
{
	const struct file_attributes *df = file_attributes(file_parent(file));
	size_t size = file_attributes(file)->record_size;
	struct reader in = reader_of(bytes_of(file_content(file).data + (number - 1) * size, size));
	uint8_t status = read_u8(&in);
	struct bytes address = read_lv(&in);
	struct bytes tpdu = read_rest(&in);
	struct sms sms;

	if (!(status & RECORD_IS_USED) || !sms_parse(&sms, tpdu) || sms_is_submit(&sms))
		return false;

	/* The rest of the record is padding. */
	tpdu.len = sms.user_data.data + sms.user_data.len - tpdu.data;
	tlv_write_number(out, CAT_CR(CAT_TAG_DEVICE_IDENTITIES), number << 8 | status, 2);
	tlv_write(out, CAT_TAG_ADDRESS, address);
	tlv_write(out, CAT_CR(CAT_TAG_SMS_TPDU), tpdu);
	if (df->type == FILE_ADF)
		tlv_write(out, CAT_TAG_AID, aid_bytes(&df->aid));
	return true;
}

void usat_file_updated(const struct session *session, const struct file_update *update)
{
	struct card *card = session->card;
	uint8_t buffer[OBJECTS_MAX];
	struct writer objects = WRITER_OF_ARRAY(buffer);
	struct delivery *delivery;
	int ret;

	if (!is_ef_sms(card, update->file) ||
	    !write_record_objects(&objects, update->file, update->position))
		return;

	delivery = begin_delivery(card);
	ret = delivery ? download(card, delivery, &record_route, writer_bytes(&objects)) : -ENOMEM;
	if (ret)
		log_loss(card, ret);
	else
		usat_submit_if_asked(card);
}
