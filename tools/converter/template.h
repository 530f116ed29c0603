/* SPDX-License-Identifier: MIT */
/* The applet that a new project starts from: the files of tools/converter/template/. */
#ifndef TOOLS_CONVERTER_TEMPLATE_H
#define TOOLS_CONVERTER_TEMPLATE_H

#include "lib/error.h"

/* Creates @folder if need be. Writes nothing, and fails with -EEXIST, if a name is taken. */
int template_write(const char *folder, struct error *err);

#endif
