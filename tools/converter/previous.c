// SPDX-License-Identifier: MIT
/*
 * A new minor version of a package must link wherever the previous one did, so all that was
 * exported keeps its token (JCVM 4.4). Tokens follow the order of declaration; therefore the
 * members of the previous version are moved to the front, in the order of their tokens.
 */
#include "tools/converter/report.h"

#define NEEDS_NEW_MAJOR "; undo that, or raise the major number with --version"

static void move_field_first(struct java_class *cls, struct java_field *field)
{
	struct java_field **link = &cls->fields;

	while (*link != field)
		link = &(*link)->next;
	*link = field->next;
	field->next = cls->fields;
	cls->fields = field;
}

static void move_method_first(struct java_class *cls, struct java_method *method)
{
	struct java_method **link = &cls->methods;

	while (*link != method)
		link = &(*link)->next;
	*link = method->next;
	method->next = cls->methods;
	cls->methods = method;
}

static void move_token_first(struct java_class *cls, const struct java_class *old, int token)
{
	for (struct java_field *was = old->fields; was; was = was->next) {
		struct java_field *field = was->token == token ? model_own_field(cls, was->name,
										 was->descriptor) :
								 NULL;

		if (field)
			move_field_first(cls, field);
	}
	for (struct java_method *was = old->methods; was; was = was->next) {
		struct java_method *method =
			was->token == token ? model_own_method(cls, was->name, was->descriptor) :
					      NULL;

		if (method)
			move_method_first(cls, method);
	}
}

void converter_follow_previous(struct converter *conv)
{
	for (struct java_class *old = conv->previous->classes; old; old = old->next) {
		struct java_class *cls = model_class_in(conv->inputs, old->name);

		for (int token = TOKEN_NONE - 1; cls && token >= 0; token--)
			move_token_first(cls, old, token);
	}
}

static void report_change(struct converter *conv, struct place place)
{
	report_error(
		conv, place,
		"%s is gone, has changed or has lost its token since version %u.%u" NEEDS_NEW_MAJOR,
		place.member, conv->previous->major, conv->previous->minor);
}

static bool same_use(uint16_t flags, uint16_t old_flags)
{
	return (flags & JAVA_VISIBLE) && (flags & JAVA_STATIC) == (old_flags & JAVA_STATIC);
}

static void check_members(struct converter *conv, const struct java_class *cls,
			  const struct java_class *old)
{
	for (struct java_field *was = old->fields; was; was = was->next) {
		const struct java_field *field = model_own_field(cls, was->name, was->descriptor);

		if (!field || !same_use(field->flags, was->flags) || field->token != was->token ||
		    (was->constant && field->value != was->value))
			report_change(conv, (struct place){ cls, was->name, 0 });
	}
	for (struct java_method *was = old->methods; was; was = was->next) {
		const struct java_method *method = model_find_method(cls, was->name,
								     was->descriptor);

		if (!method || !same_use(method->flags, was->flags) || method->token != was->token)
			report_change(conv, (struct place){ cls, was->name, 0 });
	}
}

/* Other packages have numbered the methods of their subclasses after the last one of this. */
static void check_additions(struct converter *conv, const struct java_class *cls,
			    const struct java_class *old)
{
	for (struct java_method *method = cls->methods; method; method = method->next) {
		if (is_virtual(method) && (method->flags & JAVA_VISIBLE) &&
		    !(old->flags & JAVA_FINAL) &&
		    !model_own_method(old, method->name, method->descriptor))
			report_error(
				conv, place_of_method(method),
				"%s() is new in a type that other packages may extend" NEEDS_NEW_MAJOR,
				method->name);
	}
}

void converter_check_previous(struct converter *conv)
{
	for (struct java_class *old = conv->previous->classes; old; old = old->next) {
		const struct java_class *cls = model_class_in(conv->inputs, old->name);

		if (cls && is_exported(conv, cls) && cls->token == old->token) {
			check_members(conv, cls, old);
			check_additions(conv, cls, old);
		} else {
			report_error(conv, place_of_class(old),
				     "%s is no longer exported" NEEDS_NEW_MAJOR,
				     report_name(conv, old->name));
		}
	}
}
