/* SPDX-License-Identifier: MIT */
/* Joins the declarations of the API packages with the native methods that implement them. */
#ifndef JCVM_LINK_BIND_H
#define JCVM_LINK_BIND_H

#include "jcvm/link/shared.h"

/* Gives @package its classes, as yet empty. False if memory runs out. */
bool bind_declare(struct package *package, const struct native_package *native,
		  unsigned int context);

/* Fills all classes. False if memory runs out, or a superclass is not offered. */
bool bind_classes(struct jcvm_shared *shared);

#endif
