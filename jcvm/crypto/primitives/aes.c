// SPDX-License-Identifier: MIT
#include "jcvm/crypto/primitives/aes.h"

#include <stdio.h>

static bool set_sizes(EVP_CIPHER_CTX *context, size_t iv_size, size_t tag_size)
{
	if (EVP_CIPHER_CTX_get_mode(context) == EVP_CIPH_CTR_MODE)
		return true;

	return EVP_CIPHER_CTX_ctrl(context, EVP_CTRL_AEAD_SET_IVLEN, iv_size, NULL) > 0 &&
	       (!tag_size ||
		EVP_CIPHER_CTX_ctrl(context, EVP_CTRL_AEAD_SET_TAG, tag_size, NULL) > 0);
}

EVP_CIPHER_CTX *aes_start(const char *mode, struct bytes key, struct bytes iv, size_t tag_size)
{
	EVP_CIPHER_CTX *context = EVP_CIPHER_CTX_new();
	char name[sizeof("AES-2040-CTR")];
	EVP_CIPHER *cipher;

	snprintf(name, sizeof(name), "AES-%d-%.3s", 8 * (uint8_t)key.len, mode);
	cipher = EVP_CIPHER_fetch(NULL, name, NULL);
	if (!context || !cipher || !EVP_EncryptInit_ex2(context, cipher, NULL, NULL, NULL) ||
	    !set_sizes(context, iv.len, tag_size) ||
	    !EVP_EncryptInit_ex2(context, NULL, key.data, iv.data, NULL)) {
		EVP_CIPHER_CTX_free(context);
		context = NULL;
	}
	EVP_CIPHER_free(cipher);
	return context;
}

bool aes_update(EVP_CIPHER_CTX *context, struct bytes in, uint8_t *out)
{
	int len;

	return EVP_EncryptUpdate(context, out, &len, in.data, in.len);
}

bool aes_get_tag(EVP_CIPHER_CTX *context, uint8_t *tag, size_t tag_size)
{
	int len;

	return EVP_EncryptFinal_ex(context, tag, &len) &&
	       EVP_CIPHER_CTX_ctrl(context, EVP_CTRL_AEAD_GET_TAG, tag_size, tag) > 0;
}
