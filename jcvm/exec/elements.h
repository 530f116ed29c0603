/* SPDX-License-Identifier: MIT */
/*
 * The interpreter's way to the elements of arrays. @code is that of the op, given apart so that
 * the compiler knows it. What returns false has done nothing, and execute_op() must decide.
 */
#ifndef JCVM_EXEC_ELEMENTS_H
#define JCVM_EXEC_ELEMENTS_H

#include "jcvm/exec/interpreter.h"

static inline bool is_element_store(enum op_code code)
{
	return code == OP_BASTORE || code == OP_SASTORE;
}

/* All checks but that of the index. Null passes as an array without elements. */
static inline bool array_allows(const struct object *array, enum op_code code, uint16_t key)
{
	uint8_t kind = code == OP_AALOAD ? ARRAY_OF_REFERENCE : ARRAY_OF_SHORT;
	bool is_for_bytes = code == OP_BALOAD || code == OP_BASTORE;

	if (is_for_bytes ? array->kind > ARRAY_OF_BYTE : array->kind != kind)
		return false;
	if (is_element_store(code) && array->memory == MEMORY_PERSISTENT)
		return false;
	return lock_opens(array->lock, key);
}

/* A negative index is, without its sign, beyond any array. */
static inline size_t element_index(enum op_code code, const struct op *op, const jslot *slots)
{
	return (uint16_t)(slots[op->c] + (is_element_store(code) ? 0 : op->addend));
}

static inline void move_element(enum op_code code, const struct op *op, jslot *slots,
				uint8_t *elements, size_t index)
{
	if (code == OP_BALOAD)
		slots[op->a] = (int8_t)elements[index] & op->mask;
	else if (code == OP_BASTORE)
		elements[index] = slots[op->a];
	else if (code == OP_SASTORE)
		put_be16(elements + index * CELL_SIZE, slots[op->a]);
	else
		load_value(slots + op->a, elements + index * CELL_SIZE,
			   code == OP_AALOAD ? 'a' : 's');
}

static inline bool access_element(enum op_code code, const struct op *op, jslot *slots,
				  const struct object *objects, uint16_t key)
{
	const struct object *array = &objects[slot_ref(slots[op->b])];
	size_t index = element_index(code, op, slots);

	if (unlikely(!array_allows(array, code, key)) || unlikely(index >= array->length))
		return false;
	move_element(code, op, slots, array->data, index);
	return true;
}

static inline void keep_shortcut(struct shortcuts *shortcuts, const struct op *op,
				 const struct object *array, uint16_t key)
{
	if (!array_allows(array, op->code, key))
		return;
	shortcuts->lengths[op->shortcut] = array->length;
	shortcuts->elements[op->shortcut] = array->data;
}

static inline bool access_by_shortcut(enum op_code code, const struct op *op, jslot *slots,
				      const struct shortcuts *shortcuts)
{
	size_t index = element_index(code, op, slots);

	if (unlikely(index >= shortcuts->lengths[op->shortcut]))
		return false;
	move_element(code, op, slots, shortcuts->elements[op->shortcut], index);
	return true;
}

#endif
