// SPDX-License-Identifier: MIT
/* javacard.framework.Applet */
#include "jcvm/api/javacard.framework.h"
#include "jcvm/exec/exceptions.h"
#include "jcvm/framework/aid.h"
#include "jcvm/framework/packages.h"

static void applet_install(struct jcvm_call *call)
{
	jcvm_throw(call, ISOException_class, SW_FUNCTION_NOT_SUPPORTED);
}

/* The installer has chosen the instance AID, and it is the one that counts. */
static void applet_register(struct jcvm_call *call)
{
	struct applet *applet = machine_applet(call->vm, call->vm->journal.installing);

	if (!applet || applet->object || jcvm_owner(call->vm, arg_this(call)) != applet->id)
		throw_because(call->thread, SystemException_class, SystemException_ILLEGAL_AID,
			      "register() is for one new applet, during install()");
	else
		applet->object = arg_this(call);
}

static void applet_register_as(struct jcvm_call *call)
{
	struct aid aid;

	if (!arg_aid_bytes(call, 1, &aid))
		return;

	if (jcvm_applet_is_registered(call->vm, jcvm_find_applet(call->vm, &aid)))
		throw_because(call->thread, SystemException_class, SystemException_ILLEGAL_AID,
			      "%s is in use", AID_TEXT(&aid));
	else
		applet_register(call);
}

static void applet_selecting(struct jcvm_call *call)
{
	const struct jcvm_thread *thread = call->thread;

	jcvm_return(call, thread->selecting &&
				  arg_this(call) == jcvm_applet_object(call->vm, thread->applet));
}

static void applet_reselecting(struct jcvm_call *call)
{
	const struct jcvm_thread *thread = call->thread;

	jcvm_return(call, (thread->selecting || thread->deselecting) && call->vm->reselecting &&
				  jcvm_caller(call) == thread->applet);
}

/* What an applet does unless it overrides these. */

static void applet_select(struct jcvm_call *call)
{
	jcvm_return(call, true);
}

static void applet_deselect(struct jcvm_call *call)
{
}

static void applet_get_shareable(struct jcvm_call *call)
{
	jcvm_return(call, JNULL);
}

static const struct native_method methods[] = {
	{ "install", applet_install },
	{ "register()", applet_register },
	{ "register([BSB)", applet_register_as },
	{ "selectingApplet", applet_selecting },
	{ "reSelectingApplet", applet_reselecting },
	{ "select", applet_select },
	{ "deselect", applet_deselect },
	{ "getShareableInterfaceObject", applet_get_shareable },
	{ 0 },
};

const struct native_class framework_applet = {
	.declaration = Applet_class,
	.methods = { methods },
};
