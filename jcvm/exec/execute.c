// SPDX-License-Identifier: MIT
/* The ops that can fail, in full (JCVM chapter 7). Each returns false if it has thrown. */
#include "jcvm/api/java.lang.h"
#include "jcvm/cap/opcodes.h"
#include "jcvm/exec/calls.h"
#include "jcvm/exec/exceptions.h"
#include "jcvm/exec/firewall.h"
#include "jcvm/exec/interpreter.h"
#include "jcvm/exec/objects.h"

/* Values in objects. */

static bool store_value(struct jcvm_thread *thread, jref ref, size_t offset, char type,
			const jslot *from)
{
	size_t size = type == 'b' ? 1 : CELL_SIZE * type_words(type);
	uint8_t bytes[sizeof(int32_t)];

	if (type == 'a' && !firewall_check_store(thread, thread_object(thread, slot_ref(*from))))
		return false;

	put_be32(bytes, type == 'a' ? slot_ref(*from) : slots_number(from, type));
	return object_write(thread, ref, offset, bytes_of(bytes + sizeof(bytes) - size, size),
			    UPDATE_ATOMIC);
}

static uint8_t kind_of_type(char type)
{
	if (type == 'b' || type == 's')
		return type == 'b' ? ARRAY_OF_BYTE : ARRAY_OF_SHORT;
	return type == 'i' ? ARRAY_OF_INT : ARRAY_OF_REFERENCE;
}

/* Gives the array, and the byte offset of the element. */
static const struct object *find_element(struct jcvm_thread *thread, const struct op *op,
					 const jslot *slots, size_t *offset)
{
	const struct object *array = array_for_use(thread, slot_ref(slots[op->b]),
						   kind_of_type(op->type));
	int16_t index = slots[op->c] + op->addend;

	if (!array || !array_check_range(thread, array, index, 1))
		return NULL;

	*offset = index * kind_element_size(array->kind);
	return array;
}

static bool array_load(struct jcvm_thread *thread, const struct op *op, jslot *slots)
{
	size_t offset;
	const struct object *array = find_element(thread, op, slots, &offset);

	if (!array)
		return false;

	load_value(slots + op->a, array->data + offset, op->type);
	if (op->type == 'b')
		slots[op->a] &= op->mask;
	return true;
}

static bool array_store(struct jcvm_thread *thread, const struct op *op, const jslot *slots)
{
	const struct object *value = thread_object(thread, slot_ref(slots[op->a]));
	size_t offset;
	const struct object *array = find_element(thread, op, slots, &offset);

	if (!array)
		return false;

	if (op->type == 'a' && value->class && !class_is_a(value->class, array->element))
		return jcvm_throw(&thread->call, ArrayStoreException_class, 0);
	return store_value(thread, slot_ref(slots[op->b]), offset, op->type, slots + op->a);
}

static bool array_length(struct jcvm_thread *thread, const struct op *op, jslot *slots)
{
	const struct object *array = thread_object(thread, slot_ref(slots[op->b]));

	if (!firewall_check_contents(thread, array))
		return false;
	if (!object_is_array(array))
		return throw_because(thread, SecurityException_class, 0, "the object is no array");

	slots[op->a] = array->length;
	return true;
}

static bool access_field(struct jcvm_thread *thread, const struct op *op, jslot *slots)
{
	jref ref = slot_ref(slots[op->b]);
	const struct object *object = thread_object(thread, ref);
	char type = op->type == 'b' ? 's' : op->type; /* a byte fills its cell */
	jslot byte;

	if (!firewall_check_contents(thread, object))
		return false;
	if (!class_extends(object->class, op->class))
		return throw_because(thread, SecurityException_class, 0,
				     "the object has no such field");

	if (op->code != OP_PUT_FIELD) {
		load_value(slots + op->a, object->data + op->c, type);
		return true;
	}

	byte = slot_of_short((int8_t)slots[op->a]);
	return store_value(thread, ref, op->c, type, op->type == 'b' ? &byte : slots + op->a);
}

/* Classes. */

