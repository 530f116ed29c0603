// SPDX-License-Identifier: MIT
#include "lib/gp/key_set.h"

#include <inttypes.h>

#define SCP02_KEY_SIZE 16

/* Sixteen bytes that count up from @first. */
#define FOUR_FROM(first) (first), (first) + 1, (first) + 2, (first) + 3
#define TEST_KEY(algorithm, first)                                                        \
	{                                                                                 \
		algorithm, 16,                                                            \
		{                                                                         \
			FOUR_FROM(first), FOUR_FROM((first) + 4), FOUR_FROM((first) + 8), \
				FOUR_FROM((first) + 12)                                   \
		}                                                                         \
	}
#define TEST_KEYS(algorithm, enc, mac, dek)                                                  \
	{                                                                                    \
		TEST_KEY(algorithm, enc), TEST_KEY(algorithm, mac), TEST_KEY(algorithm, dek) \
	}

const struct key_set test_key_sets[TEST_KEY_SETS] = {
	{ .version = KEY_VERSION_SCP02, .keys = TEST_KEYS(CIPHER_DES, 0x40, 0x40, 0x40) },
	{ .version = KEY_VERSION_SCP03, .keys = TEST_KEYS(CIPHER_AES, 0x40, 0x40, 0x40) },
	{ .version = 1, .keys = TEST_KEYS(CIPHER_DES, 0x10, 0x20, 0x30) },
	{ .version = 2, .keys = TEST_KEYS(CIPHER_AES, 0x10, 0x20, 0x30) },
};

const struct key_set *test_key_set(uint8_t version)
{
	for (size_t i = 0; i < TEST_KEY_SETS; i++)
		if (test_key_sets[i].version == version)
			return &test_key_sets[i];
	return NULL;
}

static int check_counter(const struct key_set *set, uint64_t max, struct error *err)
{
	if (set->counter > max)
		return error_set(err, -EINVAL, "the counter of key set %02X is at most %" PRIu64,
				 set->version, max);
	return 0;
}

static int check_channel_keys(const struct key_set *set, struct error *err)
{
	const struct secret_key *first = &set->keys[0];
	bool is_scp03 = first->algorithm == CIPHER_AES;

	for (size_t i = 0; i < KEY_ROLES; i++) {
		const struct secret_key *key = &set->keys[i];

		if (key->algorithm != first->algorithm || key->len != first->len ||
		    (!is_scp03 && key->len != SCP02_KEY_SIZE))
			return error_set(err, -EINVAL,
					 "key set %02X needs three DES keys of 16 bytes (SCP02) "
					 "or three AES keys of one length (SCP03)",
					 set->version);
	}
	return check_counter(set, is_scp03 ? SCP03_COUNTER_MAX : SCP02_COUNTER_MAX, err);
}

int key_set_check(const struct key_set *set, struct error *err)
{
	if (!set->version)
		return error_set(err, -EINVAL, "key version 00 is reserved");
	if (set->cmac_len && set->cmac_len != 4 && set->cmac_len != 8)
		return error_set(err, -EINVAL, "an AES checksum has 4 or 8 bytes, not %u",
				 set->cmac_len);

	for (size_t i = 0; i < KEY_ROLES; i++) {
		const struct secret_key *key = &set->keys[i];

		if ((key->algorithm != CIPHER_NONE || key->len) && !secret_key_is_valid(key))
			return error_set(err, -EINVAL,
					 "key %zu of key set %02X has %u bytes; DES takes 8, 16 "
					 "or 24, and AES 16, 24 or 32",
					 i + 1, set->version, key->len);
	}
	if (key_set_is_for_ota(set))
		return check_counter(set, OTA_COUNTER_MAX, err);
	return check_channel_keys(set, err);
}
