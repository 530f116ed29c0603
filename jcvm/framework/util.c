// SPDX-License-Identifier: MIT
/* javacard.framework.Util, and javacardx.framework.util.intx.JCint, its counterpart for ints. */
#include "jcvm/api/javacard.framework.h"
#include "jcvm/api/javacardx.framework.util.intx.h"
#include "jcvm/exec/objects.h"
#include "jcvm/framework/packages.h"

/* Writes to the array and offset at @index, and returns the offset after the bytes. */
static void write_and_advance(struct jcvm_call *call, unsigned int index, struct bytes bytes,
			      enum jcvm_update update)
{
	int offset = arg_short(call, index + 1);

	if (jcvm_write_bytes(call, arg_ref(call, index), offset, bytes, update))
		jcvm_return(call, offset + bytes.len);
}

/* Both are (byte[] src, short srcOff, byte[] dest, short destOff, short length). */
static bool read_source(struct jcvm_call *call, unsigned int index, struct bytes *bytes)
{
	return jcvm_read_bytes(call, arg_ref(call, index), arg_short(call, index + 1),
			       arg_short(call, 4), bytes);
}

static void copy(struct jcvm_call *call, enum jcvm_update update)
{
	struct bytes source;

	if (read_source(call, 0, &source))
		write_and_advance(call, 2, source, update);
}

static void util_array_copy(struct jcvm_call *call)
{
	copy(call, UPDATE_ATOMIC);
}

static void util_array_copy_non_atomic(struct jcvm_call *call)
{
	copy(call, UPDATE_NON_ATOMIC);
}

static void util_array_compare(struct jcvm_call *call)
{
	struct bytes left, right;

	if (read_source(call, 0, &left) && read_source(call, 2, &right))
		jcvm_return(call, compare_elements(left, right, 1));
}

/* Elements are signed and big-endian, so only the first byte of each has a sign. */
int compare_elements(struct bytes left, struct bytes right, size_t element_size)
{
	for (size_t i = 0; i < left.len; i++) {
		uint8_t sign = i % element_size ? 0 : 0x80;

		if (left.data[i] != right.data[i])
			return (left.data[i] ^ sign) < (right.data[i] ^ sign) ? -1 : 1;
	}
	return 0;
}

static void fill(struct jcvm_call *call, enum jcvm_update update)
{
	uint8_t value = arg_byte(call, 3);
	int offset = arg_short(call, 1);
	struct bytes range;

	if (arg_bytes(call, 0, &range) && object_fill(call->thread, arg_ref(call, 0), offset,
						      range.len, bytes_of(&value, 1), update))
		jcvm_return(call, offset + range.len);
}

static void util_array_fill(struct jcvm_call *call)
{
	fill(call, UPDATE_ATOMIC);
}

static void util_array_fill_non_atomic(struct jcvm_call *call)
{
	fill(call, UPDATE_NON_ATOMIC);
}

static void util_make_short(struct jcvm_call *call)
{
	jcvm_return(call, arg_byte(call, 0) << 8 | arg_byte(call, 1));
}

static void util_get_short(struct jcvm_call *call)
{
	struct bytes bytes;

	if (jcvm_read_bytes(call, arg_ref(call, 0), arg_short(call, 1), sizeof(int16_t), &bytes))
		jcvm_return(call, get_be16(bytes.data));
}

static void util_set_short(struct jcvm_call *call)
{
	uint8_t bytes[sizeof(int16_t)];

	put_be16(bytes, arg_short(call, 2));
	write_and_advance(call, 0, BYTES_OF_ARRAY(bytes), UPDATE_ATOMIC);
}

static const struct native_method util_methods[] = {
	{ "arrayCompare", util_array_compare },
	{ "arrayCopy", util_array_copy },
	{ "arrayCopyNonAtomic", util_array_copy_non_atomic },
	{ "arrayFill", util_array_fill },
	{ "arrayFillNonAtomic", util_array_fill_non_atomic },
	{ "getShort", util_get_short },
	{ "makeShort", util_make_short },
	{ "setShort", util_set_short },
	{ 0 },
};

const struct native_class framework_util = {
	.declaration = Util_class,
	.methods = { util_methods },
};

static void jcint_make_from_bytes(struct jcvm_call *call)
{
	const uint8_t bytes[] = { arg_byte(call, 0), arg_byte(call, 1), arg_byte(call, 2),
				  arg_byte(call, 3) };

	jcvm_return(call, get_be32(bytes));
}

static void jcint_make_from_shorts(struct jcvm_call *call)
{
	jcvm_return(call, arg_int(call, 0));
}

static void jcint_get_int(struct jcvm_call *call)
{
	struct bytes bytes;

	if (jcvm_read_bytes(call, arg_ref(call, 0), arg_short(call, 1), sizeof(int32_t), &bytes))
		jcvm_return(call, get_be32(bytes.data));
}

static void jcint_set_int(struct jcvm_call *call)
{
	uint8_t bytes[sizeof(int32_t)];

	put_be32(bytes, arg_int(call, 2));
	write_and_advance(call, 0, BYTES_OF_ARRAY(bytes), UPDATE_ATOMIC);
}

static void jcint_make_transient_array(struct jcvm_call *call)
{
	make_transient_array(call, ARRAY_OF_INT);
}

static const struct native_method jcint_methods[] = {
	{ "getInt", jcint_get_int },
	{ "makeInt(BBBB)", jcint_make_from_bytes },
	{ "makeInt(SS)", jcint_make_from_shorts },
	{ "makeTransientIntArray", jcint_make_transient_array },
	{ "setInt", jcint_set_int },
	{ 0 },
};

const struct native_class framework_jcint = {
	.declaration = JCint_class,
	.methods = { jcint_methods },
};
