/* SPDX-License-Identifier: MIT */
/*
 * The keys that share a key version number in a security domain. Versions 01 to 0F secure
 * packets over the air (TS 102 225 annex A). Any other opens a secure channel: SCP02 if its
 * keys are DES, and SCP03 if they are AES.
 */
#ifndef LIB_GP_KEY_SET_H
#define LIB_GP_KEY_SET_H

#include "lib/crypto/cipher.h"
#include "lib/error.h"

#define KEY_VERSION_OTA_LAST 0x0f
#define KEY_VERSION_SCP02    0x20
#define KEY_VERSION_SCP03    0x30

#define OTA_COUNTER_MAX	  UINT64_C(0xffffffffff)
#define SCP02_COUNTER_MAX 0xffff
#define SCP03_COUNTER_MAX 0xffffff

/* Places in a key set. The key identifier is one more. */
enum key_role {
	KEY_ROLE_ENC, /* KIc over the air */
	KEY_ROLE_MAC, /* KID over the air */
	KEY_ROLE_DEK,
	KEY_ROLES
};

struct key_set {
	uint8_t version;
	struct secret_key keys[KEY_ROLES]; /* over the air, any may be CIPHER_NONE */
	uint8_t cmac_len;		   /* of checksums with an AES KID: 4 or 8; 0 means 8 */
	uint64_t counter;		   /* CNTR, or the secure channel's sequence counter */
};

static inline bool key_set_is_for_ota(const struct key_set *set)
{
	return set->version <= KEY_VERSION_OTA_LAST;
}

/* Whether the keys and the counter suit the version's protocol. Fails with -EINVAL. */
int key_set_check(const struct key_set *set, struct error *err);

/*
 * The published keys of a new card, which protect nothing: GlobalPlatform's 40 41 ... 4F as
 * versions 20 (SCP02) and 30 (SCP03), and over the air versions 1 (triple DES) and 2 (AES).
 */
#define TEST_KEY_SETS 4
extern const struct key_set test_key_sets[TEST_KEY_SETS];

/* NULL if there is none of that version. */
const struct key_set *test_key_set(uint8_t version);

#endif
