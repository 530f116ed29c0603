/* SPDX-License-Identifier: MIT */
/*
 * The files of any CARD, as images. A card file is opened directly: all of it is known at once,
 * and no access rule applies. Any other card is asked through APDUs, as little as the caller
 * needs. No command lists files, so there only those in the catalog are found, unless scanning.
 */
#ifndef TOOLS_FILES_SURVEY_H
#define TOOLS_FILES_SURVEY_H

#include "lib/apdu.h"
#include "runtime/pin/pin.h"
#include "tools/files/image.h"
#include "tools/trace/trace.h"

#define SURVEY_KEYS_MAX 3

struct survey_key {
	uint8_t key_reference; /* 0 ends the list */
	uint8_t value[PIN_SIZE];
};

struct survey_options {
	bool writes;
	bool scans; /* tries every identifier in the ranges of TS 102 221 clause 8.6 */
	struct survey_key keys[SURVEY_KEYS_MAX]; /* presented once the card asks for more rights */
	struct trace_options trace;
};

/* Where data goes in an EF. */
struct file_place {
	unsigned int record; /* from 1; 0 in a cyclic file for a new record, and in other files */
	size_t offset;	     /* in a transparent file */
};

struct survey;

struct survey_ops {
	/* Each adds the images that @df lacks. Finding no file is no failure. */
	int (*probe)(struct survey *survey, struct file_image *df, uint16_t fid, struct error *err);
	int (*list)(struct survey *survey, struct file_image *df, struct error *err);

	int (*read)(struct survey *survey, struct file_image *ef, struct error *err);
	int (*write)(struct survey *survey, struct file_image *ef, struct file_place place,
		     struct bytes data, struct error *err);
	void (*close)(struct survey *survey);
};

/* Each kind of survey embeds this in its own state. */
struct survey {
	const struct survey_ops *ops; /* all but write and close may be NULL */
	struct file_image *mf;	      /* its children include the ADFs from the start */
	struct atr atr;
	const struct card *card; /* NULL if the card is reached through APDUs */
	uint32_t disabled_keys;	 /* in that case, the key set that its FCPs show as disabled */
};

int survey_open(const char *name, const struct survey_options *options, struct survey **survey,
		struct error *err);
void survey_close(struct survey *survey);

/*
 * @path has names or identifiers with slashes between them. Its first may be anywhere on the
 * card: the MF is searched first, then the USIM, the ISIM and the other DFs. -ENOENT if not found.
 */
int survey_find(struct survey *survey, const char *path, struct file_image **file,
		struct error *err);

/* Finds all files below @top, and reads each EF.ARR that their rules may be in. */
int survey_walk(struct survey *survey, struct file_image *top, struct error *err);

/* Fills in the content. -EACCES if the card refuses to give it. */
int survey_read(struct survey *survey, struct file_image *ef, struct error *err);

/* Changes the card, durably, and not the image. A BER-TLV file gets all its objects at once. */
int survey_write(struct survey *survey, struct file_image *ef, struct file_place place,
		 struct bytes data, struct error *err);

/* The two kinds. After a failure, *@survey is NULL or has to be closed. */
int survey_open_card_file(const char *name, const struct survey_options *options,
			  struct survey **survey, struct error *err);
int survey_open_connection(const char *name, const struct survey_options *options,
			   struct survey **survey, struct error *err);

#endif
