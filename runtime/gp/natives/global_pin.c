// SPDX-License-Identifier: MIT
/* org.globalplatform.CVM, for the global PIN. */
#include "runtime/gp/natives/natives.h"

static struct cvm *cvm_of(const struct jcvm_call *call)
{
	const struct card *card = call->context;

	return &card->gp->cvm;
}

static bool may_manage(const struct jcvm_call *call)
{
	return caller_has_privilege(call, PRIVILEGE_CVM_MANAGEMENT);
}

/* byte[] buffer, short offset, byte length */
static bool read_value(struct jcvm_call *call, struct bytes *coded)
{
	return jcvm_read_bytes(call, arg_ref(call, 1), arg_short(call, 2),
			       (int8_t)arg_byte(call, 3), coded);
}

static void is_active(struct jcvm_call *call)
{
	jcvm_return(call, cvm_is_active(cvm_of(call)));
}

static void is_submitted(struct jcvm_call *call)
{
	jcvm_return(call, cvm_of(call)->submitted);
}

static void is_verified(struct jcvm_call *call)
{
	jcvm_return(call, cvm_of(call)->verified);
}

static void is_blocked(struct jcvm_call *call)
{
	jcvm_return(call, cvm_is_blocked(cvm_of(call)));
}

static void get_tries_remaining(struct jcvm_call *call)
{
	jcvm_return(call, cvm_of(call)->tries_left);
}

static void store_tries(struct jcvm_call *call, uint8_t tries)
{
	cvm_set_tries(cvm_of(call), tries);
	jcvm_note_write(call->vm);
}

static void update(struct jcvm_call *call)
{
	struct cvm *cvm = cvm_of(call);
	struct cvm_value value;
	struct bytes coded;

	if (!read_value(call, &coded) || !may_manage(call) ||
	    !cvm_value_parse(&value, coded, arg_byte(call, 4)))
		return;

	cvm->value = value;
	store_tries(call, cvm->try_limit);
	jcvm_return(call, true);
}

static void reset_state(struct jcvm_call *call)
{
	struct cvm *cvm = cvm_of(call);

	cvm_forget_submission(cvm);
	jcvm_return(call, cvm_is_active(cvm) && !cvm_is_blocked(cvm));
}

static void set_tries(struct jcvm_call *call, uint8_t tries)
{
	if (!may_manage(call) || !cvm_is_active(cvm_of(call)))
		return;
	store_tries(call, tries);
	jcvm_return(call, true);
}

static void block_state(struct jcvm_call *call)
{
	set_tries(call, 0);
}

static void reset_and_unblock_state(struct jcvm_call *call)
{
	set_tries(call, cvm_of(call)->try_limit);
}

static void set_try_limit(struct jcvm_call *call)
{
	struct cvm *cvm = cvm_of(call);
	int8_t limit = arg_byte(call, 1);

	if (!may_manage(call) || limit <= 0)
		return;

	cvm->try_limit = limit;
	store_tries(call, limit);
	jcvm_return(call, true);
}

static void verify(struct jcvm_call *call)
{
	struct cvm_value value;
	struct bytes coded;
	bool is_valid;

	if (!read_value(call, &coded))
		return;
	jcvm_note_write(call->vm);
	is_valid = cvm_value_parse(&value, coded, arg_byte(call, 4));
	jcvm_return(call, cvm_verify(cvm_of(call), is_valid ? &value : NULL) ? CVM_CVM_SUCCESS :
									       CVM_CVM_FAILURE);
}

static const struct native_method methods[] = {
	{ "isActive", is_active },
	{ "isSubmitted", is_submitted },
	{ "isVerified", is_verified },
	{ "isBlocked", is_blocked },
	{ "getTriesRemaining", get_tries_remaining },
	{ "update", update },
	{ "resetState", reset_state },
	{ "blockState", block_state },
	{ "resetAndUnblockState", reset_and_unblock_state },
	{ "setTryLimit", set_try_limit },
	{ "verify", verify },
	{ 0 },
};

const struct native_class global_pin_class = {
	.name = "GlobalPIN",
	.token = 128,
	.interfaces = { CVM_class },
	.methods = { methods },
	.flags = NATIVE_ENTRY_POINT,
};
