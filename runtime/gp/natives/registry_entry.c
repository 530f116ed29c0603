// SPDX-License-Identifier: MIT
/* org.globalplatform.GPRegistryEntry. An entry holds its applet's AID, as ids are used again. */
#include "runtime/gp/natives/natives.h"
#include "runtime/gp/open.h"

/* The applet root that keeps an applet's own entry, so that asking again costs no memory. */
#define ROOT_OWN_ENTRY 7

enum {
	WORD_AID_LENGTH,
	WORD_AID,
	WORDS = WORD_AID + AID_MAX / 2
};

jref registry_entry_object(struct jcvm_call *call, applet_id applet)
{
	const struct aid aid = *jcvm_applet_aid(call->vm, applet);
	bool is_own = applet == jcvm_caller(call);
	jref entry = is_own ? jcvm_applet_root(call->vm, applet, ROOT_OWN_ENTRY) : JNULL;

	if (entry)
		return entry;
	entry = jcvm_new_object(call, &registry_entry_class);
	if (!entry)
		return JNULL;

	jcvm_set_word(call, entry, WORD_AID_LENGTH, aid.len, UPDATE_NON_ATOMIC);
	for (size_t i = 0; i < AID_MAX / 2; i++)
		jcvm_set_word(call, entry, WORD_AID + i, get_be16(aid.data + 2 * i),
			      UPDATE_NON_ATOMIC);
	if (is_own)
		jcvm_set_applet_root(call->vm, applet, ROOT_OWN_ENTRY, entry);
	return entry;
}

/* NO_APPLET, having thrown, if the applet has been deleted. */
static applet_id applet_of(struct jcvm_call *call)
{
	const struct aid *own = jcvm_applet_aid(call->vm, jcvm_caller(call));
	struct aid aid = { .len = MIN(jcvm_word(call->vm, arg_this(call), WORD_AID_LENGTH),
				      AID_MAX) };
	applet_id applet;

	for (size_t i = 0; i < AID_MAX / 2; i++)
		put_be16(aid.data + 2 * i, jcvm_word(call->vm, arg_this(call), WORD_AID + i));

	/* The caller may be an applet that is still being installed. */
	applet = own && aid_equal(own, &aid) ? jcvm_caller(call) : jcvm_find_applet(call->vm, &aid);
	if (!applet)
		jcvm_throw(call, SystemException_class, SystemException_ILLEGAL_USE);
	return applet;
}

/* Clause 5.3.1: an applet moves among its own states and may lock itself, but not unlock. */
bool change_applet_state(struct jcvm_call *call, applet_id applet, uint8_t state)
{
	uint8_t old = gp_registry_state(call->context, applet);
	bool is_own = applet == jcvm_caller(call);
	bool may_lock = caller_has_privilege(call, PRIVILEGE_GLOBAL_LOCK);

	if (state & GP_LOCKED) {
		if (old & GP_LOCKED || !(is_own || may_lock))
			return false;
		state = old | GP_LOCKED;
	} else if (old & GP_LOCKED) {
		if (is_own || !may_lock)
			return false;
		state = old & ~GP_LOCKED;
	} else if (!is_own || (old & state & GP_SELECTABLE) != GP_SELECTABLE) {
		return false;
	}
	gp_registry_set_state(call->context, applet, state);
	return true;
}

static void get_aid(struct jcvm_call *call)
{
	applet_id applet = applet_of(call);

	if (applet)
		jcvm_return(call, jcvm_aid_object(call->vm, applet));
}

static void get_privileges(struct jcvm_call *call)
{
	uint8_t privileges[PRIVILEGES_SIZE];
	struct writer out = WRITER_OF_ARRAY(privileges);
	applet_id applet = applet_of(call);

	write_number(&out, gp_registry_privileges(call->context, applet), PRIVILEGES_SIZE);
	if (applet && jcvm_write_bytes(call, arg_ref(call, 1), arg_short(call, 2),
				       writer_bytes(&out), UPDATE_ATOMIC))
		jcvm_return(call, arg_short(call, 2) + PRIVILEGES_SIZE);
}

static void get_state(struct jcvm_call *call)
{
	jcvm_return(call, gp_registry_state(call->context, applet_of(call)));
}

static void set_state(struct jcvm_call *call)
{
	applet_id applet = applet_of(call);

	if (applet)
		jcvm_return(call, change_applet_state(call, applet, arg_byte(call, 1)));
}

static void is_associated(struct jcvm_call *call)
{
	struct aid domain;

	if (applet_of(call) && jcvm_read_aid(call, arg_ref(call, 1), &domain))
		jcvm_return(call, aid_equal(&domain, gp_isd_aid(call->context)));
}

static void is_privileged(struct jcvm_call *call)
{
	uint32_t privileges = gp_registry_privileges(call->context, applet_of(call));
	uint8_t number = arg_byte(call, 1);

	jcvm_return(call, number < PRIVILEGE_COUNT && privileges & PRIVILEGE(number));
}

static void change_service(struct jcvm_call *call,
			   bool (*change)(struct card *card, applet_id applet, uint16_t name))
{
	applet_id applet = applet_of(call);

	if (applet &&
	    (applet != jcvm_caller(call) || !change(call->context, applet, arg_short(call, 1))))
		jcvm_throw(call, ISOException_class, SW_CONDITIONS_NOT_SATISFIED);
}

static void register_service(struct jcvm_call *call)
{
	change_service(call, service_register);
}

static void deregister_service(struct jcvm_call *call)
{
	change_service(call, service_deregister);
}

static const struct native_method methods[] = {
	{ "getAID", get_aid },
	{ "getPrivileges", get_privileges },
	{ "getState", get_state },
	{ "setState", set_state },
	{ "isAssociated", is_associated },
	{ "isPrivileged", is_privileged },
	{ "registerService", register_service },
	{ "deregisterService", deregister_service },
	{ 0 },
};

const struct native_class registry_entry_class = {
	.name = "RegistryEntry",
	.token = 130,
	.interfaces = { GPRegistryEntry_class },
	.methods = { methods },
	.words = WORDS,
	.flags = NATIVE_ENTRY_POINT,
};
