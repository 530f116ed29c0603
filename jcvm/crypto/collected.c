// SPDX-License-Identifier: MIT
#include "jcvm/crypto/collected.h"

struct collected {
	uint8_t data[RSA_BYTES_MAX];
	size_t len;
};

static const struct work_type collected_work = { sizeof(struct collected), NULL };

static bool too_long(const struct operation *op)
{
	return illegal_use(op->call, "the message is longer than the algorithm allows");
}

bool collected_add(const struct operation *op, struct bytes data, size_t max)
{
	struct collected *collected = operation_work(op, &collected_work);

	if (!collected)
		return false;
	if (collected->len + data.len > max)
		return too_long(op);

	memcpy(collected->data + collected->len, data.data, data.len);
	collected->len += data.len;
	return true;
}

bool collected_finish(const struct operation *op, struct bytes data, struct writer *out)
{
	const struct collected *collected = operation_find_work(op, &collected_work);

	if (collected)
		write_bytes(out, bytes_of(collected->data, collected->len));
	write_bytes(out, data);
	return !out->overflow || too_long(op);
}
