/* SPDX-License-Identifier: MIT */
/* OpenSSL contexts for the modes of AES that need no whole blocks. */
#ifndef JCVM_CRYPTO_PRIMITIVES_AES_H
#define JCVM_CRYPTO_PRIMITIVES_AES_H

#include <openssl/evp.h>

#include "lib/bytes.h"

/*
 * An encrypting context that the caller frees, or NULL. @mode is "CTR", "GCM" or "CCM". Only
 * CCM has a @tag_size, which is 0 for the others.
 */
EVP_CIPHER_CTX *aes_start(const char *mode, struct bytes key, struct bytes iv, size_t tag_size);

/* @out gets as many bytes as @in has. If it is NULL, @in is associated data. */
bool aes_update(EVP_CIPHER_CTX *context, struct bytes in, uint8_t *out);

/* Ends a message of GCM or CCM. */
bool aes_get_tag(EVP_CIPHER_CTX *context, uint8_t *tag, size_t tag_size);

#endif
