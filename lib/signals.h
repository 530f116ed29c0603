/* SPDX-License-Identifier: MIT */
/* Signals, for a program that serves until it is told to stop. */
#ifndef LIB_SIGNALS_H
#define LIB_SIGNALS_H

#include "lib/error.h"

/*
 * Returns a descriptor that becomes readable on SIGINT or SIGTERM, or a negative errno. From
 * then on these do not end the process, and neither does SIGPIPE.
 */
int stop_signals_open(struct error *err);

#endif
