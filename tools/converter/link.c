// SPDX-License-Identifier: MIT
#include "tools/converter/link.h"

#include "tools/converter/advice.h"

#define HIERARCHY_DEPTH_MAX 255

struct java_package *link_find_import(const struct converter *conv, const char *package_name)
{
	struct java_package *package = conv->imports;

	while (package && strcmp(package->name, package_name) != 0)
		package = package->next;
	return package;
}

static void report_missing_class(struct converter *conv, struct place place, const char *name)
{
	const char *advice = advice_for_class(name);

	if (advice)
		report_error(conv, place, "Java Card has no %s; %s", report_name(conv, name),
			     advice);
	else
		report_error(
			conv, place,
			"class %s is missing; add it to the input, or name the export file of its package with --import",
			report_name(conv, name));
}

/*
 * An imported package hides class files of its name. The classes of any other package are
 * taken into an applet's package as they are needed: names mean nothing on a card.
 */
static struct java_class *find_class(struct converter *conv, struct place place, const char *name)
{
	const char *package_name = arena_string(conv->arena,
						bytes_of(name, model_package_length(name)));
	struct java_package *import = link_find_import(conv, package_name);
	struct java_class *cls = model_class_in(import ? import->classes : conv->inputs, name);

	if (!strcmp(name, REMOTE_INTERFACE) && is_own(conv, place.cls)) {
		report_error(conv, place, NO_RMI);
		return NULL;
	}
	if (!cls) {
		report_missing_class(conv, place, name);
		return NULL;
	}
	if (!import && is_library(conv) && !model_in_package(name, conv->package.name)) {
		report_error(
			conv, place,
			"%s is in another package; build that as a library too, and name it with --import",
			report_name(conv, name));
		return NULL;
	}
	return link_hierarchy(conv, cls) ? cls : NULL;
}

bool link_version(struct converter *conv, struct place place, const struct java_class *cls,
		  const char *member, uint8_t since)
{
	struct java_package *package = cls->package;
	const char *name;

	if (on_target(cls, since)) {
		package->needed_minor = MAX(package->needed_minor, since);
		return true;
	}

	name = report_name(conv, package->name);
	if (package->target_minor < 0)
		return refuse(conv, place,
			      "the target has no package %s; do without it, or raise --target",
			      name);
	return refuse(
		conv, place,
		"%s%s%s needs %s %u.%u, and the target has %u.%d; do without it, or raise --target",
		model_simple_name(cls->name), member ? "." : "", member ? member : "", name,
		package->major, since, package->major, package->target_minor);
}

struct java_class *link_class(struct converter *conv, struct place place, const char *name)
{
	struct java_class *cls = find_class(conv, place, name);

	return cls && link_version(conv, place, cls, NULL, cls->since) ? cls : NULL;
}

/* What an imported class extends is not thereby used. */
static struct java_class *link_ancestor(struct converter *conv, const struct java_class *cls,
					const char *name)
{
	if (is_own(conv, cls))
		return link_class(conv, place_of_class(cls), name);
	return find_class(conv, place_of_class(cls), name);
}

static void add_to_set(struct converter *conv, struct class_set *set, struct java_class *cls)
{
	if (!model_set_has(set, cls))
		*ARENA_APPEND(conv->arena, set->classes, set->count) = cls;
}

static void add_interfaces(struct converter *conv, struct class_set *set,
			   const struct java_class *of)
{
	for (size_t i = 0; i < of->interfaces.count; i++)
		add_to_set(conv, set, of->interfaces.classes[i]);
}

struct class_set link_all_interfaces(struct converter *conv, const struct java_class *cls)
{
	struct class_set set = { 0 };

	for (; cls; cls = cls->super)
		add_interfaces(conv, &set, cls);
	return set;
}

static bool link_superclass(struct converter *conv, struct java_class *cls)
{
	for (size_t i = 0; i < cls->super_count; i++) {
		struct java_class *super = link_ancestor(conv, cls, cls->super_names[i]);

		if (!super)
			return false;
		if (super->flags & (JAVA_INTERFACE | JAVA_FINAL))
			return refuse_damaged(conv, place_of_class(cls),
					      "its superclass is final or an interface");
		if (!cls->super || model_is_a(super, cls->super->name))
			cls->super = super;
	}
	return true;
}

static bool link_interfaces(struct converter *conv, struct java_class *cls)
{
	for (size_t i = 0; i < cls->interface_count; i++) {
		struct java_class *interface = link_ancestor(conv, cls, cls->interface_names[i]);

		if (!interface)
			return false;
		if (!is_interface(interface))
			return refuse_damaged(conv, place_of_class(cls), "it implements a class");
		add_interfaces(conv, &cls->interfaces, interface);
		add_to_set(conv, &cls->interfaces, interface);
	}
	return true;
}

