// SPDX-License-Identifier: MIT
/* javacard.security.Checksum */
#include <zlib.h>

#include "jcvm/crypto/operation.h"
#include "jcvm/crypto/packages.h"

#define CRC16_POLYNOMIAL 0x1021

/* The shift register, with the highest power in its highest bit. It starts as zero. */
static const struct work_type register_work = { sizeof(uint32_t), NULL };

static size_t checksum_size(uint8_t algorithm)
{
	if (algorithm == Checksum_ALG_ISO3309_CRC16)
		return sizeof(uint16_t);
	return algorithm == Checksum_ALG_ISO3309_CRC32 ? sizeof(uint32_t) : 0;
}

static uint16_t shift_crc16(uint16_t crc, struct bytes data)
{
	for (size_t i = 0; i < data.len; i++) {
		crc ^= data.data[i] << 8;
		for (int bit = 0; bit < 8; bit++)
			crc = crc << 1 ^ (crc & BIT(15) ? CRC16_POLYNOMIAL : 0);
	}
	return crc;
}

static uint32_t reflect(uint32_t value)
{
	uint32_t reflected = 0;

	for (int bit = 0; bit < 32; bit++)
		reflected = reflected << 1 | (value >> bit & 1);
	return reflected;
}

/* zlib takes and gives the finished checksum: the register reflected and inverted. */
static uint32_t shift_crc32(uint32_t crc, struct bytes data)
{
	return reflect(~(uint32_t)crc32(~reflect(crc), data.data, data.len));
}

static uint32_t shift(const struct operation *op, uint32_t crc, struct bytes data)
{
	operation_charge(op, data.len);
	if (op->algorithm.code == Checksum_ALG_ISO3309_CRC16)
		return shift_crc16(crc, data);
	return shift_crc32(crc, data);
}

static void get_instance(struct jcvm_call *call)
{
	const struct algorithm algorithm = { .code = arg_byte(call, 0) };

	if (checksum_size(algorithm.code))
		operation_return_new(call, &security_checksum, algorithm);
	else
		no_such_algorithm(call, "there is no Checksum %u", algorithm.code);
}

/* Every method but one begins with a run of bytes. */
static bool open_with_data(struct jcvm_call *call, struct operation *op, struct bytes *data)
{
	return operation_open(call, arg_this(call), op) && arg_bytes(call, 1, data);
}

static void init(struct jcvm_call *call)
{
	struct operation op;
	struct bytes value;
	struct reader in;
	uint32_t *crc;

	if (!open_with_data(call, &op, &value))
		return;
	if (value.len != checksum_size(op.algorithm.code)) {
		illegal_value(call, "the initial value must have %zu bytes",
			      checksum_size(op.algorithm.code));
		return;
	}

	in = reader_of(value);
	crc = operation_work(&op, &register_work);
	if (crc)
		*crc = read_number(&in, value.len);
}

static void update(struct jcvm_call *call)
{
	struct operation op;
	struct bytes data;
	uint32_t *crc;

	if (!open_with_data(call, &op, &data))
		return;

	crc = operation_work(&op, &register_work);
	if (crc)
		*crc = shift(&op, *crc, data);
}

static void do_final(struct jcvm_call *call)
{
	uint8_t checksum[sizeof(uint32_t)];
	struct writer out = WRITER_OF_ARRAY(checksum);
	const uint32_t *begun;
	struct operation op;
	struct bytes data;
	uint32_t crc;

	if (!open_with_data(call, &op, &data))
		return;

	begun = operation_find_work(&op, &register_work);
	crc = shift(&op, begun ? *begun : 0, data);
	if (op.algorithm.code == Checksum_ALG_ISO3309_CRC32)
		crc = reflect(crc);

	write_number(&out, ~crc, checksum_size(op.algorithm.code));
	if (operation_output(&op, 4, writer_bytes(&out)))
		operation_end(&op);
}

static const struct native_method factory_methods[] = {
	{ "getInstance", get_instance },
	{ 0 },
};

static const struct native_method checksum_methods[] = {
	{ "doFinal", do_final },
	{ "getAlgorithm", operation_get_code },
	{ "init", init },
	{ "update", update },
	{ 0 },
};

const struct native_class security_checksum_factory = {
	.declaration = Checksum_class,
	.methods = { factory_methods },
};

const struct native_class security_checksum = {
	.name = "javacard.security.Checksum",
	.token = TOKEN_CHECKSUM,
	.super = Checksum_class,
	.methods = { checksum_methods },
	OPERATION_FIELDS,
};
