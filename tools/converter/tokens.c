// SPDX-License-Identifier: MIT
/* The assignment of tokens (JCVM 4.3.7), and the limits that go with it (JCVM 2.2.4). */
#include "tools/converter/link.h"

#define CLASSES_MAX	     255
#define STATIC_MEMBERS_MAX   255
#define INSTANCE_WORDS_MAX   255
#define VIRTUAL_METHODS_MAX  128
#define CLASS_INTERFACES_MAX 15
#define SUPERINTERFACES_MAX  14

static void check_limit(struct converter *conv, const struct java_class *cls, size_t count,
			size_t limit, const char *what)
{
	if (count > limit)
		report_error(conv, place_of_class(cls),
			     "%s has %zu %s, and a card allows %zu; split it",
			     report_name(conv, cls->name), count, what, limit);
}

static bool same_java_package(const struct java_class *a, const struct java_class *b)
{
	size_t len = model_package_length(a->name);

	return len == model_package_length(b->name) && !strncmp(a->name, b->name, len);
}

/* JVMS 5.4.5 */
struct java_method *converter_find_virtual(const struct java_class *cls,
					   const struct java_method *like)
{
	for (; cls; cls = cls->super) {
		struct java_method *method = model_own_method(cls, like->name, like->descriptor);

		if (!method || !is_virtual(method) || method->opened ||
		    !on_target(cls, method->since))
			continue;
		if ((method->flags & JAVA_VISIBLE) || same_java_package(cls, like->owner))
			return method;
	}
	return NULL;
}

/* A subclass numbers its methods after these, so it depends on the version that has them all. */
static unsigned int imported_table_end(struct converter *conv, const struct java_class *cls)
{
	unsigned int end = 0;

	for (struct java_method *method = cls->super->methods; method; method = method->next) {
		if (is_virtual(method) && on_target(cls->super, method->since)) {
			link_version(conv, place_of_class(cls), cls->super, method->name,
				     method->since);
			end = MAX(end, method->token + 1U);
		}
	}
	return end;
}

static void assign_virtual_token(struct converter *conv, struct java_method *method)
{
	struct java_class *cls = method->owner;
	bool visible = method->flags & JAVA_VISIBLE;
	struct token_span *table = visible ? &cls->public_table : &cls->package_table;
	const struct java_method *overridden = method->opened ?
						       NULL :
						       converter_find_virtual(cls->super, method);

	if (!overridden) {
		method->token = table->end++ | (visible ? 0 : TOKEN_PACKAGE_VISIBLE);
		return;
	}

	if (visible != !!(overridden->flags & JAVA_VISIBLE))
		report_error(
			conv, place_of_method(method),
			"on a card a package-visible method cannot be overridden by a public or protected one; make %s() protected or public in %s too",
			method->name, report_name(conv, overridden->owner->name));
	method->token = overridden->token;
	table->base = MIN(table->base, method->token & ~TOKEN_PACKAGE_VISIBLE);
}

static void assign_virtual_tokens(struct converter *conv, struct java_class *cls)
{
	if (is_own(conv, cls->super)) {
		cls->public_table.end = cls->super->public_table.end;
		cls->package_table.end = cls->super->package_table.end;
	} else if (!is_interface(cls)) {
		cls->public_table.end = imported_table_end(conv, cls);
	}
	cls->public_table.base = cls->public_table.end;
	cls->package_table.base = cls->package_table.end;

	for (struct java_method *method = cls->methods; method; method = method->next) {
		if (is_interface(cls))
			method->token = cls->public_table.end++;
		else if (is_virtual(method))
			assign_virtual_token(conv, method);
	}

	check_limit(conv, cls, cls->public_table.end, VIRTUAL_METHODS_MAX,
		    "public and protected instance methods");
	check_limit(conv, cls, cls->package_table.end, VIRTUAL_METHODS_MAX,
		    "package-visible instance methods");
}

