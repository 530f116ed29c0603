// SPDX-License-Identifier: MIT
#include "jcvm/crypto/primitives/padding.h"

#include "jcvm/api/javacardx.crypto.h"
#include "lib/crypto/cipher.h"

bool block_padding_is_removable(uint8_t padding)
{
	return padding == Cipher_PAD_ISO9797_M2 || padding == Cipher_PAD_PKCS5;
}

bool block_padding_is_known(uint8_t padding)
{
	return padding == Cipher_PAD_NOPAD || padding == Cipher_PAD_ISO9797_M1 ||
	       block_padding_is_removable(padding);
}

void block_padding_add(struct writer *out, uint8_t padding, size_t block, bool is_empty)
{
	size_t missing = block - out->len % block;

	if (padding == Cipher_PAD_ISO9797_M1 && (is_empty || missing < block))
		write_fill(out, 0, missing);
	else if (padding == Cipher_PAD_ISO9797_M2)
		padding_add(out, block);
	else if (padding == Cipher_PAD_PKCS5)
		write_fill(out, missing, missing);
}

bool block_padding_remove(struct bytes *data, uint8_t padding, size_t block)
{
	size_t count;

	if (padding == Cipher_PAD_ISO9797_M2)
		return padding_remove(data, block);

	count = data->len ? data->data[data->len - 1] : 0;
	if (!count || count > block)
		return false;

	for (size_t i = data->len - count; i < data->len; i++)
		if (data->data[i] != count)
			return false;
	data->len -= count;
	return true;
}
