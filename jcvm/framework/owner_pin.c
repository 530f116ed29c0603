// SPDX-License-Identifier: MIT
/* javacard.framework.OwnerPIN, and the PINs that OwnerPINBuilder makes. */
#include <openssl/crypto.h>

#include "jcvm/api/javacard.framework.h"
#include "jcvm/framework/aid.h"
#include "jcvm/framework/packages.h"

enum {
	WORD_TRY_LIMIT,
	WORD_TRIES_REMAINING,
	WORD_LENGTH,
	PIN_WORDS
};

enum {
	REFERENCE_VALUE,   /* as long as the longest PIN */
	REFERENCE_SESSION, /* one CLEAR_ON_RESET byte */
	PIN_REFERENCES
};

enum session {
	SESSION_NONE,
	SESSION_VALIDATED,
	SESSION_DECREMENTED,
	SESSION_BLOCKED, /* there was nothing left to decrement */
};

enum {
	TOKEN_OWNER_PIN_X = 128,
	TOKEN_OWNER_PIN_PREDECREMENT,
};

/* The virtual method tokens of OwnerPIN. */
enum {
	TOKEN_GET_VALIDATED_FLAG = 3,
	TOKEN_SET_VALIDATED_FLAG = 7,
};

static uint16_t word(const struct jcvm_call *call, unsigned int index)
{
	return jcvm_word(call->vm, arg_this(call), index);
}

static enum session session(struct jcvm_call *call)
{
	struct bytes state;

	jcvm_state_read(call, arg_this(call), REFERENCE_SESSION, &state);
	return state.len ? state.data[0] : SESSION_NONE;
}

static void set_session(struct jcvm_call *call, uint8_t value)
{
	jcvm_state_write(call, arg_this(call), REFERENCE_SESSION, 0, bytes_of(&value, 1),
			 UPDATE_NON_ATOMIC);
}

/* Every change of the counter ends the validation. */
static bool set_tries(struct jcvm_call *call, uint16_t tries, enum jcvm_update update)
{
	set_session(call, SESSION_NONE);
	return jcvm_set_word(call, arg_this(call), WORD_TRIES_REMAINING, tries, update);
}

static bool illegal_value(struct jcvm_call *call)
{
	return jcvm_throw(call, PINException_class, PINException_ILLEGAL_VALUE);
}

static bool check_limits(struct jcvm_call *call, unsigned int index)
{
	return ((int8_t)arg_byte(call, index) >= 1 && (int8_t)arg_byte(call, index + 1) >= 1) ||
	       illegal_value(call);
}

/* Until update(), the value is as many zeros as the longest PIN has. */
static bool initialize(struct jcvm_call *call, jref pin, uint8_t try_limit, uint8_t max_size)
{
	jref value = jcvm_new_array(call, ARRAY_OF_BYTE, max_size, MEMORY_PERSISTENT);
	jref state = value ? jcvm_new_array(call, ARRAY_OF_BYTE, 1, MEMORY_CLEAR_ON_RESET) : JNULL;

	return state && jcvm_set_reference(call, pin, REFERENCE_VALUE, value) &&
	       jcvm_set_reference(call, pin, REFERENCE_SESSION, state) &&
	       jcvm_set_word(call, pin, WORD_TRY_LIMIT, try_limit, UPDATE_ATOMIC) &&
	       jcvm_set_word(call, pin, WORD_TRIES_REMAINING, try_limit, UPDATE_ATOMIC) &&
	       jcvm_set_word(call, pin, WORD_LENGTH, max_size, UPDATE_ATOMIC);
}

static void pin_init(struct jcvm_call *call)
{
	if (check_limits(call, 1))
		initialize(call, arg_this(call), arg_byte(call, 1), arg_byte(call, 2));
}

static void pin_update(struct jcvm_call *call)
{
	struct bytes value, room;
	jref pin = arg_this(call);

	if (!jcvm_state_read(call, pin, REFERENCE_VALUE, &room))
		return;

	if ((int8_t)arg_byte(call, 3) > (int)room.len)
		illegal_value(call);
	else if (arg_few_bytes(call, 1, &value) &&
		 jcvm_state_write(call, pin, REFERENCE_VALUE, 0, value, UPDATE_ATOMIC) &&
		 jcvm_set_word(call, pin, WORD_LENGTH, value.len, UPDATE_ATOMIC))
		set_tries(call, word(call, WORD_TRY_LIMIT), UPDATE_ATOMIC);
}

