/* SPDX-License-Identifier: MIT */
/* Between YAML text and nodes, by way of libyaml. */
#ifndef TOOLS_DOCUMENT_YAML_H
#define TOOLS_DOCUMENT_YAML_H

#include <stdio.h>

#include "tools/document/node.h"

/* Reading stops as soon as one is passed. What an alias stands for counts each time. */
#define YAML_DEPTH_MAX	 32
#define YAML_NODES_MAX	 200000
#define YAML_FIELDS_MAX	 2000 /* in one map */
#define YAML_ANCHORS_MAX 1000
#define YAML_TEXT_MAX	 (16 << 20) /* bytes in all scalars, keys too */

/*
 * Reads one YAML document and adds its root to @document->top; empty text gives a null node.
 * Aliases and merge keys are expanded. A key may not occur twice in a map.
 */
int yaml_read(struct document *document, const char *text, const struct node **root,
	      struct error *err);

/* Short maps and lists go on one line. */
int yaml_write(FILE *file, const struct node *root, struct error *err);

/* All of @root on one line, cut short to @size. False without memory. */
bool yaml_format(const struct node *root, char *text, size_t size);

#endif