static uint8_t static_token(uint16_t flags, size_t *count)
{
	return flags & JAVA_VISIBLE ? (*count)++ : TOKEN_NONE;
}

static void assign_static_tokens(struct converter *conv, struct java_class *cls)
{
	size_t fields = 0;
	size_t methods = 0;

	for (struct java_field *field = cls->fields; field; field = field->next) {
		if (field->constant)
			field->token = TOKEN_NONE;
		else if (field->flags & JAVA_STATIC)
			field->token = static_token(field->flags, &fields);
	}
	for (struct java_method *method = cls->methods; method; method = method->next) {
		if (!is_virtual(method))
			method->token = static_token(method->flags, &methods);
	}

	check_limit(conv, cls, fields, STATIC_MEMBERS_MAX, "public and protected static fields");
	check_limit(conv, cls, methods, STATIC_MEMBERS_MAX, "public and protected static methods");
}

/* JCVM table 4-3: the references lie together, between the visible and the hidden primitives. */
static void assign_instance_tokens(struct converter *conv, struct java_class *cls)
{
	static const struct {
		bool visible;
		bool reference;
	} order[] = { { true, false }, { true, true }, { false, true }, { false, false } };
	size_t words = 0;

	for (size_t i = 0; i < ARRAY_SIZE(order); i++) {
		for (struct java_field *field = cls->fields; field; field = field->next) {
			if ((field->flags & JAVA_STATIC) ||
			    !!(field->flags & JAVA_VISIBLE) != order[i].visible ||
			    is_reference(&field->type) != order[i].reference)
				continue;
			field->token = words;
			words += words_of_type(&field->type);
		}
	}
	cls->instance_size = words;

	for (const struct java_class *super = cls->super; super; super = super->super)
		words += super->instance_size;
	check_limit(conv, cls, words, INSTANCE_WORDS_MAX, "words of instance fields");
}

static void add_if_exported(struct converter *conv, struct class_set *set, struct java_class *cls)
{
	if (cls && is_exported(conv, cls) && !model_set_has(set, cls))
		*ARENA_APPEND(conv->arena, set->classes, set->count) = cls;
}

struct class_set converter_exported_classes(struct converter *conv)
{
	struct class_set set = { 0 };

	for (int token = 0; conv->previous && token < CLASSES_MAX; token++) {
		for (struct java_class *old = conv->previous->classes; old; old = old->next) {
			if (old->token == token)
				add_if_exported(conv, &set,
						model_class_in(conv->inputs, old->name));
		}
	}
	for (size_t i = 0; i < conv->classes.count; i++)
		add_if_exported(conv, &set, conv->classes.classes[i]);
	return set;
}

/* A class's token is its index in the Export component, so the exported ones come first. */
static void assign_class_tokens(struct converter *conv)
{
	struct class_set exported = converter_exported_classes(conv);
	size_t next = 0;

	for (; next < exported.count; next++)
		exported.classes[next]->token = next;

	for (size_t i = 0; i < conv->classes.count; i++) {
		struct java_class *cls = conv->classes.classes[i];

		if (!is_exported(conv, cls))
			cls->token = cls->flags & JAVA_PUBLIC ? next++ : TOKEN_NONE;
		if (i == CLASSES_MAX)
			report_error(conv, place_of_class(cls),
				     "a package has at most %d classes; move some to a library",
				     CLASSES_MAX);
	}
}

void converter_assign_tokens(struct converter *conv)
{
	assign_class_tokens(conv);

	for (size_t i = 0; i < conv->classes.count; i++) {
		struct java_class *cls = conv->classes.classes[i];

		check_limit(conv, cls, link_all_interfaces(conv, cls).count,
			    is_interface(cls) ? SUPERINTERFACES_MAX : CLASS_INTERFACES_MAX,
			    "interfaces");
		assign_static_tokens(conv, cls);
		assign_instance_tokens(conv, cls);
		assign_virtual_tokens(conv, cls);
	}
}
