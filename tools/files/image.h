/* SPDX-License-Identifier: MIT */
/*
 * A card's files outside a card: what a profile comes down to, and what is learnt from a card
 * file or through APDUs. An image owns its children, its content and its byte strings.
 */
#ifndef TOOLS_FILES_IMAGE_H
#define TOOLS_FILES_IMAGE_H

#include "runtime/fs/fs.h"
#include "tools/document/fields.h"
#include "tools/files/catalog.h"

#define IMAGE_STRING_MAX 255
#define IMAGE_NAME_SIZE	 (sizeof("ADF.") + 2 * AID_MAX)
#define IMAGE_PATH_SIZE	 ((FILE_DEPTH_MAX + 1) * IMAGE_NAME_SIZE)

struct file_image {
	struct file_image *parent;
	struct file_image *next;
	struct file_image *first;

	const struct known_file *known; /* NULL if it has no name */
	file_id id;			/* on the card, where that is known */
	struct file_attributes attributes;
	struct file_image *link; /* instead of attributes.link */

	uint8_t *content; /* NULL if it has not been read */
	size_t content_len;

	/* The strings of the attributes point here. */
	uint8_t security[IMAGE_STRING_MAX];
	uint8_t proprietary[IMAGE_STRING_MAX];
	uint8_t pin_keys[IMAGE_STRING_MAX];
};

/* Words for enum file_type and enum file_life_cycle. */
extern const struct keyword file_type_names[];
extern const struct keyword life_cycle_names[];

/* A zeroed last child of @parent, at the start of @size bytes. NULL without memory. */
struct file_image *image_new(struct file_image *parent, size_t size);

/* Adds a file with a copy of @attributes, and looks up its name. NULL without memory. */
struct file_image *image_add(struct file_image *parent, const struct file_attributes *attributes);

/* Frees a whole tree, or NULL. */
void image_free(struct file_image *mf);

/* Sets image->known from the identifier or the AID. */
void image_identify(struct file_image *image);

/* The next in depth-first order, or NULL after the last below @top. */
struct file_image *image_next(const struct file_image *image, const struct file_image *top);
struct file_image *image_child(const struct file_image *df, uint16_t fid);

bool image_is_directory(const struct file_image *image);
bool image_has_records(const struct file_image *image);

size_t image_record_count(const struct file_image *image);

/* Fails unless @record is 0 or the number of one of the file's records. */
int image_check_record(const struct file_image *image, unsigned int record, struct error *err);

/* Of the content that has been read. A unit is a record, or all of any other EF. */
size_t image_unit_count(const struct file_image *image);
struct bytes image_unit(const struct file_image *image, size_t index);

/* Makes room for @len bytes of content, all FF. */
int image_allocate(struct file_image *image, size_t len, struct error *err);
int image_set_content(struct file_image *image, struct bytes content, struct error *err);

/* "EF.IMSI", or "6F99" for a file without a name; and "ADF.USIM/EF.IMSI". */
const char *image_name(const struct file_image *image, char name[IMAGE_NAME_SIZE]);
const char *image_path(const struct file_image *image, char path[IMAGE_PATH_SIZE]);

#define IMAGE_NAME(image) image_name(image, (char[IMAGE_NAME_SIZE]){ 0 })
#define IMAGE_PATH(image) image_path(image, (char[IMAGE_PATH_SIZE]){ 0 })

/* Whether @name is the image's name or its identifier in hex. */
bool image_is_called(const struct file_image *image, const char *name);

/* True if @text is four hex digits. */
bool fid_parse(const char *text, uint16_t *fid);

#endif
