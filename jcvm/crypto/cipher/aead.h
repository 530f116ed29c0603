/* SPDX-License-Identifier: MIT */
/* AES in the GCM and CCM modes. */
#ifndef JCVM_CRYPTO_CIPHER_AEAD_H
#define JCVM_CRYPTO_CIPHER_AEAD_H

#include "jcvm/native.h"

/* The methods that AEADCipher adds to Cipher. */
extern const struct native_method aead_methods[];

#endif
