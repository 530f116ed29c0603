/* SPDX-License-Identifier: MIT */
/* The data objects that STORE DATA gives the issuer security domain and GET DATA reads. */
#ifndef RUNTIME_GP_STORED_OBJECTS_H
#define RUNTIME_GP_STORED_OBJECTS_H

#include "lib/record.h"

struct card;

#define STORED_OBJECTS 5

struct stored_objects {
	struct bytes values[STORED_OBJECTS]; /* owned */
	uint8_t changed;		     /* a bit for each */
};

/* Fails with -EINVAL unless @tag is one that the card keeps and @value suits it. */
int stored_object_check(uint32_t tag, struct bytes value, struct error *err);

/* The same, and -ENOMEM. */
int stored_object_set(struct card *card, uint32_t tag, struct bytes value, struct error *err);

/* Empty if there is none. */
struct bytes stored_object(const struct card *card, uint32_t tag);

void stored_objects_release(struct card *card);
int stored_objects_load(struct card *card, struct record_source *source, struct error *err);
void stored_objects_save(struct card *card, struct record_sink *sink);

#endif
