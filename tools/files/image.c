// SPDX-License-Identifier: MIT
#include "tools/files/image.h"

#include <stdlib.h>

#include "tools/files/coding.h"

#define FID_DIGITS 4

const struct keyword file_type_names[] = {
	{ "df", FILE_DF },
	{ "adf", FILE_ADF },
	{ "transparent", FILE_TRANSPARENT },
	{ "linear-fixed", FILE_LINEAR_FIXED },
	{ "cyclic", FILE_CYCLIC },
	{ "ber-tlv", FILE_BER_TLV },
	{},
};

const struct keyword life_cycle_names[] = {
	{ "activated", FILE_ACTIVATED },
	{ "deactivated", FILE_DEACTIVATED },
	{ "initialization", FILE_INITIALIZATION },
	{ "terminated", FILE_TERMINATED },
	{},
};

struct file_image *image_new(struct file_image *parent, size_t size)
{
	struct file_image *image = calloc(1, size);
	struct file_image **last;

	if (!image || !parent)
		return image;

	for (last = &parent->first; *last;)
		last = &(*last)->next;
	*last = image;
	image->parent = parent;
	return image;
}

static struct bytes keep(uint8_t buffer[IMAGE_STRING_MAX], struct bytes string)
{
	struct writer out = writer_of(buffer, IMAGE_STRING_MAX);

	write_bytes(&out, string);
	return writer_bytes(&out);
}

struct file_image *image_add(struct file_image *parent, const struct file_attributes *attributes)
{
	struct file_image *image = image_new(parent, sizeof(*image));

	if (!image)
		return NULL;

	image->attributes = *attributes;
	image->attributes.link = NULL;
	image->attributes.security = keep(image->security, attributes->security);
	image->attributes.proprietary = keep(image->proprietary, attributes->proprietary);
	image->attributes.pin_keys = keep(image->pin_keys, attributes->pin_keys);
	image_identify(image);
	return image;
}

void image_free(struct file_image *mf)
{
	while (mf) {
		struct file_image *next = mf->next;

		image_free(mf->first);
		free(mf->content);
		free(mf);
		mf = next;
	}
}

void image_identify(struct file_image *image)
{
	const struct known_file *known;

	if (!image->parent) {
		image->known = &known_mf;
	} else if (image->attributes.type == FILE_ADF) {
		image->known = known_application(aid_bytes(&image->attributes.aid));
	} else {
		known = known_child(image->parent->known, image->attributes.fid);
		image->known = known && !known->children == !image_is_directory(image) ? known :
											 NULL;
	}
}

struct file_image *image_next(const struct file_image *image, const struct file_image *top)
{
	if (image->first)
		return image->first;
	while (image != top && !image->next)
		image = image->parent;
	return image == top ? NULL : image->next;
}

struct file_image *image_child(const struct file_image *df, uint16_t fid)
{
	struct file_image *child = df->first;

	while (child && child->attributes.fid != fid)
		child = child->next;
	return child;
}

bool image_is_directory(const struct file_image *image)
{
	return image->attributes.type == FILE_DF || image->attributes.type == FILE_ADF;
}

bool image_has_records(const struct file_image *image)
{
	return image->attributes.type == FILE_LINEAR_FIXED || image->attributes.type == FILE_CYCLIC;
}

size_t image_record_count(const struct file_image *image)
{
	return image_has_records(image) ? image->attributes.size / image->attributes.record_size :
					  0;
}

int image_check_record(const struct file_image *image, unsigned int record, struct error *err)
{
	if (record <= image_record_count(image))
		return 0;
	if (!image_has_records(image))
		return error_set(err, -EINVAL, "it has no records; leave out --record");
	return error_set(err, -ERANGE, "it has only %zu records", image_record_count(image));
}

size_t image_unit_count(const struct file_image *image)
{
	if (!image->content)
		return 0;
	return image_has_records(image) ? image_record_count(image) : 1;
}

struct bytes image_unit(const struct file_image *image, size_t index)
{
	size_t size = image_has_records(image) ? image->attributes.record_size : image->content_len;

	return bytes_of(image->content + index * size, size);
}

int image_allocate(struct file_image *image, size_t len, struct error *err)
{
	uint8_t *content = realloc(image->content, len + 1);

	if (!content)
		return error_no_memory(err);
	image->content = memset(content, UNUSED_BYTE, len);
	image->content_len = len;
	return 0;
}

int image_set_content(struct file_image *image, struct bytes content, struct error *err)
{
	int ret = image_allocate(image, content.len, err);

	if (!ret && content.len)
		memcpy(image->content, content.data, content.len);
	return ret;
}

/* Of two applications of one kind, only the first goes by the name. */
static bool owns_its_name(const struct file_image *image)
{
	const struct file_image *first = image->parent ? image->parent->first : image;

	while (first->known != image->known)
		first = first->next;
	return image->known && first == image;
}

const char *image_name(const struct file_image *image, char name[IMAGE_NAME_SIZE])
{
	if (owns_its_name(image))
		snprintf(name, IMAGE_NAME_SIZE, "%s", image->known->name);
	else if (image->attributes.type == FILE_ADF)
		snprintf(name, IMAGE_NAME_SIZE, "ADF.%s", AID_TEXT(&image->attributes.aid));
	else
		snprintf(name, IMAGE_NAME_SIZE, "%04X", image->attributes.fid);
	return name;
}

const char *image_path(const struct file_image *image, char path[IMAGE_PATH_SIZE])
{
	size_t len = 0;

	if (image->parent && image->parent->parent)
		len = strlen(image_path(image->parent, path));
	snprintf(path + len, IMAGE_PATH_SIZE - len, "%s%s", len ? "/" : "", IMAGE_NAME(image));
	return path;
}

bool image_is_called(const struct file_image *image, const char *name)
{
	uint16_t fid;

	if (fid_parse(name, &fid))
		return fid == image->attributes.fid;
	return file_name_matches(IMAGE_NAME(image), name);
}

bool fid_parse(const char *text, uint16_t *fid)
{
	if (strlen(text) != FID_DIGITS || strspn(text, "0123456789ABCDEFabcdef") != FID_DIGITS)
		return false;
	*fid = strtoul(text, NULL, 16);
	return true;
}
