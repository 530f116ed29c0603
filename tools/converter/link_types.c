// SPDX-License-Identifier: MIT
/* Descriptors (JVMS 4.3), of which a card has a subset (JCVM 2.3.1.2.2). */
#include "tools/converter/advice.h"
#include "tools/converter/link.h"

#define PARAMETERS_MAX 255

bool link_int(struct converter *conv, struct place place, const char *what)
{
	if (!conv->uses_int && !conv->request->refuse_int)
		report_note(conv, place,
			    "%s needs int, which many cards lack; --no-int shows all such places",
			    what);

	conv->uses_int = true;
	if (conv->request->refuse_int)
		return refuse(conv, place,
			      "%s needs int, which --no-int forbids; use short or cast to it",
			      what);
	return true;
}

static bool parse_class(struct converter *conv, struct place place, const char **text,
			struct java_type *type)
{
	const char *end = strchr(*text, ';');

	if (!end)
		return refuse_damaged(conv, place, "a malformed descriptor");

	type->cls = link_class(conv, place,
			       arena_string(conv->arena, bytes_of(*text, end - *text)));
	*text = end + 1;
	return type->cls;
}

/* Reads one type, which is not void, and moves @text past it. */
static bool parse_type(struct converter *conv, struct place place, const char **text,
		       struct java_type *type)
{
	*type = (struct java_type){ .array = **text == '[' };
	*text += type->array;
	type->letter = *(*text)++;

	switch (type->letter) {
	case 'Z':
	case 'B':
	case 'S':
		return true;
	case 'I':
		return !type->array || link_int(conv, place, "an int array");
	case 'L':
		return parse_class(conv, place, text, type);
	case '[':
		return refuse(conv, place, NO_MULTIDIMENSIONAL_ARRAYS);
	case 'C':
		return refuse(conv, place, NO_CHAR);
	case 'J':
		return refuse(conv, place, NO_LONG);
	case 'F':
	case 'D':
		return refuse(conv, place, NO_FLOATING_POINT);
	default:
		return refuse_damaged(conv, place, "a malformed descriptor");
	}
}

bool link_type(struct converter *conv, struct place place, const char *descriptor,
	       struct java_type *type)
{
	if (!parse_type(conv, place, &descriptor, type))
		return false;
	return !*descriptor || refuse_damaged(conv, place, "a malformed descriptor");
}

bool link_class_or_array(struct converter *conv, struct place place, const char *name,
			 struct java_type *type)
{
	if (name[0] == '[')
		return link_type(conv, place, name, type);

	*type = (struct java_type){ .letter = 'L', .cls = link_class(conv, place, name) };
	return type->cls;
}

bool link_signature(struct converter *conv, struct place place, struct java_method *method)
{
	struct java_signature signature = { .result.letter = 'V' };
	const char *text = method->descriptor;
	bool has_int = false;

	if (*text++ != '(')
		return refuse_damaged(conv, place, "a malformed descriptor");

	while (*text != ')') {
		struct java_type *type = ARENA_APPEND(conv->arena, signature.parameters,
						      signature.parameter_count);

		if (signature.parameter_count > PARAMETERS_MAX)
			return refuse_damaged(conv, place, "too many parameters");
		if (!parse_type(conv, place, &text, type))
			return false;
		has_int |= is_int(type);
	}
	if (strcmp(text, ")V") != 0 && !link_type(conv, place, text + 1, &signature.result))
		return false;

	method->signature = signature;
	if (has_int || is_int(&signature.result))
		return link_int(conv, place, arena_printf(conv->arena, "%s()", method->name));
	return true;
}
