// SPDX-License-Identifier: MIT
#include "tools/files/edit.h"

#include "tools/document/yaml.h"
#include "tools/files/coding.h"

static int check_place(const struct file_image *ef, const struct file_edit *edit, struct error *err)
{
	if (image_is_directory(ef))
		return error_set(err, -EISDIR, "a DF has no content");
	if (ef->attributes.type == FILE_LINEAR_FIXED && !edit->place.record)
		return error_set(err, -EINVAL, "say which of its %zu records, with --record",
				 image_record_count(ef));
	if (edit->keeps_the_rest && ef->attributes.type != FILE_TRANSPARENT)
		return error_set(err, -EINVAL, "only a transparent file takes --offset");
	if (edit->place.offset > ef->attributes.size)
		return error_set(err, -ERANGE, "it has only %u bytes", ef->attributes.size);
	return image_check_record(ef, edit->place.record, err);
}

static int encode_value(const struct file_image *ef, const char *text, struct writer *unit,
			struct error *err)
{
	struct document *document = document_new(NULL);
	const struct node *value = NULL;
	int ret = 0;

	if (document && (*text == '{' || *text == '[' || !strcmp(text, "null")))
		ret = yaml_read(document, text, &value, err);
	else if (document)
		value = node_add_text(&document->top, NULL, text);

	if (!ret && (!value || document->out_of_memory))
		ret = error_no_memory(err);
	if (!ret)
		ret = coding_encode(ef->known, value, write_space(unit, unit->size), unit->size,
				    err);
	document_free(document);
	return ret;
}

static int encode(const struct file_image *ef, const struct file_edit *edit, struct writer *unit,
		  struct error *err)
{
	bool is_ber_tlv = ef->attributes.type == FILE_BER_TLV;
	bool is_null = !edit->is_hex && !strcmp(edit->value, "null");
	int ret;

	if (!edit->is_hex && !is_ber_tlv && file_has_coding(ef->known))
		return encode_value(ef, edit->value, unit, err);

	ret = is_null ? 0 : hex_decode(edit->value, unit, err);
	if (!edit->keeps_the_rest && !is_ber_tlv)
		write_fill(unit, UNUSED_BYTE, writer_room(unit));
	return ret;
}

int file_edit(struct survey *survey, struct file_image *ef, const struct file_edit *edit,
	      struct error *err)
{
	uint8_t buffer[UINT16_MAX];
	struct writer unit = writer_of(buffer, ef->attributes.record_size ?: ef->attributes.size);
	int ret = check_place(ef, edit, err);

	if (!ret) {
		unit.size -= edit->place.offset;
		ret = encode(ef, edit, &unit, err);
	}
	if (ret)
		return error_prefix(err, ret, "%s", IMAGE_PATH(ef));
	return survey_write(survey, ef, edit->place, writer_bytes(&unit), err);
}
