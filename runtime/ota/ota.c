// SPDX-License-Identifier: MIT
#include "runtime/ota/ota.h"

#include "runtime/cat/applets.h"
#include "runtime/gp/isd.h"
#include "runtime/gp/open.h"
#include "runtime/ota/script.h"

/* TS 102 226 clause 8.2.1.3.2.4.2 */
static bool meets_minimum(uint8_t spi1, uint8_t minimum)
{
	static const uint8_t fields[] = { SPI1_INTEGRITY_MASK, SPI1_CIPHERED, SPI1_COUNTER_MASK };

	for (size_t i = 0; i < ARRAY_SIZE(fields); i++)
		if ((spi1 & fields[i]) < (minimum & fields[i]))
			return false;
	return true;
}

/* TS 102 225 clause 5.1.1: a response is never secured more than its command. */
static bool may_respond_so(const struct ota_security *security)
{
	uint8_t integrity = SPI2_INTEGRITY(security->spi2);

	if (!(security->spi2 & SPI2_POR_MASK))
		return true;
	if (integrity && integrity != (security->spi1 & SPI1_INTEGRITY_MASK))
		return false;
	return !(security->spi2 & SPI2_CIPHERED) ||
	       (ota_is_authenticated(security) && security->spi1 & SPI1_CIPHERED);
}

/* Annex A.2. Keys that the card lacks stay CIPHER_NONE, which no algorithm accepts. */
static bool fetch_keys(const struct card *card, struct ota_security *security)
{
	uint8_t kic = OTA_KEY_VERSION(security->kic);
	uint8_t kid = OTA_KEY_VERSION(security->kid);
	bool is_ciphered = security->spi1 & SPI1_CIPHERED;
	bool uses_keys = is_ciphered || ota_is_authenticated(security);
	const struct key_set *set = isd_find_key_set(card, kid ? kid : kic);

	security->keys = set ? *set : (struct key_set){ .version = kid ? kid : kic };
	if (uses_keys && kic && kid && kic != kid)
		return false;
	return (kic || !is_ciphered) && (kid || !ota_is_authenticated(security));
}

/* Sets exchange->applet, or returns the management application, or does neither. */
static const struct ota_target *find_receiver(const struct card *card,
					      struct ota_exchange *exchange)
{
	const struct ota_target *target = ota_find_target(card, exchange->security.tar);
	applet_id applet;

	if (target)
		return remote_target_is_available(card, target) ? target : NULL;

	applet = cat_applet_by_tar(card, exchange->security.tar);
	if (applet && gp_applet_is_selectable(card, applet))
		exchange->applet = applet;
	return NULL;
}

/* What can be refused before any key is used. */
static enum ota_status check_header(const struct card *card, const struct ota_target *target,
				    struct ota_exchange *exchange)
{
	struct ota_security *security = &exchange->security;

	if (!target && !exchange->applet)
		return OTA_TAR_UNKNOWN;
	if (!meets_minimum(security->spi1, target ? target->minimum_spi1 :
						    cat_minimum_spi1(card, exchange->applet)))
		return OTA_INSUFFICIENT_SECURITY_LEVEL;
	if (!may_respond_so(security) || !fetch_keys(card, security))
		return OTA_UNIDENTIFIED_SECURITY_ERROR;
	return OTA_POR_OK;
}

/* Clause 4.1, rule 4. Nor can a stranger have the modem send a message (TS 31.111 7.1.1.1). */
static void strip_security(struct ota_security *security)
{
	security->spi2 &= ~(SPI2_INTEGRITY_MASK | SPI2_CIPHERED | SPI2_POR_BY_SUBMIT);
	security->counter = 0;
	explicit_bzero(&security->keys, sizeof(security->keys));
}

static enum ota_status verify(struct card *card, const struct ota_target *target, uint8_t *packet,
			      size_t len, struct ota_exchange *exchange, struct bytes *data)
{
	struct ota_security *security = &exchange->security;
	enum ota_status status = check_header(card, target, exchange);
	bool is_authenticated = false;

	if (status == OTA_POR_OK)
		status = ota_command_open(security, packet, len, data);
	if (status == OTA_POR_OK) {
		is_authenticated = ota_is_authenticated(security);
		status = ota_count_packet(card, security);
	}
	if (status != OTA_POR_OK && !is_authenticated)
		strip_security(security);
	return status;
}

static enum ota_status manage(struct card *card, const struct ota_target *target,
			      const struct ota_security *security, struct bytes commands,
			      struct writer *answer)
{
	if (target->application == OTA_APPLICATION_MANAGEMENT &&
	    gp_begin_remote_script(card, &security->keys.keys[KEY_ROLE_DEK]))
		return OTA_INSUFFICIENT_MEMORY;
	remote_run(card, target, commands, answer);
	return OTA_POR_OK;
}

enum ota_action ota_receive(struct card *card, enum ota_bearer bearer, uint8_t *packet, size_t len,
			    struct ota_exchange *exchange, struct writer *answer)
{
	struct ota_security *security = &exchange->security;
	const struct ota_target *target;
	struct bytes data = NO_BYTES;

	*exchange = (struct ota_exchange){ .security.bearer = bearer };
	len = ota_command_read_header(security, bytes_of(packet, len));
	if (!len) {
		card_log(card, OTA_LOG_PREFIX "discarded, as its lengths and its SPI do not agree");
		return OTA_DISCARD;
	}

	target = find_receiver(card, exchange);
	exchange->status = verify(card, target, packet, len, exchange, &data);
	if (exchange->status != OTA_POR_OK) {
		card_log(card, OTA_LOG_PREFIX "refused for TAR %06X: %s", security->tar,
			 ota_status_text(exchange->status));
		exchange->applet = NO_APPLET;
		return OTA_DONE;
	}

	if (!target)
		return OTA_FOR_APPLET;
	exchange->status = manage(card, target, security, data, answer);
	return OTA_DONE;
}

bool ota_wants_response(const struct ota_exchange *exchange)
{
	uint8_t wish = exchange->security.spi2 & SPI2_POR_MASK;

	return wish == SPI2_POR_ALWAYS ||
	       (wish == SPI2_POR_ON_ERROR && exchange->status != OTA_POR_OK);
}

bool ota_respond(const struct ota_exchange *exchange, struct bytes answer, struct writer *out)
{
	struct error err;

	/* TS 102 225 table 3: only a packet that was accepted has additional response data. */
	if (exchange->status != OTA_POR_OK)
		answer = NO_BYTES;
	return !ota_response_write(&exchange->security, exchange->status, answer, out, &err);
}
