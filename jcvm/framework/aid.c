// SPDX-License-Identifier: MIT
#include "jcvm/framework/aid.h"

#include "jcvm/api/java.lang.h"
#include "jcvm/api/javacard.framework.h"
#include "jcvm/exec/exceptions.h"
#include "jcvm/exec/objects.h"
#include "jcvm/framework/packages.h"

#define RID_SIZE 5

/* The hidden words hold a length byte and the AID. */
#define AID_WORDS DIV_ROUND_UP(1 + AID_MAX, CELL_SIZE)

static struct bytes value_of(const struct jcvm *vm, jref object)
{
	const uint8_t *data = heap_object(&vm->heap, object)->data;

	return bytes_of(data + 1, MIN(data[0], AID_MAX));
}

static struct bytes own_value(const struct jcvm_call *call)
{
	return value_of(call->vm, arg_this(call));
}

static struct bytes encode(const struct aid *aid, struct writer out)
{
	write_lv(&out, aid_bytes(aid));
	return writer_bytes(&out);
}

jref aid_object_new(struct jcvm *vm, const struct aid *aid)
{
	const struct object model = {
		.class = shared_api_class(vm->shared, AID_class),
		.kind = KIND_INSTANCE,
		.length = AID_WORDS,
		.flags = OBJECT_ENTRY_POINT,
	};
	uint8_t fields[1 + AID_MAX];
	jref object;

	if (heap_new(vm, &model, &object))
		return JNULL;
	heap_write(vm, object, 0, encode(aid, WRITER_OF_ARRAY(fields)), UPDATE_NON_ATOMIC);
	return object;
}

bool jcvm_read_aid(struct jcvm_call *call, jref object, struct aid *aid)
{
	if (!jcvm_check_access(call, object))
		return false;
	if (!jcvm_is_instance(call->vm, object, AID_class))
		return throw_because(call->thread, SecurityException_class, 0,
				     "the object is no AID");

	aid_set(aid, value_of(call->vm, object));
	return true;
}

bool arg_aid_bytes(struct jcvm_call *call, unsigned int index, struct aid *aid)
{
	uint8_t length = arg_byte(call, index + 2);
	struct bytes bytes;

	if (length < AID_MIN || length > AID_MAX)
		return jcvm_throw(call, SystemException_class, SystemException_ILLEGAL_VALUE);
	return arg_few_bytes(call, index, &bytes) && aid_set(aid, bytes);
}

static void aid_init(struct jcvm_call *call)
{
	uint8_t fields[1 + AID_MAX];
	struct aid aid = {};

	if (arg_aid_bytes(call, 1, &aid))
		object_write(call->thread, arg_this(call), 0, encode(&aid, WRITER_OF_ARRAY(fields)),
			     UPDATE_ATOMIC);
}

/* The value of the argument, or none if that is null or no AID. */
static struct bytes other_value(struct jcvm_call *call)
{
	jref other = arg_ref(call, 1);

	if (!other || !jcvm_check_access(call, other) ||
	    !jcvm_is_instance(call->vm, other, AID_class))
		return NO_BYTES;
	return value_of(call->vm, other);
}

static void aid_equals(struct jcvm_call *call)
{
	struct bytes other = other_value(call);

	jcvm_return(call, other.len && bytes_equal(own_value(call), other));
}

static void aid_rid_equals(struct jcvm_call *call)
{
	struct bytes other = other_value(call);

	jcvm_return(call,
		    other.len && bytes_start_with(own_value(call), bytes_of(other.data, RID_SIZE)));
}

static void aid_equals_bytes(struct jcvm_call *call)
{
	struct bytes bytes;

	if (arg_ref(call, 1) && arg_few_bytes(call, 1, &bytes))
		jcvm_return(call, bytes_equal(own_value(call), bytes));
}

static void aid_partial_equals(struct jcvm_call *call)
{
	struct bytes bytes;

	if (arg_ref(call, 1) && arg_few_bytes(call, 1, &bytes))
		jcvm_return(call, bytes_start_with(own_value(call), bytes));
}

static void return_bytes(struct jcvm_call *call, unsigned int index, struct bytes bytes)
{
	if (jcvm_write_bytes(call, arg_ref(call, index), arg_short(call, index + 1), bytes,
			     UPDATE_ATOMIC))
		jcvm_return(call, bytes.len);
}

static void aid_get_bytes(struct jcvm_call *call)
{
	return_bytes(call, 1, own_value(call));
}

static void aid_get_partial_bytes(struct jcvm_call *call)
{
	struct bytes value = own_value(call);
	int offset = arg_short(call, 1);
	int wanted = (int8_t)arg_byte(call, 4);
	int left = (int)value.len - offset;

	if (offset < 0 || left < 0 || wanted < 0)
		jcvm_throw(call, ArrayIndexOutOfBoundsException_class, 0);
	else
		return_bytes(call, 2,
			     bytes_of(value.data + offset, wanted ? MIN(wanted, left) : left));
}

static const struct native_method methods[] = {
	{ "<init>", aid_init },
	{ "equals(Ljava/lang/Object;)", aid_equals },
	{ "equals([BSB)", aid_equals_bytes },
	{ "RIDEquals", aid_rid_equals },
	{ "partialEquals", aid_partial_equals },
	{ "getBytes", aid_get_bytes },
	{ "getPartialBytes", aid_get_partial_bytes },
	{ 0 },
};

const struct native_class framework_aid = {
	.declaration = AID_class,
	.methods = { methods },
	.words = AID_WORDS,
};
