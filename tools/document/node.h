/* SPDX-License-Identifier: MIT */
/*
 * A tree of maps, lists and scalars. YAML and CSV are read into one, and decoded files and
 * exported profiles are built as one. Every node knows where it came from, so an error can name
 * file, line and field. The document owns all its nodes and their strings.
 */
#ifndef TOOLS_DOCUMENT_NODE_H
#define TOOLS_DOCUMENT_NODE_H

#include "lib/bytes.h"
#include "lib/error.h"

enum node_kind {
	NODE_NULL,
	NODE_TEXT, /* every scalar that was read: "0010" keeps its zeros */
	NODE_NUMBER,
	NODE_BOOL,
	NODE_LIST,
	NODE_MAP,
};

struct node {
	struct document *document;
	struct node *parent;
	struct node *next;
	struct node *first;
	struct node *last;

	enum node_kind kind;
	unsigned int line;  /* 0 if it was not read from a file */
	unsigned int count; /* of children */
	const char *key;    /* in a map */
	const char *text;   /* of a scalar, in UTF-8 */
};

struct document {
	struct node top;    /* a list, to which the root is added */
	const char *source; /* the path of the file, or NULL */
	bool out_of_memory;
	struct allocation *allocations;
};

/* NOLINTBEGIN(bugprone-macro-parentheses): @child is a name that is being declared */
#define node_for_each(child, parent) \
	for (const struct node *child = (parent)->first; child; child = child->next)
/* NOLINTEND(bugprone-macro-parentheses) */

/* NULL without memory. @source is copied. */
struct document *document_new(const char *source);
void document_free(struct document *document);

/*
 * Building. These give NULL and set out_of_memory if they fail, and do nothing when @parent is
 * NULL, so a builder checks once. @key is copied, and is NULL in a list.
 */
struct node *node_add(struct node *parent, const char *key, enum node_kind kind);
struct node *node_add_text(struct node *parent, const char *key, const char *text);
struct node *node_add_hex(struct node *parent, const char *key, struct bytes bytes);
struct node *node_add_hex_number(struct node *parent, const char *key, uint32_t number, int bytes);
struct node *node_add_number(struct node *parent, const char *key, uint64_t number);
struct node *node_add_bool(struct node *parent, const char *key, bool value);

/* The copy shares its strings with @node, which is of the same document. */
struct node *node_add_copy(struct node *parent, const char *key, const struct node *node);

/* Drops all but the first @count children. */
void node_truncate(struct node *parent, unsigned int count);

/* Keys match in any case, and with "-" or a space for "_". */
bool node_key_matches(const char *key, const char *name);
int node_key_compare(const char *key, const char *name);
const struct node *node_find(const struct node *map, const char *name);

static inline bool node_is_scalar(const struct node *node)
{
	return node->text;
}

/* Puts "FILE:LINE: path/to/field: " before the text of @err. */
void node_locate(const struct node *node, struct error *err);

#define node_blame(node, err, code) (node_locate(node, err), (code))
#define node_error(node, err, ...)  (error_format(err, __VA_ARGS__), node_blame(node, err, -EINVAL))

#endif
