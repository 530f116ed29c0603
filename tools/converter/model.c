// SPDX-License-Identifier: MIT
#include "tools/converter/model.h"

size_t model_package_length(const char *class_name)
{
	const char *slash = strrchr(class_name, '/');

	return slash ? slash - class_name : 0;
}

bool model_in_package(const char *class_name, const char *package_name)
{
	size_t len = model_package_length(class_name);

	return len == strlen(package_name) && !strncmp(class_name, package_name, len);
}

const char *model_simple_name(const char *name)
{
	const char *slash = strrchr(name, '/');

	return slash ? slash + 1 : name;
}

struct java_class *model_class_in(struct java_class *list, const char *name)
{
	while (list && strcmp(list->name, name) != 0)
		list = list->next;
	return list;
}

bool model_set_has(const struct class_set *set, const struct java_class *cls)
{
	for (size_t i = 0; i < set->count; i++) {
		if (set->classes[i] == cls)
			return true;
	}
	return false;
}

bool model_is_a(const struct java_class *cls, const char *name)
{
	for (; cls; cls = cls->super) {
		if (!strcmp(cls->name, name))
			return true;
		for (size_t i = 0; i < cls->interfaces.count; i++) {
			if (!strcmp(cls->interfaces.classes[i]->name, name))
				return true;
		}
	}
	return false;
}

struct java_field *model_own_field(const struct java_class *cls, const char *name,
				   const char *descriptor)
{
	for (struct java_field *field = cls->fields; field; field = field->next) {
		if (!strcmp(field->name, name) && !strcmp(field->descriptor, descriptor))
			return field;
	}
	return NULL;
}

struct java_method *model_own_method(const struct java_class *cls, const char *name,
				     const char *descriptor)
{
	for (struct java_method *method = cls->methods; method; method = method->next) {
		if (!strcmp(method->name, name) && !strcmp(method->descriptor, descriptor))
			return method;
	}
	return NULL;
}

struct java_field *model_find_field(const struct java_class *cls, const char *name,
				    const char *descriptor)
{
	struct java_field *field = NULL;

	for (; cls && !field; cls = cls->super) {
		field = model_own_field(cls, name, descriptor);
		for (size_t i = 0; i < cls->interfaces.count && !field; i++)
			field = model_own_field(cls->interfaces.classes[i], name, descriptor);
	}
	return field;
}

/* Linking has given each class the methods of its interfaces, so those need no search. */
struct java_method *model_find_method(const struct java_class *cls, const char *name,
				      const char *descriptor)
{
	struct java_method *method = NULL;

	for (; cls && !method; cls = cls->super)
		method = model_own_method(cls, name, descriptor);
	return method;
}
