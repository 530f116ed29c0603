/* SPDX-License-Identifier: MIT */
/*
 * KeyEncryption: decrypting what is given to the set methods of a key. @cipher is any object
 * that the key's owner may use. Whatever it refuses is thrown as ILLEGAL_VALUE.
 */
#ifndef JCVM_CRYPTO_CIPHER_KEY_DATA_H
#define JCVM_CRYPTO_CIPHER_KEY_DATA_H

#include "jcvm/native.h"

bool key_data_decrypt(struct jcvm_call *call, jref cipher, struct bytes in, struct writer *out);

/* For a setKey() without a length: reads as much as @cipher makes of @len bytes. */
bool key_data_decrypt_secret(struct jcvm_call *call, jref cipher, jref array, int offset,
			     size_t len, struct writer *out);

#endif
