/* SPDX-License-Identifier: MIT */
/* KeyBuilder's two ways of naming a kind of key. */
#ifndef JCVM_CRYPTO_KEYS_BUILDER_H
#define JCVM_CRYPTO_KEYS_BUILDER_H

#include "jcvm/native.h"

/*
 * The TYPE_* constant for an ALG_TYPE_* constant. A transient public key has none of its own,
 * and gets that of a persistent one. Domain parameters get 0.
 */
uint8_t key_type_code(uint8_t type, enum jcvm_memory memory);

#endif
