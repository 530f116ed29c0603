/* SPDX-License-Identifier: MIT */
/* PINs and administrative keys (TS 102 221 clause 9), named by their key references. */
#ifndef RUNTIME_PIN_PIN_H
#define RUNTIME_PIN_PIN_H

#include "runtime/fs/fs.h"

#define PIN_SIZE      8
#define PIN_TRIES_MAX 15

/* TS 102 221 table 9.3 */
enum {
	KEY_PIN1 = 0x01,
	KEY_LAST_APPLICATION_PIN = 0x08,
	KEY_ADM1 = 0x0a,
	KEY_ADM5 = 0x0e,
	KEY_UNIVERSAL_PIN = 0x11,
	KEY_PIN2 = 0x81,
	KEY_LAST_SECOND_PIN = 0x88,
	KEY_ADM6 = 0x8a,
	KEY_ADM10 = 0x8e,
};

/* A key set has a bit for each key reference. Up to ALWAYS they are those of an access domain. */
enum {
	KEYS_APPLICATION_PINS = 0xff,
	KEYS_ADM = 0x3ff << 8,
	KEYS_ALWAYS = 1 << 18,
	KEYS_UNIVERSAL_PIN = 1 << 19,
	KEYS_SECOND_PINS = 0xff << 20,
	KEYS_ALL = (1 << 28) - 1,
};

/* The set of just that key. Empty if the table has no such reference. */
uint32_t key_set_of(uint8_t key_reference);

struct pin_secret {
	uint8_t value[PIN_SIZE]; /* padded with FF */
	uint8_t tries;
	uint8_t max_tries;
};

struct pin_settings {
	uint8_t key_reference;
	file_id df; /* the DF or ADF whose own local PIN this is; 0 if it serves the whole card */
	bool enabled;
	bool replaced_by_universal_pin;
	struct pin_secret pin;
	struct pin_secret unblock; /* max_tries is 0 if there is none */
};

/* Adds the PIN, or replaces the one with that key reference and DF. */
int pin_define(struct card *card, const struct pin_settings *settings, struct error *err);

/* NULL when @index is past the last. */
const struct pin_settings *pin_at(const struct card *card, size_t index);

/* The PIN that @key_reference means at @file: the nearest local one, or the card's. Or NULL. */
const struct pin_settings *pin_find(const struct card *card, const struct file *file,
				    uint8_t key_reference);

/* The conditions that the terminal meets at @file, by verification or because a PIN is off. */
uint32_t pin_terminal_keys(const struct card *card, const struct file *file);

/* The application PIN of @file: the first in the nearest PIN status template, or PIN1. */
uint8_t pin_application_key(const struct file *file);

/* Whether the terminal has met the condition of the application PIN that guards @df. */
bool pin_application_is_open(const struct card *card, const struct file *df);

/* Whether the universal PIN stands in for that of @adf, which is NULL if none is active. */
bool pin_universal_is_used(const struct card *card, const struct file *adf);

/* TS 102 221 clause 9.3.1 */
enum security_environment {
	SE_00,
	SE_01,
};

enum security_environment pin_environment(const struct card *card, const struct file *adf);

/* Drops the local PINs of a DF that is being deleted. */
void pin_directory_deleted(struct card *card, file_id df);

#endif
