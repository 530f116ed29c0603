/* SPDX-License-Identifier: MIT */
/*
 * The inside of a profile, for the code in this folder.
 *
 * Reading a layer (the profile, or one that it extends) only notes which node gives each field,
 * so a later layer overrides an earlier one field by field. When all are read, the files are
 * resolved into images. Keys are read as each card is made, since its subscriber may replace them.
 */
#ifndef TOOLS_PROFILE_MODEL_H
#define TOOLS_PROFILE_MODEL_H

#include "tools/files/survey.h"
#include "tools/profile/profile.h"

enum file_field {
	FIELD_FID,
	FIELD_AID,
	FIELD_LABEL,
	FIELD_SFI,
	FIELD_STATE,
	FIELD_SHAREABLE,
	FIELD_ACCESS,
	FIELD_SECURITY,
	FIELD_PROPRIETARY,
	FIELD_PIN_STATUS,
	FIELD_PINS,
	FIELD_AUTHENTICATION,
	FIELD_LINK,
	/* The rest describe what linked files share. */
	FIELD_TYPE,
	FIELD_SIZE,
	FIELD_RESERVED_SIZE,
	FIELD_RECORDS,
	FIELD_RECORD_SIZE,
	FIELD_FILL,
	FIELD_REPEAT,
	FIELD_DATA,
	FIELD_VALUE,
	FILE_FIELDS
};

enum authentication_field {
	AUTH_APPLICATION,
	AUTH_ALGORITHM,
	AUTH_K,
	AUTH_OPC,
	AUTH_OP,
	AUTH_RES_LENGTH,
	AUTH_C,
	AUTH_R,
	AUTH_MAC_LENGTH,
	AUTH_CK_LENGTH,
	AUTH_IK_LENGTH,
	AUTH_KECCAK_ITERATIONS,
	AUTH_SQN_CHECK,
	AUTH_SQN_IND_BITS,
	AUTH_SQN_DELTA,
	AUTH_SQN_AGE_LIMIT,
	AUTH_SEQ,
	AUTH_FIELDS
};

enum pin_field {
	PIN_VALUE,
	PIN_ENABLED,
	PIN_TRIES,
	PIN_TRIES_LEFT,
	PIN_PUK,
	PIN_PUK_TRIES,
	PIN_PUK_TRIES_LEFT,
	PIN_REPLACED,
	PIN_FIELDS
};

enum manager_field {
	MANAGER_AID,
	MANAGER_STATE,
	MANAGER_KEY_SETS,
	MANAGER_TARS,
	MANAGER_FIELDS
};

struct profile_file {
	struct file_image image; /* first, so that image_free() frees all of this */
	const struct node *place;
	char name[IMAGE_NAME_SIZE];
	bool removed; /* a layer took it away; a link to it still finds its content here */

	const struct node *fields[FILE_FIELDS];
	const struct node *authentication[AUTH_FIELDS];
};

struct profile_pin {
	struct profile_pin *next;
	const struct node *place;
	const struct profile_file *df; /* NULL unless it is local */
	uint8_t key_reference;
	const struct node *fields[PIN_FIELDS];
};

struct profile {
	struct document *documents[PROFILE_EXTENDS_MAX + 1];
	unsigned int document_count;

	struct card_settings settings;
	struct subscriber subscriber;
	struct profile_pin *pins;
	const struct node *manager[MANAGER_FIELDS];

	struct profile_file *mf;
	unsigned int file_count;
	size_t content_size;

	bool lacked_secrets;
};

static inline struct profile_file *profile_file_of(const struct file_image *image)
{
	return (struct profile_file *)image;
}

/* The files that are not removed, parents first. */
struct profile_file *profile_next_file(const struct profile *profile,
				       const struct profile_file *file);

/* NOLINTBEGIN(bugprone-macro-parentheses): @file is a name that is being declared */
#define profile_for_each_file(file, profile)                  \
	for (struct profile_file *file = (profile)->mf; file; \
	     file = profile_next_file(profile, file))
/* NOLINTEND(bugprone-macro-parentheses) */

/* tree.c */
extern const char *const file_field_names[];
int profile_take_files(struct profile *profile, const struct node *mf, struct error *err);
bool profile_file_is_removed(const struct profile_file *file);

/* A path from the MF. Finds a removed file if no other has that path. */
struct profile_file *profile_find_file(const struct profile *profile, const char *path);

/* resolve.c */
int profile_resolve_files(struct profile *profile, struct error *err);

/* content.c: sets the sizes and the content of an EF that is not a link. */
int profile_resolve_content(struct profile *profile, struct profile_file *ef, struct error *err);

/* What a card is made with. */
struct making {
	struct profile *profile;
	struct subscriber subscriber;
	struct card *card;
	struct error *err;
};

/* What a profile is exported from. */
struct exporting {
	const struct survey *survey;
	bool with_secrets;
};

/* pins.c. @df is NULL for the PINs of the whole card. */
int profile_take_pins(struct profile *profile, const struct profile_file *df,
		      const struct node *pins, struct error *err);
int make_pins(struct making *making);
void export_pins(const struct exporting *exporting, const struct file_image *df,
		 struct node *parent);

/* authentication.c */
int profile_take_authentication(struct profile_file *df, const struct node *map, struct error *err);
int make_authentication(struct making *making);
void export_authentication(const struct exporting *exporting, const struct file_image *df,
			   struct node *parent);

/* card_manager.c */
int profile_take_card_manager(struct profile *profile, const struct node *map, struct error *err);
int make_card_manager(struct making *making);
void export_card_manager(const struct exporting *exporting, struct node *parent);

#endif
