/* SPDX-License-Identifier: MIT */
/* The toolkit's packages in TS 102 241. They are offered with a struct toolkit as context. */
#ifndef TOOLKIT_UICC_PACKAGES_H
#define TOOLKIT_UICC_PACKAGES_H

#include "jcvm/native.h"

extern const struct native_package uicc_toolkit_package;
extern const struct native_package uicc_system_package;

#endif
