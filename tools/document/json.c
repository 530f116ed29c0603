// SPDX-License-Identifier: MIT
#include "tools/document/json.h"

#include <stdlib.h>

#include "lib/json.h"

static void print_node(struct json *json, const char *key, const struct node *node)
{
	switch (node->kind) {
	case NODE_NUMBER:
		json_number(json, key, strtoll(node->text, NULL, 10));
		break;
	case NODE_BOOL:
		json_bool(json, key, !strcmp(node->text, "true"));
		break;
	case NODE_LIST:
		json_begin_array(json, key);
		node_for_each(child, node)
			print_node(json, NULL, child);
		json_end_array(json);
		break;
	case NODE_MAP:
		json_begin_object(json, key);
		node_for_each(child, node)
			print_node(json, child->key, child);
		json_end_object(json);
		break;
	default:
		json_string(json, key, node->text);
	}
}

int json_write(FILE *file, const struct node *root, struct error *err)
{
	struct json json = { .file = file };

	if (!root || root->document->out_of_memory)
		return error_no_memory(err);
	print_node(&json, NULL, root);
	return 0;
}
