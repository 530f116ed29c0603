/* SPDX-License-Identifier: MIT */
/* The forms that a step can have, and a step once it is parsed. */
#ifndef TOOLS_RUNNER_STEP_H
#define TOOLS_RUNNER_STEP_H

#include "tools/runner/script.h"
#include "tools/runner/words.h"

struct run;
struct step;

/* What a step needs of the terminal, and what it does to the record of the card's doings. */
enum step_class {
	STEP_SETTING, /* needs no card */
	STEP_CHANGE,  /* a setting before the card is first used, and an action after that */
	STEP_RESET,   /* begins afresh, even after a failure */
	STEP_ACTION,  /* clears a text that has been expected, and begins a new record */
	STEP_ANSWER,  /* the same, but it may be for that text */
	STEP_CHECK,   /* looks at the screen and at the record */
	STEP_TEAR,    /* acts on the steps up to the next reset, and is reported only if it fails */
};

struct form {
	/*
	 * Keywords, and in upper case the kinds of argument of tools/runner/arguments.c. Brackets
	 * hold an optional argument, with or without a keyword. "..." repeats the last argument.
	 */
	const char *syntax;
	int (*run)(struct run *run, const struct step *step, struct error *err);
	enum step_class class;
	int variant; /* for forms that share a function */
};

/* Each list ends with an empty row. The first form that fits a line counts. */
extern const struct form action_forms[];
extern const struct form expectation_forms[];

struct argument {
	char *text;	    /* or a pattern; NULL if the argument was left out */
	struct bytes bytes; /* in the memory of @text */
	uint64_t number;
};

struct step {
	const struct form *form;
	size_t line;
	char *source;
	size_t count;
	struct argument *arguments; /* in the order of the syntax */
};

struct script {
	const char *name;
	size_t count;
	struct step *steps;
};

struct argument_kind {
	const char *name;
	bool takes_many_words;
	bool has_wildcards;
	int (*convert)(struct argument *argument, struct error *err); /* from its text, or NULL */
};

/* Returns NULL if the @len characters at @name are a keyword. */
const struct argument_kind *argument_kind_named(const char *name, size_t len);

/* The caller frees argument->text, even after a failure. */
int argument_parse(struct argument *argument, const struct argument_kind *kind,
		   const struct word *words, size_t count, struct error *err);

#endif
