/* SPDX-License-Identifier: MIT */
/* What the rest of the card asks about the applets' views of the file system. */
#ifndef RUNTIME_VIEWS_VIEWS_H
#define RUNTIME_VIEWS_VIEWS_H

#include "jcvm/native.h"
#include "runtime/fs/fs.h"

/*
 * The current EF of a FileView that an applet passed, or else its current DF. Throws and
 * returns NULL if @view is null, is none of the card's, or has lost its ADF.
 */
const struct file *views_current_file(struct card *card, struct jcvm_call *call, jref view);

#endif
