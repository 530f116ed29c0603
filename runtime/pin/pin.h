/* SPDX-License-Identifier: MIT */
/* PINs and administrative keys (TS 102 221 clause 9), named by their key references. */
#ifndef RUNTIME_PIN_PIN_H
#define RUNTIME_PIN_PIN_H

#include "lib/error.h"

struct card;

#define PIN_SIZE 8

/* TS 102 221 table 9.3 */
enum {
	KEY_PIN1 = 0x01,
	KEY_ADM1 = 0x0a,
	KEY_UNIVERSAL_PIN = 0x11,
	KEY_PIN2 = 0x81,
};

struct pin_secret {
	uint8_t value[PIN_SIZE]; /* padded with FF */
	uint8_t tries;
	uint8_t max_tries;
};

struct pin_settings {
	uint8_t key_reference;
	bool enabled;
	bool replaced_by_universal_pin;
	struct pin_secret pin;
	struct pin_secret unblock; /* max_tries is 0 if there is none */
};

/* Adds the PIN, or replaces the one with that key reference. */
int pin_define(struct card *card, const struct pin_settings *settings, struct error *err);

/* NULL when @index is past the last. */
const struct pin_settings *pin_at(const struct card *card, size_t index);

/* Whether the terminal has met the condition of the application PIN that guards @df. */
struct file;
bool pin_application_is_open(const struct card *card, const struct file *df);

#endif
