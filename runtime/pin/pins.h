/* SPDX-License-Identifier: MIT */
/* The state of a card's PINs, for the code in this folder. */
#ifndef RUNTIME_PIN_PINS_H
#define RUNTIME_PIN_PINS_H

#include "runtime/parts.h"
#include "runtime/pin/pin.h"

struct pin {
	struct pin_settings settings;
	uint32_t presentations; /* wraps */
	bool verified;		/* by the terminal, in this card session */
	bool changed;
	bool deleted; /* only its record remains, until the next save */
};

struct pins {
	struct pin *all; /* in the order of their record ids */
	size_t count;
	bool changed;

	/* Worked out from the above, so that an access check need not. */
	uint32_t terminal_keys; /* those of the PINs that serve the whole card */
	bool has_local_pins;
	bool has_universal_pin;
};

static inline int64_t pin_record_id(const struct pin_settings *settings)
{
	return (int64_t)settings->df << 8 | settings->key_reference;
}

/* The PIN that was defined with just these, or NULL. */
struct pin *pin_of(const struct card *card, file_id df, uint8_t key_reference);

/* As pin_find(). */
struct pin *pin_lookup(const struct card *card, const struct file *file, uint8_t key_reference);

/* After any change to @pin. */
void pin_changed(struct card *card, struct pin *pin);

/* After "verified" has changed, and nothing that is stored. */
void pins_update_status(struct card *card);

extern const struct command pin_commands[];

#endif
