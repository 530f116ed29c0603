// SPDX-License-Identifier: MIT
#include "runtime/gp/cvm.h"

#include <openssl/crypto.h>

#include "runtime/api/org.globalplatform.h"

#define RECORD_CVM  "cvm"
#define BCD_PADDING 0x0f

static bool write_digits(struct writer *out, struct bytes bcd)
{
	for (size_t i = 0; i < 2 * bcd.len; i++) {
		uint8_t digit = i % 2 ? bcd.data[i / 2] & 0x0f : bcd.data[i / 2] >> 4;

		if (digit > 9)
			return digit == BCD_PADDING && i == 2 * bcd.len - 1;
		write_u8(out, '0' + digit);
	}
	return true;
}

static bool is_displayable(struct bytes text)
{
	for (size_t i = 0; i < text.len; i++)
		if (text.data[i] < ' ' || text.data[i] > '~')
			return false;
	return true;
}

bool cvm_value_parse(struct cvm_value *value, struct bytes coded, uint8_t format)
{
	struct writer out = WRITER_OF_ARRAY(value->bytes);
	bool valid;

	*value = (struct cvm_value){ .is_text = format != CVM_FORMAT_HEX };
	if (format == CVM_FORMAT_BCD) {
		valid = write_digits(&out, coded);
	} else {
		write_bytes(&out, coded);
		valid = format == CVM_FORMAT_HEX ||
			(format == CVM_FORMAT_ASCII && is_displayable(coded));
	}
	value->len = out.len;
	return valid && out.len && !out.overflow;
}

void cvm_forget_submission(struct cvm *cvm)
{
	cvm->submitted = false;
	cvm->verified = false;
}

void cvm_set_tries(struct cvm *cvm, uint8_t tries)
{
	cvm->tries_left = tries;
	cvm->changed = true;
	cvm_forget_submission(cvm);
}

/* A right value is stored like a wrong one, so that storage which fails tells nothing. */
bool cvm_verify(struct cvm *cvm, const struct cvm_value *value)
{
	bool matches;

	if (!cvm_is_active(cvm) || cvm_is_blocked(cvm))
		return false;

	matches = value && !CRYPTO_memcmp(value, &cvm->value, sizeof(*value));
	cvm_set_tries(cvm, matches ? cvm->try_limit : cvm->tries_left - 1);
	cvm->submitted = !cvm_is_blocked(cvm);
	cvm->verified = matches;
	return matches;
}

static int load_cvm(void *context, int64_t id, struct bytes value, struct error *err)
{
	struct reader in = reader_of(value);
	struct cvm *cvm = context;
	struct bytes secret;
	uint8_t format;

	cvm->try_limit = read_u8(&in);
	cvm->tries_left = read_u8(&in);
	format = read_u8(&in);
	secret = read_lv(&in);
	if (id != GPSystem_CVM_GLOBAL_PIN || in.overrun || cvm->tries_left > cvm->try_limit ||
	    (secret.len && !cvm_value_parse(&cvm->value, secret, format)))
		return error_set(err, -EBADMSG, "it is malformed");
	return 0;
}

int cvm_load(struct cvm *cvm, struct record_source *source, struct error *err)
{
	return source->each(source, RECORD_CVM, load_cvm, cvm, err);
}

void cvm_save(struct cvm *cvm, struct record_sink *sink)
{
	uint8_t value[4 + CVM_VALUE_MAX];
	struct writer out = WRITER_OF_ARRAY(value);

	if (!cvm->changed)
		return;

	write_u8(&out, cvm->try_limit);
	write_u8(&out, cvm->tries_left);
	write_u8(&out, cvm->value.is_text ? CVM_FORMAT_ASCII : CVM_FORMAT_HEX);
	write_lv(&out, bytes_of(cvm->value.bytes, cvm->value.len));
	sink->put(sink, RECORD_CVM, GPSystem_CVM_GLOBAL_PIN, writer_bytes(&out));
	cvm->changed = false;
}