static void add_abstract_method(struct converter *conv, struct java_class *cls,
				const struct java_method *like)
{
	struct java_method **last = &cls->methods;

	while (*last)
		last = &(*last)->next;

	*last = ARENA_NEW(conv->arena, struct java_method);
	(*last)->owner = cls;
	(*last)->name = like->name;
	(*last)->descriptor = like->descriptor;
	(*last)->flags = JAVA_PUBLIC | JAVA_ABSTRACT;
}

/*
 * An interface has tokens of its own for the methods that it inherits (JCVM 4.3.7.7), and an
 * abstract class needs one for each method of its interfaces that it leaves to subclasses.
 */
static void declare_methods_of(struct converter *conv, struct java_class *cls,
			       const struct java_class *interface)
{
	for (struct java_method *method = interface->methods; method; method = method->next) {
		if (!is_virtual(method) || !on_target(interface, method->since))
			continue;

		link_version(conv, place_of_class(cls), interface, method->name, method->since);
		if (is_interface(cls) ? !model_own_method(cls, method->name, method->descriptor) :
					!converter_find_virtual(cls, method))
			add_abstract_method(conv, cls, method);
	}
}

static bool link_ancestors(struct converter *conv, struct java_class *cls)
{
	if (cls->flags & JAVA_ENUM)
		return refuse(conv, place_of_class(cls),
			      "Java Card has no enum; use static final byte or short constants");
	if (conv->link_depth > HIERARCHY_DEPTH_MAX)
		return refuse(conv, place_of_class(cls), "the class has too many superclasses");
	if (!link_superclass(conv, cls) || !link_interfaces(conv, cls))
		return false;

	if (model_is_a(cls, SHAREABLE_INTERFACE))
		cls->flags |= JAVA_SHAREABLE;

	if (is_own(conv, cls)) {
		for (size_t i = 0; i < cls->interfaces.count; i++)
			declare_methods_of(conv, cls, cls->interfaces.classes[i]);
		add_to_set(conv, &conv->classes, cls);
	}
	return true;
}

bool link_hierarchy(struct converter *conv, struct java_class *cls)
{
	if (cls->state == CLASS_LINKING)
		return refuse_damaged(conv, place_of_class(cls), "the class inherits from itself");

	if (cls->state == CLASS_UNLINKED) {
		if (!cls->package)
			cls->package = &conv->package;

		cls->state = CLASS_LINKING;
		conv->link_depth++;
		cls->state = link_ancestors(conv, cls) ? CLASS_LINKED : CLASS_BROKEN;
		conv->link_depth--;
	}
	return cls->state == CLASS_LINKED;
}

static void report_missing_member(struct converter *conv, struct place place,
				  struct member_reference reference)
{
	const char *class_name = reference.class_name[0] == '[' ? "an array" : reference.class_name;
	const char *advice = advice_for_member(reference.name);

	if (!advice)
		advice = "compile against the classes that \"uicc build --api-jar\" writes";

	if (!strcmp(reference.name, CONSTRUCTOR))
		report_error(conv, place,
			     "on a card, %s has no constructor with these parameters; %s",
			     report_name(conv, class_name), advice);
	else
		report_error(conv, place, "on a card, %s has no %s%s; %s",
			     report_name(conv, class_name), reference.name,
			     reference.descriptor[0] == '(' ? "()" : "", advice);
}

/*
 * Since Java 11 nested classes use each other's private members directly (JVMS 5.4.4). A card
 * knows nothing of nests, so such a member becomes visible in the package.
 */
static bool opens_to_nest(struct place place, const struct java_class *owner, uint16_t *flags)
{
	if (!(*flags & JAVA_PRIVATE) || owner == place.cls)
		return false;

	*flags &= ~JAVA_PRIVATE;
	return true;
}

struct java_field *link_field(struct converter *conv, struct place place,
			      struct member_reference reference)
{
	struct java_class *cls = link_class(conv, place, reference.class_name);
	struct java_field *field;

	if (!cls)
		return NULL;

	field = model_find_field(cls, reference.name, reference.descriptor);
	if (!field) {
		report_missing_member(conv, place, reference);
		return NULL;
	}
	if (!link_version(conv, place, field->owner, field->name, field->since) ||
	    !link_type(conv, place, field->descriptor, &field->type))
		return NULL;

	opens_to_nest(place, field->owner, &field->flags);
	return field;
}

struct java_method *link_method(struct converter *conv, struct place place,
				struct member_reference reference)
{
	bool on_array = reference.class_name[0] == '[';
	struct java_class *cls = link_class(conv, place,
					    on_array ? OBJECT_CLASS : reference.class_name);
	struct java_method *method;

	if (!cls)
		return NULL;

	method = model_find_method(cls, reference.name, reference.descriptor);
	if (!method || (is_constructor(method) && method->owner != cls)) {
		report_missing_member(conv, place, reference);
		return NULL;
	}
	if (!link_version(conv, place, method->owner, method->name, method->since) ||
	    !link_signature(conv, place, method))
		return NULL;

	if (opens_to_nest(place, method->owner, &method->flags))
		method->opened = true;
	return method;
}
