// SPDX-License-Identifier: MIT
#include "lib/ota/algorithms.h"

#include <zlib.h>

#include "lib/ota/packet.h"

#define CRC16_POLYNOMIAL_REFLECTED 0x8408
#define CHECKSUM_SIZE		   8

uint8_t ota_algorithm_of(const struct secret_key *key)
{
	if (key->algorithm == CIPHER_AES)
		return OTA_AES;
	if (key->len == DES_BLOCK)
		return OTA_DES_CBC;
	return key->len == 2 * DES_BLOCK ? OTA_TRIPLE_DES_2_KEYS : OTA_TRIPLE_DES_3_KEYS;
}

/* Annex A.2: the key decides, so a sender cannot make a strong key serve a weak algorithm. */
static bool names_key(uint8_t algorithm, const struct secret_key *key)
{
	return secret_key_is_valid(key) &&
	       (algorithm == OTA_ALGORITHM_IMPLICIT || algorithm == ota_algorithm_of(key));
}

bool ota_checksum_choose(struct ota_checksum *checksum, uint8_t integrity, uint8_t kid,
			 const struct key_set *set)
{
	const struct secret_key *key = &set->keys[KEY_ROLE_MAC];
	uint8_t algorithm = OTA_ALGORITHM(kid);

	*checksum = (struct ota_checksum){ 0 };
	if (integrity == SPI1_REDUNDANCY_CHECK) {
		checksum->len = algorithm == OTA_CRC16 ? sizeof(uint16_t) : sizeof(uint32_t);
		return algorithm == OTA_CRC16 || algorithm == OTA_CRC32 ||
		       algorithm == OTA_ALGORITHM_IMPLICIT;
	}
	if (integrity == SPI1_CRYPTOGRAPHIC_CHECKSUM) {
		checksum->key = key;
		checksum->len = key->algorithm == CIPHER_AES && set->cmac_len ? set->cmac_len :
										CHECKSUM_SIZE;
		return names_key(algorithm, key);
	}
	return !integrity;
}

bool ota_cipher_choose(struct ota_cipher *cipher, uint8_t kic, const struct key_set *set)
{
	uint8_t algorithm = OTA_ALGORITHM(kic);

	cipher->key = &set->keys[KEY_ROLE_ENC];
	cipher->is_ecb = algorithm == OTA_DES_ECB;
	return names_key(cipher->is_ecb ? OTA_DES_CBC : algorithm, cipher->key);
}

/* ISO/IEC 13239 */
static uint16_t crc16(struct bytes data)
{
	uint16_t crc = UINT16_MAX;

	for (size_t i = 0; i < data.len; i++) {
		crc ^= data.data[i];
		for (int bit = 0; bit < 8; bit++)
			crc = crc >> 1 ^ (crc & 1 ? CRC16_POLYNOMIAL_REFLECTED : 0);
	}
	return ~crc;
}

int ota_checksum_compute(const struct ota_checksum *checksum, struct bytes data,
			 uint8_t result[OTA_CHECKSUM_MAX])
{
	if (checksum->key && checksum->key->algorithm == CIPHER_AES)
		return mac_cmac(checksum->key, data, result);
	if (checksum->key)
		return mac_cbc(checksum->key, MAC_PAD_METHOD_1, NULL, data, result);

	if (checksum->len == sizeof(uint16_t))
		put_be16(result, crc16(data));
	else if (checksum->len)
		put_be32(result, crc32_z(0, data.data, data.len));
	return 0;
}

int ota_cipher_run(const struct ota_cipher *cipher, enum cipher_direction direction, uint8_t *data,
		   size_t len)
{
	if (!cipher->key)
		return 0;
	if (cipher->is_ecb)
		return cipher_ecb(cipher->key, direction, bytes_of(data, len), data);
	return cipher_cbc(cipher->key, direction, NULL, bytes_of(data, len), data);
}
