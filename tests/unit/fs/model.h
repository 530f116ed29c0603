/* SPDX-License-Identifier: MIT */
/*
 * A file system as plain as can be, written from TS 102 221 and TS 102 222 and sharing no code
 * with the card's. It has two channels, one PIN, and one condition for reading each file and
 * one for all that changes it.
 */
#ifndef TESTS_UNIT_FS_MODEL_H
#define TESTS_UNIT_FS_MODEL_H

#include "lib/apdu.h"

#define MODEL_FILES    256
#define MODEL_SIZE_MAX 1024

/* File descriptor bytes */
enum model_type {
	MODEL_TRANSPARENT = 0x41,
	MODEL_LINEAR = 0x42,
	MODEL_CYCLIC = 0x46,
	MODEL_DF = 0x78,
};

enum model_condition {
	MODEL_ALWAYS,
	MODEL_PIN,
	MODEL_NEVER,
};

struct model_file {
	bool exists;
	struct model_file *parent;
	enum model_type type;
	uint16_t fid;
	uint8_t sfi;
	bool deactivated;
	enum model_condition read;
	enum model_condition change;
	size_t record_size;
	size_t size;
	uint8_t content[MODEL_SIZE_MAX];
};

struct model_channel {
	struct model_file *df;
	struct model_file *ef;
	size_t record;
};

struct model {
	struct model_file files[MODEL_FILES]; /* the first is the MF */
	struct model_channel channels[2];
	bool verified;
};

void model_init(struct model *model);
void model_reset(struct model *model);

/* These give the status word. The last takes the commands that need no template. */
uint16_t model_create(struct model *model, unsigned int channel, const struct model_file *file);
uint16_t model_resize(struct model *model, unsigned int channel, uint16_t fid, size_t size);
uint16_t model_command(struct model *model, const struct apdu *apdu, struct writer *out);

#endif
