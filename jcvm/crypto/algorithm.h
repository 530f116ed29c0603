/* SPDX-License-Identifier: MIT */
/* The API names a cipher or a signature in two ways: by its parts, and by one ALG_* constant. */
#ifndef JCVM_CRYPTO_ALGORITHM_H
#define JCVM_CRYPTO_ALGORITHM_H

#include "lib/util.h"

struct algorithm {
	uint8_t code; /* CIPHER_* or SIG_CIPHER_* where the class has them, and ALG_* otherwise */
	uint8_t padding; /* Cipher.PAD_* */
	uint8_t digest;	 /* MessageDigest.ALG_* */
};

/* Tables of these end with a row of zeros. */
struct named_algorithm {
	int8_t constant;
	uint8_t code;
	uint8_t padding;
	uint8_t digest;
};

/* Each gives zeros where the table has no counterpart. */
struct algorithm algorithm_from_constant(const struct named_algorithm *table, int8_t constant);
int8_t algorithm_to_constant(const struct named_algorithm *table, struct algorithm algorithm);

#endif
