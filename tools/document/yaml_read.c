// SPDX-License-Identifier: MIT
#include <search.h>
#include <stdlib.h>
#include <strings.h>
#include <yaml.h>

#include "tools/document/text_file.h"
#include "tools/document/yaml.h"

#define MERGE_KEY "<<"

/* What a node with all its descendants counts towards the limits. */
struct weight {
	size_t nodes;
	size_t text;
	unsigned int depth;
};

struct loader {
	yaml_parser_t parser;
	yaml_event_t event;
	const char *text;
	struct document *document;
	struct node *anchors; /* a map from each name to a copy of its node */
	void *latest_anchors; /* a tsearch() tree of those */
	struct weight total;
	struct error *err;
};

/* A map that is being loaded. Without the tree, wide maps would take quadratic time. */
struct fields {
	struct node *map;
	void *by_key; /* a tsearch() tree of its children */
};

static int compare_fields(const void *a, const void *b)
{
	return node_key_compare(((const struct node *)a)->key, ((const struct node *)b)->key);
}

static int compare_anchors(const void *a, const void *b)
{
	return strcmp(((const struct node *)a)->key, ((const struct node *)b)->key);
}

/* For tdestroy(). The document owns the nodes. */
static void keep_node(void *node)
{
}

static int fail_at(struct loader *loader, size_t line, int code)
{
	if (!loader->document->source)
		return code;
	return error_prefix(loader->err, code, "%s:%zu", loader->document->source, line);
}

#define loader_error(loader, code, ...)                      \
	fail_at(loader, (loader)->event.start_mark.line + 1, \
		error_set((loader)->err, code, __VA_ARGS__))

static int next_event(struct loader *loader)
{
	const yaml_parser_t *parser = &loader->parser;

	yaml_event_delete(&loader->event);
	if (yaml_parser_parse(&loader->parser, &loader->event))
		return 0;
	if (parser->error == YAML_MEMORY_ERROR)
		return error_no_memory(loader->err);

	if (parser->error == YAML_READER_ERROR) {
		error_format(loader->err, "%s; save the file as UTF-8", parser->problem);
		return fail_at(loader, text_line_at(loader->text, parser->problem_offset), -EINVAL);
	}
	if (strstr(parser->problem, "cannot start any token"))
		error_format(loader->err, "not valid YAML: %s; indent with spaces, not tabs",
			     parser->problem);
	else if (parser->context)
		error_format(loader->err, "not valid YAML: %s %s that starts in line %zu",
			     parser->problem, parser->context, parser->context_mark.line + 1);
	else
		error_format(loader->err, "not valid YAML: %s", parser->problem);
	return fail_at(loader, parser->problem_mark.line + 1, -EINVAL);
}

static void weigh(const struct node *node, unsigned int depth, struct weight *weight)
{
	weight->nodes++;
	weight->text += node->key ? strlen(node->key) : 0;
	weight->text += node->text ? strlen(node->text) : 0;
	weight->depth = MAX(weight->depth, depth);
	node_for_each(child, node)
		weigh(child, depth + 1, weight);
}

static int check_limits(struct loader *loader)
{
	if (loader->document->out_of_memory)
		return error_no_memory(loader->err);
	if (loader->total.depth > YAML_DEPTH_MAX)
		return loader_error(loader, -E2BIG, "nested deeper than the limit of %d levels",
				    YAML_DEPTH_MAX);
	if (loader->total.nodes > YAML_NODES_MAX || loader->total.text > YAML_TEXT_MAX)
		return loader_error(
			loader, -E2BIG,
			"beyond the limit of %d values or %d MiB, with aliases expanded",
			YAML_NODES_MAX, YAML_TEXT_MAX >> 20);
	return 0;
}

static int add_copy(struct loader *loader, struct node *parent, const char *key,
		    const struct node *node, unsigned int depth)
{
	weigh(node, depth, &loader->total);
	if (!check_limits(loader))
		node_add_copy(parent, key, node);
	return check_limits(loader);
}

