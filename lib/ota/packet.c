// SPDX-License-Identifier: MIT
#include "lib/ota/packet.h"

#include "lib/hex.h"
#include "lib/ota/algorithms.h"
#include "lib/tlv.h"

/* TS 31.115 clause 6 */
#define USSD_COMMAND_PACKET  0x03
#define USSD_RESPONSE_PACKET 0x04

/* What is never ciphered after the header's length: SPI, KIc, KID and TAR, or only the TAR. */
#define COMMAND_CLEAR_SIZE  (4 + TAR_SIZE)
#define RESPONSE_CLEAR_SIZE TAR_SIZE

/* TS 23.048 clause 6.4: a response's checksum covers the user data header before it. */
static const uint8_t sms_response_header[] = { 0x02, 0x71, 0x00 };

/* Command and response packets have one shape (tables 2 and 4), and differ in this. */
struct layout {
	bool is_response;
	enum ota_bearer bearer;
	struct ota_checksum checksum;
	struct ota_cipher cipher;
};

/* Where the parts of a packet are. */
struct frame {
	size_t len;
	size_t clear;	 /* the field after the header's length */
	size_t counter;	 /* where ciphering starts */
	size_t checksum; /* after the counter, the padding counter and a response's status */
	size_t data;
};

const char *ota_status_text(enum ota_status status)
{
	static const char *const texts[] = {
		[OTA_POR_OK] = "accepted",
		[OTA_CHECKSUM_FAILED] = "the checksum is wrong",
		[OTA_COUNTER_LOW] = "the counter is too low",
		[OTA_COUNTER_HIGH] = "the counter is too high",
		[OTA_COUNTER_BLOCKED] = "the counter is blocked",
		[OTA_CIPHERING_ERROR] = "ciphering error",
		[OTA_UNIDENTIFIED_SECURITY_ERROR] = "the SPI, KIc or KID cannot be used",
		[OTA_INSUFFICIENT_MEMORY] = "insufficient memory",
		[OTA_MORE_TIME] = "the card needs more time",
		[OTA_TAR_UNKNOWN] = "the TAR is unknown",
		[OTA_INSUFFICIENT_SECURITY_LEVEL] = "the security level is too low for the TAR",
		[OTA_RESPONSE_BY_SUBMIT] = "the response follows by SMS-SUBMIT",
		[OTA_RESPONSE_BY_USSD] = "the response follows by USSD",
	};

	return status < ARRAY_SIZE(texts) ? texts[status] : "an unknown status";
}

int ota_tar_parse(const char *text, uint32_t *tar, struct error *err)
{
	uint8_t bytes[TAR_SIZE];
	struct reader in = reader_of(BYTES_OF_ARRAY(bytes));

	if (hex_decode_exact(text, bytes, sizeof(bytes), err))
		return error_set(err, -EINVAL, "a TAR is six hex digits, such as B00001");
	*tar = read_number(&in, TAR_SIZE);
	return 0;
}

/* Returns false if the keys are not those that KIc and KID ask for. */
static bool choose_layout(struct layout *layout, const struct ota_security *security,
			  bool is_response)
{
	uint8_t spi2 = security->spi2;
	uint8_t integrity = is_response ? SPI2_INTEGRITY(spi2) :
					  security->spi1 & SPI1_INTEGRITY_MASK;
	bool ciphered = is_response ? spi2 & SPI2_CIPHERED : security->spi1 & SPI1_CIPHERED;

	*layout = (struct layout){ .is_response = is_response, .bearer = security->bearer };
	return ota_checksum_choose(&layout->checksum, integrity, security->kid, &security->keys) &&
	       (!ciphered || ota_cipher_choose(&layout->cipher, security->kic, &security->keys));
}

static size_t clear_size(bool is_response)
{
	return is_response ? RESPONSE_CLEAR_SIZE : COMMAND_CLEAR_SIZE;
}

/* CNTR, PCNTR, and in a response the status. */
static size_t counters_size(bool is_response)
{
	return OTA_COUNTER_SIZE + 1 + is_response;
}

static bool read_frame(struct frame *frame, enum ota_bearer bearer, bool is_response,
		       struct bytes packet)
{
	struct reader in = reader_of(packet);
	size_t header_len = 0;
	size_t len = 0;

	if (bearer == OTA_SMS)
		len = read_u16(&in);
	else if (read_u8(&in) != (is_response ? USSD_RESPONSE_PACKET : USSD_COMMAND_PACKET) ||
		 !tlv_read_length(&in, &len))
		return false;
	frame->len = packet.len - in.left + len;

