// SPDX-License-Identifier: MIT
#include "tools/modem/at.h"

#include <ctype.h>
#include <stdlib.h>

#include "lib/hex.h"

#define DIGITS "0123456789"

static char *skip_spaces(char *text)
{
	return text + strspn(text, " ");
}

char *at_body(char *line)
{
	char *prefix = strcasestr(line, "AT");

	return prefix ? prefix + strlen("AT") : NULL;
}

static bool take_name(char **rest, size_t len, struct at_request *request)
{
	if (len > AT_NAME_MAX)
		return false;
	for (size_t i = 0; i < len; i++)
		request->name[i] = toupper((unsigned char)(*rest)[i]);
	*rest = skip_spaces(*rest + len);
	return true;
}

/* Clause 5.3.1: a letter, perhaps after &, and perhaps a number. */
static int take_basic(char **rest, struct at_request *request)
{
	size_t len = **rest == '&' ? 2 : 1;

	if (!isalpha((unsigned char)(*rest)[len - 1]) || !take_name(rest, len, request))
		return -EINVAL;
	if (isdigit((unsigned char)**rest))
		request->value = strtoul(*rest, rest, 10);
	return 1;
}

/* Ends the parameter with a NUL, and gives the character that followed it, or -EINVAL. */
static int take_parameter(char **rest, const char **parameter)
{
	char *start = skip_spaces(*rest);
	bool is_quoted = *start == '"';
	char *end = is_quoted ? strchr(++start, '"') : start + strcspn(start, ",; ");
	char *separator;
	char next;

	if (!end)
		return -EINVAL;
	separator = skip_spaces(end + is_quoted);
	next = *separator;
	*end = '\0';
	*parameter = start;
	*rest = next ? separator + 1 : separator;
	return !next || next == ',' || next == ';' ? next : -EINVAL;
}

static int take_parameters(char **rest, struct at_request *request)
{
	for (size_t i = 0; i < AT_PARAMETERS_MAX; i++) {
		int next = take_parameter(rest, &request->parameters[i]);

		if (next != ',')
			return next < 0 ? next : 1;
	}
	return -EINVAL;
}

static bool take(char **rest, const char *text)
{
	if (strncmp(*rest, text, strlen(text)) != 0)
		return false;
	*rest = skip_spaces(*rest + strlen(text));
	return true;
}

/* Clause 5.4 */
static int take_extended(char **rest, struct at_request *request)
{
	if (!take_name(rest, strcspn(*rest, "=?; "), request))
		return -EINVAL;
	if (take(rest, "=?")) {
		request->form = AT_TEST;
	} else if (take(rest, "?")) {
		request->form = AT_READ;
	} else if (take(rest, "=")) {
		request->form = AT_SET;
		return take_parameters(rest, request);
	}
	return !**rest || **rest == ';' ? 1 : -EINVAL;
}

int at_next(char **rest, struct at_request *request)
{
	*request = (struct at_request){ .form = AT_EXECUTE };
	for (size_t i = 0; i < AT_PARAMETERS_MAX; i++)
		request->parameters[i] = "";

	*rest += strspn(*rest, " ;");
	if (!**rest)
		return 0;
	return **rest == '+' ? take_extended(rest, request) : take_basic(rest, request);
}

bool at_number(const struct at_request *request, size_t index, unsigned long max,
	       unsigned long *value)
{
	const char *text = request->parameters[index];

	*value = strtoul(text, NULL, 10);
	return *text && !text[strspn(text, DIGITS)] && *value <= max;
}

bool at_hex(const struct at_request *request, size_t index, struct writer *out)
{
	struct error ignored;

	return at_has(request, index) && !hex_decode(request->parameters[index], out, &ignored);
}
