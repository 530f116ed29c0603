// SPDX-License-Identifier: MIT
/* javacard.framework.JCSystem and SensitiveArrays */
#include "jcvm/api/java.lang.h"
#include "jcvm/api/javacard.framework.h"
#include "jcvm/applets.h"
#include "jcvm/exec/calls.h"
#include "jcvm/exec/firewall.h"
#include "jcvm/exec/objects.h"
#include "jcvm/framework/aid.h"
#include "jcvm/framework/packages.h"

/* 3.0.5 */
#define API_VERSION 0x0305

static bool illegal_value(struct jcvm_call *call)
{
	return jcvm_throw(call, SystemException_class, SystemException_ILLEGAL_VALUE);
}

static void system_get_version(struct jcvm_call *call)
{
	jcvm_return(call, API_VERSION);
}

/* Transactions. */

static bool check_in_transaction(struct jcvm_call *call)
{
	return call->vm->journal.transaction ||
	       jcvm_throw(call, TransactionException_class, TransactionException_NOT_IN_PROGRESS);
}

static void system_begin_transaction(struct jcvm_call *call)
{
	if (call->vm->journal.transaction)
		jcvm_throw(call, TransactionException_class, TransactionException_IN_PROGRESS);
	else
		transaction_begin(call->vm, call->thread);
}

/* Ending a transaction that made objects may go through the whole heap. */
static void charge_for_ending(struct jcvm_call *call)
{
	if (call->vm->journal.made_objects)
		jcvm_charge(call, call->vm->heap.count + call->vm->heap.persistent_used / 16);
}

static void system_commit_transaction(struct jcvm_call *call)
{
	charge_for_ending(call);
	if (!check_in_transaction(call))
		return;

	transaction_commit(call->vm);
	jcvm_note_write(call->vm);
}

static void system_abort_transaction(struct jcvm_call *call)
{
	charge_for_ending(call);
	if (check_in_transaction(call))
		transaction_abort(call->vm);
}

static void system_get_transaction_depth(struct jcvm_call *call)
{
	jcvm_return(call, call->vm->journal.transaction != NULL);
}

static void system_get_max_commit_capacity(struct jcvm_call *call)
{
	jcvm_return(call, COMMIT_CAPACITY);
}

static void system_get_unused_commit_capacity(struct jcvm_call *call)
{
	jcvm_return(call, COMMIT_CAPACITY - call->vm->journal.capacity_used);
}

/* Memory. */

void make_transient_array(struct jcvm_call *call, enum jcvm_array_type type)
{
	uint8_t event = arg_byte(call, 1);

	if (event != MEMORY_CLEAR_ON_RESET && event != MEMORY_CLEAR_ON_DESELECT)
		illegal_value(call);
	else
		jcvm_return(call, jcvm_new_array(call, type, arg_short(call, 0), event));
}

static void system_make_transient_booleans(struct jcvm_call *call)
{
	make_transient_array(call, ARRAY_OF_BOOLEAN);
}

static void system_make_transient_bytes(struct jcvm_call *call)
{
	make_transient_array(call, ARRAY_OF_BYTE);
}

static void system_make_transient_shorts(struct jcvm_call *call)
{
	make_transient_array(call, ARRAY_OF_SHORT);
}

static void system_make_transient_objects(struct jcvm_call *call)
{
	make_transient_array(call, ARRAY_OF_REFERENCE);
}

static void system_make_global_array(struct jcvm_call *call)
{
	uint8_t type = arg_byte(call, 0);
	struct object model = {
		.kind = ARRAY_OF_BOOLEAN + type - JCSystem_ARRAY_TYPE_BOOLEAN,
		.memory = MEMORY_CLEAR_ON_RESET,
		.flags = OBJECT_TEMPORARY,
	};

	if (type < JCSystem_ARRAY_TYPE_BOOLEAN || type > JCSystem_ARRAY_TYPE_OBJECT)
		illegal_value(call);
	else
		jcvm_return(call, array_new(call->thread, model, arg_short(call, 1)));
}

/* Only what the makeTransient methods made counts. */
static void system_is_transient(struct jcvm_call *call)
{
	const struct object *object = thread_object(call->thread, arg_ref(call, 0));

	jcvm_return(call, object->flags & OBJECT_TEMPORARY ? JCSystem_NOT_A_TRANSIENT_OBJECT :
							     object->memory);
}

static bool available_memory(struct jcvm_call *call, uint8_t type, uint32_t *bytes)
{
	size_t available = type == MEMORY_PERSISTENT ? jcvm_free_persistent_memory(call->vm) :
						       jcvm_free_transient_memory(call->vm);

	*bytes = MIN(available, INT32_MAX);
	return type <= MEMORY_CLEAR_ON_DESELECT || illegal_value(call);
}

static void system_get_available_memory(struct jcvm_call *call)
{
	uint32_t bytes;

	if (available_memory(call, arg_byte(call, 0), &bytes))
		jcvm_return(call, MIN(bytes, INT16_MAX));
}

static void system_get_all_available_memory(struct jcvm_call *call)
{
	const struct object *array = array_for_use(call->thread, arg_ref(call, 0), ARRAY_OF_SHORT);
	int offset = arg_short(call, 1);
	uint8_t words[sizeof(uint32_t)];
	uint32_t bytes;

	if (!array || !array_check_range(call->thread, array, offset, sizeof(words) / CELL_SIZE) ||
	    !available_memory(call, arg_byte(call, 2), &bytes))
		return;

	put_be32(words, bytes);
	object_write(call->thread, arg_ref(call, 0), offset * CELL_SIZE, BYTES_OF_ARRAY(words),
		     UPDATE_ATOMIC);
}

