// SPDX-License-Identifier: MIT
#include "tools/ota/settings.h"

#include "runtime/gp/isd.h"
#include "runtime/ota/counters.h"
#include "tools/connect/connect.h"
#include "tools/host/card_file.h"

#define DEFAULT_SPI1 (SPI1_CRYPTOGRAPHIC_CHECKSUM | SPI1_CIPHERED | SPI1_COUNTER_HIGHER)
#define DEFAULT_SPI2 \
	(SPI2_POR_ALWAYS | SPI2_CRYPTOGRAPHIC_CHECKSUM | SPI2_CIPHERED | SPI2_POR_BY_SUBMIT)

void ota_settings_init(struct ota_settings *settings)
{
	*settings = (struct ota_settings){
		.spi = DEFAULT_SPI1 << 8 | DEFAULT_SPI2,
		.key_version = 1,
	};
}

static int read_card_file(const char *card, struct ota_security *security, struct error *err)
{
	const struct key_set *set;
	struct stored_card stored;
	int ret = stored_card_open(&stored, card, STORE_READ, err);

	if (ret)
		return ret;
	set = isd_find_key_set(stored.card, security->keys.version);
	if (set)
		security->keys = *set;
	security->counter = MIN(ota_last_counter(stored.card, security) + 1, OTA_COUNTER_MAX);
	stored_card_close(&stored);
	return 0;
}

/* @key is what the card file or the published key set has, unless the user has given one. */
static int choose_key(struct secret_key *key, const struct secret_key *given,
		      const struct ota_settings *settings, const char *option, struct error *err)
{
	enum cipher_algorithm algorithm = settings->is_aes ? CIPHER_AES : CIPHER_DES;

	if (given->len && !secret_key_set(key, algorithm, secret_key_bytes(given)))
		return error_set(err, -EINVAL, "%s: no %s key has %u bytes%s", option,
				 settings->is_aes ? "AES" : "DES", given->len,
				 settings->is_aes ? "" : "; see --aes");
	if (key->algorithm == CIPHER_NONE)
		return error_set(err, -ENOKEY, "the SPI needs a key of key set %u; give it with %s",
				 settings->key_version, option);
	return 0;
}

static int choose_keys(const struct ota_settings *settings, struct ota_security *security,
		       struct error *err)
{
	struct secret_key *kic = &security->keys.keys[KEY_ROLE_ENC];
	struct secret_key *kid = &security->keys.keys[KEY_ROLE_MAC];
	uint8_t version = settings->key_version << 4;
	int ret = 0;

	if (security->spi1 & SPI1_CIPHERED) {
		ret = choose_key(kic, &settings->kic, settings, "--kic", err);
		security->kic = version | ota_algorithm_of(kic);
	}

	/* Without a cryptographic checksum, the KID still says which counter is meant. */
	security->kid = version | OTA_CRC32;
	if (!ret && ota_is_authenticated(security)) {
		ret = choose_key(kid, &settings->kid, settings, "--kid", err);
		security->kid = version | ota_algorithm_of(kid);
	}
	return ret;
}

int ota_settings_resolve(const struct ota_settings *settings, const char *card,
			 struct ota_security *security, struct error *err)
{
	const struct key_set *published = test_key_set(settings->key_version);
	int ret = 0;

	*security = (struct ota_security){
		.bearer = settings->route == ROUTE_USSD ? OTA_USSD : OTA_SMS,
		.spi1 = settings->spi >> 8,
		.spi2 = settings->spi & 0xff,
		.tar = settings->tar,
		.counter = 1,
		.keys.version = settings->key_version,
	};
	/* TS 23.048 clause 7.3: a broadcast has no response. */
	if (settings->route == ROUTE_BROADCAST)
		security->spi2 = 0;

	if (is_card_file(card))
		ret = read_card_file(card, security, err);
	else if (published)
		security->keys = *published;

	if (settings->has_counter)
		security->counter = settings->counter;
	if (settings->cmac_len)
		security->keys.cmac_len = settings->cmac_len;
	return ret ? ret : choose_keys(settings, security, err);
}
