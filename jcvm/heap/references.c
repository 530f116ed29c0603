// SPDX-License-Identifier: MIT
#include "jcvm/heap/references.h"

#include <stdlib.h>

#include "jcvm/exec/thread.h"

struct marker {
	struct jcvm *vm;
	const struct doomed *doomed;
	jref *pending;
	size_t pending_count;
};

/* Moves @walk to the references that its next class declares. */
static void next_range(struct reference_walk *walk)
{
	const struct object *object = walk->object;
	const struct class *class = walk->class;

	walk->class = NULL;
	walk->next = 0;
	walk->end = 0;

	if (object->kind == ARRAY_OF_REFERENCE) {
		walk->end = object->length;
	} else if (object->kind == KIND_STATICS) {
		walk->end = object->package->static_references;
	} else if (class->api_base == class) {
		walk->next = class->hidden_words;
		walk->end = walk->next + class->hidden_references;
	} else {
		walk->next = class->first_reference;
		walk->end = walk->next + class->reference_count;
		walk->class = class->super;
	}
}

bool references_next(struct reference_walk *walk, size_t *offset)
{
	while (walk->next == walk->end) {
		if (!walk->class)
			return false;
		next_range(walk);
	}
	*offset = walk->next++ * CELL_SIZE;
	return true;
}

static bool is_dangling(const struct jcvm *vm, jref ref)
{
	return ref && !heap_object(&vm->heap, ref)->class;
}

static void clear_in_object(struct jcvm *vm, jref ref)
{
	static const uint8_t null[CELL_SIZE];
	const struct object *object = &vm->heap.objects[ref];
	struct reference_walk walk = { .object = object, .class = object->class };
	size_t offset;

	while (references_next(&walk, &offset))
		if (is_dangling(vm, get_be16(object->data + offset)))
			heap_write(vm, ref, offset, BYTES_OF_ARRAY(null), UPDATE_NON_ATOMIC);
}

static void clear_in_applet(struct jcvm *vm, struct applet *applet)
{
	if (is_dangling(vm, applet->object))
		applet->object = JNULL;

	for (unsigned int i = 0; i < JCVM_APPLET_ROOTS; i++)
		if (is_dangling(vm, applet->roots[i]))
			jcvm_set_applet_root(vm, applet->id, i, JNULL);
}

void references_clear_dangling(struct jcvm *vm)
{
	for (size_t ref = 0; ref < vm->heap.count; ref++)
		clear_in_object(vm, ref);

	for (size_t i = 0; i < vm->applet_count; i++)
		clear_in_applet(vm, &vm->applets[i]);

	for (struct jcvm_thread *thread = vm->threads; thread; thread = thread->next)
		for (jslot *slot = thread->slots; slot < thread_slots_end(thread); slot++)
			if (is_dangling(vm, slot_ref(*slot)))
				*slot = slot_of_ref(JNULL);
}

/* Collection: mark, then sweep. */

static bool is_doomed(const struct doomed *doomed, const struct object *object)
{
	if (!doomed->package)
		return doomed->applet && object->owner == doomed->applet;

	return object->context == doomed->context || object->class->package == doomed->package ||
	       (object->kind == ARRAY_OF_REFERENCE && object->element->package == doomed->package);
}

/*
 * Returns false for a doomed object. The entry point objects that were made for an applet
 * are the runtime's, and go with the applet whoever refers to them.
 */
static bool mark(struct marker *marker, jref ref)
{
	struct object *object = heap_object(&marker->vm->heap, ref);

	if (!object->class || object->flags & OBJECT_MARKED)
		return true;
	if (is_doomed(marker->doomed, object))
		return object->flags & OBJECT_ENTRY_POINT;

	object->flags |= OBJECT_MARKED;
	marker->pending[marker->pending_count++] = ref;
	return true;
}

static void mark_applet(struct marker *marker, const struct applet *applet)
{
	if (applet->id == marker->doomed->applet || applet->context == marker->doomed->context)
		return;

	mark(marker, applet->object);
	mark(marker, applet->aid_object);
	for (size_t i = 0; i < JCVM_APPLET_ROOTS; i++)
		mark(marker, applet->roots[i]);
}

static void mark_roots(struct marker *marker)
{
	const struct jcvm *vm = marker->vm;

	for (size_t i = 0; i < vm->heap.pin_count; i++)
		mark(marker, vm->heap.pins[i].object);
	for (size_t i = 0; i < vm->package_count; i++)
		mark(marker, vm->statics[vm->packages[i].package->index]);
	for (size_t i = 0; i < vm->applet_count; i++)
		mark_applet(marker, &vm->applets[i]);

	for (struct jcvm_thread *thread = vm->threads; thread; thread = thread->next)
		for (const jslot *slot = thread->slots; slot < thread_slots_end(thread); slot++)
			mark(marker, slot_ref(*slot));
}

static int refuse(const struct jcvm *vm, const struct object *holder, struct error *err)
{
	const struct aid *owner = jcvm_applet_aid(vm, holder->owner);

	if (holder->kind == KIND_STATICS)
		return error_set(err, -EBUSY,
				 "a static field of %s refers to one of its objects; "
				 "clear the field in uninstall(), or delete that package too",
				 PACKAGE_NAME(holder->package));
	if (owner)
		return error_set(err, -EBUSY, "applet %s refers to one of its objects",
				 AID_TEXT(owner));
	return error_set(err, -EBUSY, "the runtime refers to one of its objects");
}

static int mark_reachable(struct marker *marker, struct error *err)
{
	mark_roots(marker);

	while (marker->pending_count) {
		jref ref = marker->pending[--marker->pending_count];
		const struct object *object = &marker->vm->heap.objects[ref];
		struct reference_walk walk = { .object = object, .class = object->class };
		size_t offset;

		while (references_next(&walk, &offset))
			if (!mark(marker, get_be16(object->data + offset)))
				return refuse(marker->vm, object, err);
	}
	return 0;
}

int references_collect(struct jcvm *vm, const struct doomed *doomed, struct error *err)
{
	struct marker marker = { vm, doomed, malloc(vm->heap.count * sizeof(jref)), 0 };
	int ret;

	if (!marker.pending)
		return error_no_memory(err);
	ret = mark_reachable(&marker, err);
	free(marker.pending);

	for (size_t ref = 0; ref < vm->heap.count; ref++) {
		struct object *object = &vm->heap.objects[ref];

		if (!ret && object->class && !(object->flags & OBJECT_MARKED))
			heap_delete(&vm->heap, ref);
		object->flags &= ~OBJECT_MARKED;
	}

	if (!ret && (doomed->applet || doomed->package))
		references_clear_dangling(vm);
	return ret;
}

void jcvm_collect_if_requested(struct jcvm *vm)
{
	const struct doomed nothing = { 0 };
	struct error err;

	if (vm->collection_requested && !vm->running && !journal_is_open(&vm->journal))
		vm->collection_requested = references_collect(vm, &nothing, &err);
}
