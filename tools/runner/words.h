/* SPDX-License-Identifier: MIT */
/* The words of a line of a script. */
#ifndef TOOLS_RUNNER_WORDS_H
#define TOOLS_RUNNER_WORDS_H

#include "lib/bytes.h"
#include "lib/error.h"

#define WORDS_MAX 1024

/* A word points into its line, and is without its quotes. */
struct word {
	const char *text;
	size_t len;
	bool is_quoted;
};

struct words {
	size_t count;
	struct word list[WORDS_MAX];
	const char *start, *end; /* of the line without its margins and its comment */
};

int words_split(const char *line, struct words *words, struct error *err);

/* True if @word is the @len characters of @keyword, in any case and without quotes. */
bool word_is(const struct word *word, const char *keyword, size_t len);

/*
 * Appends @word with its escapes resolved, which makes it no longer. With @wildcards, a "*"
 * that is not escaped becomes WILD_RUN.
 */
int word_decode(const struct word *word, bool wildcards, struct writer *out, struct error *err);

#endif