	if (bearer == OTA_SMS)
		header_len = read_u8(&in);
	else
		tlv_read_length(&in, &header_len);
	frame->clear = packet.len - in.left;
	frame->counter = frame->clear + clear_size(is_response);
	frame->checksum = frame->counter + counters_size(is_response);
	frame->data = frame->clear + header_len;

	return !in.overrun && frame->checksum <= frame->data && frame->data <= frame->len &&
	       frame->len <= packet.len;
}

/* Over the plain packet, but for the checksum's own field. */
static int compute_checksum(const struct layout *layout, const uint8_t *packet,
			    const struct frame *frame, uint8_t checksum[OTA_CHECKSUM_MAX])
{
	uint8_t covered[sizeof(sms_response_header) + OTA_PACKET_MAX];
	struct writer out = WRITER_OF_ARRAY(covered);

	if (layout->is_response && layout->bearer == OTA_SMS)
		write_bytes(&out, BYTES_OF_ARRAY(sms_response_header));
	write_bytes(&out, bytes_of(packet, frame->checksum));
	write_bytes(&out, bytes_of(packet + frame->data, frame->len - frame->data));
	if (out.overflow)
		return -EMSGSIZE;
	return ota_checksum_compute(&layout->checksum, writer_bytes(&out), checksum);
}

static void write_lengths(struct writer *out, const struct layout *layout, size_t data_len)
{
	size_t header_len = clear_size(layout->is_response) + counters_size(layout->is_response) +
			    layout->checksum.len;

	if (layout->bearer == OTA_SMS) {
		write_u16(out, 1 + header_len + data_len);
	} else {
		write_u8(out, layout->is_response ? USSD_RESPONSE_PACKET : USSD_COMMAND_PACKET);
		tlv_write_length(out, 1 + header_len + data_len);
	}
	write_u8(out, header_len);
}

static void write_plain(struct writer *out, const struct layout *layout,
			const struct ota_security *security, enum ota_status status,
			struct bytes data)
{
	size_t block = layout->cipher.key ? cipher_block_size(layout->cipher.key) : 1;
	size_t ciphered = counters_size(layout->is_response) + layout->checksum.len + data.len;
	size_t padding = (block - ciphered % block) % block;

	write_lengths(out, layout, data.len + padding);
	if (!layout->is_response) {
		write_u8(out, security->spi1);
		write_u8(out, security->spi2);
		write_u8(out, security->kic);
		write_u8(out, security->kid);
	}
	write_number(out, security->tar, TAR_SIZE);
	write_number(out, security->counter, OTA_COUNTER_SIZE);
	write_u8(out, padding);
	if (layout->is_response)
		write_u8(out, status);
	write_fill(out, 0, layout->checksum.len);
	write_bytes(out, data);
	write_fill(out, 0, padding);
}

static int write_packet(const struct ota_security *security, bool is_response,
			enum ota_status status, struct bytes data, struct writer *out,
			struct error *err)
{
	uint8_t checksum[OTA_CHECKSUM_MAX];
	uint8_t packet[OTA_PACKET_MAX];
	struct writer plain = WRITER_OF_ARRAY(packet);
	struct layout layout;
	struct frame frame;

	if (!choose_layout(&layout, security, is_response))
		return error_set(err, -EINVAL, "the keys do not suit KIc %02X and KID %02X",
				 security->kic, security->kid);
	write_plain(&plain, &layout, security, status, data);
	if (plain.overflow || plain.len > writer_room(out) ||
	    !read_frame(&frame, layout.bearer, is_response, writer_bytes(&plain)))
		return error_set(err, -EMSGSIZE, "%zu bytes are too many for one packet", data.len);

	if (compute_checksum(&layout, packet, &frame, checksum))
		return error_set(err, -EIO, "cannot compute the checksum");
	memcpy(packet + frame.checksum, checksum, layout.checksum.len);
	if (ota_cipher_run(&layout.cipher, CIPHER_ENCRYPT, packet + frame.counter,
			   frame.len - frame.counter))
		return error_set(err, -EIO, "cannot cipher the packet");

	write_bytes(out, bytes_of(packet, plain.len));
	return 0;
}

int ota_command_write(const struct ota_security *security, struct bytes data, struct writer *out,
		      struct error *err)
{
	return write_packet(security, false, OTA_POR_OK, data, out, err);
}

int ota_response_write(const struct ota_security *security, enum ota_status status,
		       struct bytes data, struct writer *out, struct error *err)
{
	return write_packet(security, true, status, data, out, err);
}

