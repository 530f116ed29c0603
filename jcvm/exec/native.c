// SPDX-License-Identifier: MIT
/* The arrays, objects and hidden fields of jcvm/native.h. */
#include "jcvm/api/java.lang.h"
#include "jcvm/api/javacard.framework.h"
#include "jcvm/exec/exceptions.h"
#include "jcvm/exec/firewall.h"
#include "jcvm/exec/objects.h"

/* Arrays that the caller passed. */

bool jcvm_array_length(struct jcvm_call *call, jref array, enum jcvm_array_type type, int *length)
{
	const struct object *object = array_for_use(call->thread, array, type);

	*length = object ? object->length : 0;
	return object;
}

/* The first of @count elements, or NULL. */
static const uint8_t *checked_elements(struct jcvm_call *call, jref array,
				       enum jcvm_array_type type, int index, int count)
{
	const struct object *object = array_for_use(call->thread, array, type);

	if (!object || !array_check_range(call->thread, object, index, count))
		return NULL;
	return object->data + index * kind_element_size(type);
}

static bool write_elements(struct jcvm_call *call, jref array, enum jcvm_array_type type, int index,
			   struct bytes bytes, enum jcvm_update update)
{
	size_t size = kind_element_size(type);

	return checked_elements(call, array, type, index, MIN(bytes.len / size, INT32_MAX)) &&
	       object_write(call->thread, array, index * size, bytes, update);
}

bool jcvm_read_bytes(struct jcvm_call *call, jref array, int offset, int len, struct bytes *bytes)
{
	const uint8_t *data = checked_elements(call, array, ARRAY_OF_BYTE, offset, len);

	*bytes = bytes_of(data, data ? len : 0);
	return data;
}

bool jcvm_write_bytes(struct jcvm_call *call, jref array, int offset, struct bytes bytes,
		      enum jcvm_update update)
{
	return write_elements(call, array, ARRAY_OF_BYTE, offset, bytes, update);
}

bool jcvm_read_short(struct jcvm_call *call, jref array, int index, int16_t *value)
{
	const uint8_t *data = checked_elements(call, array, ARRAY_OF_SHORT, index, 1);

	*value = data ? get_be16(data) : 0;
	return data;
}

bool jcvm_write_short(struct jcvm_call *call, jref array, int index, int16_t value,
		      enum jcvm_update update)
{
	uint8_t bytes[sizeof(value)];

	put_be16(bytes, value);
	return write_elements(call, array, ARRAY_OF_SHORT, index, BYTES_OF_ARRAY(bytes), update);
}

bool jcvm_write_int(struct jcvm_call *call, jref array, int index, int32_t value,
		    enum jcvm_update update)
{
	uint8_t bytes[sizeof(value)];

	put_be32(bytes, value);
	return write_elements(call, array, ARRAY_OF_INT, index, BYTES_OF_ARRAY(bytes), update);
}

/* Objects that the caller passed. */

bool jcvm_check_access(struct jcvm_call *call, jref object)
{
	return firewall_check_use(call->thread, thread_object(call->thread, object));
}

bool jcvm_is_instance(const struct jcvm *vm, jref object, const struct api_class *class)
{
	const struct class *target = shared_api_class(vm->shared, class);

	return target && class_is_a(heap_object(&vm->heap, object)->class, target);
}

const struct native_class *jcvm_native_class(const struct jcvm *vm, jref object)
{
	const struct object *found = heap_object(&vm->heap, object);
	const struct class *class = found->kind == KIND_INSTANCE ? found->class : NULL;

	while (class && !class->behaviour)
		class = class->super;
	return class ? class->behaviour : NULL;
}

applet_id jcvm_owner(const struct jcvm *vm, jref object)
{
	return heap_object(&vm->heap, object)->owner;
}

/* Hidden fields. One that the object lacks, as a deleted one lacks all, reads as zero. */

#define NO_CELL SIZE_MAX

static size_t word_cell(const struct object *object, unsigned int index)
{
	return object->class && index < object->class->hidden_words ? index : NO_CELL;
}

static size_t reference_cell(const struct object *object, unsigned int index)
{
	if (!object->class || index >= object->class->hidden_references)
		return NO_CELL;
	return object->class->hidden_words + index;
}

static uint16_t get_cell(const struct object *object, size_t cell)
{
	return cell == NO_CELL ? 0 : get_be16(object->data + cell * CELL_SIZE);
}

static bool set_cell(struct jcvm_call *call, jref object, size_t cell, uint16_t value,
		     enum jcvm_update update)
{
	uint8_t bytes[CELL_SIZE];

	if (cell == NO_CELL)
		return thread_halt(call->thread,
				   "a native method used a field that its object lacks");

	put_be16(bytes, value);
	return object_write(call->thread, object, cell * CELL_SIZE, BYTES_OF_ARRAY(bytes), update);
}

uint16_t jcvm_word(const struct jcvm *vm, jref object, unsigned int index)
{
	const struct object *found = heap_object(&vm->heap, object);

	return get_cell(found, word_cell(found, index));
}

jref jcvm_reference(const struct jcvm *vm, jref object, unsigned int index)
{
	const struct object *found = heap_object(&vm->heap, object);

	return get_cell(found, reference_cell(found, index));
}

bool jcvm_set_word(struct jcvm_call *call, jref object, unsigned int index, uint16_t value,
		   enum jcvm_update update)
{
	return set_cell(call, object, word_cell(thread_object(call->thread, object), index), value,
			update);
}

bool jcvm_set_reference(struct jcvm_call *call, jref object, unsigned int index, jref value)
{
	const struct object *holder = thread_object(call->thread, object);
	const struct object *stored = thread_object(call->thread, value);

	if (!(holder->flags & OBJECT_TEMPORARY) && !firewall_check_store(call->thread, stored))
		return false;
	return set_cell(call, object, reference_cell(holder, index), stored->class ? value : JNULL,
			UPDATE_ATOMIC);
}

static bool check_state(struct jcvm_call *call, const struct object *array)
{
	if (array->memory == MEMORY_CLEAR_ON_DESELECT &&
	    array->context != call->thread->selected_context)
		return throw_because(
			call->thread, SecurityException_class, 0,
			"the object is CLEAR_ON_DESELECT, and its context is not selected");
	return array->kind <= ARRAY_OF_BYTE ||
	       thread_halt(call->thread, "an object's state is damaged");
}

bool jcvm_state_read(struct jcvm_call *call, jref object, unsigned int index, struct bytes *bytes)
{
	jref ref = jcvm_reference(call->vm, object, index);
	const struct object *array = thread_object(call->thread, ref);
	bool allowed = check_state(call, array);

	*bytes = allowed ? bytes_of(array->data, array->length) : NO_BYTES;
	return allowed;
}

bool jcvm_state_write(struct jcvm_call *call, jref object, unsigned int index, int offset,
		      struct bytes bytes, enum jcvm_update update)
{
	jref ref = jcvm_reference(call->vm, object, index);
	const struct object *array = thread_object(call->thread, ref);

	return check_state(call, array) &&
	       array_check_range(call->thread, array, offset, MIN(bytes.len, INT32_MAX)) &&
	       object_write(call->thread, ref, offset, bytes, update);
}

bool jcvm_attach(struct jcvm_call *call, jref object, void *data, void (*release)(void *data))
{
	return heap_attach(&call->vm->heap, object, data, release) ||
	       jcvm_throw(call, SystemException_class, SystemException_NO_RESOURCE);
}

void *jcvm_attachment(const struct jcvm *vm, jref object)
{
	return heap_attachment(&vm->heap, object);
}
