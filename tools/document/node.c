// SPDX-License-Identifier: MIT
#include "tools/document/node.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>

#include "lib/hex.h"

#define FIELD_PATH_MAX 160

struct allocation {
	struct allocation *next;
	uint64_t data[];
};

static void *allocate(struct document *document, size_t size)
{
	struct allocation *allocation = calloc(1, sizeof(*allocation) + size);

	if (!allocation) {
		document->out_of_memory = true;
		return NULL;
	}
	allocation->next = document->allocations;
	document->allocations = allocation;
	return allocation->data;
}

static const char *copy_text(struct document *document, const char *text)
{
	size_t size = strlen(text) + 1;
	char *copy = allocate(document, size);

	return copy ? memcpy(copy, text, size) : "";
}

struct document *document_new(const char *source)
{
	struct document *document = calloc(1, sizeof(*document));

	if (!document)
		return NULL;
	document->top = (struct node){ .document = document, .kind = NODE_LIST };
	document->source = source ? copy_text(document, source) : NULL;
	return document;
}

void document_free(struct document *document)
{
	while (document && document->allocations) {
		struct allocation *next = document->allocations->next;

		free(document->allocations);
		document->allocations = next;
	}
	free(document);
}

struct node *node_add(struct node *parent, const char *key, enum node_kind kind)
{
	struct node *node = parent ? allocate(parent->document, sizeof(*node)) : NULL;

	if (!node)
		return NULL;
	node->document = parent->document;
	node->parent = parent;
	node->kind = kind;
	node->line = parent->line;
	node->key = key ? copy_text(node->document, key) : NULL;

	if (parent->last)
		parent->last->next = node;
	else
		parent->first = node;
	parent->last = node;
	parent->count++;
	return node;
}

static struct node *add_scalar(struct node *parent, const char *key, enum node_kind kind,
			       const char *text)
{
	struct node *node = node_add(parent, key, kind);

	if (node)
		node->text = copy_text(node->document, text);
	return node;
}

struct node *node_add_text(struct node *parent, const char *key, const char *text)
{
	return add_scalar(parent, key, NODE_TEXT, text);
}

struct node *node_add_hex(struct node *parent, const char *key, struct bytes bytes)
{
	struct node *node = add_scalar(parent, key, NODE_TEXT, "");
	char *text = node ? allocate(node->document, HEX_TEXT_SIZE(bytes.len)) : NULL;

	if (text)
		node->text = hex_encode(bytes, text, HEX_TEXT_SIZE(bytes.len));
	return node;
}

struct node *node_add_hex_number(struct node *parent, const char *key, uint32_t number, int bytes)
{
	char text[HEX_TEXT_SIZE(sizeof(number))];

	snprintf(text, sizeof(text), "%0*X", 2 * bytes, number);
	return node_add_text(parent, key, text);
}

struct node *node_add_number(struct node *parent, const char *key, uint64_t number)
{
	char text[24];

	snprintf(text, sizeof(text), "%" PRIu64, number);
	return add_scalar(parent, key, NODE_NUMBER, text);
}

struct node *node_add_bool(struct node *parent, const char *key, bool value)
{
	return add_scalar(parent, key, NODE_BOOL, value ? "true" : "false");
}

struct node *node_add_copy(struct node *parent, const char *key, const struct node *node)
{
	struct node *copy = node_add(parent, NULL, node->kind);

	if (!copy)
		return NULL;
	copy->key = key == node->key || !key ? key : copy_text(copy->document, key);
	copy->line = node->line;
	copy->text = node->text;
	node_for_each(child, node)
		node_add_copy(copy, child->key, child);
	return copy;
}

void node_truncate(struct node *parent, unsigned int count)
{
	struct node **link = &parent->first;

	parent->last = NULL;
	for (parent->count = 0; *link && parent->count < count; parent->count++) {
		parent->last = *link;
		link = &parent->last->next;
	}
	*link = NULL;
}

static int fold(char c)
{
	return c == '-' || c == ' ' ? '_' : tolower((unsigned char)c);
}

int node_key_compare(const char *key, const char *name)
{
	for (; *key && (*key == *name || fold(*key) == fold(*name)); key++)
		name++;
	return fold(*key) - fold(*name);
}

bool node_key_matches(const char *key, const char *name)
{
	return !node_key_compare(key, name);
}

const struct node *node_find(const struct node *map, const char *name)
{
	node_for_each(child, map)
		if (child->key && node_key_matches(child->key, name))
			return child;
	return NULL;
}

static unsigned int position_in_list(const struct node *node)
{
	unsigned int position = 1;

	for (const struct node *other = node->parent->first; other && other != node;
	     other = other->next)
		position++;
	return position;
}

static void write_field_path(const struct node *node, char path[FIELD_PATH_MAX])
{
	size_t len;

	if (!node->parent || !node->parent->parent)
		return;
	write_field_path(node->parent, path);

	len = strlen(path);
	if (node->key)
		snprintf(path + len, FIELD_PATH_MAX - len, "%s%s", len ? "/" : "", node->key);
	else
		snprintf(path + len, FIELD_PATH_MAX - len, "[%u]", position_in_list(node));
}

void node_locate(const struct node *node, struct error *err)
{
	char path[FIELD_PATH_MAX] = "";

	write_field_path(node, path);
	if (*path)
		error_format_prefix(err, "%s", path);
	if (node->document->source)
		error_format_prefix(err, "%s:%u", node->document->source, node->line);
}
