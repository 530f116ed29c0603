/* SPDX-License-Identifier: MIT */
/* The syntax of AT command lines (ITU-T V.250 clause 5). */
#ifndef TOOLS_MODEM_AT_H
#define TOOLS_MODEM_AT_H

#include "lib/bytes.h"

#define AT_NAME_MAX	  16
#define AT_PARAMETERS_MAX 8

enum at_form {
	AT_EXECUTE = BIT(0), /* +NAME, and basic commands */
	AT_SET = BIT(1),     /* +NAME=... */
	AT_READ = BIT(2),    /* +NAME? */
	AT_TEST = BIT(3),    /* +NAME=? */
};

struct at_request {
	char name[AT_NAME_MAX + 1]; /* in upper case: "+CPIN", "E", "&F" */
	enum at_form form;
	unsigned long value; /* the number after a basic command */
	/* Without quotes, in the line's own memory. Those left out are empty. */
	const char *parameters[AT_PARAMETERS_MAX];
};

/* Where the commands of @line begin, after "AT". NULL if it is no command line. */
char *at_body(char *line);

/* Takes the next command off *@rest, which it cuts up. Returns 1, 0 at the end, or -EINVAL. */
int at_next(char **rest, struct at_request *request);

/* These return false if the parameter is missing, malformed or too large. */
bool at_number(const struct at_request *request, size_t index, unsigned long max,
	       unsigned long *value);
bool at_hex(const struct at_request *request, size_t index, struct writer *out);

static inline bool at_has(const struct at_request *request, size_t index)
{
	return *request->parameters[index];
}

#endif
