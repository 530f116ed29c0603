/* SPDX-License-Identifier: MIT */
/* The SET UP MENU command that the toolkit builds: TS 102 241 clause 6.7.1.1. */
#ifndef TOOLKIT_SET_UP_MENU_H
#define TOOLKIT_SET_UP_MENU_H

#include "lib/bytes.h"

struct toolkit;

/* What became of the enabled entries of selectable applets. */
struct menu_summary {
	size_t shown;
	size_t left_out; /* the last ones, when a proactive command cannot hold them all */
};

/* Fills @out, which is empty, with the command's TLV list. With no entries it removes the menu. */
struct menu_summary set_up_menu_write(const struct toolkit *toolkit, struct writer *out);

#endif
