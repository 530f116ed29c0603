// SPDX-License-Identifier: MIT
/* The packages that may be imported, and how new a version of each the target has. */
#include "tools/api_packages.h"
#include "tools/converter/export_file.h"
#include "tools/converter/link.h"

#define ABSENT (-1)

/* The minor versions in each release of Java Card. All major versions are 1. */
static const char *const releases[] = { "2.1.2", "2.2.1", "2.2.2", "3.0.1", "3.0.4", "3.0.5" };

static const struct {
	const char *name;
	int minors[ARRAY_SIZE(releases)];
} platform[] = {
	{ "java/io", { ABSENT, 0, 0, 0, 0, 0 } },
	{ "javacard/framework", { 0, 2, 3, 4, 5, 6 } },
	{ "javacard/security", { 1, 2, 3, 4, 5, 6 } },
	{ "javacardx/apdu", { ABSENT, ABSENT, 0, 0, 0, 0 } },
	{ "javacardx/crypto", { 1, 2, 3, 4, 5, 6 } },
	{ "javacardx/framework/util", { ABSENT, ABSENT, 0, 0, 0, 1 } },
	{ "javacardx/framework/util/intx", { ABSENT, ABSENT, 0, 0, 0, 0 } },
};

static uint16_t java_flags(uint8_t flags)
{
	return (flags & API_PROTECTED ? JAVA_PROTECTED : JAVA_PUBLIC) |
	       (flags & API_STATIC ? JAVA_STATIC : 0) | (flags & API_FINAL ? JAVA_FINAL : 0) |
	       (flags & API_ABSTRACT ? JAVA_ABSTRACT : 0) |
	       (flags & API_INTERFACE ? JAVA_INTERFACE : 0);
}

static void add_api_members(struct arena *arena, struct java_class *cls,
			    const struct api_class *api)
{
	for (size_t i = api->constant_count; i--;) {
		const struct api_constant *constant = &api->constants[i];
		struct java_field *field = ARENA_NEW(arena, struct java_field);

		*field = (struct java_field){
			.next = cls->fields,
			.owner = cls,
			.name = constant->name,
			.descriptor = arena_printf(arena, "%c", constant->type),
			.flags = JAVA_PUBLIC | JAVA_STATIC | JAVA_FINAL,
			.since = constant->since,
			.constant = true,
			.value = constant->value,
		};
		cls->fields = field;
	}

	for (size_t i = api->method_count; i--;) {
		struct java_method *method = ARENA_NEW(arena, struct java_method);

		*method = (struct java_method){
			.next = cls->methods,
			.owner = cls,
			.name = api->methods[i].name,
			.descriptor = api->methods[i].descriptor,
			.throws = api->methods[i].throws,
			.flags = java_flags(api->methods[i].flags),
			.token = api->methods[i].token,
			.since = api->methods[i].since,
		};
		cls->methods = method;
	}
}

static void add_api_class(struct arena *arena, struct java_package *package,
			  const struct api_class *api)
{
	struct java_class *cls = ARENA_NEW(arena, struct java_class);
	const char *super = api->flags & API_INTERFACE ? OBJECT_CLASS : api->super;

	cls->package = package;
	cls->path = api->package->name;
	cls->name = api->name;
	cls->flags = java_flags(api->flags);
	cls->token = api->token;
	cls->since = api->since;

	if (super)
		*ARENA_APPEND(arena, cls->super_names, cls->super_count) = super;
	for (const char *const *name = api->interfaces; *name; name++)
		*ARENA_APPEND(arena, cls->interface_names, cls->interface_count) = *name;
	add_api_members(arena, cls, api);

	cls->next = package->classes;
	package->classes = cls;
}

static struct java_package *package_of_api(struct arena *arena, const struct api_package *api)
{
	struct java_package *package = ARENA_NEW(arena, struct java_package);

	package->name = arena_replace(arena, api->name, '.', '/');
	package->aid = api->aid;
	package->major = api->major;
	package->minor = api->minor;
	package->needed_minor = api->oldest_minor;
	for (size_t i = api->class_count; i--;)
		add_api_class(arena, package, &api->classes[i]);
	return package;
}

/* The first of a name counts. */
static void add_import(struct converter *conv, struct java_package *package)
{
	if (link_find_import(conv, package->name))
		return;

	package->target_minor = package->minor;
	package->next = conv->imports;
	conv->imports = package;
}

static int import_export_files(struct converter *conv, const char *path, struct error *err)
{
	struct file_list list = { 0 };
	int ret = file_list_collect(conv->arena, &list, path, ".exp", err);

	if (ret)
		return ret;
	if (!list.count)
		return error_set(err, -ENOENT, "%s: no export file (.exp) is there", path);

	for (size_t i = 0; i < list.count; i++) {
		struct java_package *package;

		ret = export_file_read(conv->arena, list.files[i].path, list.files[i].content,
				       &package, err);
		if (ret)
			return ret;
		add_import(conv, package);
	}
	return 0;
}

static int target_release(struct converter *conv, const char *release, struct error *err)
{
	size_t column = 0;

	while (column < ARRAY_SIZE(releases) && strcmp(releases[column], release) != 0)
		column++;
	if (column == ARRAY_SIZE(releases))
		return error_set(
			err, -EINVAL,
			"--target %s: give 2.1.2, 2.2.1, 2.2.2, 3.0.1, 3.0.4, 3.0.5 or PACKAGE=VERSION",
			release);

	for (size_t i = 0; i < ARRAY_SIZE(platform); i++)
		link_find_import(conv, platform[i].name)->target_minor = platform[i].minors[column];
	return 0;
}

static int target_package(struct converter *conv, const char *target, struct error *err)
{
	char *name = arena_replace(conv->arena, target, '.', '/');
	size_t name_len = strcspn(target, "=");
	struct java_package *package;
	uint8_t major;
	uint8_t minor;

	name[name_len] = '\0';
	package = link_find_import(conv, name);
	if (!package)
		return error_set(err, -EINVAL, "--target %s: no such package can be imported",
				 target);
	if (!build_parse_version(target + name_len + 1, &major, &minor) || major != package->major)
		return error_set(err, -EINVAL, "--target %s: the version must be %u.MINOR", target,
				 package->major);

	package->target_minor = minor;
	return 0;
}

int converter_load_imports(struct converter *conv, struct error *err)
{
	const struct build_request *request = conv->request;
	int ret = 0;

	for (size_t i = 0; i < request->imports.count && !ret; i++)
		ret = import_export_files(conv, request->imports.words[i], err);
	for (const struct api_package *const *api = api_packages; *api; api++)
		add_import(conv, package_of_api(conv->arena, *api));

	for (size_t i = 0; i < request->targets.count && !ret; i++) {
		const char *target = request->targets.words[i];

		ret = strchr(target, '=') ? target_package(conv, target, err) :
					    target_release(conv, target, err);
	}
	return ret;
}