static void pin_reset_and_unblock(struct jcvm_call *call)
{
	set_tries(call, word(call, WORD_TRY_LIMIT), UPDATE_NON_ATOMIC);
}

/* The try has been paid for, whatever is wrong with the arguments. */
static bool compare(struct jcvm_call *call)
{
	struct bytes presented, value;

	if (!arg_few_bytes(call, 1, &presented) ||
	    !jcvm_state_read(call, arg_this(call), REFERENCE_VALUE, &value))
		return false;
	if (presented.len != word(call, WORD_LENGTH) || presented.len > value.len ||
	    CRYPTO_memcmp(presented.data, value.data, presented.len))
		return false;

	pin_reset_and_unblock(call);
	return true;
}

static void validate_if_right(struct jcvm_call *call)
{
	if (!compare(call))
		return;

	set_session(call, SESSION_VALIDATED);
	jcvm_return(call, true);
}

/* False if the PIN is blocked. */
static bool take_try(struct jcvm_call *call)
{
	uint16_t tries = word(call, WORD_TRIES_REMAINING);

	return set_tries(call, tries ? tries - 1 : 0, UPDATE_NON_ATOMIC) && tries;
}

static void pin_check(struct jcvm_call *call)
{
	if (take_try(call))
		validate_if_right(call);
}

static void pin_is_validated(struct jcvm_call *call)
{
	jcvm_return(call, session(call) == SESSION_VALIDATED);
}

static void pin_set_validated_flag(struct jcvm_call *call)
{
	set_session(call, arg_bool(call, 1) ? SESSION_VALIDATED : SESSION_NONE);
}

static void pin_reset(struct jcvm_call *call)
{
	if (session(call) == SESSION_VALIDATED)
		pin_reset_and_unblock(call);
}

static void pin_get_tries_remaining(struct jcvm_call *call)
{
	jcvm_return(call, word(call, WORD_TRIES_REMAINING));
}

static void pin_get_try_limit(struct jcvm_call *call)
{
	jcvm_return(call, word(call, WORD_TRY_LIMIT));
}

static void pin_set_try_limit(struct jcvm_call *call)
{
	int8_t limit = arg_byte(call, 1);

	if (limit < 1)
		illegal_value(call);
	else if (jcvm_set_word(call, arg_this(call), WORD_TRY_LIMIT, limit, UPDATE_ATOMIC))
		set_tries(call, limit, UPDATE_ATOMIC);
}

static void pin_set_tries_remaining(struct jcvm_call *call)
{
	uint8_t tries = arg_byte(call, 1);

	if (tries > word(call, WORD_TRY_LIMIT))
		illegal_value(call);
	else
		set_tries(call, tries, UPDATE_ATOMIC);
}

static void pin_decrement(struct jcvm_call *call)
{
	set_session(call, take_try(call) ? SESSION_DECREMENTED : SESSION_BLOCKED);
	pin_get_tries_remaining(call);
}

static void pin_check_after_decrement(struct jcvm_call *call)
{
	enum session before = session(call);

	set_session(call, SESSION_NONE);
	if (before == SESSION_DECREMENTED)
		validate_if_right(call);
	else if (before != SESSION_BLOCKED)
		jcvm_throw(call, PINException_class, PINException_ILLEGAL_STATE);
}

/* A subclass of OwnerPIN may keep the validated flag itself, so these go through its methods. */

static void get_flag(struct jcvm_call *call, native_function *resume)
{
	jcvm_invoke(call, arg_this(call), OwnerPIN_class, TOKEN_GET_VALIDATED_FLAG, NULL, 0,
		    resume);
}

static void set_flag(struct jcvm_call *call, uint16_t value, native_function *resume)
{
	if (!call->threw)
		jcvm_invoke(call, arg_this(call), OwnerPIN_class, TOKEN_SET_VALIDATED_FLAG, &value,
			    1, resume);
}

