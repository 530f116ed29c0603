/* SPDX-License-Identifier: MIT */
/* What the errnos of a slot mean. */
#ifndef TOOLS_SLOT_ERRORS_H
#define TOOLS_SLOT_ERRORS_H

/* For a positive errno from /dev/uiccN or from a slot's event. Others are left to strerror(). */
const char *slot_strerror(int number);

#endif
