// SPDX-License-Identifier: MIT
#include "tools/files/show.h"

#include "lib/text/utf8.h"
#include "tools/document/json.h"
#include "tools/document/yaml.h"
#include "tools/files/coding.h"
#include "tools/files/rule.h"
#include "tools/files/security.h"

#define ROW_FORMAT "%-4s  %3s  %-12s  %7s  %-6s  %-6s  %s"
#define CELL_SIZE  16
#define VALUE_SIZE 4096

static void add_identity(const struct file_image *image, struct node *map)
{
	node_add_text(map, "path", IMAGE_PATH(image));
	if (image->attributes.fid != FID_NONE)
		node_add_hex_number(map, "fid", image->attributes.fid, sizeof(uint16_t));
	if (image->attributes.type == FILE_ADF)
		node_add_hex(map, "aid", aid_bytes(&image->attributes.aid));
	node_add_text(map, "type", keyword_name(file_type_names, image->attributes.type));
}

static void add_entry(const struct file_image *image, struct node *map)
{
	const struct file_attributes *attributes = &image->attributes;
	struct bytes rule = security_rule(image);

	add_identity(image, map);
	if (attributes->sfi)
		node_add_number(map, "sfi", attributes->sfi);
	if (!image_is_directory(image))
		node_add_number(map, "size", attributes->size);
	if (image_has_records(image)) {
		node_add_number(map, "records", image_record_count(image));
		node_add_number(map, "record_size", attributes->record_size);
	}

	node_add_text(map, "state", keyword_name(life_cycle_names, attributes->life_cycle));
	if (image->link)
		node_add_text(map, "link", IMAGE_PATH(image->link));
	if (rule.len)
		rule_decode(rule, image_is_directory(image), map, "access");
}

static const char *text_of(const struct node *map, const char *name, const char *absent)
{
	const struct node *field = node_find(map, name);

	return field ? field->text : absent;
}

static const char *condition_for(const struct node *entry, const char *operation)
{
	const struct node *access = node_find(entry, "access");

	if (!node_find(entry, "size"))
		return "";
	return access ? text_of(access, operation, "never") : "?";
}

static void print_row(FILE *file, const struct node *entry)
{
	const char *state = text_of(entry, "state", "");
	char size[CELL_SIZE];

	if (node_find(entry, "records"))
		snprintf(size, sizeof(size), "%sx%s", text_of(entry, "records", ""),
			 text_of(entry, "record_size", ""));
	else
		snprintf(size, sizeof(size), "%s", text_of(entry, "size", ""));

	fprintf(file, ROW_FORMAT, text_of(entry, "fid", ""), text_of(entry, "sfi", ""),
		text_of(entry, "type", ""), size, condition_for(entry, "read"),
		condition_for(entry, "update"), text_of(entry, "path", ""));
	if (node_find(entry, "link"))
		fprintf(file, " -> %s", text_of(entry, "link", ""));
	if (node_find(entry, "aid"))
		fprintf(file, " (%s)", text_of(entry, "aid", ""));
	if (strcmp(state, keyword_name(life_cycle_names, FILE_ACTIVATED)) != 0)
		fprintf(file, " (%s)", state);
	fputc('\n', file);
}

int show_listing(FILE *file, const struct file_image *top, enum show_format format,
		 struct error *err)
{
	struct document *document = document_new(NULL);
	int ret = 0;

	if (!document)
		return error_no_memory(err);
	for (const struct file_image *image = top; image; image = image_next(image, top))
		add_entry(image, node_add(&document->top, NULL, NODE_MAP));

	if (document->out_of_memory) {
		ret = error_no_memory(err);
	} else if (format == SHOW_JSON) {
		ret = json_write(file, &document->top, err);
	} else {
		fprintf(file, ROW_FORMAT "\n", "FID", "SFI", "TYPE", "SIZE", "READ", "UPDATE",
			"PATH");
		node_for_each(entry, &document->top)
			print_row(file, entry);
	}
	document_free(document);
	return ret;
}

/* Adds "hex", and "value" if the unit can be decoded. */
static void add_unit(const struct file_image *ef, size_t index, struct node *map)
{
	struct bytes unit = image_unit(ef, index);

	node_add_hex(map, "hex", unit);
	if (map && file_has_coding(ef->known) &&
	    !coding_decode(ef->known, unit, DECODE_FOR_READING, map, "value"))
		node_truncate(map, map->count - 1);
}

static int print_unit(FILE *file, const struct node *unit, enum show_format format, bool in_list,
		      struct error *err)
{
	const struct node *value = format == SHOW_HEX ? NULL : node_find(unit, "value");
	char text[VALUE_SIZE];

	if (in_list && format != SHOW_HEX)
		fprintf(file, "%s: ", text_of(unit, "record", ""));

	if (!value)
		fprintf(file, "%s\n", text_of(unit, "hex", ""));
	else if (value->text)
		fprintf(file, "%s\n", ESCAPED(value->text));
	else if (!in_list && value->count)
		return yaml_write(file, value, err);
	else if (yaml_format(value, text, sizeof(text)))
		fprintf(file, "%s\n", text);
	else
		return error_no_memory(err);
	return 0;
}

static void add_content(const struct file_image *ef, unsigned int record, struct node *map)
{
	struct node *records;

	add_identity(ef, map);
	if (!image_has_records(ef)) {
		add_unit(ef, 0, map);
		return;
	}

	records = node_add(map, "records", NODE_LIST);
	for (size_t i = 0; i < image_unit_count(ef); i++) {
		struct node *unit = !record || record == i + 1 ? node_add(records, NULL, NODE_MAP) :
								 NULL;

		node_add_number(unit, "record", i + 1);
		add_unit(ef, i, unit);
	}
}

int show_content(FILE *file, const struct file_image *ef, unsigned int record,
		 enum show_format format, struct error *err)
{
	struct document *document = document_new(NULL);
	struct node *map = document ? node_add(&document->top, NULL, NODE_MAP) : NULL;
	int ret = 0;

	add_content(ef, record, map);
	if (!map || document->out_of_memory)
		ret = error_no_memory(err);
	else if (format == SHOW_JSON)
		ret = json_write(file, map, err);
	else if (!image_has_records(ef))
		ret = print_unit(file, map, format, false, err);
	else
		for (const struct node *unit = map->last->first; unit && !ret; unit = unit->next)
			ret = print_unit(file, unit, format, !record, err);

	document_free(document);
	return ret;
}
