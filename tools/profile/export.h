/* SPDX-License-Identifier: MIT */
/* From a card to the profile that makes its files and settings again. Applets are left out. */
#ifndef TOOLS_PROFILE_EXPORT_H
#define TOOLS_PROFILE_EXPORT_H

#include <stdio.h>

#include "tools/files/survey.h"

/* *@unread counts the files whose content the card refused to give. */
int profile_export(FILE *file, struct survey *survey, bool with_secrets, unsigned int *unread,
		   struct error *err);

#endif
