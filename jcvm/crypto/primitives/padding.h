/* SPDX-License-Identifier: MIT */
/* The paddings of block ciphers and their MACs, by the PAD_* constants of Cipher. */
#ifndef JCVM_CRYPTO_PRIMITIVES_PADDING_H
#define JCVM_CRYPTO_PRIMITIVES_PADDING_H

#include "lib/bytes.h"

/* True for NOPAD, ISO9797_M1, ISO9797_M2 and PKCS5, which are all that the rest accept. */
bool block_padding_is_known(uint8_t padding);

/* Whether the padding always adds a byte, and can therefore be told from the message. */
bool block_padding_is_removable(uint8_t padding);

/* Pads the end of a message, in @out. @is_empty says that the whole message is. */
void block_padding_add(struct writer *out, uint8_t padding, size_t block, bool is_empty);

/* Shortens @data, which is whole blocks. False if it does not end in a removable padding. */
bool block_padding_remove(struct bytes *data, uint8_t padding, size_t block);

#endif
