/* SPDX-License-Identifier: MIT */
/*
 * Typed values out of nodes. A NULL node is a field that was left out: the result stays as it
 * is. Every failure is -EINVAL, with the place in its text.
 */
#ifndef TOOLS_DOCUMENT_FIELDS_H
#define TOOLS_DOCUMENT_FIELDS_H

#include "tools/document/node.h"

/* A word and what it stands for. A table of them ends with an empty row. */
struct keyword {
	const char *name;
	unsigned int value;
};

/* NULL if @value has no word. */
const char *keyword_name(const struct keyword *keywords, unsigned int value);
const struct keyword *keyword_find(const struct keyword *keywords, const char *name);

int node_expect(const struct node *node, enum node_kind kind, struct error *err);

/*
 * Puts @child in the slot of @fields that its key has in @names, which ends with NULL. A null
 * value empties the slot. So taking several maps in turn lets each override those before it.
 */
int node_take_field(const struct node *child, const char *const *names, const struct node **fields,
		    struct error *err);
int node_take_fields(const struct node *map, const char *const *names, const struct node **fields,
		     struct error *err);

/* Of two fields that exclude each other, keeps the one that @map gave. */
int node_keep_one(const struct node *map, const struct node **a, const struct node **b,
		  struct error *err);

/* Fails if @field is NULL. */
int node_require(const struct node *map, const struct node *field, const char *name,
		 struct error *err);

/* Decimal, or hex after 0x. */
int node_u64(const struct node *node, uint64_t min, uint64_t max, uint64_t *value,
	     struct error *err);
int node_u32(const struct node *node, uint32_t min, uint32_t max, uint32_t *value,
	     struct error *err);
int node_u8(const struct node *node, uint8_t min, uint8_t max, uint8_t *value, struct error *err);
int node_bool(const struct node *node, bool *value, struct error *err);
int node_keyword(const struct node *node, const struct keyword *keywords, unsigned int *value,
		 struct error *err);

/* A word, or a list of words, whose values are ORed into @flags. */
int node_flags(const struct node *node, const struct keyword *keywords, unsigned int *flags,
	       struct error *err);

int node_hex(const struct node *node, struct writer *out, struct error *err);
int node_hex_exact(const struct node *node, uint8_t *to, size_t len, struct error *err);
/* Hex of @len bytes, at most four, as a number. */
int node_hex_number(const struct node *node, size_t len, uint32_t *value, struct error *err);

/* Decimal digits, from which spaces and hyphens are dropped. @digits holds @max + 1. */
int node_digits(const struct node *node, size_t min, size_t max, char *digits, struct error *err);

#endif