static bool has_type(const struct object *object, uint8_t kind, const struct class *class)
{
	if (kind == KIND_INSTANCE)
		return class_is_a(object->class, class);
	return object->kind == kind && (!class || class_is_a(object->element, class));
}

static bool test_type(struct jcvm_thread *thread, const struct op *op, jslot *slots)
{
	const struct object *object = thread_object(thread, slot_ref(slots[op->b]));
	bool matches = object->class && has_type(object, op->c, op->class);

	if (object->class &&
	    !firewall_check_cast(thread, object, op->c == KIND_INSTANCE ? op->class : NULL))
		return false;

	if (op->code == OP_INSTANCE_OF)
		slots[op->a] = matches;
	else if (object->class && !matches)
		return jcvm_throw(&thread->call, ClassCastException_class, 0);
	return true;
}

static bool make_object(struct jcvm_thread *thread, const struct op *op, jslot *slots)
{
	struct object model = { .kind = op->c };
	jref ref;

	if (op->code == OP_NEW) {
		model.class = op->class;
		model.length = op->class->cells;
		ref = object_new(thread, model);
	} else {
		model.element = op->class;
		ref = array_new(thread, model, slot_short(slots[op->b]));
	}

	if (ref)
		slots[op->a] = slot_of_ref(ref);
	return ref;
}

static bool throw_reference(struct jcvm_thread *thread, jref ref)
{
	if (!firewall_check_use(thread, thread_object(thread, ref)))
		return false;
	if (!jcvm_is_instance(thread->call.vm, ref, Throwable_class))
		return throw_because(thread, SecurityException_class, 0,
				     "the object is not Throwable");
	return throw_object(thread, ref);
}

/* For the ops after which the next one follows. */
static bool execute_plain(struct jcvm_thread *thread, const struct op *op, jslot *slots)
{
	switch (op->code) {
	case OP_ARITHMETIC:
		return throw_because(thread, ArithmeticException_class, 0, "division by zero");
	case OP_BALOAD:
	case OP_SALOAD:
	case OP_AALOAD:
	case OP_IALOAD:
		return array_load(thread, op, slots);
	case OP_BASTORE:
	case OP_SASTORE:
	case OP_ARRAY_STORE:
		return array_store(thread, op, slots);
	case OP_ARRAY_LENGTH:
		return array_length(thread, op, slots);
	case OP_GET_FIELD_A:
	case OP_GET_FIELD_S:
	case OP_GET_THIS_A:
	case OP_GET_THIS_S:
	case OP_THIS_BALOAD:
	case OP_THIS_SALOAD:
	case OP_THIS_AALOAD:
	case OP_THIS_BASTORE:
	case OP_THIS_SASTORE:
	case OP_GET_FIELD:
	case OP_PUT_FIELD:
		return access_field(thread, op, slots);
	case OP_PUT_STATIC:
		return store_value(thread, thread->call.vm->statics[op->package->index], op->c,
				   op->type, slots + op->a);
	case OP_NEW:
	case OP_NEW_ARRAY:
		return make_object(thread, op, slots);
	case OP_CHECK_CAST:
	case OP_INSTANCE_OF:
		return test_type(thread, op, slots);
	case OP_THROW:
		return throw_reference(thread, slot_ref(slots[op->b]));
	default:
		return thread_halt(thread, thread->frame->method->pcs ?
						   "the bytecode fails verification" :
						   "the method has no implementation");
	}
}

void execute_op(struct jcvm_thread *thread)
{
	struct frame *frame = thread->frame;
	const struct op *op = frame->op;

	switch (op->code) {
	case OP_INVOKE_STATIC:
	case OP_INVOKE_SPECIAL:
	case OP_INVOKE_VIRTUAL:
	case OP_INVOKE_INTERFACE:
		execute_invoke(thread, op);
		break;
	case OP_RETURN:
		execute_return(thread, frame->slots + op->b, op->result);
		break;
	case OP_NATIVE:
		execute_native(thread);
		break;
	default:
		thread->fuel--;
		if (execute_plain(thread, op, frame->slots))
			frame->op++;
	}
}
