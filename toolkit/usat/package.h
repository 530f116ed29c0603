/* SPDX-License-Identifier: MIT */
/* uicc.usim.toolkit (TS 31.130). It is offered with a struct toolkit as context. */
#ifndef TOOLKIT_USAT_PACKAGE_H
#define TOOLKIT_USAT_PACKAGE_H

#include "jcvm/native.h"

extern const struct native_package usim_toolkit_package;

/* For any envelope handler: getTPUDLOffset(), getUserDataLength() and the secured data. */
extern const struct native_method message_handler_methods[];

#endif
