// SPDX-License-Identifier: MIT
#include "tools/ota/scripts.h"

#include "lib/hex.h"
#include "lib/ota/packet.h"
#include "lib/tlv.h"

#define TAR_ISD			 0x000000
#define TAR_ISD_EXPANDED	 0xb20100
#define TAR_FILES_FIRST		 0xb00000
#define TAR_FILES_EXPANDED_FIRST 0xb00120
#define TAR_FILES_LAST		 0xb001ff

enum data_format format_of_tar(uint32_t tar)
{
	if (tar == TAR_ISD_EXPANDED || (tar >= TAR_FILES_EXPANDED_FIRST && tar <= TAR_FILES_LAST))
		return FORMAT_EXPANDED;
	if (tar == TAR_ISD || (tar >= TAR_FILES_FIRST && tar <= TAR_FILES_LAST))
		return FORMAT_COMPACT;
	return FORMAT_RAW;
}

/* Bytes that are not one command, such as a whole script, go as they are. */
static void compact_write_command(struct writer *out, struct bytes command)
{
	struct apdu get_response = { .ins = INS_GET_RESPONSE };
	struct apdu apdu;

	/* In a script of several commands, a P3 of 00 would look like an extended length. */
	if (!apdu_parse(&apdu, command) ||
	    (command.len > APDU_HEADER_SIZE && !command.data[APDU_HEADER_SIZE - 1])) {
		write_bytes(out, command);
		return;
	}

	apdu_write(out, &apdu);
	if (apdu.data.len && command.len > APDU_HEADER_SIZE + apdu.data.len) {
		get_response.cla = apdu.cla == CLA_GSM ? CLA_GSM : CLA_ISO;
		apdu_write(out, &get_response);
	}
}

int script_write(struct writer *out, enum data_format format, char *const *texts, struct error *err)
{
	size_t mark = format == FORMAT_EXPANDED ? tlv_open(out, SCRIPT_COMMANDS) : 0;

	for (; *texts; texts++) {
		uint8_t buffer[OTA_PACKET_MAX];
		struct writer bytes = WRITER_OF_ARRAY(buffer);
		int ret = hex_decode(*texts, &bytes, err);

		if (ret)
			return error_prefix(err, ret, "%.40s", *texts);
		if (format == FORMAT_EXPANDED)
			tlv_write(out, SCRIPT_C_APDU, writer_bytes(&bytes));
		else if (format == FORMAT_COMPACT)
			compact_write_command(out, writer_bytes(&bytes));
		else
			write_bytes(out, writer_bytes(&bytes));
	}

	if (format == FORMAT_EXPANDED)
		tlv_close(out, mark);
	return out->overflow ? error_set(err, -EMSGSIZE, "that is too much for one packet") : 0;
}

static int malformed(struct bytes answer, struct error *err)
{
	return error_set(err, -EBADMSG, "\"%s\" is not the answer to a script; see --raw",
			 HEX_TEXT(answer, 32));
}

int compact_read_answer(struct compact_answer *compact, struct bytes answer, struct error *err)
{
	struct reader in = reader_of(answer);

	compact->count = read_u8(&in);
	compact->sw = read_u16(&in);
	compact->data = read_rest(&in);
	return in.overrun ? malformed(answer, err) : 0;
}

static void print_count(FILE *file, unsigned int count)
{
	fprintf(file, "%u command%s executed\n", count, count == 1 ? "" : "s");
}

static int print_response(FILE *file, struct bytes data, uint16_t sw, struct error *err)
{
	hex_print(file, data);
	fprintf(file, "%04X\n", sw);
	if (script_halts_on(sw))
		return error_set(err, -EREMOTEIO, "the script ended with status word %04X", sw);
	return 0;
}

/* Tables 5.12, 5.14 and 5.16 */
static const char *failure_text(uint32_t tag)
{
	switch (tag) {
	case SCRIPT_BAD_FORMAT:
		return "bad format";
	case SCRIPT_IMMEDIATE_ACTION:
		return "immediate action error";
	case SCRIPT_CHAINING:
		return "script chaining error";
	default:
		return "an unknown response";
	}
}

static int print_object(FILE *file, const struct tlv *object, struct error *err)
{
	struct reader in = reader_of(object->value);
	struct bytes data;

	if (object->tag == SCRIPT_EXECUTED_COUNT) {
		print_count(file, read_number(&in, MIN(in.left, sizeof(uint32_t))));
		return 0;
	}
	if (object->tag != SCRIPT_R_APDU || in.left < sizeof(uint16_t))
		return error_set(err, -EREMOTEIO, "the script ended with %s %s",
				 failure_text(object->tag), HEX_TEXT(object->value, 8));

	data = read_bytes(&in, in.left - sizeof(uint16_t));
	return print_response(file, data, read_u16(&in), err);
}

static int print_expanded(struct bytes answer, FILE *file, struct error *err)
{
	struct tlv object;
	struct reader in;
	int ret = 0;

	if (!tlv_find(answer, TLV_BYTE_TAG, SCRIPT_RESPONSES, &object) ||
	    !tlv_list_is_valid(object.value, TLV_BYTE_TAG))
		return malformed(answer, err);

	in = reader_of(object.value);
	while (!ret && tlv_next(&in, TLV_BYTE_TAG, &object))
		ret = print_object(file, &object, err);
	return ret;
}

int script_print_answer(struct bytes answer, enum data_format format, FILE *file, struct error *err)
{
	struct compact_answer compact;
	int ret;

	if (format == FORMAT_RAW) {
		hex_print(file, answer);
		fputc('\n', file);
		return 0;
	}
	if (format == FORMAT_EXPANDED)
		return print_expanded(answer, file, err);

	ret = compact_read_answer(&compact, answer, err);
	if (ret)
		return ret;
	print_count(file, compact.count);
	return print_response(file, compact.data, compact.sw, err);
}
