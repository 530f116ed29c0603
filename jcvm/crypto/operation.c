// SPDX-License-Identifier: MIT
#include "jcvm/crypto/operation.h"

#include <openssl/crypto.h>

#include "jcvm/crypto/one_shot.h"

/* Work is no part of the card's memory, so it has a quota of its own. */
#define MESSAGES_IN_PROGRESS_MAX 256

#define CALL_TICKS     100
#define TICKS_PER_BYTE 2

/* An aborted transaction can undo init(). Work that was begun with another key or mode is void. */
struct work {
	const struct work_type *type;
	jref key;
	uint8_t mode;
	max_align_t data[];
};

static bool set_word(struct jcvm_call *call, jref object, unsigned int index, uint16_t value)
{
	return jcvm_word(call->vm, object, index) == value ||
	       jcvm_set_word(call, object, index, value, UPDATE_ATOMIC);
}

void operation_return_new(struct jcvm_call *call, const struct native_class *class,
			  struct algorithm algorithm)
{
	jref object = is_one_shot(class) ? one_shot_open(call, class) :
					   jcvm_new_object(call, class);

	if (object && set_word(call, object, OPERATION_WORD_CODE, algorithm.code) &&
	    set_word(call, object, OPERATION_WORD_PADDING, algorithm.padding) &&
	    set_word(call, object, OPERATION_WORD_DIGEST, algorithm.digest))
		jcvm_return(call, object);
}

bool operation_open(struct jcvm_call *call, jref object, struct operation *op)
{
	const struct jcvm *vm = call->vm;

	*op = (struct operation){
		.call = call,
		.object = object,
		.algorithm.code = jcvm_word(vm, object, OPERATION_WORD_CODE),
		.algorithm.padding = jcvm_word(vm, object, OPERATION_WORD_PADDING),
		.algorithm.digest = jcvm_word(vm, object, OPERATION_WORD_DIGEST),
		.mode = jcvm_word(vm, object, OPERATION_WORD_MODE),
		.parameter = jcvm_word(vm, object, OPERATION_WORD_PARAMETER),
		.key.object = jcvm_reference(vm, object, OPERATION_REFERENCE_KEY),
	};
	return one_shot_check_use(call, object);
}

static void return_word(struct jcvm_call *call, unsigned int index)
{
	if (one_shot_check_use(call, arg_this(call)))
		jcvm_return(call, jcvm_word(call->vm, arg_this(call), index));
}

void operation_get_code(struct jcvm_call *call)
{
	return_word(call, OPERATION_WORD_CODE);
}

void operation_get_padding(struct jcvm_call *call)
{
	return_word(call, OPERATION_WORD_PADDING);
}

void operation_get_digest(struct jcvm_call *call)
{
	return_word(call, OPERATION_WORD_DIGEST);
}

/* Keys. */

bool operation_read_key(struct operation *op)
{
	if (!op->mode || !op->key.object)
		return invalid_init(op->call, "init() has not been called");
	if (!key_open(op->call, op->key.object, &op->key))
		return false;
	if (key_is_initialized(&op->key))
		return true;

	operation_end(op);
	return uninitialized_key(op->call, "the key has been cleared since init()");
}

bool operation_take_key(struct operation *op, jref key, uint8_t mode)
{
	op->mode = mode;
	op->parameter = 0;
	return key_open(op->call, key, &op->key) &&
	       (key_is_initialized(&op->key) ||
		uninitialized_key(op->call, "a part of the key has not been set"));
}

bool operation_check_key_type(const struct operation *op, uint8_t type)
{
	if (op->key.type == type || (type == ANY_RSA_KEY && key_is_rsa(&op->key)) ||
	    (type == ANY_EC_KEY && key_is_ec(&op->key)))
		return true;
	return illegal_value(op->call, "a key of ALG_TYPE %u does not suit the algorithm",
			     op->key.type);
}

bool operation_commit(const struct operation *op)
{
	struct jcvm_call *call = op->call;

	operation_end(op);
	if (jcvm_reference(call->vm, op->object, OPERATION_REFERENCE_KEY) != op->key.object &&
	    !jcvm_set_reference(call, op->object, OPERATION_REFERENCE_KEY, op->key.object))
		return false;

	return set_word(call, op->object, OPERATION_WORD_MODE, op->mode) &&
	       set_word(call, op->object, OPERATION_WORD_PARAMETER, op->parameter);
}

/* Input and output. */

bool operation_check_parameters(const struct operation *op, const struct bytes *parameters,
				size_t len)
{
	if (!parameters)
		return true;
	if (!len)
		return illegal_value(op->call,
				     "the algorithm takes no initial vector or parameter");
	return parameters->len == len ||
	       illegal_value(op->call, "the initial vector or parameter must have %zu bytes", len);
}

void operation_charge(const struct operation *op, size_t len)
{
	jcvm_charge(op->call, CALL_TICKS + len * TICKS_PER_BYTE);
}

bool operation_output(const struct operation *op, unsigned int index, struct bytes data)
{
	struct jcvm_call *call = op->call;

	jcvm_return(call, data.len);
	return jcvm_write_bytes(call, arg_ref(call, index), arg_short(call, index + 1), data,
				UPDATE_ATOMIC);
}

bool operation_check_output(const struct operation *op, unsigned int index, size_t len)
{
	struct jcvm_call *call = op->call;
	struct bytes room;

	return jcvm_read_bytes(call, arg_ref(call, index), arg_short(call, index + 1), len, &room);
}

/* Work. */

static void release_work(void *data)
{
	struct work *work = data;

	if (work->type->release)
		work->type->release(work->data);
	OPENSSL_clear_free(work, sizeof(*work) + work->type->size);
}

void operation_end(const struct operation *op)
{
	jcvm_attach(op->call, op->object, NULL, NULL);
}

void *operation_find_work(const struct operation *op, const struct work_type *type)
{
	struct work *work = jcvm_attachment(op->call->vm, op->object);

	if (work && work->type == type && work->key == op->key.object && work->mode == op->mode)
		return work->data;
	return NULL;
}

void *operation_work(const struct operation *op, const struct work_type *type)
{
	struct jcvm_call *call = op->call;
	void *found = operation_find_work(op, type);
	struct work *work;

	if (found)
		return found;

	operation_end(op);
	if (heap_count_attachments(&call->vm->heap, release_work) >= MESSAGES_IN_PROGRESS_MAX) {
		throw_because(call->thread, SystemException_class, SystemException_NO_RESOURCE,
			      "%d cryptographic objects are in the middle of a message already",
			      MESSAGES_IN_PROGRESS_MAX);
		return NULL;
	}

	work = OPENSSL_zalloc(sizeof(*work) + type->size);
	if (!work) {
		openssl_failed(call);
		return NULL;
	}

	work->type = type;
	work->key = op->key.object;
	work->mode = op->mode;
	return jcvm_attach(call, op->object, work, release_work) ? work->data : NULL;
}