static void system_is_object_deletion_supported(struct jcvm_call *call)
{
	jcvm_return(call, true);
}

static void system_request_object_deletion(struct jcvm_call *call)
{
	call->vm->collection_requested = true;
}

/* Applets. One that has not registered has no AID yet. */

static void return_aid_of(struct jcvm_call *call, applet_id applet)
{
	if (jcvm_applet_is_registered(call->vm, applet))
		jcvm_return(call, jcvm_aid_object(call->vm, applet));
}

static void system_get_aid(struct jcvm_call *call)
{
	return_aid_of(call, jcvm_caller(call));
}

static void system_get_previous_context_aid(struct jcvm_call *call)
{
	return_aid_of(call, call->thread->frame->identity.previous);
}

static void system_lookup_aid(struct jcvm_call *call)
{
	struct bytes bytes;
	struct aid aid;

	if (arg_few_bytes(call, 0, &bytes) && aid_set(&aid, bytes))
		return_aid_of(call, jcvm_find_applet(call->vm, &aid));
}

/* The registered applet that the first argument names, or NO_APPLET. */
static applet_id named_applet(struct jcvm_call *call)
{
	applet_id applet;
	struct aid aid;

	if (!arg_ref(call, 0) || !jcvm_read_aid(call, arg_ref(call, 0), &aid))
		return NO_APPLET;

	applet = jcvm_find_applet(call->vm, &aid);
	return jcvm_applet_is_registered(call->vm, applet) ? applet : NO_APPLET;
}

static void system_is_applet_active(struct jcvm_call *call)
{
	applet_id applet = named_applet(call);

	jcvm_return(call, applet && (applet_is_active(call->vm, applet) ||
				     applet == call->vm->journal.installing));
}

static void system_get_assigned_channel(struct jcvm_call *call)
{
	jcvm_return(call, call->thread->channel);
}

/* The server's result is this method's too. */
static void shareable_obtained(struct jcvm_call *call)
{
}

/* JCRE 6.2.7.2 */
static void system_get_shareable(struct jcvm_call *call)
{
	struct frame *frame = call->thread->frame;
	applet_id client = jcvm_caller(call);
	applet_id server = named_applet(call);
	const uint16_t args[] = { jcvm_aid_object(call->vm, client), arg_short(call, 1) };

	if (!server || !jcvm_applet_is_registered(call->vm, client) ||
	    !firewall_check_server(call->thread, server))
		return;

	/* 6.2.5.1: it is the runtime that enters the server. */
	frame->identity = (struct identity){ CONTEXT_JCRE, NO_APPLET, NO_APPLET };
	frame->catches = true;
	jcvm_invoke(call, jcvm_applet_object(call->vm, server), Applet_class,
		    TOKEN_APPLET_GET_SHAREABLE, args, ARRAY_SIZE(args), shareable_obtained);
}

static const struct native_method system_methods[] = {
	{ "abortTransaction", system_abort_transaction },
	{ "beginTransaction", system_begin_transaction },
	{ "commitTransaction", system_commit_transaction },
	{ "getAID", system_get_aid },
	{ "getAppletShareableInterfaceObject", system_get_shareable },
	{ "getAssignedChannel", system_get_assigned_channel },
	{ "getAvailableMemory(B)", system_get_available_memory },
	{ "getAvailableMemory([SSB)", system_get_all_available_memory },
	{ "getMaxCommitCapacity", system_get_max_commit_capacity },
	{ "getPreviousContextAID", system_get_previous_context_aid },
	{ "getTransactionDepth", system_get_transaction_depth },
	{ "getUnusedCommitCapacity", system_get_unused_commit_capacity },
	{ "getVersion", system_get_version },
	{ "isAppletActive", system_is_applet_active },
	{ "isObjectDeletionSupported", system_is_object_deletion_supported },
	{ "isTransient", system_is_transient },
	{ "lookupAID", system_lookup_aid },
	{ "makeGlobalArray", system_make_global_array },
	{ "makeTransientBooleanArray", system_make_transient_booleans },
	{ "makeTransientByteArray", system_make_transient_bytes },
	{ "makeTransientObjectArray", system_make_transient_objects },
	{ "makeTransientShortArray", system_make_transient_shorts },
	{ "requestObjectDeletion", system_request_object_deletion },
	{ 0 },
};

const struct native_class framework_jcsystem = {
	.declaration = JCSystem_class,
	.methods = { system_methods },
};

/*
 * Integrity-sensitive arrays are an optional guard against faults in a chip's memory. These
 * are the answers that the API prescribes for a platform without them.
 */

static void sensitive_is_supported(struct jcvm_call *call)
{
	jcvm_return(call, false);
}

static void sensitive_make(struct jcvm_call *call)
{
	jcvm_throw(call, SystemException_class, SystemException_ILLEGAL_USE);
}

static void sensitive_is_sensitive(struct jcvm_call *call)
{
	if (!arg_ref(call, 0))
		jcvm_throw(call, NullPointerException_class, 0);
	jcvm_return(call, false);
}

static void sensitive_use(struct jcvm_call *call)
{
	sensitive_is_sensitive(call);
	illegal_value(call);
}

static const struct native_method sensitive_methods[] = {
	{ "assertIntegrity", sensitive_use },
	{ "clearArray", sensitive_use },
	{ "isIntegritySensitive", sensitive_is_sensitive },
	{ "isIntegritySensitiveArraysSupported", sensitive_is_supported },
	{ "makeIntegritySensitiveArray", sensitive_make },
	{ 0 },
};

const struct native_class framework_sensitive_arrays = {
	.declaration = SensitiveArrays_class,
	.methods = { sensitive_methods },
};
