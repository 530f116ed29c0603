/* SPDX-License-Identifier: MIT */
/* Export files (JCVM chapter 5): the names and tokens that a package offers to others. */
#ifndef TOOLS_CONVERTER_EXPORT_FILE_H
#define TOOLS_CONVERTER_EXPORT_FILE_H

#include "tools/converter/converter.h"

#define EXPORT_MAGIC	   0x00facade
#define EXPORT_MAJOR	   2
#define EXPORT_ACC_LIBRARY 0x01

/* export_read.c: formats 2.1 to 2.3. Error texts begin with @path. */
int export_file_read(struct arena *arena, const char *path, struct bytes file,
		     struct java_package **package, struct error *err);

/* export_write.c: format 2.1, of the package being built. Empty if it exports nothing. */
struct bytes export_file_write(struct converter *conv);

#endif
