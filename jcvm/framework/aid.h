/* SPDX-License-Identifier: MIT */
/* javacard.framework.AID */
#ifndef JCVM_FRAMEWORK_AID_H
#define JCVM_FRAMEWORK_AID_H

#include "jcvm/native.h"

/* An instance of the runtime's: a permanent entry point object. JNULL if memory runs out. */
jref aid_object_new(struct jcvm *vm, const struct aid *aid);

/* The three arguments from @index on: byte[] array, short offset, byte length. */
static inline bool arg_few_bytes(struct jcvm_call *call, unsigned int index, struct bytes *bytes)
{
	return jcvm_read_bytes(call, arg_ref(call, index), arg_short(call, index + 1),
			       (int8_t)arg_byte(call, index + 2), bytes);
}

/* The same for an AID. Throws SystemException.ILLEGAL_VALUE if its length is impossible. */
bool arg_aid_bytes(struct jcvm_call *call, unsigned int index, struct aid *aid);

#endif
