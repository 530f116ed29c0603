// SPDX-License-Identifier: MIT
/* The classes and interfaces of a CAP file (JCVM 6.9). */
#include "jcvm/api/java.lang.h"
#include "jcvm/link/linker.h"

/* Far beyond any real package. They bound the searches through a hierarchy. */
#define CLASSES_MAX   1024
#define HIERARCHY_MAX 64

static const struct class *exported_class(const struct package *package, uint8_t token)
{
	struct cap_export export;

	if (package->declaration)
		return token < package->declaration->class_count ? &package->classes[token] : NULL;
	if (!cap_export(&package->cap, token, &export))
		return NULL;
	return package_find_class(package, export.class_offset);
}

int link_class_ref(struct linker *linker, uint16_t class_ref, const struct class **class)
{
	const struct package *package;

	if (!(class_ref & CLASS_REF_EXTERNAL)) {
		*class = package_find_class(linker->package, class_ref);
		if (!*class)
			return error_set(linker->err, -EBADMSG, "there is no class at %04X",
					 class_ref);
		return 0;
	}

	if (class_ref_package(class_ref) >= linker->cap->import_count)
		return error_set(linker->err, -EBADMSG, "package token %u is not imported",
				 class_ref_package(class_ref));

	package = linker->package->imports[class_ref_package(class_ref)];
	*class = exported_class(package, class_ref_token(class_ref));
	if (!*class)
		return error_set(linker->err, -ENOENT, "%s has no class with token %u",
				 PACKAGE_NAME(package), class_ref_token(class_ref));
	return 0;
}

bool class_is_constructible(const struct class *class)
{
	if (class->is_interface)
		return false;

	for (size_t token = 0; token < class->static_methods.count; token++) {
		const struct method *method = class->static_methods.methods[token];

		if (method && !(method->declaration->flags & API_STATIC))
			return true;
	}
	return !class->declaration;
}

static size_t hierarchy_depth(const struct class *class)
{
	size_t depth = 0;

	for (; class; class = class->super)
		depth++;
	return depth;
}

/* How many virtual methods the API's @class had in version @minor of its package. */
static uint8_t tokens_in_version(const struct class *class, uint8_t minor)
{
	const struct api_class *api = class->declaration;
	uint8_t count = class->public_methods.count;

	minor = MAX(minor, MAX(api->since, api->package->oldest_minor));
	for (size_t i = 0; i < api->method_count; i++) {
		const struct api_method *method = &api->methods[i];

		if (method->since > minor && api_method_is_virtual(method))
			count = MIN(count, method->token);
	}
	return count;
}

static int link_super(struct linker *linker, const struct cap_class *info, struct class *class)
{
	const struct class *super;
	int ret;

	ret = link_class_ref(linker, info->super_class_ref, &super);
	if (ret)
		return ret;

	if (!class_is_constructible(super) ||
	    (super->declaration && super->declaration->flags & API_FINAL))
		return error_set(linker->err, -EBADMSG, "%s cannot be extended", CLASS_NAME(super));
	if (hierarchy_depth(super) >= HIERARCHY_MAX)
		return error_set(linker->err, -EBADMSG, "more than %u superclasses", HIERARCHY_MAX);

	class->super = super;
	class->is_shareable = super->is_shareable;
	class->api_base = super->api_base;
	class->api_tokens = super->api_tokens;
	if (super->declaration) {
		size_t import = class_ref_package(info->super_class_ref);

		class->api_tokens = tokens_in_version(super, cap_import(linker->cap, import).minor);
	}
	return 0;
}

static int link_fields(struct linker *linker, const struct cap_class *info, struct class *class)
{
	class->hidden_words = class->super->hidden_words;
	class->hidden_references = class->super->hidden_references;
	class->first_field = class->super->cells;
	class->cells = class->first_field + info->declared_instance_size;
	class->first_reference = class->first_field + info->first_reference_token;
	class->reference_count = info->reference_count;

	if (class->reference_count &&
	    class->first_reference + class->reference_count > class->cells)
		return error_set(linker->err, -EBADMSG, "its references lie beyond its fields");
	if (class->cells > INSTANCE_CELLS_MAX)
		return error_set(linker->err, -EBADMSG, "its instances are too large");
	return 0;
}

