// SPDX-License-Identifier: MIT
#include "jcvm/heap/heap.h"

#include <limits.h>
#include <stdlib.h>

#include "jcvm/api/java.lang.h"
#include "jcvm/machine.h"

/* The last handles are the runtime's, so that it can throw when the applets have used up theirs. */
#define HANDLES	       (UINT16_MAX + 1)
#define APPLET_HANDLES (HANDLES - 1024)
#define TABLE_STEP     16
#define HEADER_CHARGE  8
#define LASTING_FLAGS  (OBJECT_STORED | OBJECT_OUTDATED | OBJECT_QUEUED)

struct attachment {
	struct attachment *next;
	jref object;
	void *data;
	void (*release)(void *data);
};

static bool make_room(struct heap *heap, size_t handle)
{
	size_t count = MIN(handle + handle / 4 + TABLE_STEP, HANDLES);
	struct object *objects;

	if (handle < heap->count)
		return true;

	objects = reallocarray(heap->objects, count, sizeof(*objects));
	if (!objects)
		return false;

	memset(objects + heap->count, 0, (count - heap->count) * sizeof(*objects));
	heap->objects = objects;
	heap->count = count;
	return true;
}

bool heap_init(struct heap *heap)
{
	*heap = (struct heap){ .first_free = JNULL + 1 };
	return make_room(heap, JNULL);
}

static void release_attachments(struct heap *heap)
{
	while (heap->attachments)
		heap_attach(heap, heap->attachments->object, NULL, NULL);
}

/* Any object may have held a key. */
static void wipe_and_free(struct object *object)
{
	if (object->data)
		explicit_bzero(object->data, object_size(object));
	free(object->data);
}

void heap_release(struct heap *heap)
{
	release_attachments(heap);
	for (size_t i = 0; i < heap->count; i++)
		wipe_and_free(&heap->objects[i]);
	free(heap->objects);
	free(heap->pins);
}

/* What must be saved. */

static bool is_paged(const struct object *object)
{
	return object->kind != KIND_INSTANCE && object->memory == MEMORY_PERSISTENT;
}

size_t object_page_count(const struct object *object)
{
	return is_paged(object) ? MAX(DIV_ROUND_UP(object_size(object), HEAP_PAGE_SIZE), 1) : 1;
}

struct bytes object_page(const struct object *object, size_t page)
{
	size_t size = object->memory == MEMORY_PERSISTENT ? object_size(object) : 0;
	size_t start = page * HEAP_PAGE_SIZE;

	return bytes_of(object->data + start,
			is_paged(object) ? MIN(size - start, HEAP_PAGE_SIZE) : size);
}

static void enqueue(struct heap *heap, jref ref)
{
	struct object *object = &heap->objects[ref];

	if (object->flags & OBJECT_QUEUED)
		return;
	object->flags |= OBJECT_QUEUED;
	object->next_queued = heap->first_queued;
	heap->first_queued = ref;
}

static void mark_pages(struct heap *heap, jref ref, size_t first, size_t last)
{
	uint8_t *dirty = object_dirty_pages(&heap->objects[ref]);

	for (size_t page = first; page <= last; page++)
		dirty[page / CHAR_BIT] |= BIT(page % CHAR_BIT);
	enqueue(heap, ref);
}

static void mark_changed(struct heap *heap, jref ref, size_t offset)
{
	size_t page = is_paged(&heap->objects[ref]) ? offset / HEAP_PAGE_SIZE : 0;

	mark_pages(heap, ref, page, page);
}

static void mark_where_different(struct heap *heap, jref ref, size_t offset, struct bytes bytes)
{
	const uint8_t *data = heap->objects[ref].data;
	struct reader in = reader_of(bytes);

	while (in.left) {
		struct bytes part =
			read_bytes(&in, MIN(in.left, HEAP_PAGE_SIZE - offset % HEAP_PAGE_SIZE));

		if (memcmp(data + offset, part.data, part.len) != 0)
			mark_changed(heap, ref, offset);
		offset += part.len;
	}
}

/* The same for a range that @element is to fill. No element lies across two pages. */
static void mark_where_not_filled(struct heap *heap, jref ref, size_t offset, size_t len,
				  struct bytes element)
{
	const uint8_t *data = heap->objects[ref].data;

