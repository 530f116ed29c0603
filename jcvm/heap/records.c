// SPDX-License-Identifier: MIT
#include "jcvm/heap/records.h"

#include <limits.h>

#include "jcvm/heap/references.h"
#include "jcvm/machine.h"

#define KIND_OBJECT  "object"
#define PAGE_BITS    16
#define STORED_FLAGS (OBJECT_ENTRY_POINT | OBJECT_SINGLETON)
#define HEADER_MAX   64

static int64_t record_id(size_t ref, size_t page)
{
	return (int64_t)ref << PAGE_BITS | page;
}

/* Saving. */

static void write_class(struct writer *out, const struct class *class)
{
	write_lv(out, aid_bytes(&class->package->info.aid));
	write_u16(out, class->id);
}

static void write_header(struct writer *out, const struct object *object)
{
	write_u8(out, object->kind);
	write_u8(out, object->memory);
	write_u8(out, object->flags & STORED_FLAGS);
	write_u16(out, object->context);
	write_u16(out, object->owner);
	write_u16(out, object->length);

	if (object->kind == ARRAY_OF_REFERENCE)
		write_class(out, object->element);
	if (object->kind == KIND_INSTANCE) {
		write_class(out, object->class);
		write_u8(out, object->class->hidden_words);
		write_u8(out, object->class->hidden_references);
	}
}

static void save_first_page(struct record_sink *sink, jref ref, const struct object *object)
{
	uint8_t record[1 + HEADER_MAX + INSTANCE_CELLS_MAX * CELL_SIZE];
	uint8_t header_data[HEADER_MAX];
	struct writer header = WRITER_OF_ARRAY(header_data);
	struct writer out = WRITER_OF_ARRAY(record);

	write_header(&header, object);
	write_lv(&out, writer_bytes(&header));
	write_bytes(&out, object_page(object, 0));
	sink->put(sink, KIND_OBJECT, record_id(ref, 0), writer_bytes(&out));
}

static void save_object(struct record_sink *sink, jref ref, struct object *object)
{
	uint8_t *dirty = object_dirty_pages(object);
	size_t count = object_page_count(object);

	if (dirty[0] & BIT(0))
		save_first_page(sink, ref, object);
	for (size_t page = 1; page < count; page++)
		if (dirty[page / CHAR_BIT] & BIT(page % CHAR_BIT))
			sink->put(sink, KIND_OBJECT, record_id(ref, page),
				  object_page(object, page));

	memset(dirty, 0, DIV_ROUND_UP(count, CHAR_BIT));
	object->flags |= OBJECT_STORED;
}

void heap_save(struct jcvm *vm, struct record_sink *sink)
{
	struct heap *heap = &vm->heap;

	while (heap->first_queued) {
		jref ref = heap->first_queued;
		struct object *object = &heap->objects[ref];

		heap->first_queued = object->next_queued;
		if (object->flags & OBJECT_OUTDATED)
			sink->erase(sink, KIND_OBJECT, record_id(ref, 0),
				    record_id(ref + 1, 0) - 1);

		object->flags &= ~(OBJECT_QUEUED | OBJECT_OUTDATED | OBJECT_STORED);
		if (object->class && !(object->flags & OBJECT_TEMPORARY))
			save_object(sink, ref, object);
	}
}

/* Loading. */

struct loader {
	struct jcvm *vm;
	jref object; /* the last one begun */
	size_t pages_left;
};

/* The hidden fields that the class had when the instance was stored. It may have more now. */
struct stored_fields {
	uint8_t words;
	uint8_t references;
};

static const struct class *read_class(const struct jcvm *vm, struct reader *in)
{
	const struct package *package;
	struct aid aid;

	aid_set(&aid, read_lv(in));
	package = machine_resolve_package(vm, &aid);
	return package ? package_find_class(package, read_u16(in)) : NULL;
}

static bool read_instance(const struct jcvm *vm, struct reader *in, struct object *model,
			  struct stored_fields *stored)
{
	const struct class *class = read_class(vm, in);

	stored->words = read_u8(in);
	stored->references = read_u8(in);
	if (!class || class->is_interface || model->memory != MEMORY_PERSISTENT ||
	    stored->words > class->hidden_words || stored->references > class->hidden_references)
		return false;

	/* Bytecode runs only in the context of an applet. */
	if (class->api_base != class && (!model->owner || model->flags))
		return false;

	model->class = class;
	model->length += class->hidden_words - stored->words;
	model->length += class->hidden_references - stored->references;
	return model->length == class->cells;
}

static bool has_valid_owner(const struct jcvm *vm, const struct object *model)
{
	const struct applet *owner = machine_applet(vm, model->owner);

	if (model->owner)
		return owner && owner->context == model->context;
	return model->context == CONTEXT_JCRE || machine_package(vm, model->context);
}

