/* SPDX-License-Identifier: MIT */
/* Prints files for "uicc ls" and "uicc cat". Documentation/cards.rst has the formats. */
#ifndef TOOLS_FILES_SHOW_H
#define TOOLS_FILES_SHOW_H

#include <stdio.h>

#include "tools/files/image.h"

enum show_format {
	SHOW_TEXT,
	SHOW_HEX,
	SHOW_JSON,
};

/* @top and all that is below it. */
int show_listing(FILE *file, const struct file_image *top, enum show_format format,
		 struct error *err);

/* With @record 0, all of @ef. Its content has been read. */
int show_content(FILE *file, const struct file_image *ef, unsigned int record,
		 enum show_format format, struct error *err);

#endif
