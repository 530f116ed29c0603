/* SPDX-License-Identifier: MIT */
/*
 * Access rules between the expanded format of TS 102 221 clause 9.2.6 and a map such as
 * { read: always, update: PIN1 or PIN2, admin: ADM1 }. What the map leaves out is never allowed.
 */
#ifndef TOOLS_FILES_RULE_H
#define TOOLS_FILES_RULE_H

#include "tools/document/fields.h"

#define RULE_MAX 255

/* The key references of table 9.3: PIN1, PIN2, ADM1 and so on. */
extern const struct keyword key_names[];

/* Reads a key's name, which is @node's own text or its key. */
int key_reference_parse(const struct node *node, const char *name, uint8_t *reference,
			struct error *err);

/* Equal rules give equal bytes, however they are spelt. */
int rule_encode(const struct node *rule, struct writer *out, struct error *err);

/* False if a map cannot say what @rule does. FF bytes may follow it. */
bool rule_decode(struct bytes rule, bool of_df, struct node *parent, const char *key);

#endif
