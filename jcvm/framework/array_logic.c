// SPDX-License-Identifier: MIT
/* javacardx.framework.util.ArrayLogic. Elements are big-endian, so repacking is copying. */
#include "jcvm/api/javacardx.framework.util.h"
#include "jcvm/exec/firewall.h"
#include "jcvm/exec/objects.h"
#include "jcvm/framework/packages.h"

/* An array of numbers, and the offset that follows it among the arguments. */
struct position {
	jref ref;
	const struct object *array;
	size_t element_size;
	int offset;
};

static bool illegal_value(struct jcvm_call *call)
{
	return jcvm_throw(call, UtilException_class, UtilException_ILLEGAL_VALUE);
}

static bool arg_position(struct jcvm_call *call, unsigned int index, struct position *at)
{
	at->ref = arg_ref(call, index);
	at->array = thread_object(call->thread, at->ref);
	at->element_size = kind_element_size(at->array->kind);
	at->offset = arg_short(call, index + 1);

	return firewall_check_contents(call->thread, at->array) &&
	       (at->array->kind <= ARRAY_OF_INT || illegal_value(call));
}

static bool elements_at(struct jcvm_call *call, const struct position *at, int count,
			struct bytes *bytes)
{
	if (!array_check_range(call->thread, at->array, at->offset, count))
		return false;

	*bytes = bytes_of(at->array->data + at->offset * at->element_size,
			  count * at->element_size);
	return true;
}

static bool check_same_type(struct jcvm_call *call, const struct position *a,
			    const struct position *b)
{
	return a->array->kind == b->array->kind ||
	       jcvm_throw(call, UtilException_class, UtilException_TYPE_MISMATCHED);
}

/* (Object src, short srcOff, short srcLen, Object dest, short destOff) */
static void repack(struct jcvm_call *call, enum jcvm_update update)
{
	struct position from, to;
	struct bytes source;
	int count;

	if (!arg_position(call, 0, &from) || !arg_position(call, 3, &to) ||
	    !elements_at(call, &from, arg_short(call, 2), &source))
		return;

	count = source.len / to.element_size;
	if (source.len % to.element_size)
		illegal_value(call);
	else if (array_check_range(call->thread, to.array, to.offset, count) &&
		 object_write(call->thread, to.ref, to.offset * to.element_size, source, update))
		jcvm_return(call, to.offset + count);
}

static void logic_copy_repack(struct jcvm_call *call)
{
	repack(call, UPDATE_ATOMIC);
}

static void logic_copy_repack_non_atomic(struct jcvm_call *call)
{
	repack(call, UPDATE_NON_ATOMIC);
}

/* (Object theArray, short off, short len, Object valArray, short valOff) */
static void fill(struct jcvm_call *call, enum jcvm_update update)
{
	int count = arg_short(call, 2);
	struct bytes range, value;
	struct position to, from;

	if (arg_position(call, 0, &to) && arg_position(call, 3, &from) &&
	    check_same_type(call, &to, &from) && elements_at(call, &to, count, &range) &&
	    elements_at(call, &from, 1, &value) &&
	    object_fill(call->thread, to.ref, to.offset * to.element_size, range.len, value,
			update))
		jcvm_return(call, to.offset + count);
}

static void logic_fill(struct jcvm_call *call)
{
	fill(call, UPDATE_ATOMIC);
}

static void logic_fill_non_atomic(struct jcvm_call *call)
{
	fill(call, UPDATE_NON_ATOMIC);
}

/* (Object src, short srcOff, Object dest, short destOff, short length) */
static void logic_compare(struct jcvm_call *call)
{
	int count = arg_short(call, 4);
	struct bytes left, right;
	struct position a, b;

	if (arg_position(call, 0, &a) && arg_position(call, 2, &b) &&
	    check_same_type(call, &a, &b) && elements_at(call, &a, count, &left) &&
	    elements_at(call, &b, count, &right))
		jcvm_return(call, compare_elements(left, right, a.element_size));
}

/* (Object theArray, short off, byte[] valArray, short valOff) */
static void logic_find(struct jcvm_call *call)
{
	struct bytes range, value;
	struct position at;

	if (!arg_position(call, 0, &at) ||
	    !elements_at(call, &at, at.array->length - at.offset, &range) ||
	    !jcvm_read_bytes(call, arg_ref(call, 2), arg_short(call, 3), at.element_size, &value))
		return;

	for (size_t i = 0; i * value.len < range.len; i++) {
		if (!memcmp(range.data + i * value.len, value.data, value.len)) {
			jcvm_return(call, at.offset + i);
			return;
		}
	}
	jcvm_return(call, -1);
}

static const struct native_method methods[] = {
	{ "arrayCompareGeneric", logic_compare },
	{ "arrayCopyRepack", logic_copy_repack },
	{ "arrayCopyRepackNonAtomic", logic_copy_repack_non_atomic },
	{ "arrayFillGeneric", logic_fill },
	{ "arrayFillGenericNonAtomic", logic_fill_non_atomic },
	{ "arrayFindGeneric", logic_find },
	{ 0 },
};

const struct native_class framework_array_logic = {
	.declaration = ArrayLogic_class,
	.methods = { methods },
};
