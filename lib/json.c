// SPDX-License-Identifier: MIT
#include "lib/json.h"

#include "lib/hex.h"

#define INDENT	  2
#define ASCII_DEL 0x7f

static void print_quoted(FILE *file, const char *text)
{
	putc('"', file);
	for (; *text; text++) {
		unsigned char c = *text;

		if (c == '"' || c == '\\')
			fprintf(file, "\\%c", c);
		else if (c < ' ' || c == ASCII_DEL)
			fprintf(file, "\\u%04x", c);
		else
			putc(c, file);
	}
	putc('"', file);
}

static void break_line(const struct json *json)
{
	if (!json->one_line)
		fprintf(json->file, "\n%*s", (int)json->depth * INDENT, "");
}

static void begin_value(struct json *json, const char *key)
{
	if (json->depth) {
		if (json->has_members)
			fputs(json->one_line ? ", " : ",", json->file);
		break_line(json);
	}
	if (key) {
		print_quoted(json->file, key);
		fputs(": ", json->file);
	}
	json->has_members = true;
}

static void begin_container(struct json *json, const char *key, char bracket)
{
	begin_value(json, key);
	putc(bracket, json->file);
	json->depth++;
	json->has_members = false;
}

static void end_container(struct json *json, char bracket)
{
	json->depth--;
	if (json->has_members)
		break_line(json);
	putc(bracket, json->file);
	json->has_members = true;
	if (!json->depth)
		putc('\n', json->file);
}

void json_begin_object(struct json *json, const char *key)
{
	begin_container(json, key, '{');
}

void json_end_object(struct json *json)
{
	end_container(json, '}');
}

void json_begin_array(struct json *json, const char *key)
{
	begin_container(json, key, '[');
}

void json_end_array(struct json *json)
{
	end_container(json, ']');
}

void json_string(struct json *json, const char *key, const char *value)
{
	begin_value(json, key);
	if (value)
		print_quoted(json->file, value);
	else
		fputs("null", json->file);
}

void json_hex(struct json *json, const char *key, struct bytes value)
{
	begin_value(json, key);
	putc('"', json->file);
	hex_print(json->file, value);
	putc('"', json->file);
}

void json_number(struct json *json, const char *key, long long value)
{
	begin_value(json, key);
	fprintf(json->file, "%lld", value);
}

void json_bool(struct json *json, const char *key, bool value)
{
	begin_value(json, key);
	fputs(value ? "true" : "false", json->file);
}
