/* SPDX-License-Identifier: MIT */
#ifndef TOOLS_API_PACKAGES_H
#define TOOLS_API_PACKAGES_H

#include "jcvm/api.h"

/* Every package that has a table, in whichever layer. Ends with NULL. */
extern const struct api_package *const api_packages[];

#endif
