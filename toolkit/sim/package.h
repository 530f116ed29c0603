/* SPDX-License-Identifier: MIT */
/* sim.toolkit (TS 43.019). It is offered with a struct toolkit as context. */
#ifndef TOOLKIT_SIM_PACKAGE_H
#define TOOLKIT_SIM_PACKAGE_H

#include "jcvm/native.h"

extern const struct native_package sim_toolkit_package;

#endif
