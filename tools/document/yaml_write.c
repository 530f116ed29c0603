// SPDX-License-Identifier: MIT
#include <stdlib.h>
#include <strings.h>
#include <yaml.h>

#include "lib/text/utf8.h"
#include "tools/document/yaml.h"

#define LINE_WIDTH	   100
#define ONE_LINE_WIDTH_MAX 90
#define SHORT_ITEM_MAX	   10

struct printer {
	yaml_emitter_t emitter;
	yaml_event_t event;
	bool one_line;
};

/* Whether the text needs escapes, or would be taken for a number, a truth value or null. */
static bool needs_quotes(const char *text)
{
	static const char *const words[] = {
		"~", "null", "true", "false", "yes", "no", "on", "off"
	};

	for (const char *rest = text; *rest;)
		if (unicode_is_control(utf8_next(&rest)))
			return true;
	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		if (!strcasecmp(text, words[i]))
			return true;
	return !text[strspn(text, "0123456789+-._:eE")];
}

static size_t flow_width(const struct node *node)
{
	size_t width = strlen(", ");

	if (node->key)
		width += strlen(node->key) + strlen(": ");
	width += node->text ? strlen(node->text) : strlen("{}");
	node_for_each(child, node)
		width += flow_width(child);
	return width;
}

/* A long list of short items is better wrapped than given a line for each. */
static bool suits_flow_style(const struct node *node)
{
	bool has_only_short_items = node->kind == NODE_LIST;

	node_for_each(child, node)
		if (!child->text || strlen(child->text) > SHORT_ITEM_MAX)
			has_only_short_items = false;
	return has_only_short_items || flow_width(node) <= ONE_LINE_WIDTH_MAX;
}

/* @initialized is the result of making printer->event. */
static bool emit(struct printer *printer, int initialized)
{
	return initialized && yaml_emitter_emit(&printer->emitter, &printer->event);
}

static bool emit_scalar(struct printer *printer, const char *text, bool quoted)
{
	yaml_scalar_style_t style = quoted ? YAML_DOUBLE_QUOTED_SCALAR_STYLE :
					     YAML_ANY_SCALAR_STYLE;

	return emit(printer,
		    yaml_scalar_event_initialize(&printer->event, NULL, NULL,
						 (const yaml_char_t *)text, -1, 1, 1, style));
}

static bool emit_node(struct printer *printer, const struct node *node, bool flow);

static bool emit_children(struct printer *printer, const struct node *node)
{
	node_for_each(child, node) {
		if (node->kind == NODE_MAP &&
		    !emit_scalar(printer, child->key, needs_quotes(child->key)))
			return false;
		if (!emit_node(printer, child, printer->one_line || suits_flow_style(child)))
			return false;
	}
	return true;
}

static bool emit_node(struct printer *printer, const struct node *node, bool flow)
{
	yaml_sequence_style_t list_style = flow ? YAML_FLOW_SEQUENCE_STYLE :
						  YAML_ANY_SEQUENCE_STYLE;
	yaml_mapping_style_t map_style = flow ? YAML_FLOW_MAPPING_STYLE : YAML_ANY_MAPPING_STYLE;
	yaml_event_t *event = &printer->event;

	switch (node->kind) {
	case NODE_NULL:
		return emit_scalar(printer, "null", false);
	case NODE_LIST:
		return emit(printer, yaml_sequence_start_event_initialize(event, NULL, NULL, 1,
									  list_style)) &&
		       emit_children(printer, node) &&
		       emit(printer, yaml_sequence_end_event_initialize(event));
	case NODE_MAP:
		return emit(printer,
			    yaml_mapping_start_event_initialize(event, NULL, NULL, 1, map_style)) &&
		       emit_children(printer, node) &&
		       emit(printer, yaml_mapping_end_event_initialize(event));
	default:
		return emit_scalar(printer, node->text,
				   node->kind == NODE_TEXT && needs_quotes(node->text));
	}
}

static int print(FILE *file, const struct node *root, bool one_line, struct error *err)
{
	struct printer printer = { .one_line = one_line };
	yaml_event_t *event = &printer.event;
	bool flow = one_line || (root->kind == NODE_LIST && suits_flow_style(root));
	bool done;

	if (root->document->out_of_memory || !yaml_emitter_initialize(&printer.emitter))
		return error_no_memory(err);
	yaml_emitter_set_output_file(&printer.emitter, file);
	yaml_emitter_set_unicode(&printer.emitter, 1);
	yaml_emitter_set_width(&printer.emitter, one_line ? -1 : LINE_WIDTH);

	done = emit(&printer, yaml_stream_start_event_initialize(event, YAML_UTF8_ENCODING)) &&
	       emit(&printer, yaml_document_start_event_initialize(event, NULL, NULL, NULL, 1)) &&
	       emit_node(&printer, root, flow) &&
	       emit(&printer, yaml_document_end_event_initialize(event, 1));
	if (!done)
		error_format(err, "cannot write YAML: %s",
			     printer.emitter.problem ?: "the text is not UTF-8");

	yaml_emitter_delete(&printer.emitter);
	return done ? 0 : -EIO;
}

int yaml_write(FILE *file, const struct node *root, struct error *err)
{
	return print(file, root, false, err);
}

bool yaml_format(const struct node *root, char *text, size_t size)
{
	struct error ignored;
	char *whole = NULL;
	size_t len;
	FILE *file = open_memstream(&whole, &len);
	bool done = file && !print(file, root, true, &ignored);

	if (file && fclose(file))
		done = false;
	if (done)
		snprintf(text, size, "%.*s", (int)strcspn(whole, "\n"), whole);
	free(whole);
	return done;
}
