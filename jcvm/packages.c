// SPDX-License-Identifier: MIT
/* Loading packages onto a machine: their imports and their static fields. */
#include <stdlib.h>

#include "jcvm/cap/components.h"
#include "jcvm/machine.h"

#define PACKAGES_MAX 255

/* Packages of the standards that are not offered, so that a refusal can name them. */
static const struct {
	const char *aid;
	const char *name;
} not_offered[] = {
	{ "A0000000030000", "visa.openplatform" },
	{ "A0000000090005FFFFFFFF8917000000", "uicc.suspendresume" },
	{ "A0000000090005FFFFFFFF8918010000", "uicc.services.highupdatearray" },
	{ "A0000000620003", "java.rmi" },
	{ "A000000062010101", "javacard.framework.service" },
	{ "A0000000620202", "javacardx.biometry" },
	{ "A0000000620203", "javacardx.external" },
	{ "A0000000620204", "javacardx.biometry1toN" },
	{ "A0000000620205", "javacardx.security" },
	{ "A000000062020802", "javacardx.framework.math" },
	{ "A000000062020803", "javacardx.framework.tlv" },
	{ "A000000062020804", "javacardx.framework.string" },
	{ "A000000062020901", "javacardx.apdu.util" },
	{ "A0000000871005FFFFFFFF8913300000", "uicc.usim.geolocation" },
	{ "A0000000871005FFFFFFFF8913400000", "uicc.usim.suci" },
};

static int refuse_missing_import(const struct cap_package_info *wanted, struct error *err)
{
	for (size_t i = 0; i < ARRAY_SIZE(not_offered); i++)
		if (!strcmp(not_offered[i].aid, AID_TEXT(&wanted->aid)))
			return error_set(err, -ENOENT, "needs %s, which this card does not offer",
					 not_offered[i].name);

	return error_set(err, -ENOENT,
			 "needs package %s %u.%u, which is not on the card; load it first",
			 AID_TEXT(&wanted->aid), wanted->major, wanted->minor);
}

struct package *machine_resolve_package(const struct jcvm *vm, const struct aid *aid)
{
	const struct loaded_package *loaded = machine_find_package(vm, aid);

	return loaded ? loaded->package : shared_api_package(vm->shared, aid);
}

/* JCVM 4.5.2 */
static int resolve_imports(const struct jcvm *vm, const struct cap *cap, struct package **imports,
			   struct error *err)
{
	for (size_t i = 0; i < cap->import_count; i++) {
		struct cap_package_info wanted = cap_import(cap, i);
		struct package *found = machine_resolve_package(vm, &wanted.aid);

		if (!found)
			return refuse_missing_import(&wanted, err);
		if (found->info.major != wanted.major || found->info.minor < wanted.minor)
			return error_set(err, -ENOENT, "needs %s %u.%u; this card has %u.%u",
					 PACKAGE_NAME(found), wanted.major, wanted.minor,
					 found->info.major, found->info.minor);
		imports[i] = found;
	}
	return 0;
}

size_t package_charge(const struct package *package)
{
	const struct bytes *components = package->cap.components;

	return package->load_file.len - components[COMPONENT_DESCRIPTOR].len -
	       components[COMPONENT_DEBUG].len;
}

int package_applet_index(const struct package *package, const struct aid *class_aid)
{
	for (size_t i = 0; i < package->cap.applet_count; i++)
		if (aid_equal(&package->applet_classes[i], class_aid))
			return i;
	return -1;
}

static bool make_room(struct jcvm *vm, const struct package *package)
{
	struct loaded_package *packages = reallocarray(vm->packages, vm->package_count + 1,
						       sizeof(*packages));

	if (!packages)
		return false;
	vm->packages = packages;

	if (package->index >= vm->statics_count) {
		jref *statics = reallocarray(vm->statics, package->index + 1, sizeof(*statics));

		if (!statics)
			return false;
		vm->statics = statics;
		vm->statics_count = package->index + 1;
	}
	return true;
}

int machine_add_package(struct jcvm *vm, uint16_t context, struct bytes load_file,
			struct error *err)
{
	struct package *imports[CAP_IMPORTS_MAX];
	struct package *package;
	struct cap cap;
	int ret;

	ret = cap_open(&cap, load_file, err);
	if (ret)
		return ret;

	if (machine_resolve_package(vm, &cap.package.aid) || jcvm_find_applet(vm, &cap.package.aid))
		return error_set(err, -EEXIST, "%s is already on the card",
				 AID_TEXT(&cap.package.aid));

	ret = resolve_imports(vm, &cap, imports, err);
	if (ret) {
		struct error cause = *err;

		return error_set(err, ret, "package %s %s", AID_TEXT(&cap.package.aid), cause.text);
	}

