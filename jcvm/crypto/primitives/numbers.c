// SPDX-License-Identifier: MIT
#include "jcvm/crypto/primitives/numbers.h"

BN_CTX *numbers_new(void)
{
	BN_CTX *numbers = BN_CTX_secure_new();

	if (numbers)
		BN_CTX_start(numbers);
	return numbers;
}

void numbers_free(BN_CTX *numbers)
{
	BN_CTX_end(numbers);
	BN_CTX_free(numbers);
}

BIGNUM *number_read(BN_CTX *numbers, struct bytes bytes)
{
	BIGNUM *number = BN_CTX_get(numbers);

	return number ? BN_bin2bn(bytes.data, bytes.len, number) : NULL;
}

struct bytes number_write(struct writer *out, const BIGNUM *number, size_t len)
{
	uint8_t *space = write_space(out, len);

	if (space && BN_bn2binpad(number, space, len) >= 0)
		return bytes_of(space, len);

	out->overflow = true;
	return NO_BYTES;
}

bool number_store(struct jcvm_call *call, const struct key *key, enum key_component component,
		  const EVP_PKEY *from, const char *name, size_t len)
{
	uint8_t value[RSA_BYTES_MAX];
	struct writer out = WRITER_OF_ARRAY(value);
	BIGNUM *number = NULL;
	bool stored;

	if (EVP_PKEY_get_bn_param(from, name, &number) && number_write(&out, number, len).len)
		stored = key_write(call, key, component, writer_bytes(&out));
	else
		stored = openssl_failed(call);

	BN_clear_free(number);
	OPENSSL_cleanse(value, sizeof(value));
	return stored;
}
