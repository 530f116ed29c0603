/* SPDX-License-Identifier: MIT */
/*
 * Names and lines from the Debug component (JCVM 6.15). Where it is absent or makes no sense,
 * things are named by their offsets. The results are safe to print.
 */
#ifndef JCVM_CAP_DEBUG_H
#define JCVM_CAP_DEBUG_H

#include "jcvm/cap/cap.h"

#define CAP_NAME_SIZE 160

struct cap_source {
	char method[CAP_NAME_SIZE]; /* "bench.Bench.crc", or "method 01A3" */
	char file[CAP_NAME_SIZE];   /* empty if unknown */
	unsigned int line;	    /* 0 if unknown */
};

/* @pc counts from the first instruction of the method at @method_offset. */
void cap_find_source(const struct cap *cap, uint16_t method_offset, unsigned int pc,
		     struct cap_source *source);

/* "bench.Bench", or "class 000C". Returns @name. */
char *cap_class_name(const struct cap *cap, uint16_t class_offset, char name[CAP_NAME_SIZE]);

#endif
