// SPDX-License-Identifier: MIT
/* The PINs of a card, and the security status that follows from them. */
#include <openssl/crypto.h>

#include "runtime/pin/pins.h"

#define KEY_IS_LOCAL 0x80

uint32_t key_set_of(uint8_t key_reference)
{
	static const struct {
		uint8_t first;
		uint8_t last;
		uint8_t first_bit;
	} ranges[] = {
		{ KEY_PIN1, KEY_LAST_APPLICATION_PIN, 0 },
		{ KEY_ADM1, KEY_ADM5, 8 },
		{ KEY_ADM6, KEY_ADM10, 13 },
		{ KEY_UNIVERSAL_PIN, KEY_UNIVERSAL_PIN, 19 },
		{ KEY_PIN2, KEY_LAST_SECOND_PIN, 20 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(ranges); i++)
		if (key_reference >= ranges[i].first && key_reference <= ranges[i].last)
			return BIT(ranges[i].first_bit + key_reference - ranges[i].first);
	return 0;
}

struct pin *pin_of(const struct card *card, file_id df, uint8_t key_reference)
{
	for (size_t i = 0; i < card->pins->count; i++) {
		struct pin *pin = &card->pins->all[i];

		if (pin->settings.key_reference == key_reference && pin->settings.df == df &&
		    !pin->deleted)
			return pin;
	}
	return NULL;
}

struct pin *pin_lookup(const struct card *card, const struct file *file, uint8_t key_reference)
{
	for (; file && card->pins->has_local_pins; file = file_parent(file)) {
		struct pin *pin = pin_of(card, file_id_of(file), key_reference);

		if (pin)
			return pin;
	}
	return pin_of(card, 0, key_reference);
}

const struct pin_settings *pin_find(const struct card *card, const struct file *file,
				    uint8_t key_reference)
{
	const struct pin *pin = pin_lookup(card, file, key_reference);

	return pin ? &pin->settings : NULL;
}

const struct pin_settings *pin_at(const struct card *card, size_t index)
{
	for (size_t i = 0; i < card->pins->count; i++)
		if (!card->pins->all[i].deleted && !index--)
			return &card->pins->all[i].settings;
	return NULL;
}

/* Clause 11.1.11.1: a disabled PIN asks for nothing, or for the one that replaces it. */
static bool is_satisfied(const struct card *card, const struct pin *pin)
{
	if (!pin->settings.enabled && pin->settings.replaced_by_universal_pin)
		pin = pin_of(card, 0, KEY_UNIVERSAL_PIN);
	return pin && (pin->verified || !pin->settings.enabled);
}

void pins_update_status(struct card *card)
{
	struct pins *pins = card->pins;

	pins->terminal_keys = KEYS_ALWAYS;
	pins->has_local_pins = false;
	pins->has_universal_pin = pin_of(card, 0, KEY_UNIVERSAL_PIN);

	for (size_t i = 0; i < pins->count; i++) {
		const struct pin *pin = &pins->all[i];

		if (pin->settings.df)
			pins->has_local_pins = true;
		else if (is_satisfied(card, pin))
			pins->terminal_keys |= key_set_of(pin->settings.key_reference);
	}
}

void pin_changed(struct card *card, struct pin *pin)
{
	pin->changed = true;
	card->pins->changed = true;
	pins_update_status(card);
}

uint32_t pin_terminal_keys(const struct card *card, const struct file *file)
{
	const struct pins *pins = card->pins;
	uint32_t keys = pins->terminal_keys;

	for (size_t i = 0; pins->has_local_pins && i < pins->count; i++) {
		const struct pin *pin = &pins->all[i];
		uint8_t key_reference = pin->settings.key_reference;

		if (!pin->settings.df || pin_lookup(card, file, key_reference) != pin)
			continue;
		keys &= ~key_set_of(key_reference);
		if (is_satisfied(card, pin))
			keys |= key_set_of(key_reference);
	}
	return keys;
}

uint8_t pin_application_key(const struct file *file)
{
	for (; file; file = file_parent(file)) {
		struct bytes keys = file_attributes(file)->pin_keys;

		for (size_t i = 0; i < keys.len; i++)
			if (key_set_of(keys.data[i]) & KEYS_APPLICATION_PINS)
				return keys.data[i];
	}
	return KEY_PIN1;
}

static const struct pin *application_pin(const struct card *card, const struct file *df)
{
	return pin_of(card, 0, pin_application_key(df));
}

bool pin_application_is_open(const struct card *card, const struct file *df)
{
	const struct pin *pin = application_pin(card, df);

	return !pin || is_satisfied(card, pin);
}

/* Counts the application PINs that are off: that of @adf, or with no application, all. */
static void count_disabled(const struct card *card, const struct file *adf, size_t *disabled,
			   size_t *replaced)
{
	const struct pin *only = adf ? application_pin(card, adf) : NULL;

	*disabled = 0;
	*replaced = 0;
	for (size_t i = 0; i < card->pins->count; i++) {
		const struct pin *pin = &card->pins->all[i];

		if ((adf && pin != only) || pin->settings.enabled ||
		    !(key_set_of(pin->settings.key_reference) & KEYS_APPLICATION_PINS))
			continue;
		*disabled += 1;
		*replaced += pin->settings.replaced_by_universal_pin;
	}
}

/* Clause 9.5.2 */
bool pin_universal_is_used(const struct card *card, const struct file *adf)
{
	size_t disabled, replaced;

	count_disabled(card, adf, &disabled, &replaced);
	return disabled && replaced == disabled;
}

/* Table 9.1. A card without a universal PIN has just one environment. */
enum security_environment pin_environment(const struct card *card, const struct file *adf)
{
	size_t disabled, replaced;

	if (!card->pins->has_universal_pin)
		return SE_01;

	count_disabled(card, adf, &disabled, &replaced);
	if (!disabled)
		return SE_01;
	if (!pin_of(card, 0, KEY_UNIVERSAL_PIN)->settings.enabled)
		return SE_00;
	return replaced == disabled ? SE_00 : SE_01;
}

static bool tries_are_valid(const struct pin_secret *secret)
{
	return secret->max_tries <= PIN_TRIES_MAX && secret->tries <= secret->max_tries;
}

static int check_settings(const struct card *card, const struct pin_settings *settings,
			  struct error *err)
{
	const struct file *df = fs_file(card, settings->df);
	uint32_t key = key_set_of(settings->key_reference);

	if (!key)
		return error_set(
			err, -EINVAL,
			"%02X is not a key reference: use 01-08, 0A-0E, 11, 81-88 or 8A-8E",
			settings->key_reference);
	if (!settings->pin.max_tries || !tries_are_valid(&settings->pin) ||
	    !tries_are_valid(&settings->unblock))
		return error_set(err, -EINVAL,
				 "a PIN allows 1 to %u tries, and has no more left than it allows",
				 PIN_TRIES_MAX);
	if (settings->replaced_by_universal_pin &&
	    (settings->enabled || !(key & KEYS_APPLICATION_PINS)))
		return error_set(err, -EINVAL,
				 "the universal PIN can replace only a disabled application PIN");
	if (settings->df &&
	    (!df || !file_is_directory(df) || !(settings->key_reference & KEY_IS_LOCAL)))
		return error_set(err, -EINVAL,
				 "a local PIN belongs to a DF, and is 81-88 or 8A-8E");
	return 0;
}

/* Makes an empty place for the record @id. */
static struct pin *insert(struct pins *pins, int64_t id)
{
	struct pin *all = OPENSSL_clear_realloc(pins->all, pins->count * sizeof(*all),
						(pins->count + 1) * sizeof(*all));
	size_t i;

	if (!all)
		return NULL;
	pins->all = all;

	for (i = pins->count++; i && pin_record_id(&all[i - 1].settings) > id; i--)
		all[i] = all[i - 1];
	return &all[i];
}

int pin_define(struct card *card, const struct pin_settings *settings, struct error *err)
{
	struct pin new = { .settings = *settings };
	int ret = check_settings(card, settings, err);
	struct pin *pin;

	if (ret)
		return ret;

	pin = pin_of(card, settings->df, settings->key_reference);
	if (!pin)
		pin = insert(card->pins, pin_record_id(settings));
	if (!pin)
		return error_no_memory(err);

	*pin = new;
	pin_changed(card, pin);
	return 0;
}

void pin_directory_deleted(struct card *card, file_id df)
{
	for (size_t i = 0; i < card->pins->count; i++) {
		struct pin *pin = &card->pins->all[i];

		if (pin->settings.df == df) {
			pin->deleted = true;
			pin_changed(card, pin);
		}
	}
}