	for (size_t end = offset + len; offset < end; offset += len) {
		len = MIN(end - offset, HEAP_PAGE_SIZE - offset % HEAP_PAGE_SIZE);
		if (memcmp(data + offset, element.data, element.len) != 0 ||
		    memcmp(data + offset, data + offset + element.len, len - element.len) != 0)
			mark_changed(heap, ref, offset);
	}
}

/* Making and deleting. The runtime's own objects are free of charge. */

static size_t persistent_charge(const struct object *object)
{
	if (object->context == CONTEXT_JCRE || object->flags & OBJECT_TEMPORARY)
		return 0;
	return HEADER_CHARGE + (object->memory == MEMORY_PERSISTENT ? object_size(object) : 0);
}

static size_t transient_charge(const struct object *object)
{
	if (object->context == CONTEXT_JCRE || object->memory == MEMORY_PERSISTENT)
		return 0;
	return object_size(object);
}

/* JCRE 6.1.5 and 6.2.2 */
static struct lock lock_for(const struct object *object)
{
	struct lock lock = { context_key(object->context, true), UINT16_MAX };

	if (object->kind != KIND_INSTANCE && object->flags & OBJECT_TEMPORARY)
		lock.mask = 0;
	else if (object->memory != MEMORY_CLEAR_ON_DESELECT)
		lock.mask &= ~KEY_SELECTED;
	return lock;
}

static void note_clear_on_deselect(struct jcvm *vm, uint16_t context, jref ref)
{
	struct loaded_package *loaded = machine_package(vm, context);

	if (loaded)
		handle_range_include(&loaded->clear_on_deselect, ref);
}

int heap_restore(struct jcvm *vm, const struct object *model, jref ref)
{
	struct object object = *model;
	struct heap *heap = &vm->heap;

	if (!make_room(heap, ref))
		return -ENOMEM;
	object.data = calloc(object_size(model) + DIV_ROUND_UP(object_page_count(model), CHAR_BIT),
			     1);
	if (!object.data)
		return -ENOMEM;

	object.lock = lock_for(model);
	if (object.kind != KIND_INSTANCE)
		object.class = shared_api_class(vm->shared, Object_class);

	object.flags |= heap->objects[ref].flags;
	object.next_queued = heap->objects[ref].next_queued;
	heap->objects[ref] = object;
	if (object.memory == MEMORY_CLEAR_ON_DESELECT)
		note_clear_on_deselect(vm, object.context, ref);
	heap->persistent_used += persistent_charge(&object);
	heap->transient_used += transient_charge(&object);
	return 0;
}

int heap_new(struct jcvm *vm, const struct object *model, jref *ref)
{
	struct heap *heap = &vm->heap;
	int ret;

	while (heap->first_free < heap->count && heap->objects[heap->first_free].class)
		heap->first_free++;

	if (heap->first_free >= (model->context == CONTEXT_JCRE ? HANDLES : APPLET_HANDLES) ||
	    persistent_charge(model) > jcvm_free_persistent_memory(vm) ||
	    transient_charge(model) > jcvm_free_transient_memory(vm))
		return -ENOSPC;

	ret = heap_restore(vm, model, heap->first_free);
	if (ret)
		return ret;

	*ref = heap->first_free++;
	if (!(model->flags & OBJECT_TEMPORARY))
		mark_pages(heap, *ref, 0, object_page_count(model) - 1);
	if (model->context != CONTEXT_JCRE)
		journal_note_new(vm, *ref);
	return 0;
}

void heap_delete(struct heap *heap, jref ref)
{
	struct object *object = &heap->objects[ref];

	heap_attach(heap, ref, NULL, NULL);
	heap->persistent_used -= persistent_charge(object);
	heap->transient_used -= transient_charge(object);
	heap->first_free = MIN(heap->first_free, ref);

	wipe_and_free(object);
	*object = (struct object){
		.flags = object->flags & LASTING_FLAGS,
		.next_queued = object->next_queued,
	};
	if (object->flags & OBJECT_STORED) {
		object->flags |= OBJECT_OUTDATED;
		enqueue(heap, ref);
	}
}

