/* SPDX-License-Identifier: MIT */
/*
 * Message authentication codes made from the block ciphers. Each writes one whole block to
 * @mac, and fails as the ciphers do. A NULL @iv is zero, and @iv may be @mac.
 */
#ifndef LIB_CRYPTO_MAC_H
#define LIB_CRYPTO_MAC_H

#include "lib/crypto/cipher.h"

/* ISO/IEC 9797-1 clause 6.3 */
enum mac_padding {
	MAC_PAD_METHOD_1, /* zeros, if the data is empty or not whole blocks */
	MAC_PAD_METHOD_2, /* always 80, then zeros */
};

/* ISO/IEC 9797-1 MAC algorithm 1. */
int mac_cbc(const struct secret_key *key, enum mac_padding padding, const uint8_t *iv,
	    struct bytes data, uint8_t *mac);

/* Algorithm 3: single DES, and triple DES for the last block. */
int mac_retail(const struct secret_key *key, enum mac_padding padding, const uint8_t *iv,
	       struct bytes data, uint8_t *mac);

/* NIST SP 800-38B, with an AES key. */
int mac_cmac(const struct secret_key *key, struct bytes data, uint8_t *mac);

/* Whether @received is the start of @mac, in constant time. */
bool mac_matches(const uint8_t *mac, struct bytes received);

#endif
