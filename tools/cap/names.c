// SPDX-License-Identifier: MIT
#include "tools/cap/names.h"

#include "jcvm/cap/components.h"
#include "jcvm/link/package.h"
#include "tools/api_packages.h"

const struct api_package *cap_api_package(const struct aid *aid)
{
	for (const struct api_package *const *package = api_packages; *package; package++)
		if (aid_equal(&(*package)->aid, aid))
			return *package;
	return NULL;
}

/* Empty unless @class_ref is to an imported package. */
static struct aid package_of(const struct cap *cap, uint16_t class_ref)
{
	if (!(class_ref & CLASS_REF_EXTERNAL) || class_ref_package(class_ref) >= cap->import_count)
		return (struct aid){ 0 };
	return cap_import(cap, class_ref_package(class_ref)).aid;
}

static const struct api_class *api_class_of(const struct cap *cap, uint16_t class_ref)
{
	struct aid aid = package_of(cap, class_ref);
	const struct api_package *package = cap_api_package(&aid);

	if (!package || class_ref_token(class_ref) >= package->class_count)
		return NULL;
	return &package->classes[class_ref_token(class_ref)];
}

char *cap_name_class(const struct cap *cap, uint16_t class_ref, char *name)
{
	const struct api_class *api = api_class_of(cap, class_ref);
	struct aid aid = package_of(cap, class_ref);

	if (!(class_ref & CLASS_REF_EXTERNAL))
		return cap_class_name(cap, class_ref, name);

	if (api)
		snprintf(name, CAP_NAME_SIZE, "%s.%s", api->package->name,
			 strrchr(api->name, '/') + 1);
	else
		snprintf(name, CAP_NAME_SIZE, "class %u of package %s", class_ref_token(class_ref),
			 aid.len ? AID_TEXT(&aid) : "?");
	return name;
}

static char *name_by_token(const struct cap *cap, uint16_t class_ref, const char *what,
			   uint8_t token, char *name)
{
	char class[CAP_NAME_SIZE];

	snprintf(name, CAP_TEXT_SIZE, "%s %u of %s", what, token,
		 cap_name_class(cap, class_ref, class));
	return name;
}

static char *name_own_method(const struct cap *cap, uint16_t offset, char *name)
{
	struct cap_source source;

	cap_find_source(cap, offset, 0, &source);
	snprintf(name, CAP_TEXT_SIZE, "%s", source.method);
	return name;
}

static char *name_method(const struct cap *cap, uint16_t class_ref, bool is_virtual, uint8_t token,
			 char *name)
{
	const struct api_class *api = api_class_of(cap, class_ref);
	char class[CAP_NAME_SIZE];

	for (size_t i = 0; api && i < api->method_count; i++) {
		const struct api_method *method = &api->methods[i];

		if (method->token != token || api_method_is_virtual(method) != is_virtual)
			continue;
		snprintf(name, CAP_TEXT_SIZE, "%s.%s%s", cap_name_class(cap, class_ref, class),
			 method->name, method->descriptor);
		return name;
	}
	return name_by_token(cap, class_ref, is_virtual ? "method" : "static method", token, name);
}

static bool find_class(const struct cap *cap, uint16_t offset, struct cap_class *class)
{
	struct reader in = cap_classes(cap);

	while (cap_next_class(cap, &in, class))
		if (class->offset == offset)
			return !(class->flags & CAP_CLASS_INTERFACE);
	return false;
}

static uint16_t table_entry(const struct cap_class *class, uint8_t token)
{
	const struct cap_method_table *table = token & TOKEN_PACKAGE_VISIBLE ?
						       &class->package_methods :
						       &class->public_methods;
	size_t index = (size_t)(token & ~TOKEN_PACKAGE_VISIBLE) - table->base;

	return index < cap_table_count(table->offsets) ? cap_table_entry(table->offsets, index) :
							 CAP_METHOD_INHERITED;
}

/* Climbs to the class that has the method. A superclass comes before its subclasses. */
static char *name_virtual_method(const struct cap *cap, struct cap_constant constant, char *name)
{
	bool skip = constant.tag == CP_SUPER_METHOD;
	uint16_t class_ref = constant.class_ref;
	struct cap_class class;

	for (; find_class(cap, class_ref, &class); skip = false) {
		if (!skip && table_entry(&class, constant.token) != CAP_METHOD_INHERITED)
			return name_own_method(cap, table_entry(&class, constant.token), name);
		if (class.super_class_ref >= class_ref &&
		    !(class.super_class_ref & CLASS_REF_EXTERNAL))
			break;
		class_ref = class.super_class_ref;
	}
	return name_method(cap, class_ref, true, constant.token, name);
}

char *cap_name_constant(const struct cap *cap, uint16_t index, char *name)
{
	struct cap_constant constant = cap_constant(cap, index);
	bool is_external = constant.class_ref & CLASS_REF_EXTERNAL;

	switch (constant.tag) {
	case CP_CLASS:
		return cap_name_class(cap, constant.class_ref, name);
	case CP_INSTANCE_FIELD:
		return name_by_token(cap, constant.class_ref, "field", constant.token, name);
	case CP_VIRTUAL_METHOD:
	case CP_SUPER_METHOD:
		return name_virtual_method(cap, constant, name);
	case CP_STATIC_METHOD:
		return is_external ?
			       name_method(cap, constant.class_ref, false, constant.token, name) :
			       name_own_method(cap, constant.offset, name);
	case CP_STATIC_FIELD:
		if (is_external)
			return name_by_token(cap, constant.class_ref, "static field",
					     constant.token, name);
		snprintf(name, CAP_TEXT_SIZE, "static field %04X", constant.offset);
		return name;
	default:
		snprintf(name, CAP_TEXT_SIZE, "invalid constant %u", index);
		return name;
	}
}

char *cap_name_interface_method(const struct cap *cap, uint16_t index, uint8_t token, char *name)
{
	return name_method(cap, cap_constant(cap, index).class_ref, true, token, name);
}
