// SPDX-License-Identifier: MIT
/* VERIFY, CHANGE, DISABLE, ENABLE and UNBLOCK (TS 102 221 clauses 11.1.9 to 11.1.13). */
#include <ctype.h>
#include <openssl/crypto.h>

#include "runtime/pin/pins.h"

#define PIN_DIGITS_MIN 4

#define P1_USE_REPLACEMENT 0x80
#define P2_RFU		   0x60

#define CHV1	     0x01
#define CHV2	     0x02
#define UNBLOCK_CHV1 0x00

/* A command whose parameters are checked and whose PIN is found. */
typedef uint16_t pin_function(struct session *session, struct pin *pin, const struct apdu *apdu);

static bool is_administrative(const struct pin *pin)
{
	return key_set_of(pin->settings.key_reference) & KEYS_ADM;
}

/* TS 31.102 clause 6.4: not a PIN2 that is a SIM's CHV2, which class A0 could never enable. */
static bool may_be_disabled(const struct card *card, const struct pin *pin)
{
	const struct file *mf = fs_mf(card);
	const struct file *gsm = mf ? file_child(mf, FID_DF_GSM) : NULL;

	return !is_administrative(pin) && !(gsm && pin_find(card, gsm, KEY_PIN2) == &pin->settings);
}

/* TS 51.011 clause 9.3: digits, then padding. A PIN of other bytes could never be typed. */
static bool is_acceptable_value(const struct pin *pin, const uint8_t *value)
{
	size_t digits = 0;
	size_t end;

	while (digits < PIN_SIZE && isdigit(value[digits]))
		digits++;
	for (end = digits; end < PIN_SIZE && value[end] == 0xff;)
		end++;
	return is_administrative(pin) || (digits >= PIN_DIGITS_MIN && end == PIN_SIZE);
}

/* What a remote script proves serves that script, and not the terminal. */
static void grant(struct session *session, struct pin *pin)
{
	if (session->origin == FROM_TERMINAL)
		pin->verified = true;
	else
		session->files.rights.keys |= key_set_of(pin->settings.key_reference);
}

static uint16_t present(struct session *session, struct pin *pin, struct pin_secret *secret,
			const uint8_t *value)
{
	bool right;

	if (!secret->tries)
		return SW_PIN_BLOCKED;

	right = !CRYPTO_memcmp(secret->value, value, PIN_SIZE);
	secret->tries = right ? secret->max_tries : secret->tries - 1;
	if (right)
		grant(session, pin);
	else if (!pin->settings.pin.tries)
		pin->verified = false;

	/* If only wrong tries changed the record, a full disk would tell the right one. */
	pin->presentations++;
	pin_changed(session->card, pin);
	return right ? SW_OK : SW_RETRIES_LEFT | secret->tries;
}

static uint16_t verify(struct session *session, struct pin *pin, const struct apdu *apdu)
{
	struct pin_secret *secret = &pin->settings.pin;

	if (!apdu->data.len)
		return SW_RETRIES_LEFT | secret->tries;
	if (secret->tries && !pin->settings.enabled)
		return SW_DATA_INVALIDATED;
	return present(session, pin, secret, apdu->data.data);
}

static uint16_t change(struct session *session, struct pin *pin, const struct apdu *apdu)
{
	const uint8_t *new_value = apdu->data.data + PIN_SIZE;
	uint16_t sw;

	if (!is_acceptable_value(pin, new_value))
		return SW_WRONG_DATA;

	sw = verify(session, pin, apdu);
	if (sw == SW_OK)
		memcpy(pin->settings.pin.value, new_value, PIN_SIZE);
	return sw;
}

static void set_enabled(struct card *card, struct pin *pin, bool enabled, bool replaced)
{
	pin->settings.enabled = enabled;
	pin->settings.replaced_by_universal_pin = replaced;
	pin_changed(card, pin);
}

static uint16_t enable_or_disable(struct session *session, struct pin *pin, const struct apdu *apdu)
{
	bool enable = apdu->ins == INS_ENABLE_PIN;
	bool replace = apdu->p1 & P1_USE_REPLACEMENT;
	uint16_t sw;

	if (replace && !session->card->pins->has_universal_pin)
		return SW_REFERENCED_DATA_NOT_FOUND;
	if (replace && !(key_set_of(pin->settings.key_reference) & KEYS_APPLICATION_PINS))
		return SW_INCORRECT_P1_P2;
	if (!pin->settings.pin.tries)
		return SW_PIN_BLOCKED;
	if (pin->settings.enabled == enable || (!enable && !may_be_disabled(session->card, pin)))
		return SW_CONDITIONS_NOT_SATISFIED;

	sw = present(session, pin, &pin->settings.pin, apdu->data.data);
	if (sw == SW_OK)
		set_enabled(session->card, pin, enable, replace);
	return sw;
}

static uint16_t unblock(struct session *session, struct pin *pin, const struct apdu *apdu)
{
	struct pin_settings *settings = &pin->settings;
	uint16_t sw;

	if (!settings->unblock.max_tries)
		return SW_REFERENCED_DATA_NOT_FOUND;
	if (!apdu->data.len)
		return SW_RETRIES_LEFT | settings->unblock.tries;
	if (!is_acceptable_value(pin, apdu->data.data + PIN_SIZE))
		return SW_WRONG_DATA;

	sw = present(session, pin, &settings->unblock, apdu->data.data);
	if (sw != SW_OK)
		return sw;

	memcpy(settings->pin.value, apdu->data.data + PIN_SIZE, PIN_SIZE);
	settings->pin.tries = settings->pin.max_tries;
	set_enabled(session->card, pin, true, false);
	return SW_OK;
}

