// SPDX-License-Identifier: MIT
/* The declarations that a card can hold (JCVM 2.2.1 and 2.3.1). */
#include "tools/converter/advice.h"
#include "tools/converter/link.h"

static void check_field(struct converter *conv, struct java_field *field)
{
	const uint16_t constant_flags = JAVA_STATIC | JAVA_FINAL;
	struct place place = place_of_field(field);

	/* The assert statements themselves are reported. */
	if (!strcmp(field->name, ASSERTIONS_FIELD))
		return;
	if (!link_type(conv, place, field->descriptor, &field->type))
		return;

	field->constant = (field->flags & constant_flags) == constant_flags &&
			  !is_reference(&field->type);
	if (is_int(&field->type) && !field->constant)
		link_int(conv, place, arena_printf(conv->arena, "the field %s", field->name));

	if (field->flags & JAVA_VOLATILE)
		report_error(conv, place, "Java Card has no threads; remove \"volatile\"");
	if (field->flags & JAVA_TRANSIENT)
		report_error(
			conv, place,
			"Java Card has no transient fields; use JCSystem.makeTransientByteArray() or its kin");
	if (is_interface(field->owner) && !field->constant)
		report_error(
			conv, place,
			"on a card an interface holds only primitive constants; move %s to a class",
			field->name);
}

static void check_method(struct converter *conv, struct java_method *method)
{
	struct place place = place_of_method(method);

	link_signature(conv, place, method);

	if (method->flags & JAVA_SYNCHRONIZED)
		report_error(conv, place, NO_SYNCHRONIZED);
	if (method->flags & JAVA_NATIVE)
		report_error(conv, place,
			     "an applet cannot have native methods; write %s() in Java",
			     method->name);
	if (is_interface(method->owner) && method->attribute &&
	    strcmp(method->name, CLASS_INITIALIZER) != 0)
		report_error(conv, place,
			     "on a card an interface holds no code; move %s() to a class",
			     method->name);
}

void converter_check_declarations(struct converter *conv, struct java_class *cls)
{
	for (struct java_field *field = cls->fields; field; field = field->next)
		check_field(conv, field);
	for (struct java_method *method = cls->methods; method; method = method->next)
		check_method(conv, method);
}