/* Changing. */

bool heap_write(struct jcvm *vm, jref ref, size_t offset, struct bytes bytes,
		enum jcvm_update update)
{
	struct object *object = &vm->heap.objects[ref];

	if (!bytes.len)
		return true;

	if (object->memory == MEMORY_PERSISTENT) {
		if (update == UPDATE_ATOMIC && !journal_record(vm, ref, offset, bytes.len))
			return false;
		mark_where_different(&vm->heap, ref, offset, bytes);
	}
	memmove(object->data + offset, bytes.data, bytes.len);
	return true;
}

bool heap_fill(struct jcvm *vm, jref ref, size_t offset, size_t len, struct bytes element,
	       enum jcvm_update update)
{
	struct object *object = &vm->heap.objects[ref];
	uint8_t *start = object->data + offset;

	if (!len)
		return true;

	if (object->memory == MEMORY_PERSISTENT) {
		if (update == UPDATE_ATOMIC && !journal_record(vm, ref, offset, len))
			return false;
		mark_where_not_filled(&vm->heap, ref, offset, len, element);
	}

	memmove(start, element.data, element.len);
	for (size_t done = element.len; done < len; done *= 2)
		memcpy(start + done, start, MIN(done, len - done));
	return true;
}

void heap_deselect(struct jcvm *vm, uint16_t context)
{
	const struct loaded_package *loaded = machine_package(vm, context);
	struct handle_range range;

	if (!loaded)
		return;

	range = loaded->clear_on_deselect;
	for (size_t ref = range.first; ref <= range.last; ref++) {
		struct object *object = &vm->heap.objects[ref];

		if (object->context == context && object->memory == MEMORY_CLEAR_ON_DESELECT)
			memset(object->data, 0, object_size(object));
	}
}

void heap_reset(struct heap *heap)
{
	release_attachments(heap);
	for (struct object *object = heap->objects; object < heap->objects + heap->count; object++)
		if (object->memory != MEMORY_PERSISTENT)
			memset(object->data, 0, object_size(object));
}

/* Pins and attachments. */

static struct pin *find_pin(const struct heap *heap, const void *key)
{
	for (size_t i = 0; i < heap->pin_count; i++)
		if (heap->pins[i].key == key)
			return &heap->pins[i];
	return NULL;
}

jref heap_pinned(const struct heap *heap, const void *key)
{
	const struct pin *pin = find_pin(heap, key);

	return pin ? pin->object : JNULL;
}

bool heap_pin(struct heap *heap, const void *key, jref object)
{
	struct pin *pin = find_pin(heap, key);

	if (!pin) {
		struct pin *pins = reallocarray(heap->pins, heap->pin_count + 1, sizeof(*pins));

		if (!pins)
			return false;
		heap->pins = pins;
		pin = &pins[heap->pin_count++];
	}
	*pin = (struct pin){ key, object };
	return true;
}

static void detach(struct heap *heap, jref ref, const void *keep)
{
	struct attachment **link = &heap->attachments;
	struct attachment *attachment;

	while (*link && (*link)->object != ref)
		link = &(*link)->next;

	attachment = *link;
	if (!attachment)
		return;

	*link = attachment->next;
	if (attachment->data != keep)
		attachment->release(attachment->data);
	free(attachment);
}

bool heap_attach(struct heap *heap, jref ref, void *data, void (*release)(void *data))
{
	struct attachment *attachment;

	detach(heap, ref, data);
	if (!data)
		return true;

	attachment = malloc(sizeof(*attachment));
	if (!attachment) {
		release(data);
		return false;
	}

	*attachment = (struct attachment){ heap->attachments, ref, data, release };
	heap->attachments = attachment;
	return true;
}

void *heap_attachment(const struct heap *heap, jref ref)
{
	for (const struct attachment *at = heap->attachments; at; at = at->next)
		if (at->object == ref)
			return at->data;
	return NULL;
}

size_t heap_count_attachments(const struct heap *heap, void (*release)(void *data))
{
	size_t count = 0;

	for (const struct attachment *at = heap->attachments; at; at = at->next)
		count += at->release == release;
	return count;
}