static bool read_header(const struct jcvm *vm, struct reader *in, struct object *model,
			struct stored_fields *stored)
{
	const struct loaded_package *loaded;

	model->kind = read_u8(in);
	model->memory = read_u8(in);
	model->flags = read_u8(in);
	model->context = read_u16(in);
	model->owner = read_u16(in);
	model->length = read_u16(in);
	if (model->memory > MEMORY_CLEAR_ON_DESELECT || model->flags & ~STORED_FLAGS ||
	    (model->flags && model->kind != KIND_INSTANCE) || !has_valid_owner(vm, model))
		return false;

	switch (model->kind) {
	case KIND_INSTANCE:
		return read_instance(vm, in, model, stored);
	case KIND_STATICS:
		loaded = machine_package(vm, model->context);
		model->package = loaded ? loaded->package : NULL;
		return loaded && !vm->statics[model->package->index] && !model->owner &&
		       model->memory == MEMORY_PERSISTENT &&
		       model->length == model->package->statics_size;
	case ARRAY_OF_REFERENCE:
		model->element = read_class(vm, in);
		return model->element && model->length <= INT16_MAX;
	default:
		return model->kind < ARRAY_OF_REFERENCE && model->length <= INT16_MAX;
	}
}

static void read_fields(struct reader *in, const struct object *object, struct stored_fields stored)
{
	const struct class *class = object->class;
	size_t hidden = (class->hidden_words + class->hidden_references) * CELL_SIZE;

	read_into(in, object->data, stored.words * CELL_SIZE);
	read_into(in, object->data + class->hidden_words * CELL_SIZE,
		  stored.references * CELL_SIZE);
	read_into(in, object->data + hidden, object_size(object) - hidden);
}

static int load_first_page(struct loader *loader, jref ref, struct reader *in)
{
	struct reader header = reader_of(read_lv(in));
	struct stored_fields stored = { 0 };
	struct jcvm *vm = loader->vm;
	struct object model = { 0 };
	const struct object *object;

	if (!read_header(vm, &header, &model, &stored) || header.overrun)
		return -EBADMSG;

	model.flags |= OBJECT_STORED;
	if (heap_restore(vm, &model, ref) ||
	    (model.flags & OBJECT_SINGLETON && !heap_pin(&vm->heap, model.class, ref)))
		return -ENOMEM;

	object = &vm->heap.objects[ref];
	if (object->kind == KIND_STATICS)
		vm->statics[object->package->index] = ref;
	if (object->kind == KIND_INSTANCE)
		read_fields(in, object, stored);
	else
		read_into(in, object->data, object_page(object, 0).len);

	loader->object = ref;
	loader->pages_left = object_page_count(object) - 1;
	return 0;
}

static int load_page(void *context, int64_t id, struct bytes value, struct error *err)
{
	struct loader *loader = context;
	const struct object *object = &loader->vm->heap.objects[loader->object];
	size_t page = object_page_count(object) - loader->pages_left;
	struct reader in = reader_of(value);
	int64_t ref = id >> PAGE_BITS;
	int ret = -EBADMSG;

	if (loader->pages_left && id == record_id(loader->object, page)) {
		read_into(&in, object->data + page * HEAP_PAGE_SIZE, object_page(object, page).len);
		loader->pages_left--;
		ret = 0;
	} else if (!loader->pages_left && ref > loader->object && ref <= UINT16_MAX &&
		   id == record_id(ref, 0)) {
		ret = load_first_page(loader, ref, &in);
	}

	if (ret == -ENOMEM)
		return error_no_memory(err);
	if (ret || !reader_finished(&in))
		return error_set(err, -EBADMSG,
				 "the object is malformed, or part of one is missing");
	return 0;
}

static bool has_valid_references(const struct heap *heap, const struct object *object)
{
	struct reference_walk walk = { .object = object, .class = object->class };
	size_t offset;

	while (references_next(&walk, &offset))
		if (!heap_is_reference(heap, get_be16(object->data + offset)))
			return false;
	return true;
}

int heap_load(struct jcvm *vm, struct record_source *source, struct error *err)
{
	struct loader loader = { .vm = vm };
	int ret;

	ret = source->each(source, KIND_OBJECT, load_page, &loader, err);
	if (ret)
		return ret;
	if (loader.pages_left)
		return error_set(err, -EBADMSG, "part of object %u is missing", loader.object);

	for (size_t ref = 0; ref < vm->heap.count; ref++)
		if (!has_valid_references(&vm->heap, &vm->heap.objects[ref]))
			return error_set(err, -EBADMSG, "object %zu refers to one that is missing",
					 ref);
	return 0;
}
