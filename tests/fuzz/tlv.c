// SPDX-License-Identifier: MIT
/*
 * The codecs and the trace decoder. An input is traced as a capture, as a log, and as parts that
 * are commands and responses in turn. Its first part also goes through each codec.
 */
#include "lib/tlv.h"
#include "lib/hex.h"
#include "lib/text/bcd.h"
#include "lib/text/text.h"
#include "tests/fuzz/support/fuzz.h"
#include "tools/files/coding.h"
#include "tools/trace/capture.h"

#define VALUE_MAX UINT8_MAX

void fuzz_set_up(void)
{
}

/* What is read, and written again, is read the same. */
static void check_tlvs(struct bytes list, enum tlv_coding coding)
{
	struct reader in = reader_of(list);
	struct tlv tlv;

	while (tlv_next(&in, coding, &tlv)) {
		uint8_t coded[VALUE_MAX];
		struct writer out = WRITER_OF_ARRAY(coded);
		struct tlv again;

		tlv_write(&out, tlv.tag, tlv.value);
		check(out.len <= tlv.whole.len && out.len == tlv_size(tlv.tag, tlv.value.len));
		check(tlv_find(writer_bytes(&out), coding, tlv.tag, &again));
		check(bytes_equal(tlv.value, again.value));
	}
	check(in.overrun != tlv_list_is_valid(list, coding));
}

/* So is text, unless the coding cannot hold what the decoder made of it. */
static void check_texts(struct bytes value)
{
	static const enum text_coding codings[] = { TEXT_PACKED, TEXT_UNPACKED, TEXT_UCS2 };
	char text[TEXT_SIZE], again[TEXT_SIZE];
	uint8_t coded[VALUE_MAX];
	struct error err = { "" };
	struct writer out;

	for (size_t i = 0; i < ARRAY_SIZE(codings); i++) {
		out = WRITER_OF_ARRAY(coded);
		check(utf8_is_valid(text_decode(codings[i], value, text, sizeof(text))));
		if (!succeeded(text_encode(codings[i], text, &out, &err), &err))
			continue;
		/* TS 23.038 clause 6.1.2.3.1 may double a final carriage return. */
		text_decode(codings[i], writer_bytes(&out), again, sizeof(again));
		check(!strcmp(text, again) || (codings[i] == TEXT_PACKED && strchr(text, '\r')));
	}

	out = WRITER_OF_ARRAY(coded);
	check(utf8_is_valid(alpha_decode(value, text, sizeof(text))));
	if (succeeded(alpha_encode(text, &out, &err), &err))
		check(!strcmp(text, alpha_decode(writer_bytes(&out), again, sizeof(again))));

	check(utf8_is_valid(dialling_number_decode(value, text, sizeof(text))));
}

static void check_file_codings(struct bytes unit)
{
	char text[TEXT_SIZE];

	for (enum coding_id coding = 0; coding < CODING_COUNT; coding++) {
		const struct known_file file = { .name = "EF.TEST", .coding = coding };

		file_summary(&file, unit, text, sizeof(text));
	}
}

static void check_is_safe_to_show(void *context, enum trace_line kind, const char *text)
{
	check(utf8_is_valid(text));
	while (*text)
		check(!unicode_is_control(utf8_next(&text)));
}

static void trace_parts(struct trace *trace, struct bytes input)
{
	struct reader parts = reader_of(input);
	struct bytes command, answer;
	struct response response;
	struct error err;

	while (next_part(&parts, &command) && next_part(&parts, &answer))
		if (!response_from_link(&response, answer, &err))
			trace_exchange(trace, command, &response);
}

static void trace_input(struct bytes input)
{
	const struct trace_options options = {
		.listener = check_is_safe_to_show,
		.shows_secrets = input.len % 2,
	};
	char *text = copy_text(input);
	struct error err = { "" };
	struct trace *trace;

	check_ok(trace_open(&options, &trace, &err), &err);
	if (is_capture(input))
		succeeded(capture_read(input, trace, &err), &err);
	else if (!succeeded(hex_log_read(text, trace, &err), &err))
		trace_parts(trace, input);
	check_ok(trace_close(trace, &err), &err);
	free(text);
}

void fuzz_one(struct bytes input)
{
	struct reader parts = reader_of(input);
	struct bytes value = NO_BYTES;

	trace_input(input);

	next_part(&parts, &value);
	value.len = MIN(value.len, VALUE_MAX);
	value.data = copy_bytes(value);
	check_tlvs(value, TLV_BER);
	check_tlvs(value, TLV_COMPREHENSION);
	check_tlvs(value, TLV_BYTE_TAG);
	check_texts(value);
	check_file_codings(value);
	free((void *)value.data);
}
