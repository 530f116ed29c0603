// SPDX-License-Identifier: MIT
#include "toolkit/usat/reassembly.h"

#include <limits.h>
#include <stdlib.h>

#include "lib/sms/download.h"
#include "lib/sms/tpdu.h"
#include "lib/text/gsm.h"

/* The kind, a reference of up to four bytes, the number of parts, and an address. */
#define IDENTITY_MAX (6 + SMS_ADDRESS_MAX)

/* A part as it arrives. */
struct arrival {
	uint8_t identity[IDENTITY_MAX]; /* the same in all parts of one message */
	uint8_t count;
	uint8_t number;
	struct bytes header; /* the elements of a short message's user data header */
	struct bytes body;   /* packed text has a septet in each byte */
	uint8_t septets[UINT8_MAX];
};

struct part {
	struct part *next; /* in ascending order of number */
	uint8_t number;
	bool is_repeat; /* a message that was complete has had it */
	size_t header_len;
	size_t body_len;
	uint8_t bytes[];
};

struct incomplete_message {
	struct incomplete_message *next; /* the one that got a part last is first */
	uint8_t identity[IDENTITY_MAX];
	struct part *parts;
};

static struct bytes body_of(const struct part *part)
{
	return bytes_of(part->bytes + part->header_len, part->body_len);
}

static void identify(struct arrival *arrival, enum message_kind kind, uint32_t reference,
		     struct bytes address)
{
	struct writer out = WRITER_OF_ARRAY(arrival->identity);

	write_u8(&out, kind);
	write_u32(&out, reference);
	write_u8(&out, arrival->count);
	write_bytes(&out, address);
}

/* TS 23.040 clause 9.2.3.24.1: the sender and the reference tell messages apart. */
static void describe_sms(struct arrival *arrival, const struct message *message)
{
	struct sms_concatenation concatenation;
	struct writer septets = WRITER_OF_ARRAY(arrival->septets);
	struct sms sms;

	if (!sms_parse(&sms, message->whole) ||
	    !sms_header_and_body(&sms, &arrival->header, &arrival->body) ||
	    !sms_find_concatenation(arrival->header, &concatenation))
		return;

	arrival->count = concatenation.count;
	arrival->number = concatenation.number;
	identify(arrival, MESSAGE_SMS, concatenation.reference, sms.address);
	if (sms_counts_septets(sms.dcs)) {
		sms_read_septets(&septets, &sms);
		arrival->body = writer_bytes(&septets);
	}
}

static void describe_broadcast(struct arrival *arrival, const struct message *message)
{
	struct cbs_page page;

	cbs_page_parse(&page, message->whole);
	arrival->count = page.count;
	arrival->number = page.number;
	identify(arrival, MESSAGE_BROADCAST,
		 (uint32_t)page.serial_number << 16 | page.message_identifier, NO_BYTES);
}

static void describe_ussd(struct arrival *arrival, const struct message *message)
{
	struct ussd_part part;

	if (!ussd_part_parse(&part, message->whole))
		return;
	arrival->count = part.count;
	arrival->number = part.number;
	identify(arrival, MESSAGE_USSD, part.reference, NO_BYTES);
}

static void free_messages(struct incomplete_message *message)
{
	while (message) {
		struct incomplete_message *next = message->next;

		while (message->parts) {
			struct part *part = message->parts;

			message->parts = part->next;
			free(part);
		}
		free(message);
		message = next;
	}
}

void reassembly_clear(struct reassembly *reassembly)
{
	free_messages(reassembly->first);
	free_messages(reassembly->completed);
	*reassembly = (struct reassembly){ 0 };
}

/* Takes the message out of the list, or makes a new one. */
static struct incomplete_message *take_message(struct reassembly *reassembly,
					       const struct arrival *arrival)
{
	struct incomplete_message **link = &reassembly->first;
	struct incomplete_message *message;

	while (*link && memcmp((*link)->identity, arrival->identity, IDENTITY_MAX) != 0)
		link = &(*link)->next;

	message = *link ? *link : calloc(1, sizeof(*message));
	if (!message)
		return NULL;
	*link = message->next;
	message->next = NULL;
	memcpy(message->identity, arrival->identity, IDENTITY_MAX);
	return message;
}

static void keep_message(struct reassembly *reassembly, struct incomplete_message *message)
{
	message->next = reassembly->first;
	reassembly->first = message;

	for (size_t kept = 1; message->next && kept < INCOMPLETE_MESSAGES_MAX; kept++)
		message = message->next;
	free_messages(message->next);
	message->next = NULL;
}

void reassembly_reopen(struct reassembly *reassembly)
{
	if (!reassembly->just_completed)
		return;
	for (struct part *part = reassembly->completed->parts; part; part = part->next)
		part->is_repeat = true;
	keep_message(reassembly, reassembly->completed);
	reassembly->completed = NULL;
	reassembly->just_completed = false;
}

/* The part of @message that has the same number and body as @arrival, or NULL. */
static const struct part *find_copy(const struct incomplete_message *message,
				    const struct arrival *arrival)
{
	if (!message || memcmp(message->identity, arrival->identity, IDENTITY_MAX) != 0)
		return NULL;
	for (const struct part *part = message->parts; part; part = part->next)
		if (part->number == arrival->number && bytes_equal(body_of(part), arrival->body))
			return part;
	return NULL;
}

