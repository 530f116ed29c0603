/* SPDX-License-Identifier: MIT */
/* How the runtime enters applets, for the code in jcvm/. */
#ifndef JCVM_APPLETS_H
#define JCVM_APPLETS_H

#include "jcvm/exec/thread.h"

/* The method tokens of javacard.framework. */
enum {
	TOKEN_APPLET_DESELECT = 4,
	TOKEN_APPLET_GET_SHAREABLE = 5,
	TOKEN_APPLET_SELECT = 6,
	TOKEN_APPLET_PROCESS = 7,
	TOKEN_MULTISELECTABLE_SELECT = 0,
	TOKEN_MULTISELECTABLE_DESELECT = 1,
	TOKEN_APPLET_EVENT_UNINSTALL = 0,
};

/* Whether an applet is selected on any channel. */
bool applet_is_active(const struct jcvm *vm, applet_id applet);

/* An applet of @context that is selected on some channel, or NO_APPLET. */
applet_id context_active_applet(const struct jcvm *vm, uint16_t context);

/* Clears the CLEAR_ON_DESELECT arrays of @context, unless it is active. */
void context_leave(struct jcvm *vm, uint16_t context);

#endif
