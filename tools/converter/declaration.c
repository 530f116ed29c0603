// SPDX-License-Identifier: MIT
#include "tools/converter/declaration.h"

#include <ctype.h>

#include "tools/converter/model.h"

struct scanner {
	const char *next;
	unsigned int line;
	struct bytes token; /* a word or one other character */
	struct bytes previous;
};

static bool in_word(char c)
{
	return isalnum((unsigned char)c) || c == '_' || c == '$' || (c & 0x80);
}

static bool token_is(struct bytes token, const char *text)
{
	return bytes_equal(token, bytes_of(text, strlen(text)));
}

static void advance(struct scanner *scanner)
{
	if (*scanner->next)
		scanner->line += *scanner->next++ == '\n';
}

static bool skip(struct scanner *scanner, const char *text)
{
	if (strncmp(scanner->next, text, strlen(text)) != 0)
		return false;
	for (; *text; text++)
		advance(scanner);
	return true;
}

/* Skips a comment or a literal if one begins here. */
static bool skip_between(struct scanner *scanner, const char *open, const char *close, bool escapes)
{
	if (!skip(scanner, open))
		return false;

	while (*scanner->next && !skip(scanner, close)) {
		if (escapes && *scanner->next == '\\')
			advance(scanner);
		advance(scanner);
	}
	return true;
}

static bool scan(struct scanner *scanner)
{
	const char *start;

	for (;;) {
		if (isspace((unsigned char)*scanner->next))
			advance(scanner);
		else if (!skip_between(scanner, "//", "\n", false) &&
			 !skip_between(scanner, "/*", "*/", false) &&
			 !skip_between(scanner, "\"", "\"", true) &&
			 !skip_between(scanner, "'", "'", true))
			break;
	}

	start = scanner->next;
	do
		advance(scanner);
	while (in_word(*start) && in_word(*scanner->next));

	scanner->previous = scanner->token;
	scanner->token = bytes_of(start, scanner->next - start);
	return scanner->token.len;
}

static bool find_class(struct scanner *scanner, const char *name)
{
	while (scan(scanner)) {
		struct bytes keyword = scanner->previous;

		if (token_is(scanner->token, name) &&
		    (token_is(keyword, "class") || token_is(keyword, "interface") ||
		     token_is(keyword, "enum") || token_is(keyword, "record")))
			return true;
	}
	return false;
}

/* A declared name stands directly in the class's body, and not in an initializer. */
static bool find_member(struct scanner *scanner, const char *name)
{
	bool in_initializer = false;
	int depth = 0;

	while (scan(scanner)) {
		char first = scanner->token.data[0];

		if (first == '{' || first == '(')
			depth++;
		else if (first == ')')
			depth--;
		else if (first == '}' && --depth == 0)
			return false;

		if (depth != 1)
			continue;
		if (strchr("=,;", first))
			in_initializer = first == '=';
		else if (!in_initializer && token_is(scanner->token, name))
			return true;
	}
	return false;
}

unsigned int declaration_line(const char *source, const char *class_name, const char *member)
{
	struct scanner scanner = { .next = source, .line = 1 };
	const char *dollar = strrchr(class_name, '$');
	const char *name = class_name;
	unsigned int class_line;

	/* A class declared in a method is "Outer$1Name". */
	if (dollar)
		name = dollar + 1 + strspn(dollar + 1, "0123456789");
	if (!find_class(&scanner, name))
		return 0;

	class_line = scanner.line;
	if (member && find_member(&scanner, strcmp(member, CONSTRUCTOR) ? member : name))
		return scanner.line;
	return class_line;
}
