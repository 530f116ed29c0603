/* SPDX-License-Identifier: MIT */
/*
 * TS 51.011 clause 10.3.7: while fixed dialling is enabled, a SIM invalidates EF.IMSI and EF.LOCI
 * once in each session. Only a terminal that knows the feature rehabilitates them, and can call.
 */
#ifndef RUNTIME_FS_FIXED_DIALLING_H
#define RUNTIME_FS_FIXED_DIALLING_H

#include "runtime/fs/access.h"

/* Call when the terminal has selected @file in class A0. Fails only if memory runs out. */
enum fs_result fixed_dialling_selected(struct card *card, const struct file *file);

#endif