	ret = shared_get_package(vm->shared, load_file, imports, &package, err);
	if (ret)
		return error_prefix(err, ret, "package %s", AID_TEXT(&cap.package.aid));

	if (!make_room(vm, package)) {
		shared_put_package(vm->shared, package);
		return error_no_memory(err);
	}

	vm->packages[vm->package_count++] = (struct loaded_package){ .package = package,
								     .context = context };
	vm->statics[package->index] = JNULL;
	vm->heap.persistent_used += package_charge(package);
	return 0;
}

void machine_remove_package(struct jcvm *vm, struct loaded_package *loaded)
{
	const struct loaded_package *last = &vm->packages[--vm->package_count];

	vm->heap.persistent_used -= package_charge(loaded->package);
	shared_put_package(vm->shared, loaded->package);
	memmove(loaded, loaded + 1, (last - loaded) * sizeof(*loaded));
}

/* JCVM 6.11. The arrays belong to the package's context, but to none of its applets. */
static int make_static_array(struct jcvm *vm, uint16_t context, struct cap_array_init init,
			     uint8_t *field)
{
	struct object model = { .context = context };
	size_t element_size;
	jref array;
	int ret;

	if (init.type < ARRAY_INIT_BOOLEAN || init.type > ARRAY_INIT_INT)
		return -EBADMSG;

	model.kind = ARRAY_OF_BOOLEAN + init.type - ARRAY_INIT_BOOLEAN;
	element_size = kind_element_size(model.kind);
	model.length = init.values.len / element_size;
	if (init.values.len % element_size || model.length > INT16_MAX)
		return -EBADMSG;

	ret = heap_new(vm, &model, &array);
	if (ret)
		return ret;

	heap_write(vm, array, 0, init.values, UPDATE_NON_ATOMIC);
	put_be16(field, array);
	return 0;
}

static int make_statics(struct jcvm *vm, const struct loaded_package *loaded)
{
	const struct package *package = loaded->package;
	struct cap_statics statics = cap_statics(&package->cap);
	struct reader arrays = reader_of(statics.array_init);
	const struct object model = {
		.kind = KIND_STATICS,
		.package = package,
		.length = statics.image_size,
		.context = loaded->context,
	};
	jref *image = &vm->statics[package->index];
	int ret;

	if (vm->heap.persistent_used > vm->config.persistent_memory)
		return -ENOSPC;

	ret = heap_new(vm, &model, image);
	if (ret)
		return ret;
	heap_write(vm, *image, statics.image_size - statics.non_default_values.len,
		   statics.non_default_values, UPDATE_NON_ATOMIC);

	for (size_t i = 0; !ret && i < statics.array_init_count; i++)
		ret = make_static_array(vm, loaded->context, cap_read_array_init(&arrays),
					vm->heap.objects[*image].data + i * CELL_SIZE);
	return ret;
}

/* Takes back a package whose static fields could not be made. */
static int give_up(struct jcvm *vm, struct loaded_package *loaded, int ret, struct error *err)
{
	struct aid aid = loaded->package->info.aid;

	for (size_t ref = 0; ref < vm->heap.count; ref++)
		if (vm->heap.objects[ref].context == loaded->context)
			heap_delete(&vm->heap, ref);
	machine_remove_package(vm, loaded);

	if (ret == -ENOSPC)
		return error_set(err, ret, "package %s does not fit in the %zu bytes that are free",
				 AID_TEXT(&aid), jcvm_free_persistent_memory(vm));
	if (ret == -EBADMSG)
		return error_set(err, ret, "package %s has a malformed static array",
				 AID_TEXT(&aid));
	return error_no_memory(err);
}

int jcvm_load_package(struct jcvm *vm, struct bytes load_file, const struct aid *aid,
		      struct error *err)
{
	size_t context = vm->package_count ? vm->packages[vm->package_count - 1].context + 1 : 1;
	struct loaded_package *loaded;
	struct cap cap;
	int ret;

	ret = cap_open(&cap, load_file, err);
	if (ret)
		return ret;

	if (aid && !aid_equal(aid, &cap.package.aid))
		return error_set(err, -EBADMSG, "the load file holds package %s, not %s",
				 AID_TEXT(&cap.package.aid), AID_TEXT(aid));
	if (journal_is_open(&vm->journal))
		return error_set(err, -EBUSY, "a transaction is in progress");
	if (vm->package_count == PACKAGES_MAX || context > CONTEXT_MAX)
		return error_set(err, -ENOSPC, "the card cannot hold another package");

	ret = machine_add_package(vm, context, load_file, err);
	if (ret)
		return ret;

	loaded = &vm->packages[vm->package_count - 1];
	ret = make_statics(vm, loaded);
	if (ret)
		return give_up(vm, loaded, ret, err);

	loaded->unsaved = true;
	vm->registry_changed = true;
	return 0;
}
