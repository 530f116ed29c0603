/* SPDX-License-Identifier: MIT */
/* org.globalplatform. Its natives get the card as their context. */
#ifndef RUNTIME_GP_NATIVES_NATIVES_H
#define RUNTIME_GP_NATIVES_NATIVES_H

#include "jcvm/api/javacard.framework.h"
#include "jcvm/native.h"
#include "runtime/api/org.globalplatform.h"
#include "runtime/gp/state.h"

extern const struct native_package globalplatform_package;
extern const struct native_class global_pin_class, secure_channel_class, registry_entry_class;

static inline bool caller_has_privilege(const struct jcvm_call *call, uint32_t privilege)
{
	return gp_registry_privileges(call->context, jcvm_caller(call)) & privilege;
}

/* The GPRegistryEntry of an applet that exists. */
jref registry_entry_object(struct jcvm_call *call, applet_id applet);

/* The life cycle changes that the calling applet may make. Returns whether this was one. */
bool change_applet_state(struct jcvm_call *call, applet_id applet, uint8_t state);

#endif
