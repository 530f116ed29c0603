/* SPDX-License-Identifier: MIT */
/* Between an access rule and the security attributes that give a file that rule. */
#ifndef TOOLS_FILES_SECURITY_H
#define TOOLS_FILES_SECURITY_H

#include "tools/files/image.h"

/* EF.ARR below the MF, and in it. */
#define ARR_FIDS 2
extern const uint16_t arr_fids[ARR_FIDS];

/*
 * Writes the security attributes for @rule, which is in the expanded format: a reference if an
 * EF.ARR within reach of @file has a record that says the same, and otherwise the rule itself.
 */
void security_for_rule(const struct file_image *file, struct bytes rule, struct writer *out);

/* The expanded rule that the file's security attributes hold or refer to. Empty if unknown. */
struct bytes security_rule(const struct file_image *file);

#endif
