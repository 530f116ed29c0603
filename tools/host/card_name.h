/* SPDX-License-Identifier: MIT */
/* Taking apart the name of a card. */
#ifndef TOOLS_HOST_CARD_NAME_H
#define TOOLS_HOST_CARD_NAME_H

/* What follows @prefix in @name, or NULL. */
const char *name_after(const char *name, const char *prefix);

/*
 * Splits PATH#ICCID. Returns the path for the caller to free, or NULL if memory runs out.
 * *@iccid is NULL if @name is all path.
 */
char *card_name_split(const char *name, const char **iccid);

#endif
