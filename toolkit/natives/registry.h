/* SPDX-License-Identifier: MIT */
/* The ToolkitRegistry object, a permanent entry point that stands for one applet's entry. */
#ifndef TOOLKIT_NATIVES_REGISTRY_H
#define TOOLKIT_NATIVES_REGISTRY_H

#include "toolkit/natives/class.h"
#include "toolkit/registry.h"

/* Its hidden fields. */
enum {
	REGISTRY_APPLET,
	REGISTRY_WORDS,
};

/*
 * getEntry(): returns the caller's instance of @class. False, and null to the caller, if it is no
 * toolkit applet or has another face.
 */
bool registry_return_object(struct jcvm_call *call, const struct toolkit_class *class);

/*
 * The entry behind "this", whose changes become part of the transaction in progress. NULL, after
 * throwing, if its applet has been deleted.
 */
struct registry_entry *registry_open(struct jcvm_call *call);

/* For setEvent() and setEventList(). Returns false after throwing. */
bool registry_add_event(struct jcvm_call *call, const struct registry_entry *entry, int number,
			event_set *events);

/* All but setEventList(), whose array differs from face to face, and the file events. */
extern const struct native_method registry_methods[];
extern const struct native_method file_event_methods[];

#endif
