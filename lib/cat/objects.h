/* SPDX-License-Identifier: MIT */
/* Reading and writing the toolkit's data objects (TS 102 223 clause 8). Nothing is copied. */
#ifndef LIB_CAT_OBJECTS_H
#define LIB_CAT_OBJECTS_H

#include "lib/cat/constants.h"
#include "lib/tlv.h"

#define CAT_CR(tag) ((tag) | TLV_COMPREHENSION_REQUIRED)

#define CAT_TIMER_VALUE_SIZE 3

/* A proactive command. */
struct cat_command {
	uint8_t number;
	uint8_t type;
	uint8_t qualifier;
	uint8_t destination;  /* 0 if it has no device identities */
	struct bytes objects; /* all of them */
};

/*
 * Returns false if @coded is not a well-formed proactive command with command details. What
 * could be read is filled in even so, and the rest is zero.
 */
bool cat_command_parse(struct cat_command *command, struct bytes coded);

/* Finds the value of the first object with @tag, or of the one after @skipped others. */
bool cat_find(struct bytes objects, uint8_t tag, struct bytes *value);
bool cat_find_nth(struct bytes objects, uint8_t tag, unsigned int skipped, struct bytes *value);

/* The value of the first object with @tag, which is empty if there is none. */
struct bytes cat_value(struct bytes objects, uint8_t tag);

/* Clause 8.15: a text string as UTF-8, as text_decode() gives it. */
char *cat_text_decode(struct bytes value, char *text, size_t size);

/* Clause 8.8: a duration in milliseconds, or 0 if it is not valid. */
uint32_t cat_duration_ms(struct bytes value);

/* Clause 8.38: a timer's value. */
uint32_t cat_timer_seconds(struct bytes value);
void cat_write_timer_value(struct writer *out, uint32_t seconds);

void cat_write_devices(struct writer *out, uint8_t source, uint8_t destination);

#endif