static bool is_repeat(const struct reassembly *reassembly, const struct incomplete_message *message,
		      const struct arrival *arrival)
{
	const struct part *copy = find_copy(message, arrival);

	return (copy && copy->is_repeat) || find_copy(reassembly->completed, arrival);
}

/* Something new has come with an old reference, so what is left of the old message must go. */
static void drop_repeats_after(struct part *part)
{
	while (part->next) {
		struct part *next = part->next;

		if (next->is_repeat) {
			part->next = next->next;
			free(next);
		} else {
			part = next;
		}
	}
}

/* Only the header of the first part is kept. */
static int insert_part(struct incomplete_message *message, const struct arrival *arrival,
		       bool repeat)
{
	struct bytes header = arrival->number == 1 ? arrival->header : NO_BYTES;
	size_t size = header.len + arrival->body.len;
	struct part *part = malloc(sizeof(*part) + size);
	struct part **link = &message->parts;
	struct writer out;

	if (!part)
		return -ENOMEM;
	while (*link && (*link)->number < arrival->number)
		link = &(*link)->next;
	*part = (struct part){ *link, arrival->number, repeat, header.len, arrival->body.len };
	out = writer_of(part->bytes, size);
	write_bytes(&out, header);
	write_bytes(&out, arrival->body);

	if (*link && (*link)->number == arrival->number) {
		part->next = (*link)->next;
		free(*link);
	}
	*link = part;
	if (!repeat)
		drop_repeats_after(part);
	return 0;
}

static int join_parts(const struct incomplete_message *message, size_t count, struct writer *body)
{
	for (const struct part *part = message->parts; part; part = part->next, count--)
		write_bytes(body, body_of(part));
	if (body->overflow)
		return -EMSGSIZE;
	return count ? -EAGAIN : 0;
}

/* Appends the user data header without what linked the parts; nothing if no element is left. */
static void write_sms_header(struct writer *out, struct bytes elements)
{
	uint8_t buffer[UINT8_MAX];
	struct writer kept = WRITER_OF_ARRAY(buffer);
	struct reader in = reader_of(elements);

	while (in.left) {
		uint8_t iei = read_u8(&in);
		struct bytes value = read_lv(&in);

		if (iei != SMS_IEI_CONCATENATION && iei != SMS_IEI_CONCATENATION_16) {
			write_u8(&kept, iei);
			write_lv(&kept, value);
		}
	}
	if (kept.len)
		write_lv(out, writer_bytes(&kept));
}

/* TP-UDL stays one byte, and so has only the low bits of a length above 255. */
static void write_sms(struct writer *out, struct sms sms, const struct part *first,
		      struct bytes body)
{
	uint8_t buffer[MESSAGE_MAX];
	struct writer user_data = WRITER_OF_ARRAY(buffer);
	size_t header_bits;

	write_sms_header(&user_data, bytes_of(first->bytes, first->header_len));
	header_bits = user_data.len * CHAR_BIT;
	if (!user_data.len)
		sms.first_octet &= ~SMS_HAS_HEADER;

	if (sms_counts_septets(sms.dcs)) {
		size_t header_septets = DIV_ROUND_UP(header_bits, SEPTET_BITS);

		gsm_pack(&user_data, body, header_septets * SEPTET_BITS - header_bits);
		sms.udl = header_septets + body.len;
	} else {
		write_bytes(&user_data, body);
		sms.udl = user_data.len;
	}
	sms.user_data = writer_bytes(&user_data);
	sms_write(out, &sms);
}

static int add_part(struct reassembly *reassembly, const struct message *last,
		    const struct arrival *arrival, struct writer *out)
{
	struct incomplete_message *message = take_message(reassembly, arrival);
	uint8_t buffer[MESSAGE_BODY_MAX];
	struct writer body = WRITER_OF_ARRAY(buffer);
	struct sms sms;
	int ret;

	if (!message)
		return -ENOMEM;
	ret = insert_part(message, arrival, is_repeat(reassembly, message, arrival));
	if (!ret)
		ret = join_parts(message, arrival->count, &body);
	if (ret == -EAGAIN) {
		keep_message(reassembly, message);
		return ret;
	}

	if (ret) {
		free_messages(message);
		return ret;
	}

	if (last->kind == MESSAGE_SMS && sms_parse(&sms, last->whole)) {
		write_sms(out, sms, message->parts, writer_bytes(&body));
	} else {
		write_bytes(out, bytes_of(last->whole.data, message_offset(last, last->body)));
		write_bytes(out, writer_bytes(&body));
	}
	free_messages(reassembly->completed);
	reassembly->completed = message;
	reassembly->just_completed = true;
	return 0;
}

int reassembly_add(struct reassembly *reassembly, enum message_kind kind, struct bytes value,
		   struct writer *out)
{
	struct arrival arrival = { 0 };
	struct message message;

	reassembly->just_completed = false;
	if (!message_parse(&message, kind, value))
		return -EBADMSG;

	arrival.body = message.body;
	if (kind == MESSAGE_SMS)
		describe_sms(&arrival, &message);
	else if (kind == MESSAGE_BROADCAST)
		describe_broadcast(&arrival, &message);
	else
		describe_ussd(&arrival, &message);

	if (arrival.number && arrival.number <= arrival.count)
		return add_part(reassembly, &message, &arrival, out);
	write_bytes(out, value);
	return 0;
}
