/* SPDX-License-Identifier: MIT */
/*
 * The object table. A reference is an index into it, and no reference is left to an object
 * that is gone, so the interpreter indexes it unchecked. The table moves when it grows; an
 * object's data does not.
 *
 * Data is big-endian, as it is stored. Persistent data is changed only by heap_write() and
 * heap_fill(), which keep the journal and note what must be saved.
 */
#ifndef JCVM_HEAP_HEAP_H
#define JCVM_HEAP_HEAP_H

#include "jcvm/link/package.h"

/* The context of the runtime. The others are those of packages, from 1. */
#define CONTEXT_JCRE 0
#define CONTEXT_MAX  INT16_MAX

/* The unit in which arrays and static fields are saved. */
#define HEAP_PAGE_SIZE 256

enum object_flags {
	/* These are stored. */
	OBJECT_ENTRY_POINT = BIT(0),
	OBJECT_SINGLETON = BIT(1),

	OBJECT_TEMPORARY = BIT(2), /* a temporary entry point object or a global array */
	OBJECT_NEW_IN_TRANSACTION = BIT(3),
	OBJECT_NEW_IN_INSTALL = BIT(4),
	OBJECT_MARKED = BIT(5),

	/* These outlast the object. */
	OBJECT_STORED = BIT(6),	  /* the handle has records */
	OBJECT_OUTDATED = BIT(7), /* which are those of an object that is gone */
	OBJECT_QUEUED = BIT(8),
};

/*
 * The firewall's rule for elements and fields, as a lock on each object. The key of the active
 * context opens it if the two agree in the bits of the mask.
 */
struct lock {
	uint16_t bits;
	uint16_t mask;
};

#define KEY_SELECTED 1

static inline uint16_t context_key(uint16_t context, bool is_selected)
{
	return context << 1 | (is_selected ? KEY_SELECTED : 0);
}

static inline bool lock_opens(struct lock lock, uint16_t key)
{
	return !((lock.bits ^ key) & lock.mask);
}

struct object {
	uint8_t *data;		   /* followed by a bit for each page that must be saved */
	const struct class *class; /* Object for what is no instance; NULL for a free entry */
	union {
		const struct class *element;   /* of an array of references */
		const struct package *package; /* of a static field image */
	};
	struct lock lock;
	uint16_t length; /* in elements, cells or bytes */
	uint8_t kind;	 /* enum jcvm_array_type, KIND_INSTANCE or KIND_STATICS */
	uint8_t memory;	 /* enum jcvm_memory */
	uint16_t context;
	applet_id owner;
	uint16_t flags;
	jref next_queued;
};

/* Saves looking through the whole table. Starts as zeros, which is only the entry of null. */
struct handle_range {
	jref first;
	jref last;
};

static inline void handle_range_include(struct handle_range *range, jref ref)
{
	range->first = range->first ? MIN(range->first, ref) : ref;
	range->last = MAX(range->last, ref);
}

/* An object of the runtime's that is found by a key and never collected. */
struct pin {
	const void *key;
	jref object;
};

struct heap {
	struct object *objects; /* the first stands for null, and is always free */
	size_t count;
	size_t first_free; /* none below it is */
	jref first_queued; /* of the entries that must be saved */

	size_t persistent_used; /* packages included */
	size_t transient_used;

	struct pin *pins;
	size_t pin_count;
	struct attachment *attachments;
};

bool heap_init(struct heap *heap);
void heap_release(struct heap *heap);

/* For a reference that may be wrong: gives the entry of null if so. */
static inline struct object *heap_object(const struct heap *heap, jref ref)
{
	return &heap->objects[ref < heap->count ? ref : JNULL];
}

/* Whether @ref is null, or an object that bytecode may hold. */
static inline bool heap_is_reference(const struct heap *heap, jref ref)
{
	return !ref ||
	       (heap_object(heap, ref)->class && heap_object(heap, ref)->kind != KIND_STATICS);
}

static inline size_t kind_element_size(uint8_t kind)
{
	if (kind == ARRAY_OF_INT)
		return 4;
	return kind <= ARRAY_OF_BYTE || kind == KIND_STATICS ? 1 : 2;
}

static inline size_t object_size(const struct object *object)
{
	return object->length * kind_element_size(object->kind);
}

static inline bool object_is_array(const struct object *object)
{
	return object->class && object->kind <= ARRAY_OF_REFERENCE;
}

/* An instance is saved as one page, whatever its size. */
size_t object_page_count(const struct object *object);
struct bytes object_page(const struct object *object, size_t page);

static inline uint8_t *object_dirty_pages(const struct object *object)
{
	return object->data + object_size(object);
}

/*
 * Makes an object of zeros. @model gives its kind, length, memory, context, owner and flags,
 * and its class, element or package. Fails with -ENOSPC over a quota, or -ENOMEM.
 */
int heap_new(struct jcvm *vm, const struct object *model, jref *ref);

/* The same for a stored object, whatever the quotas. The entry must be free. */
int heap_restore(struct jcvm *vm, const struct object *model, jref ref);

/* The caller sees to it that no reference to the object remains. */
void heap_delete(struct heap *heap, jref ref);

/* The range lies in the object. False, with nothing changed, if the commit buffer is full. */
bool heap_write(struct jcvm *vm, jref ref, size_t offset, struct bytes bytes,
		enum jcvm_update update);
bool heap_fill(struct jcvm *vm, jref ref, size_t offset, size_t len, struct bytes element,
	       enum jcvm_update update);

/* Clears the CLEAR_ON_DESELECT arrays of @context. */
void heap_deselect(struct jcvm *vm, uint16_t context);

/* Clears all transient memory, and releases the attachments. */
void heap_reset(struct heap *heap);

/* JNULL if nothing is pinned with @key. Pinning fails only if memory runs out. */
jref heap_pinned(const struct heap *heap, const void *key);
bool heap_pin(struct heap *heap, const void *key, jref object);

/* As jcvm_attach() and jcvm_attachment(). */
bool heap_attach(struct heap *heap, jref ref, void *data, void (*release)(void *data));
void *heap_attachment(const struct heap *heap, jref ref);

/* How many attachments have this function to release them. */
size_t heap_count_attachments(const struct heap *heap, void (*release)(void *data));

#endif
