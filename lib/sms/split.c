// SPDX-License-Identifier: MIT
#include "lib/sms/split.h"

#include "lib/text/gsm.h"

#define CONCATENATION_VALUE_SIZE 3
#define CONCATENATION_SIZE	 (2 + CONCATENATION_VALUE_SIZE)

/* As much of @body as fits beside a header, without cutting a character in two. */
static struct bytes read_part(struct reader *body, uint8_t dcs, size_t header_len)
{
	enum text_coding coding = text_coding_of_sms(dcs);
	size_t len = sms_body_room(dcs, header_len);

	if (len >= body->left)
		return read_rest(body);

	if (coding == TEXT_PACKED && len && body->next[len - 1] == GSM_ESCAPE)
		len--;
	if (coding == TEXT_UCS2) {
		len -= len % sizeof(uint16_t);
		if (len && utf16_is_high_surrogate(get_be16(body->next + len - sizeof(uint16_t))))
			len -= sizeof(uint16_t);
	}
	return read_bytes(body, len);
}

static size_t count_parts(uint8_t dcs, size_t header_len, struct reader body)
{
	size_t count = 0;

	if (header_len + CONCATENATION_SIZE >= SMS_USER_DATA_MAX)
		return 0;
	if (body.left <= sms_body_room(dcs, header_len))
		return 1;

	for (; body.left; header_len = 0) {
		if (++count > UINT8_MAX)
			return 0;
		read_part(&body, dcs, CONCATENATION_SIZE + header_len);
	}
	return count;
}

size_t sms_split(struct sms_splitter *splitter, const struct sms *sms, struct bytes header,
		 struct bytes body, uint8_t reference)
{
	*splitter = (struct sms_splitter){
		.sms = *sms,
		.header = header,
		.body = reader_of(body),
		.part = { reference, count_parts(sms->dcs, header.len, reader_of(body)), 0 },
	};
	return splitter->part.count;
}

bool sms_split_next(struct sms_splitter *splitter, struct writer *out)
{
	struct sms_concatenation *part = &splitter->part;
	uint8_t buffer[SMS_USER_DATA_MAX];
	struct writer header = WRITER_OF_ARRAY(buffer);

	if (part->number == part->count)
		return false;
	part->number++;

	if (part->count > 1) {
		write_u8(&header, SMS_IEI_CONCATENATION);
		write_u8(&header, CONCATENATION_VALUE_SIZE);
		write_u8(&header, part->reference);
		write_u8(&header, part->count);
		write_u8(&header, part->number);
	}
	if (part->number == 1)
		write_bytes(&header, splitter->header);

	sms_write_with(out, &splitter->sms, writer_bytes(&header),
		       read_part(&splitter->body, splitter->sms.dcs, header.len));
	return true;
}
