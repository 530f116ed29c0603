/* SPDX-License-Identifier: MIT */
/* The checksums and ciphers that KID and KIc name (TS 102 225 clauses 5.1.2 and 5.1.3). */
#ifndef LIB_OTA_ALGORITHMS_H
#define LIB_OTA_ALGORITHMS_H

#include "lib/crypto/mac.h"
#include "lib/gp/key_set.h"

#define OTA_CHECKSUM_MAX CIPHER_BLOCK_MAX

/* The keys are not owned. */
struct ota_checksum {
	const struct secret_key *key; /* NULL for a CRC */
	size_t len;		      /* 0 for none */
};

struct ota_cipher {
	const struct secret_key *key; /* NULL for none */
	bool is_ecb;
};

/* These return false if the algorithm is unknown or not the key's. @integrity is as in SPI1. */
bool ota_checksum_choose(struct ota_checksum *checksum, uint8_t integrity, uint8_t kid,
			 const struct key_set *set);
bool ota_cipher_choose(struct ota_cipher *cipher, uint8_t kic, const struct key_set *set);

/* These fail as the ciphers do. */
int ota_checksum_compute(const struct ota_checksum *checksum, struct bytes data,
			 uint8_t result[OTA_CHECKSUM_MAX]);
int ota_cipher_run(const struct ota_cipher *cipher, enum cipher_direction direction, uint8_t *data,
		   size_t len);

#endif
