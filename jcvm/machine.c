// SPDX-License-Identifier: MIT
/* A machine's life, and its lists of packages and applets. */
#include "jcvm/machine.h"

#include <stdlib.h>

#include "jcvm/exec/tearing.h"

struct jcvm *jcvm_new(struct jcvm_shared *shared, const struct jcvm_config *config)
{
	struct jcvm *vm = calloc(1, sizeof(*vm));

	if (!vm)
		return NULL;

	vm->shared = shared;
	vm->config = *config;
	vm->origin_channel = JCVM_OWN_CHANNEL;
	if (!heap_init(&vm->heap)) {
		free(vm);
		return NULL;
	}
	return vm;
}

void jcvm_free(struct jcvm *vm)
{
	if (!vm)
		return;

	heap_release(&vm->heap);
	journal_release(&vm->journal);
	while (vm->package_count)
		shared_put_package(vm->shared, vm->packages[--vm->package_count].package);

	free(vm->packages);
	free(vm->applets);
	free(vm->statics);
	free(vm);
}

void jcvm_set_context(struct jcvm *vm, unsigned int index, void *context)
{
	vm->config.contexts[index] = context;
}

void jcvm_reset(struct jcvm *vm)
{
	if (tearing_has_happened(vm))
		tear_disarm(vm->config.tear);

	transaction_abort(vm);
	memset(vm->selected, 0, sizeof(vm->selected));
	heap_reset(&vm->heap);
}

static size_t room_left(size_t quota, size_t used)
{
	return quota > used ? quota - used : 0;
}

size_t jcvm_free_persistent_memory(const struct jcvm *vm)
{
	return room_left(vm->config.persistent_memory, vm->heap.persistent_used);
}

size_t jcvm_free_transient_memory(const struct jcvm *vm)
{
	return room_left(vm->config.transient_memory, vm->heap.transient_used);
}

/* Packages. */

static int compare_context(const void *context, const void *loaded)
{
	return *(const uint16_t *)context - ((const struct loaded_package *)loaded)->context;
}

struct loaded_package *machine_package(const struct jcvm *vm, uint16_t context)
{
	if (!vm->package_count)
		return NULL;
	return bsearch(&context, vm->packages, vm->package_count, sizeof(*vm->packages),
		       compare_context);
}

struct loaded_package *machine_find_package(const struct jcvm *vm, const struct aid *aid)
{
	for (size_t i = 0; i < vm->package_count; i++)
		if (aid_equal(&vm->packages[i].package->info.aid, aid))
			return &vm->packages[i];
	return NULL;
}

bool jcvm_package_at(const struct jcvm *vm, size_t index, struct jcvm_package_info *info)
{
	const struct package *package;

	if (index >= vm->package_count)
		return false;

	package = vm->packages[index].package;
	*info = (struct jcvm_package_info){
		.aid = package->info.aid,
		.major = package->info.major,
		.minor = package->info.minor,
		.applet_classes = package->applet_classes,
		.applet_class_count = package->cap.applet_count,
	};
	return true;
}

/* Applets. */

static int compare_applet_id(const void *id, const void *applet)
{
	return *(const applet_id *)id - ((const struct applet *)applet)->id;
}

struct applet *machine_applet(const struct jcvm *vm, applet_id id)
{
	if (!vm->applet_count)
		return NULL;
	return bsearch(&id, vm->applets, vm->applet_count, sizeof(*vm->applets), compare_applet_id);
}

struct applet *machine_add_applet(struct jcvm *vm, const struct applet *applet)
{
	struct applet *applets = reallocarray(vm->applets, vm->applet_count + 1, sizeof(*applets));

	if (!applets)
		return NULL;

	vm->applets = applets;
	applets[vm->applet_count] = *applet;
	return &applets[vm->applet_count++];
}

void machine_remove_applet(struct jcvm *vm, struct applet *applet)
{
	const struct applet *last = &vm->applets[--vm->applet_count];

	memmove(applet, applet + 1, (last - applet) * sizeof(*applet));
}

bool jcvm_applet_at(const struct jcvm *vm, size_t index, struct jcvm_applet_info *info)
{
	const struct applet *applet;

	if (index >= vm->applet_count)
		return false;

	applet = &vm->applets[index];
	*info = (struct jcvm_applet_info){
		.id = applet->id,
		.aid = applet->aid,
		.class_aid = applet->class_aid,
		.package_aid = machine_package(vm, applet->context)->package->info.aid,
	};
	return true;
}

applet_id jcvm_find_applet(const struct jcvm *vm, const struct aid *aid)
{
	for (size_t i = 0; i < vm->applet_count; i++)
		if (aid_equal(&vm->applets[i].aid, aid))
			return vm->applets[i].id;
	return NO_APPLET;
}

const struct aid *jcvm_applet_aid(const struct jcvm *vm, applet_id applet)
{
	const struct applet *found = machine_applet(vm, applet);

	return found ? &found->aid : NULL;
}

jref jcvm_applet_object(const struct jcvm *vm, applet_id applet)
{
	const struct applet *found = machine_applet(vm, applet);

	return found ? found->object : JNULL;
}

bool jcvm_applet_is_registered(const struct jcvm *vm, applet_id applet)
{
	return jcvm_applet_object(vm, applet);
}

jref jcvm_aid_object(struct jcvm *vm, applet_id applet)
{
	const struct applet *found = machine_applet(vm, applet);

	return found ? found->aid_object : JNULL;
}

jref jcvm_applet_root(const struct jcvm *vm, applet_id applet, unsigned int index)
{
	const struct applet *found = machine_applet(vm, applet);

	return found ? found->roots[index] : JNULL;
}

void jcvm_set_applet_root(struct jcvm *vm, applet_id applet, unsigned int index, jref object)
{
	struct applet *found = machine_applet(vm, applet);

	/* A temporary object is not stored, so nothing stored may refer to it. */
	if (heap_object(&vm->heap, object)->flags & OBJECT_TEMPORARY)
		object = JNULL;
	if (!found || found->roots[index] == object)
		return;

	journal_keep(vm, object, applet);
	found->roots[index] = object;
	found->unsaved = true;
	vm->registry_changed = true;
}