static void pass_result_on(struct jcvm_call *call)
{
}

static void return_true(struct jcvm_call *call)
{
	jcvm_return(call, true);
}

static void owner_is_validated(struct jcvm_call *call)
{
	get_flag(call, pass_result_on);
}

static void owner_finish_check(struct jcvm_call *call)
{
	if (take_try(call) && compare(call))
		set_flag(call, true, return_true);
}

static void owner_check(struct jcvm_call *call)
{
	set_flag(call, false, owner_finish_check);
}

static void owner_update(struct jcvm_call *call)
{
	pin_update(call);
	set_flag(call, false, pass_result_on);
}

static void owner_reset_and_unblock(struct jcvm_call *call)
{
	pin_reset_and_unblock(call);
	set_flag(call, false, pass_result_on);
}

static void owner_finish_reset(struct jcvm_call *call)
{
	if (call->result)
		owner_reset_and_unblock(call);
}

static void owner_reset(struct jcvm_call *call)
{
	get_flag(call, owner_finish_reset);
}

static const struct native_method owner_methods[] = {
	{ "<init>", pin_init },
	{ "check", owner_check },
	{ "getTriesRemaining", pin_get_tries_remaining },
	{ "getValidatedFlag", pin_is_validated },
	{ "isValidated", owner_is_validated },
	{ "reset", owner_reset },
	{ "resetAndUnblock", owner_reset_and_unblock },
	{ "setValidatedFlag", pin_set_validated_flag },
	{ "update", owner_update },
	{ 0 },
};

static const struct native_method pin_methods[] = {
	{ "check", pin_check },
	{ "getTriesRemaining", pin_get_tries_remaining },
	{ "getTryLimit", pin_get_try_limit },
	{ "isValidated", pin_is_validated },
	{ "reset", pin_reset },
	{ "setTriesRemaining", pin_set_tries_remaining },
	{ "setTryLimit", pin_set_try_limit },
	{ "update", pin_update },
	{ 0 },
};

static const struct native_method predecrement_methods[] = {
	{ "check", pin_check_after_decrement },
	{ "decrementTriesRemaining", pin_decrement },
	{ 0 },
};

const struct native_class framework_owner_pin = {
	.declaration = OwnerPIN_class,
	.methods = { owner_methods },
	.words = PIN_WORDS,
	.references = PIN_REFERENCES,
};

const struct native_class framework_owner_pin_x = {
	.name = "javacard.framework.OwnerPINx",
	.token = TOKEN_OWNER_PIN_X,
	.interfaces = { OwnerPINx_class },
	.methods = { pin_methods },
	.words = PIN_WORDS,
	.references = PIN_REFERENCES,
};

const struct native_class framework_owner_pin_predecrement = {
	.name = "javacard.framework.OwnerPINxWithPredecrement",
	.token = TOKEN_OWNER_PIN_PREDECREMENT,
	.interfaces = { OwnerPINxWithPredecrement_class },
	.methods = { predecrement_methods, pin_methods },
	.words = PIN_WORDS,
	.references = PIN_REFERENCES,
};

static void builder_build(struct jcvm_call *call)
{
	static const struct native_class *const classes[] = {
		[OwnerPINBuilder_OWNER_PIN] = &framework_owner_pin,
		[OwnerPINBuilder_OWNER_PIN_X] = &framework_owner_pin_x,
		[OwnerPINBuilder_OWNER_PIN_X_WITH_PREDECREMENT] = &framework_owner_pin_predecrement,
	};
	uint8_t type = arg_byte(call, 2);
	jref pin;

	if (!check_limits(call, 0) || type >= ARRAY_SIZE(classes) || !classes[type]) {
		illegal_value(call);
		return;
	}

	pin = jcvm_new_object(call, classes[type]);
	if (pin && initialize(call, pin, arg_byte(call, 0), arg_byte(call, 1)))
		jcvm_return(call, pin);
}

static const struct native_method builder_methods[] = {
	{ "buildOwnerPIN", builder_build },
	{ 0 },
};

const struct native_class framework_owner_pin_builder = {
	.declaration = OwnerPINBuilder_class,
	.methods = { builder_methods },
};
