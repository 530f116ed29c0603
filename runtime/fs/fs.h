/* SPDX-License-Identifier: MIT */
/*
 * The one file system (TS 102 221 clause 8), with the one access check. Terminal commands of
 * either class, remote management and applets all reach files through a struct fs_context.
 * Personalization and the card's own applications use the files directly, unchecked.
 */
#ifndef RUNTIME_FS_FS_H
#define RUNTIME_FS_FS_H

#include "lib/aid.h"
#include "lib/fids.h"

struct card;
struct fs;
struct file; /* owned by the file system; valid until it is deleted */

#define FID_NONE       0xffff /* an ADF need not have one */
#define SFI_NONE       0
#define SFI_MAX	       30
#define RECORDS_MAX    254
#define FILE_DEPTH_MAX 8 /* levels below the MF */

enum file_type {
	FILE_DF, /* the MF too */
	FILE_ADF,
	FILE_TRANSPARENT,
	FILE_LINEAR_FIXED,
	FILE_CYCLIC,
	FILE_BER_TLV,
};

/* TS 102 221 table 11.7b */
enum file_life_cycle {
	FILE_INITIALIZATION = 0x03,
	FILE_DEACTIVATED = 0x04,
	FILE_ACTIVATED = 0x05,
	FILE_TERMINATED = 0x0c,
};

/* A file as CREATE FILE or a profile describes it. The byte strings are not owned. */
struct file_attributes {
	enum file_type type;
	uint16_t fid;
	uint8_t sfi;
	uint8_t life_cycle;
	bool not_shareable;
	uint8_t record_size;
	uint16_t size;		  /* of an EF, in bytes; a BER-TLV file's maximum */
	uint16_t reserved_size;	  /* of a BER-TLV file */
	struct aid aid;		  /* of an ADF */
	struct bytes security;	  /* one whole TLV: 8B, 8C or AB (clause 11.1.1.4.7) */
	struct bytes proprietary; /* the value of A5, less what the card works out itself */
	struct bytes pin_keys;	  /* of a DF: the key references of its PIN status template */
	struct file *link;	  /* an EF whose content this one shares, or NULL */
};

/* A stable number for a file, never given to another of this card. 0 is no file. */
typedef uint32_t file_id;

/* Whose rights a context uses. */
enum access_kind {
	ACCESS_NONE,	 /* not even what is "always" */
	ACCESS_TERMINAL, /* what the PINs verified or disabled in this card session give */
	ACCESS_KEYS,	 /* as if the keys in the mask had been verified */
	ACCESS_FULL,	 /* all but what is "never" */
};

struct access_rights {
	enum access_kind kind;
	uint32_t keys; /* a key set of runtime/pin/pin.h */
};

/*
 * What one user of the file system has selected. It is plain data, but may stand for a claim on
 * a file that is not shareable or on a data object, until fs_context_release() or a reset.
 */
struct fs_context {
	file_id df;
	file_id ef;
	file_id adf;	/* the current application, which 7FFF names */
	uint32_t claim; /* 0 for none */
	uint8_t record; /* 0 if the pointer is not set */
	bool confined;	/* to @adf and what is below it */
	struct access_rights rights;
};

/* Selects the MF, or @adf unless that is NULL. */
void fs_context_init(struct card *card, struct fs_context *context, const struct file *adf,
		     struct access_rights rights);

/* Call before dropping or reusing a context. Those of logical channels are seen to. */
void fs_context_release(struct card *card, struct fs_context *context);

/* After TERMINATE CARD USAGE, the card answers nothing but STATUS. */
bool fs_card_is_terminated(const struct card *card);

/* Parses the access domain parameter of TS 102 226 clause 8.2.1.3.2.5. */
bool access_rights_parse(struct access_rights *rights, struct bytes access_domain);

/*
 * Direct use. The MF has no parent and is made first; an ADF's parent is the MF. A new EF is
 * full of FF, or empty if it is a BER-TLV file. A linked EF takes its sizes from its target.
 */

int fs_add_file(struct card *card, struct file *parent, const struct file_attributes *attributes,
		struct file **file, struct error *err);

struct file *fs_mf(const struct card *card);
struct file *fs_file(const struct card *card, file_id id);
struct file *fs_find_adf(const struct card *card, const struct aid *aid);

/* The first ADF whose AID starts with @partial_aid. */
struct file *fs_match_adf(const struct card *card, struct bytes partial_aid);

struct file *file_parent(const struct file *file);
struct file *file_child(const struct file *df, uint16_t fid);
/* Children in the order of their creation; those of the MF include the ADFs. */
struct file *file_first_child(const struct file *df);
struct file *file_next_sibling(const struct file *file);

file_id file_id_of(const struct file *file);
const struct file_attributes *file_attributes(const struct file *file);
bool file_is_directory(const struct file *file);

/*
 * All of an EF, valid until it changes: records from the first (in a cyclic file, the
 * newest) to the last, or a BER-TLV file's objects one after another.
 */
struct bytes file_content(const struct file *file);

/*
 * Returns 0, -ERANGE or -ENOMEM. For a BER-TLV file, @offset is 0 and @data all its objects;
 * -EINVAL if they are malformed, repeat a tag or have one that TS 102 221 does not allow.
 */
int file_write(struct card *card, struct file *file, size_t offset, struct bytes data);

#endif