static const struct pin_command {
	uint8_t ins;
	uint8_t len;
	bool tells_tries; /* if it has no data */
	pin_function *function;
} functions[] = {
	{ INS_VERIFY_PIN, PIN_SIZE, true, verify },
	{ INS_CHANGE_PIN, 2 * PIN_SIZE, false, change },
	{ INS_DISABLE_PIN, PIN_SIZE, false, enable_or_disable },
	{ INS_ENABLE_PIN, PIN_SIZE, false, enable_or_disable },
	{ INS_UNBLOCK_PIN, 2 * PIN_SIZE, true, unblock },
};

static uint16_t run(struct session *session, const struct apdu *apdu, uint8_t key_reference)
{
	const struct pin_command *command = functions;
	struct card *card = session->card;
	struct pin *pin;

	while (command->ins != apdu->ins)
		command++;

	if (apdu->data.len != command->len) {
		if (apdu->cla == CLA_GSM)
			return SW_WRONG_LENGTH | command->len;
		if (apdu->data.len || !command->tells_tries)
			return SW_WRONG_LENGTH;
	}

	pin = pin_lookup(card, fs_file(card, session->files.df), key_reference);
	return pin ? command->function(session, pin, apdu) : SW_REFERENCED_DATA_NOT_FOUND;
}

static uint16_t pin_command(struct session *session, const struct apdu *apdu, struct writer *out)
{
	bool replaces = apdu->ins == INS_DISABLE_PIN &&
			apdu->p1 == (P1_USE_REPLACEMENT | KEY_UNIVERSAL_PIN);

	if ((apdu->p1 && !replaces) || !apdu->p2 || apdu->p2 & P2_RFU)
		return SW_INCORRECT_P1_P2;
	return run(session, apdu, apdu->p2);
}

/*
 * TS 51.011 clauses 9.2.9 to 9.2.13. Like commercial cards, this one also takes the references
 * of the administrative keys, and 01 for unblocking CHV1. Returns 0 for a wrong P2.
 */
static uint8_t chv_key_reference(const struct apdu *apdu)
{
	if (apdu->p2 == CHV1 || (apdu->p2 == UNBLOCK_CHV1 && apdu->ins == INS_UNBLOCK_PIN))
		return KEY_PIN1;
	if (apdu->ins == INS_DISABLE_PIN || apdu->ins == INS_ENABLE_PIN)
		return 0;
	if (apdu->p2 == CHV2)
		return KEY_PIN2;
	return key_set_of(apdu->p2) & KEYS_ADM ? apdu->p2 : 0;
}

static uint16_t chv_command(struct session *session, const struct apdu *apdu, struct writer *out)
{
	uint8_t key_reference = chv_key_reference(apdu);
	uint16_t sw;

	if (apdu->p1 || !key_reference)
		return SW_WRONG_PARAMETERS;

	sw = run(session, apdu, key_reference);
	switch (sw) {
	case SW_RETRIES_LEFT | 0:
	case SW_PIN_BLOCKED:
		return SW_GSM_CHV_BLOCKED;
	case SW_RETRIES_LEFT + 1 ... SW_RETRIES_LEFT + PIN_TRIES_MAX:
		return SW_GSM_ACCESS_NOT_FULFILLED;
	case SW_DATA_INVALIDATED:
	case SW_CONDITIONS_NOT_SATISFIED:
		return SW_GSM_CONTRADICTS_CHV_STATUS;
	case SW_REFERENCED_DATA_NOT_FOUND:
		return SW_GSM_NO_CHV;
	case SW_WRONG_DATA:
		return SW_TECHNICAL_PROBLEM;
	default:
		return sw;
	}
}

const struct command pin_commands[] = {
	{ CLASS_ISO, INS_VERIFY_PIN, CASE_3, COMMAND_REMOTE, pin_command, NULL },
	{ CLASS_ISO, INS_CHANGE_PIN, CASE_3, COMMAND_REMOTE, pin_command, NULL },
	{ CLASS_ISO, INS_DISABLE_PIN, CASE_3, COMMAND_REMOTE, pin_command, NULL },
	{ CLASS_ISO, INS_ENABLE_PIN, CASE_3, COMMAND_REMOTE, pin_command, NULL },
	{ CLASS_ISO, INS_UNBLOCK_PIN, CASE_3, COMMAND_REMOTE, pin_command, NULL },
	{ CLASS_GSM, INS_VERIFY_PIN, CASE_3, COMMAND_REMOTE, chv_command, NULL },
	{ CLASS_GSM, INS_CHANGE_PIN, CASE_3, COMMAND_REMOTE, chv_command, NULL },
	{ CLASS_GSM, INS_DISABLE_PIN, CASE_3, COMMAND_REMOTE, chv_command, NULL },
	{ CLASS_GSM, INS_ENABLE_PIN, CASE_3, COMMAND_REMOTE, chv_command, NULL },
	{ CLASS_GSM, INS_UNBLOCK_PIN, CASE_3, COMMAND_REMOTE, chv_command, NULL },
	{ 0 },
};
