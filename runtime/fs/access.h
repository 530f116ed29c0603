/* SPDX-License-Identifier: MIT */
/* The one access check: access rules (TS 102 221 clause 9.2), life cycle and structure. */
#ifndef RUNTIME_FS_ACCESS_H
#define RUNTIME_FS_ACCESS_H

#include "runtime/fs/operations.h"
#include "runtime/fs/tree.h"
#include "runtime/pin/pin.h"

/* The access mode byte of ISO/IEC 7816-4, and above it the commands that rules name by INS. */
enum access_mode {
	MODE_READ = BIT(0),	 /* of an EF */
	MODE_UPDATE = BIT(1),	 /* of an EF */
	MODE_CREATE_EF = BIT(1), /* of a DF */
	MODE_CREATE_DF = BIT(2), /* of a DF */
	MODE_DEACTIVATE = BIT(3),
	MODE_ACTIVATE = BIT(4),
	MODE_TERMINATE = BIT(5),
	MODE_DELETE = BIT(6),
	MODE_INCREASE = BIT(8),
	MODE_RESIZE = BIT(9),
};

#define RECORD_STRUCTURES (BIT(FILE_LINEAR_FIXED) | BIT(FILE_CYCLIC))

/* rules.c: the modes that the rules of @file give to one who has the key set @keys. */
unsigned int rules_grant(const struct file *file, enum security_environment environment,
			 uint32_t keys);

/* FS_OK if neither the access rules nor a life cycle forbid @mode. */
enum fs_result access_check(const struct fs_user *user, struct file *file, enum access_mode mode);

/* The current EF, if its type is among the bits of @structures and @mode is allowed. */
enum fs_result access_current_ef(const struct fs_user *user, unsigned int structures,
				 enum access_mode mode, struct file **ef);

/* The worst of the states of @file and the DFs above it. */
enum file_life_cycle file_effective_life_cycle(const struct file *file);

/* TS 102 221 clause 11.1.14.1: whether it can still be read and updated then. */
bool file_is_usable_when_deactivated(const struct file *ef);

#endif
