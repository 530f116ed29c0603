// SPDX-License-Identifier: MIT
#include "jcvm/exec/objects.h"

#include "jcvm/api/java.lang.h"
#include "jcvm/api/javacard.framework.h"
#include "jcvm/exec/exceptions.h"
#include "jcvm/exec/firewall.h"
#include "jcvm/exec/tearing.h"

#define BYTES_PER_TICK 128

/* Making objects. */

jref object_new(struct jcvm_thread *thread, struct object model)
{
	struct jcvm *vm = thread->call.vm;
	size_t size = object_size(&model);
	jref ref;

	model.context = thread->frame->identity.context;
	model.owner = thread->frame->identity.applet;
	if (!heap_new(vm, &model, &ref)) {
		/* Nothing can keep it, so it is garbage when the thread ends. */
		vm->collection_requested |= !!(model.flags & OBJECT_TEMPORARY);
		return ref;
	}

	if (model.memory != MEMORY_PERSISTENT && size > jcvm_free_transient_memory(vm))
		throw_because(thread, SystemException_class, SystemException_NO_TRANSIENT_SPACE,
			      "%zu bytes are wanted, and %zu are free", size,
			      jcvm_free_transient_memory(vm));
	else
		throw_because(thread, SystemException_class, SystemException_NO_RESOURCE,
			      "the persistent memory is full");
	return JNULL;
}

jref array_new(struct jcvm_thread *thread, struct object model, int length)
{
	if (length < 0 || length > INT16_MAX)
		return jcvm_throw(&thread->call, NegativeArraySizeException_class, 0);

	/* JCRE 6.1.5 */
	if (model.memory == MEMORY_CLEAR_ON_DESELECT &&
	    thread->frame->identity.context != thread->selected_context)
		return jcvm_throw(&thread->call, SystemException_class,
				  SystemException_ILLEGAL_TRANSIENT);

	if (model.kind == ARRAY_OF_REFERENCE && !model.element)
		model.element = shared_api_class(thread->call.vm->shared, Object_class);
	model.length = length;
	return object_new(thread, model);
}

jref jcvm_new_array(struct jcvm_call *call, enum jcvm_array_type type, int length,
		    enum jcvm_memory memory)
{
	return array_new(call->thread, (struct object){ .kind = type, .memory = memory }, length);
}

static struct object instance_model(const struct class *class, uint16_t flags)
{
	return (struct object){
		.class = class,
		.kind = KIND_INSTANCE,
		.length = class->cells,
		.memory = flags & OBJECT_TEMPORARY ? MEMORY_CLEAR_ON_RESET : MEMORY_PERSISTENT,
		.flags = flags,
	};
}

static uint16_t native_flags(const struct native_class *class)
{
	return (class->flags & NATIVE_ENTRY_POINT ? OBJECT_ENTRY_POINT : 0) |
	       (class->flags & NATIVE_TEMPORARY ? OBJECT_TEMPORARY : 0);
}

jref jcvm_new_object(struct jcvm_call *call, const struct native_class *class)
{
	return object_new(call->thread, instance_model(shared_native_class(call->vm->shared, class),
						       native_flags(class)));
}

static jref new_pinned(struct jcvm *vm, const void *key, const struct object *model)
{
	jref ref;

	if (heap_new(vm, model, &ref))
		return JNULL;
	if (heap_pin(&vm->heap, key, ref))
		return ref;

	heap_delete(&vm->heap, ref);
	return JNULL;
}

jref runtime_instance(struct jcvm *vm, const struct class *class, uint16_t flags)
{
	struct object model = instance_model(class, flags | OBJECT_ENTRY_POINT | OBJECT_SINGLETON);
	jref ref = heap_pinned(&vm->heap, class);

	return ref ? ref : new_pinned(vm, class, &model);
}

static jref or_no_resource(struct jcvm_call *call, jref ref)
{
	return ref ? ref : jcvm_throw(call, SystemException_class, SystemException_NO_RESOURCE);
}

jref jcvm_singleton(struct jcvm_call *call, const struct native_class *class)
{
	const struct class *linked = shared_native_class(call->vm->shared, class);

	return or_no_resource(call, runtime_instance(call->vm, linked, native_flags(class)));
}

uint8_t *jcvm_global_bytes(struct jcvm *vm, const void *key, int length, jref *array)
{
	const struct object model = {
		.kind = ARRAY_OF_BYTE,
		.length = length,
		.memory = MEMORY_CLEAR_ON_RESET,
		.flags = OBJECT_TEMPORARY,
	};

	*array = heap_pinned(&vm->heap, key);
	if (!*array || vm->heap.objects[*array].length != length) {
		vm->collection_requested |= *array != JNULL;
		*array = new_pinned(vm, key, &model);
	}
	return vm->heap.objects[*array].data;
}

jref jcvm_global_array(struct jcvm_call *call, const void *key, int length)
{
	jref array;

	jcvm_global_bytes(call->vm, key, length, &array);
	return or_no_resource(call, array);
}

/* Using them. */

const struct object *array_for_use(struct jcvm_thread *thread, jref ref, uint8_t kind)
{
	const struct object *array = thread_object(thread, ref);

	if (!firewall_check_contents(thread, array))
		return NULL;

	if (array->kind == kind || (array->kind <= ARRAY_OF_BYTE && kind <= ARRAY_OF_BYTE))
		return array;
	throw_because(thread, SecurityException_class, 0,
		      "the object is not an array of that type");
	return NULL;
}

bool array_check_range(struct jcvm_thread *thread, const struct object *array, int offset, int len)
{
	if (offset >= 0 && len >= 0 && len <= array->length - offset) {
		thread->fuel -= len / BYTES_PER_TICK;
		return true;
	}

	if (len == 1)
		return throw_because(thread, ArrayIndexOutOfBoundsException_class, 0,
				     "index %d in an array of %u", offset, array->length);
	return throw_because(thread, ArrayIndexOutOfBoundsException_class, 0,
			     "offset %d and length %d in an array of %u", offset, len,
			     array->length);
}

static bool check_written(struct jcvm_thread *thread, bool written)
{
	if (!written)
		return jcvm_throw(&thread->call, TransactionException_class,
				  TransactionException_BUFFER_FULL);
	return !tearing_has_happened(thread->call.vm);
}

bool object_write(struct jcvm_thread *thread, jref ref, size_t offset, struct bytes bytes,
		  enum jcvm_update update)
{
	if (tearing_is_armed(thread->call.vm))
		bytes.len = tearing_admit(thread, thread_object(thread, ref), bytes.len, update);
	return check_written(thread, heap_write(thread->call.vm, ref, offset, bytes, update));
}

bool object_fill(struct jcvm_thread *thread, jref ref, size_t offset, size_t len,
		 struct bytes element, enum jcvm_update update)
{
	if (tearing_is_armed(thread->call.vm))
		len = tearing_admit(thread, thread_object(thread, ref), len, update);
	return check_written(thread, heap_fill(thread->call.vm, ref, offset, len, element, update));
}
