/* SPDX-License-Identifier: MIT */
/*
 * The faces of the toolkit. Each API that applets are written for is a set of classes over the
 * same registry and handlers, and this is all that tells one from another.
 */
#ifndef TOOLKIT_FACE_H
#define TOOLKIT_FACE_H

#include "jcvm/jcvm.h"
#include "toolkit/errors.h"

/* The references kept with each applet. Their numbers are stored. */
enum {
	ROOT_TOOLKIT_INTERFACE = 0,
	ROOT_UICC_REGISTRY = 1,
	/* 2 and 3 are for the registry objects of other faces. */
};

struct toolkit_face {
	const struct api_class *exception;
	/* Its reason code for @error. NULL if the numbers are the same. */
	uint16_t (*reason)(enum toolkit_error error);

	/* An applet uses the face whose ToolkitRegistry it took. */
	unsigned int registry_root;

	const struct api_class *toolkit_interface;
	uint8_t process_toolkit_token;
	/* Asks the applet for the object that implements it. The result is checked. */
	jref (*find_interface)(struct jcvm *vm, applet_id applet);
};

extern const struct toolkit_face uicc_face;

/* NULL if the applet has taken no ToolkitRegistry. */
const struct toolkit_face *toolkit_face_of(const struct jcvm *vm, applet_id applet);

#endif
