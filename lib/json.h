/* SPDX-License-Identifier: MIT */
/*
 * Prints one JSON value, indented, for --json. @key names the member inside an object, and
 * is NULL inside an array or at the top.
 */
#ifndef LIB_JSON_H
#define LIB_JSON_H

#include <stdio.h>

#include "lib/bytes.h"

struct json {
	FILE *file;
	bool one_line; /* for a stream of values, one on each line */
	unsigned int depth;
	bool has_members;
};

void json_begin_object(struct json *json, const char *key);
void json_end_object(struct json *json);
void json_begin_array(struct json *json, const char *key);
void json_end_array(struct json *json);

/* @value is UTF-8, or NULL for null. */
void json_string(struct json *json, const char *key, const char *value);
void json_hex(struct json *json, const char *key, struct bytes value);
void json_number(struct json *json, const char *key, long long value);
void json_bool(struct json *json, const char *key, bool value);

#endif
