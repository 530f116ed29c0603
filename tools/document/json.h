/* SPDX-License-Identifier: MIT */
/* Nodes as JSON. */
#ifndef TOOLS_DOCUMENT_JSON_H
#define TOOLS_DOCUMENT_JSON_H

#include <stdio.h>

#include "tools/document/node.h"

int json_write(FILE *file, const struct node *root, struct error *err);

#endif
