/* SPDX-License-Identifier: MIT */
/* The data objects of a BER-TLV file (TS 102 221 clause 11.3.0). */
#ifndef RUNTIME_FS_OBJECTS_H
#define RUNTIME_FS_OBJECTS_H

#include "lib/tlv.h"
#include "runtime/fs/fs.h"

/* Context-specific, and coded in the fewest bytes. */
bool object_tag_is_valid(uint32_t tag);

/* Whether @objects may be the content of a file: valid tags, each once, and DER lengths. */
bool objects_are_valid(struct bytes objects);

/* The size of the largest object, tag and length included, that can be added to @ef. */
size_t objects_free_space(const struct card *card, const struct file *ef);

#endif
