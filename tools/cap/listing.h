/* SPDX-License-Identifier: MIT */
/* The contents of a CAP file, for people and for scripts. Its components have been checked. */
#ifndef TOOLS_CAP_LISTING_H
#define TOOLS_CAP_LISTING_H

#include "jcvm/cap/cap.h"

/* The package, its applets, imports, classes and components. */
void cap_list(const struct cap *cap, FILE *out);
void cap_list_json(const struct cap *cap, FILE *out);

/* Each method, with the instructions that can be reached. Malformed code ends it with -EBADMSG. */
int cap_disassemble(const struct cap *cap, FILE *out, struct error *err);

#endif