static int link_table(struct linker *linker, const struct cap_method_table *info,
		      const struct method_table *inherited, struct method_table *table)
{
	size_t count = cap_table_count(info->offsets);

	if (count && info->base + count > TOKEN_PACKAGE_VISIBLE)
		return error_set(linker->err, -EBADMSG, "a method table is too long");

	table->count = MAX(inherited->count, count ? info->base + count : 0);
	table->methods = region_alloc(&linker->package->region, table->count,
				      sizeof(*table->methods));
	if (!table->methods)
		return error_no_memory(linker->err);

	for (size_t token = 0; token < inherited->count; token++)
		table->methods[token] = inherited->methods[token];

	for (size_t i = 0; i < count; i++) {
		uint16_t offset = cap_table_entry(info->offsets, i);

		if (offset != CAP_METHOD_INHERITED)
			table->methods[info->base + i] = package_find_method(linker->package,
									     offset);
	}
	return 0;
}

static int link_tables(struct linker *linker, const struct cap_class *info, struct class *class)
{
	const struct method_table none = { 0 };
	const struct class *super = class->super;
	int ret;

	ret = link_table(linker, &info->public_methods, &super->public_methods,
			 &class->public_methods);
	if (ret)
		return ret;

	return link_table(linker, &info->package_methods,
			  super->package == class->package ? &super->package_methods : &none,
			  &class->package_methods);
}

/* Being shareable follows from the interfaces: the flag in the CAP file is not believed. */
static int link_interfaces(struct linker *linker, const struct cap_class *info, struct class *class)
{
	struct reader in = reader_of(info->interfaces);

	class->interfaces = region_alloc(&linker->package->region, info->interface_count,
					 sizeof(*class->interfaces));
	if (!class->interfaces)
		return error_no_memory(linker->err);

	while (class->interface_count < info->interface_count) {
		struct cap_interface entry = cap_read_interface(info, &in);
		const struct class *interface;
		int ret;

		ret = link_class_ref(linker, entry.class_ref, &interface);
		if (ret)
			return ret;
		if (!interface->is_interface)
			return error_set(linker->err, -EBADMSG, "%s is not an interface",
					 CLASS_NAME(interface));

		class->is_shareable |= interface->is_shareable;
		class->interfaces[class->interface_count++] =
			(struct implementation){ interface, entry.index };
	}
	return 0;
}

static int link_class(struct linker *linker, const struct cap_class *info, struct class *class)
{
	int ret;

	class->package = linker->package;
	class->id = info->offset;
	class->is_interface = info->flags & CAP_CLASS_INTERFACE;

	if (class->is_interface) {
		class->super = shared_api_class(linker->shared, Object_class);
		class->api_base = class->super;
		return link_interfaces(linker, info, class);
	}

	ret = link_super(linker, info, class);
	if (!ret)
		ret = link_fields(linker, info, class);
	if (!ret)
		ret = link_tables(linker, info, class);
	if (!ret)
		ret = link_interfaces(linker, info, class);
	return ret;
}

int link_classes(struct linker *linker)
{
	struct package *package = linker->package;
	struct reader in = cap_classes(linker->cap);
	char name[CAP_NAME_SIZE];
	struct cap_class info;
	size_t count = 0;

	while (cap_next_class(linker->cap, &in, &info))
		count++;
	if (count > CLASSES_MAX)
		return error_set(linker->err, -EBADMSG, "more than %u classes", CLASSES_MAX);

	package->classes = region_alloc(&package->region, count, sizeof(*package->classes));
	if (!package->classes)
		return error_no_memory(linker->err);

	for (in = cap_classes(linker->cap); cap_next_class(linker->cap, &in, &info);) {
		int ret = link_class(linker, &info, &package->classes[package->class_count]);

		if (ret)
			return error_prefix(linker->err, ret, "%s",
					    cap_class_name(linker->cap, info.offset, name));
		package->class_count++;
	}
	return 0;
}
