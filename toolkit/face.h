/* SPDX-License-Identifier: MIT */
/*
 * The faces of the toolkit. Each API that applets are written for is a set of classes over the
 * same registry and handlers, and this is all that tells one from another.
 */
#ifndef TOOLKIT_FACE_H
#define TOOLKIT_FACE_H

#include "jcvm/jcvm.h"
#include "toolkit/errors.h"
#include "toolkit/events.h"

/* The references kept with each applet. Their numbers are stored. */
enum {
	ROOT_TOOLKIT_INTERFACE = 0,
	ROOT_UICC_REGISTRY = 1,
	ROOT_SIM_REGISTRY = 2,
	/* 3 is for the registry object of another face. */
};

/* Where a face departs from TS 102 241. */
enum face_rules {
	/* Its applets cannot ask to be called back, so the terminal has to try again. */
	FACE_COUNTS_ON_PROACTIVE_HANDLER = BIT(0),
	FACE_CHOOSES_EVERY_STATUS = BIT(1), /* ALWAYS_SUCCEEDS does not apply */
	FACE_KEEPS_EXCEPTIONS = BIT(2),	    /* none becomes a status word */
	FACE_LOSES_DROPPED_LINKS = BIT(3),  /* a channel has no events once its link is dropped */
};

struct toolkit_face {
	const char *package;
	unsigned int rules;

	const struct api_class *exception;
	/* Its reason code for @error. NULL if the numbers are the same. */
	uint16_t (*reason)(enum toolkit_error error);

	/* The event that its applets know by @number, or NO_EVENT. */
	enum toolkit_event (*event_of)(int number);

	/* An applet uses the face whose ToolkitRegistry it took first. */
	unsigned int registry_root;

	const struct api_class *toolkit_interface;
	uint8_t process_toolkit_token;
	/* Asks the applet for the object that implements it. The result is checked. */
	jref (*find_interface)(struct jcvm *vm, applet_id applet);
};

extern const struct toolkit_face uicc_face;
extern const struct toolkit_face sim_face;

/* NULL if the applet has taken no ToolkitRegistry. */
const struct toolkit_face *toolkit_face_of(const struct jcvm *vm, applet_id applet);

/* Whether the applet has a face, and that has this one of the face_rules. */
bool toolkit_applet_follows(const struct jcvm *vm, applet_id applet, enum face_rules rule);

#endif