/* In a plain packet. Without ciphering, the padding counter is unused and ignored. */
static bool find_data(const uint8_t *packet, const struct frame *frame, bool was_ciphered,
		      struct bytes *data)
{
	size_t padding = was_ciphered ? packet[frame->counter + OTA_COUNTER_SIZE] : 0;

	if (padding > frame->len - frame->data)
		return false;
	*data = bytes_of(packet + frame->data, frame->len - frame->data - padding);
	return true;
}

/* The checksum comes before the padding counter, so that the latter is no oracle. */
static enum ota_status open_packet(const struct layout *layout, uint8_t *packet,
				   const struct frame *frame, uint64_t *counter, struct bytes *data)
{
	struct bytes received = bytes_of(packet + frame->checksum, frame->data - frame->checksum);
	struct reader counters = reader_of(bytes_of(packet + frame->counter, OTA_COUNTER_SIZE));
	uint8_t checksum[OTA_CHECKSUM_MAX];

	if (frame->len > OTA_PACKET_MAX)
		return OTA_INSUFFICIENT_MEMORY;
	if (ota_cipher_run(&layout->cipher, CIPHER_DECRYPT, packet + frame->counter,
			   frame->len - frame->counter))
		return OTA_CIPHERING_ERROR;
	if (received.len != layout->checksum.len ||
	    compute_checksum(layout, packet, frame, checksum) || !mac_matches(checksum, received))
		return OTA_CHECKSUM_FAILED;

	*counter = read_number(&counters, OTA_COUNTER_SIZE);
	return find_data(packet, frame, layout->cipher.key, data) ? OTA_POR_OK :
								    OTA_CIPHERING_ERROR;
}

size_t ota_command_read_header(struct ota_security *security, struct bytes packet)
{
	struct frame frame;
	struct reader in;
	uint8_t integrity;

	if (!read_frame(&frame, security->bearer, false, packet))
		return 0;

	in = reader_of(bytes_of(packet.data + frame.clear, COMMAND_CLEAR_SIZE));
	security->spi1 = read_u8(&in);
	security->spi2 = read_u8(&in);
	security->kic = read_u8(&in);
	security->kid = read_u8(&in);
	security->tar = read_number(&in, TAR_SIZE);

	integrity = security->spi1 & SPI1_INTEGRITY_MASK;
	return !integrity == (frame.data == frame.checksum) ? frame.len : 0;
}

enum ota_status ota_command_open(struct ota_security *security, uint8_t *packet, size_t len,
				 struct bytes *data)
{
	struct layout layout;
	struct frame frame;

	if (!read_frame(&frame, security->bearer, false, bytes_of(packet, len)) ||
	    !choose_layout(&layout, security, false))
		return OTA_UNIDENTIFIED_SECURITY_ERROR;
	return open_packet(&layout, packet, &frame, &security->counter, data);
}

bool ota_command_find_data(enum ota_bearer bearer, struct bytes packet, struct bytes *data)
{
	struct frame frame;

	return read_frame(&frame, bearer, false, packet) &&
	       find_data(packet.data, &frame, packet.data[frame.clear] & SPI1_CIPHERED, data);
}

/* Clause 4.1, rule 4: no checksum, no data, and a counter of zero, all in the clear. */
static bool is_bare_refusal(const uint8_t *packet, const struct frame *frame)
{
	static const uint8_t zeros[OTA_COUNTER_SIZE + 1];

	return frame->len == frame->checksum && packet[frame->checksum - 1] != OTA_POR_OK &&
	       !memcmp(packet + frame->counter, zeros, sizeof(zeros));
}

int ota_response_open(const struct ota_security *security, uint8_t *packet, size_t len,
		      struct ota_response *response, struct error *err)
{
	enum ota_status verdict;
	struct layout layout;
	struct frame frame;
	uint64_t counter;

	if (!read_frame(&frame, security->bearer, true, bytes_of(packet, len)))
		return error_set(err, -EBADMSG, "the response packet is malformed");

	*response = (struct ota_response){ .is_secured = !is_bare_refusal(packet, &frame) };
	if (response->is_secured) {
		verdict = choose_layout(&layout, security, true) ?
				  open_packet(&layout, packet, &frame, &counter, &response->data) :
				  OTA_UNIDENTIFIED_SECURITY_ERROR;
		if (verdict != OTA_POR_OK)
			return error_set(err, -EBADMSG, "in the response packet, %s",
					 ota_status_text(verdict));
		if (security->spi1 & SPI1_COUNTER_MASK && counter != security->counter)
			return error_set(err, -EBADMSG, "the response is to another packet");
	}
	response->status = packet[frame.checksum - 1];
	return 0;
}
