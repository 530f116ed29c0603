// SPDX-License-Identifier: MIT
/* The declarations that a card can hold (JCVM 2.2.1 and 2.3.1). */
#include "tools/converter/advice.h"
#include "tools/converter/link.h"

static void check_field(struct converter *conv, struct java_field *field)
{
	const uint16_t constant_flags = JAVA_STATIC | JAVA_FINAL;
	struct place place = place_of_field(field);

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

static bool is_hidden(const struct java_class *cls)
{
	return cls && !(cls->flags & JAVA_PUBLIC);
}

static void check_exported_type(struct converter *conv, struct place place,
				const struct java_type *type)
{
	if (is_hidden(type->cls))
		report_error(
			conv, place,
			"other packages can see this member but not %s; make the class public, or hide the member",
			report_name(conv, type->cls->name));
}

static bool has_visible_members(const struct java_class *cls)
{
	for (struct java_field *field = cls->fields; field; field = field->next) {
		if (field->flags & JAVA_VISIBLE)
			return true;
	}
	for (struct java_method *method = cls->methods; method; method = method->next) {
		if ((method->flags & JAVA_VISIBLE) && !is_constructor(method))
			return true;
	}
	return false;
}

static void report_hidden_ancestor(struct converter *conv, const struct java_class *cls,
				   const struct java_class *ancestor)
{
	report_error(
		conv, place_of_class(cls),
		"other packages can see %s but not %s, from which it inherits; make that public too",
		report_name(conv, cls->name), report_name(conv, ancestor->name));
}

/* JCVM 2.2.1.1.6: an export file can speak only of public classes. */
static void check_exported_class(struct converter *conv, const struct java_class *cls)
{
	for (const struct java_class *super = cls->super; is_hidden(super); super = super->super) {
		if (has_visible_members(super))
			report_hidden_ancestor(conv, cls, super);
	}
	for (size_t i = 0; i < cls->interfaces.count; i++) {
		const struct java_class *interface = cls->interfaces.classes[i];

		if (is_hidden(interface) && (is_interface(cls) || interface->fields))
			report_hidden_ancestor(conv, cls, interface);
	}

	for (struct java_field *field = cls->fields; field; field = field->next) {
		if (field->flags & JAVA_VISIBLE)
			check_exported_type(conv, place_of_field(field), &field->type);
	}
	for (struct java_method *method = cls->methods; method; method = method->next) {
		const struct java_signature *signature = &method->signature;

		if (!(method->flags & JAVA_VISIBLE))
			continue;
		check_exported_type(conv, place_of_method(method), &signature->result);
		for (size_t i = 0; i < signature->parameter_count; i++)
			check_exported_type(conv, place_of_method(method),
					    &signature->parameters[i]);
	}
}

void converter_check_declarations(struct converter *conv, struct java_class *cls)
{
	for (struct java_field *field = cls->fields; field; field = field->next)
		check_field(conv, field);
	for (struct java_method *method = cls->methods; method; method = method->next)
		check_method(conv, method);

	if (is_exported(conv, cls))
		check_exported_class(conv, cls);
}
