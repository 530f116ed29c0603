/* SPDX-License-Identifier: MIT */
/*
 * What a CAP file refers to by token or offset, in words: from the API tables and the Debug
 * component where they know, and by number otherwise. Each function returns @name.
 */
#ifndef TOOLS_CAP_NAMES_H
#define TOOLS_CAP_NAMES_H

#include "jcvm/api.h"
#include "jcvm/cap/debug.h"

#define CAP_TEXT_SIZE (3 * CAP_NAME_SIZE)

/* A buffer for these functions, which lives until the end of the enclosing block. */
#define CAP_TEXT ((char[CAP_TEXT_SIZE]){ 0 })

/* NULL if the package is not one of the API. */
const struct api_package *cap_api_package(const struct aid *aid);

char *cap_name_class(const struct cap *cap, uint16_t class_ref, char *name);
char *cap_name_constant(const struct cap *cap, uint16_t index, char *name);
char *cap_name_interface_method(const struct cap *cap, uint16_t index, uint8_t token, char *name);

#endif
