/* SPDX-License-Identifier: MIT */
/*
 * The OneShot classes. Their instances are operations that are temporary entry point objects,
 * so none outlasts the call to the applet that opened it.
 */
#ifndef JCVM_CRYPTO_ONE_SHOT_H
#define JCVM_CRYPTO_ONE_SHOT_H

#include "jcvm/crypto/operation.h"

/* Nothing of a OneShot is stored, so its own word can follow however many an operation has. */
enum {
	ONE_SHOT_WORD_OPENER = OPERATION_WORDS, /* a context; 0 when closed */
	ONE_SHOT_WORDS
};

#define ONE_SHOT_FIELDS                                              \
	.words = ONE_SHOT_WORDS, .references = OPERATION_REFERENCES, \
	.flags = NATIVE_ENTRY_POINT | NATIVE_TEMPORARY

/* close(), and the update() that always throws. */
extern const struct native_method one_shot_methods[];

static inline bool is_one_shot(const struct native_class *class)
{
	return class->flags & NATIVE_TEMPORARY;
}

/* An instance of @class for the active context, with no key. JNULL if it has thrown. */
jref one_shot_open(struct jcvm_call *call, const struct native_class *class);

/* Throws if @object is a OneShot that is closed, or was opened in another context. */
bool one_shot_check_use(struct jcvm_call *call, jref object);

#endif