static int load_alias(struct loader *loader, struct node *parent, const char *key,
		      unsigned int depth)
{
	const struct node wanted = { .key = (const char *)loader->event.data.alias.anchor };
	const struct node **latest = tfind(&wanted, &loader->latest_anchors, compare_anchors);

	if (!latest)
		return loader_error(loader, -EINVAL, "no anchor &%.40s ends before this alias",
				    wanted.key);
	return add_copy(loader, parent, key, *latest, depth);
}

static bool is_null(const yaml_event_t *event)
{
	const char *text = (const char *)event->data.scalar.value;

	return event->data.scalar.plain_implicit &&
	       (!*text || !strcmp(text, "~") || !strcasecmp(text, "null"));
}

static int load_node(struct loader *loader, struct node *parent, const char *key,
		     unsigned int depth);

static int load_list(struct loader *loader, struct node *list, unsigned int depth)
{
	int ret = next_event(loader);

	while (!ret && loader->event.type != YAML_SEQUENCE_END_EVENT)
		ret = load_node(loader, list, NULL, depth + 1) ?: next_event(loader);
	return ret;
}

static int check_room(struct loader *loader, const struct node *map)
{
	if (map->count < YAML_FIELDS_MAX)
		return 0;
	return loader_error(loader, -E2BIG, "beyond the limit of %d fields in one place",
			    YAML_FIELDS_MAX);
}

static int index_last_field(struct loader *loader, struct fields *fields)
{
	const struct node *field = fields->map->last;
	const struct node **first = tsearch(field, &fields->by_key, compare_fields);

	if (!first)
		return error_no_memory(loader->err);
	if (*first != field)
		return node_error(field, loader->err, "already given in line %u", (*first)->line);
	return 0;
}

/* The current event is the key. */
static int load_field(struct loader *loader, struct fields *fields, unsigned int depth)
{
	unsigned int line = loader->event.start_mark.line + 1;
	struct node *map = fields->map;
	char *key;
	int ret;

	if (loader->event.type != YAML_SCALAR_EVENT)
		return loader_error(loader, -EINVAL, "the name of a field must be plain text");
	key = strdup((const char *)loader->event.data.scalar.value);
	if (!key)
		return error_no_memory(loader->err);

	ret = check_room(loader, map)	 ?:
		      next_event(loader) ?:
					   load_node(loader, map, key, depth + 1);
	free(key);
	if (ret)
		return ret;

	map->last->line = line;
	return index_last_field(loader, fields);
}

static int merge_field(struct loader *loader, struct fields *fields, const struct node *field,
		       unsigned int depth)
{
	int ret;

	if (tfind(field, &fields->by_key, compare_fields))
		return 0;
	ret = check_room(loader, fields->map);
	if (!ret)
		ret = add_copy(loader, fields->map, field->key, field, depth + 1);
	return ret ?: index_last_field(loader, fields);
}

/* Adds the fields that the map lacks from a map, or from each map of a list. */
static int merge(struct loader *loader, struct fields *fields, const struct node *from,
		 unsigned int depth)
{
	int ret = 0;

	if (from->kind != NODE_MAP && from->kind != NODE_LIST)
		return node_error(from, loader->err, "only fields can be merged");

	for (const struct node *child = from->first; child && !ret; child = child->next) {
		if (from->kind == NODE_LIST)
			ret = merge(loader, fields, child, depth);
		else
			ret = merge_field(loader, fields, child, depth);
	}
	return ret;
}

/* Takes the merge key out of the children of @map. NULL if there is none. */
static const struct node *detach_merge_key(struct node *map)
{
	struct node *before = NULL;

	for (struct node *child = map->first; child; before = child, child = child->next) {
		if (strcmp(child->key, MERGE_KEY) != 0)
			continue;
		*(before ? &before->next : &map->first) = child->next;
		node_truncate(map, map->count - 1);
		return child;
	}
	return NULL;
}

static int load_map(struct loader *loader, struct node *map, unsigned int depth)
{
	struct fields fields = { map, NULL };
	const struct node *merged;
	int ret = next_event(loader);

	while (!ret && loader->event.type != YAML_MAPPING_END_EVENT)
		ret = load_field(loader, &fields, depth) ?: next_event(loader);

	merged = ret ? NULL : detach_merge_key(map);
	if (merged)
		ret = merge(loader, &fields, merged, depth);
	tdestroy(fields.by_key, keep_node);
	return ret;
}

