/* SPDX-License-Identifier: MIT */
/* Changes a file to what a user typed, for "uicc set". */
#ifndef TOOLS_FILES_EDIT_H
#define TOOLS_FILES_EDIT_H

#include "tools/files/survey.h"

struct file_edit {
	/* YAML if it is null or starts with a bracket, and hex if the file has no coding. */
	const char *value;
	bool is_hex;

	struct file_place place;
	bool keeps_the_rest; /* otherwise the rest of the file or record becomes FF */
};

/* Nothing is written unless the whole value is good. */
int file_edit(struct survey *survey, struct file_image *ef, const struct file_edit *edit,
	      struct error *err);

#endif
