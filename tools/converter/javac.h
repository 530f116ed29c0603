/* SPDX-License-Identifier: MIT */
/* Compiles sources with the system's javac: that of $JAVA_HOME, or else the one in $PATH. */
#ifndef TOOLS_CONVERTER_JAVAC_H
#define TOOLS_CONVERTER_JAVAC_H

#include "tools/converter/converter.h"

/* Writes a JAR file that declares the classes of all packages that may be imported. */
int javac_write_api(struct converter *conv, const char *path, struct error *err);

/* Compiles conv->sources and adds the results to @classes. javac prints its own messages. */
int javac_compile(struct converter *conv, struct file_list *classes, struct error *err);

#endif