static struct node *start_node(const yaml_event_t *event, struct node *parent, const char *key,
			       const yaml_char_t **anchor)
{
	switch (event->type) {
	case YAML_SEQUENCE_START_EVENT:
		*anchor = event->data.sequence_start.anchor;
		return node_add(parent, key, NODE_LIST);
	case YAML_MAPPING_START_EVENT:
		*anchor = event->data.mapping_start.anchor;
		return node_add(parent, key, NODE_MAP);
	default:
		*anchor = event->data.scalar.anchor;
		if (is_null(event))
			return node_add(parent, key, NODE_NULL);
		return node_add_text(parent, key, (const char *)event->data.scalar.value);
	}
}

static int load_children(struct loader *loader, struct node *node, unsigned int depth)
{
	if (node->kind == NODE_LIST)
		return load_list(loader, node, depth);
	return node->kind == NODE_MAP ? load_map(loader, node, depth) : 0;
}

static int remember(struct loader *loader, const char *anchor, const struct node *node)
{
	const struct node **latest;
	int ret;

	if (loader->anchors->count == YAML_ANCHORS_MAX)
		return loader_error(loader, -E2BIG, "beyond the limit of %d anchors",
				    YAML_ANCHORS_MAX);
	ret = add_copy(loader, loader->anchors, anchor, node, 0);
	if (ret)
		return ret;

	latest = tsearch(loader->anchors->last, &loader->latest_anchors, compare_anchors);
	if (!latest)
		return error_no_memory(loader->err);
	*latest = loader->anchors->last;
	return 0;
}

/* Loads the node that starts with the current event, and leaves its last event current. */
static int load_node(struct loader *loader, struct node *parent, const char *key,
		     unsigned int depth)
{
	const yaml_char_t *event_anchor;
	struct node *node;
	char *anchor;
	int ret;

	if (loader->event.type == YAML_ALIAS_EVENT)
		return load_alias(loader, parent, key, depth);

	node = start_node(&loader->event, parent, key, &event_anchor);
	if (!node)
		return error_no_memory(loader->err);
	node->line = loader->event.start_mark.line + 1;
	weigh(node, depth, &loader->total);

	anchor = event_anchor ? strdup((const char *)event_anchor) : NULL;
	ret = check_limits(loader) ?: load_children(loader, node, depth);
	if (!ret && anchor)
		ret = remember(loader, anchor, node);
	free(anchor);
	return ret;
}

static int skip_events(struct loader *loader, unsigned int count)
{
	int ret = 0;

	while (count-- && !ret)
		ret = next_event(loader);
	return ret;
}

static int load_stream(struct loader *loader)
{
	struct node *top = &loader->document->top;
	int ret;

	/* The start of the stream, and that of the document. */
	ret = skip_events(loader, 2);
	if (ret)
		return ret;
	if (loader->event.type == YAML_STREAM_END_EVENT) {
		node_add(top, NULL, NODE_NULL);
		return check_limits(loader);
	}

	/* After the root come the end of the document, and that of the stream. */
	ret = next_event(loader) ?: load_node(loader, top, NULL, 1) ?: skip_events(loader, 2);
	if (!ret && loader->event.type != YAML_STREAM_END_EVENT)
		return loader_error(loader, -EINVAL, "a second YAML document starts here");
	return ret;
}

int yaml_read(struct document *document, const char *text, const struct node **root,
	      struct error *err)
{
	struct node anchors = { .document = document, .kind = NODE_MAP };
	struct loader loader = {
		.text = text, .document = document, .anchors = &anchors, .err = err
	};
	int ret;

	if (!yaml_parser_initialize(&loader.parser))
		return error_no_memory(err);
	yaml_parser_set_input_string(&loader.parser, (const unsigned char *)text, strlen(text));

	document->top.line = 1;
	ret = load_stream(&loader);
	*root = document->top.last;

	tdestroy(loader.latest_anchors, keep_node);
	yaml_event_delete(&loader.event);
	yaml_parser_delete(&loader.parser);
	return ret;
}
