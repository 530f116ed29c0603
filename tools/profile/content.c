// SPDX-License-Identifier: MIT
/* The size and the content of an EF in a profile. */
#include "tools/files/coding.h"
#include "tools/profile/model.h"

#define PATTERN_MAX 255

static uint8_t *unit_at(struct file_image *image, size_t index)
{
	return image->content + index * image->attributes.record_size;
}

/* The number of bytes in @hex, or in the longest of a list. */
static int measure(const struct node *hex, uint32_t *len, struct error *err)
{
	uint8_t scratch[UINT16_MAX];
	struct writer out = WRITER_OF_ARRAY(scratch);

	if (!hex || hex->kind == NODE_NULL)
		return 0;
	node_for_each(record, hex)
		if (measure(record, len, err))
			return -EINVAL;
	if (hex->kind != NODE_LIST && node_hex(hex, &out, err))
		return -EINVAL;
	*len = MAX(*len, out.len);
	return 0;
}

static int resolve_records(struct profile_file *ef, struct error *err)
{
	const struct node *const *fields = ef->fields;
	const struct node *list = fields[FIELD_DATA] ?: fields[FIELD_VALUE];
	uint32_t records = list ? list->count : 0;
	uint32_t record_size = 0;

	if (node_expect(list, NODE_LIST, err) || measure(fields[FIELD_DATA], &record_size, err) ||
	    node_u32(fields[FIELD_RECORD_SIZE], 1, UINT8_MAX, &record_size, err) ||
	    node_u32(fields[FIELD_RECORDS], 1, RECORDS_MAX, &records, err))
		return -EINVAL;

	if (!record_size || record_size > UINT8_MAX)
		return node_error(ef->place, err, "needs a record_size from 1 to %d", UINT8_MAX);
	if (!records || records > RECORDS_MAX)
		return node_error(ef->place, err, "needs from 1 to %d records", RECORDS_MAX);
	if (list && list->count > records)
		return node_error(list, err,
				  "has %u records, and the file only %u; raise \"records\"",
				  list->count, records);

	ef->image.attributes.record_size = record_size;
	ef->image.attributes.size = records * record_size;
	return 0;
}

static int resolve_size(struct profile_file *ef, struct error *err)
{
	const struct node *const *fields = ef->fields;
	uint32_t reserved_size = 0;
	uint32_t size = 0;

	if (image_has_records(&ef->image))
		return resolve_records(ef, err);

	if (node_require(ef->place, fields[FIELD_SIZE] ?: fields[FIELD_DATA], "size", err) ||
	    node_expect(fields[FIELD_DATA], NODE_TEXT, err) ||
	    measure(fields[FIELD_DATA], &size, err) ||
	    node_u32(fields[FIELD_SIZE], 0, UINT16_MAX, &size, err) ||
	    node_u32(fields[FIELD_RESERVED_SIZE], 0, size, &reserved_size, err))
		return -EINVAL;

	ef->image.attributes.size = size;
	ef->image.attributes.reserved_size = reserved_size;
	return 0;
}

/* TS 102 222 clause 6.3.2.2.2: the filling pattern goes on with its last byte; the other repeats. */
static int apply_pattern(struct profile_file *ef, struct error *err)
{
	const struct node *node = ef->fields[FIELD_FILL] ?: ef->fields[FIELD_REPEAT];
	size_t size = image_unit(&ef->image, 0).len;
	uint8_t pattern[PATTERN_MAX];
	struct writer out = WRITER_OF_ARRAY(pattern);

	if (node_hex(node, &out, err))
		return -EINVAL;

	for (size_t i = 0; out.len && i < ef->image.content_len; i++) {
		size_t offset = i % size;

		if (ef->fields[FIELD_FILL])
			ef->image.content[i] = pattern[MIN(offset, out.len - 1)];
		else
			ef->image.content[i] = pattern[offset % out.len];
	}
	return 0;
}

static int write_unit(struct profile_file *ef, size_t index, const struct node *node,
		      struct error *err)
{
	struct file_image *image = &ef->image;
	struct writer out = writer_of(unit_at(image, index), image_unit(image, index).len);
	int ret;

	if (node->kind == NODE_NULL)
		return 0;
	if (!ef->fields[FIELD_DATA])
		return coding_encode(image->known, node, out.data, out.size, err);

	ret = node_hex(node, &out, err);
	if (image->attributes.type == FILE_BER_TLV)
		image->content_len = out.len;
	return ret;
}

/* An EF.DIR that is given no content lists the applications that have a label. */
static int list_applications(struct profile *profile, struct profile_file *dir, struct error *err)
{
	size_t record = 0;

	profile_for_each_file(adf, profile) {
		const struct node *label = adf->fields[FIELD_LABEL];
		struct node *entry;

		if (!label || adf->image.attributes.type != FILE_ADF)
			continue;
		if (record == image_unit_count(&dir->image))
			return node_error(label, err,
					  "EF.DIR has no record left for this application");

		entry = node_add(&label->document->top, NULL, NODE_MAP);
		node_add_hex(entry, "aid", aid_bytes(&adf->image.attributes.aid));
		if (!node_add_copy(entry, label->key, label))
			return error_no_memory(err);
		entry->line = label->line;
		if (write_unit(dir, record++, entry, err))
			return -EINVAL;
	}
	return 0;
}

static int write_content(struct profile *profile, struct profile_file *ef, struct error *err)
{
	const struct node *content = ef->fields[FIELD_DATA] ?: ef->fields[FIELD_VALUE];
	struct file_image *image = &ef->image;
	size_t index = 0;

	if (!content && image->attributes.type == FILE_BER_TLV)
		image->content_len = 0;
	if (!content && image->known && image->known->coding == CODING_DIR)
		return list_applications(profile, ef, err);
	if (!content)
		return 0;
	if (!image_has_records(image))
		return write_unit(ef, 0, content, err);

	node_for_each(record, content)
		if (write_unit(ef, index++, record, err))
			return -EINVAL;
	return 0;
}

int profile_resolve_content(struct profile *profile, struct profile_file *ef, struct error *err)
{
	if (resolve_size(ef, err))
		return -EINVAL;

	profile->content_size += ef->image.attributes.size;
	if (profile->content_size > PROFILE_CONTENT_MAX)
		return node_error(ef->place, err, "the files pass the limit of %d MiB",
				  PROFILE_CONTENT_MAX >> 20);

	int ret = image_allocate(&ef->image, ef->image.attributes.size, err);

	if (!ret)
		ret = apply_pattern(ef, err);
	return ret ?: write_content(profile, ef, err);
}
