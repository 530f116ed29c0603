// SPDX-License-Identifier: MIT
/* The records of packages and applets. Documentation/records/jcvm.rst has their layout. */
#include "jcvm/api/javacard.framework.h"
#include "jcvm/heap/records.h"
#include "jcvm/machine.h"

#define KIND_PACKAGE	  "package"
#define KIND_APPLET	  "applet"
#define APPLET_RECORD_MAX 128

/* Erases the records after @previous and before @id, if any may have been deleted. */
static void erase_gap(const struct jcvm *vm, struct record_sink *sink, const char *kind,
		      int64_t previous, int64_t id)
{
	if (vm->registry_shrank && previous + 1 < id)
		sink->erase(sink, kind, previous + 1, id - 1);
}

static void save_packages(struct jcvm *vm, struct record_sink *sink)
{
	uint16_t previous = 0;

	for (size_t i = 0; i < vm->package_count; i++) {
		struct loaded_package *loaded = &vm->packages[i];

		erase_gap(vm, sink, KIND_PACKAGE, previous, loaded->context);
		if (loaded->unsaved)
			sink->put(sink, KIND_PACKAGE, loaded->context, loaded->package->load_file);
		loaded->unsaved = false;
		previous = loaded->context;
	}
	erase_gap(vm, sink, KIND_PACKAGE, previous, UINT16_MAX + 1);
}

static void save_applet(struct record_sink *sink, const struct applet *applet)
{
	uint8_t record[APPLET_RECORD_MAX];
	struct writer out = WRITER_OF_ARRAY(record);

	write_lv(&out, aid_bytes(&applet->aid));
	write_lv(&out, aid_bytes(&applet->class_aid));
	write_u16(&out, applet->context);
	write_u16(&out, applet->object);
	write_u16(&out, applet->aid_object);
	write_u8(&out, JCVM_APPLET_ROOTS);
	for (size_t i = 0; i < JCVM_APPLET_ROOTS; i++)
		write_u16(&out, applet->roots[i]);
	sink->put(sink, KIND_APPLET, applet->id, writer_bytes(&out));
}

static void save_applets(struct jcvm *vm, struct record_sink *sink)
{
	applet_id previous = NO_APPLET;

	for (size_t i = 0; i < vm->applet_count; i++) {
		struct applet *applet = &vm->applets[i];

		erase_gap(vm, sink, KIND_APPLET, previous, applet->id);
		if (applet->unsaved)
			save_applet(sink, applet);
		applet->unsaved = false;
		previous = applet->id;
	}
	erase_gap(vm, sink, KIND_APPLET, previous, UINT16_MAX + 1);
}

bool jcvm_has_changes(const struct jcvm *vm)
{
	return (vm->heap.first_queued || vm->registry_changed || vm->collection_requested) &&
	       !journal_is_open(&vm->journal);
}

int jcvm_save(struct jcvm *vm, struct record_sink *sink, struct error *err)
{
	if (journal_is_open(&vm->journal))
		return 0;

	/* Now, so that the request need not be stored. */
	jcvm_collect_if_requested(vm);

	if (vm->registry_changed) {
		save_packages(vm, sink);
		save_applets(vm, sink);
		vm->registry_changed = false;
		vm->registry_shrank = false;
	}
	heap_save(vm, sink);
	return 0;
}

static int load_package(void *context, int64_t id, struct bytes value, struct error *err)
{
	int ret;

	if (id <= CONTEXT_JCRE || id > CONTEXT_MAX)
		return error_set(err, -EBADMSG, "its number is out of range");

	ret = machine_add_package(context, id, value, err);
	return ret && ret != -ENOMEM ? -EBADMSG : ret;
}

static int load_applet(void *context, int64_t id, struct bytes value, struct error *err)
{
	struct reader in = reader_of(value);
	struct applet applet = { .id = id };
	const struct loaded_package *loaded;
	struct jcvm *vm = context;
	size_t root_count;

	aid_set(&applet.aid, read_lv(&in));
	aid_set(&applet.class_aid, read_lv(&in));
	applet.context = read_u16(&in);
	applet.object = read_u16(&in);
	applet.aid_object = read_u16(&in);
	root_count = read_u8(&in);
	for (size_t i = 0; i < MIN(root_count, JCVM_APPLET_ROOTS); i++)
		applet.roots[i] = read_u16(&in);

	loaded = machine_package(vm, applet.context);
	if (in.overrun || id <= NO_APPLET || id > UINT16_MAX || root_count > JCVM_APPLET_ROOTS ||
	    !applet.aid.len || jcvm_find_applet(vm, &applet.aid) || !loaded ||
	    package_applet_index(loaded->package, &applet.class_aid) < 0)
		return error_set(err, -EBADMSG,
				 "the applet is malformed, or its package is missing");

	return machine_add_applet(vm, &applet) ? 0 : error_no_memory(err);
}

static bool has_its_objects(const struct jcvm *vm, const struct applet *applet)
{
	for (size_t i = 0; i < JCVM_APPLET_ROOTS; i++)
		if (!heap_is_reference(&vm->heap, applet->roots[i]))
			return false;

	return jcvm_is_instance(vm, applet->object, Applet_class) &&
	       jcvm_owner(vm, applet->object) == applet->id &&
	       jcvm_is_instance(vm, applet->aid_object, AID_class);
}

int jcvm_load(struct jcvm *vm, struct record_source *source, struct error *err)
{
	int ret;

	ret = source->each(source, KIND_PACKAGE, load_package, vm, err);
	if (!ret)
		ret = source->each(source, KIND_APPLET, load_applet, vm, err);
	if (!ret)
		ret = heap_load(vm, source, err);
	if (ret)
		return ret;

	for (size_t i = 0; i < vm->package_count; i++)
		if (!vm->statics[vm->packages[i].package->index])
			return error_set(err, -EBADMSG, "the static fields of %s are missing",
					 PACKAGE_NAME(vm->packages[i].package));

	for (size_t i = 0; i < vm->applet_count; i++)
		if (!has_its_objects(vm, &vm->applets[i]))
			return error_set(err, -EBADMSG, "objects of applet %s are missing",
					 AID_TEXT(&vm->applets[i].aid));
	return 0;
}
