/* SPDX-License-Identifier: MIT */
/* The static methods that read the terminal profile. Beyond its end, all bits are 0. */
#ifndef TOOLKIT_NATIVES_TERMINAL_PROFILE_H
#define TOOLKIT_NATIVES_TERMINAL_PROFILE_H

#include "toolkit/natives/class.h"

/* (short index), or a byte */
void profile_check_facility(struct jcvm_call *call, const struct toolkit_face *face);

/* (byte[] mask, short offset, short length) */
void profile_check_mask(struct jcvm_call *call, const struct toolkit_face *face);

/* (short indexMSB, short indexLSB) */
void profile_get_value(struct jcvm_call *call, const struct toolkit_face *face);

/* (short startOffset, byte[] dstBuffer, short dstOffset, short dstLength) */
void profile_copy(struct jcvm_call *call, const struct toolkit_face *face);

#endif
