// SPDX-License-Identifier: MIT
#include "tools/profile/export.h"

#include "tools/document/yaml.h"
#include "tools/files/coding.h"
#include "tools/files/rule.h"
#include "tools/files/security.h"
#include "tools/profile/model.h"

#define FIELD(name) file_field_names[FIELD_##name]

static void export_identity(const struct file_image *image, struct node *map)
{
	const struct file_attributes *attributes = &image->attributes;
	enum file_type type = attributes->type;

	if (type == FILE_ADF)
		node_add_hex(map, FIELD(AID), aid_bytes(&attributes->aid));
	if (type == FILE_ADF && attributes->fid != FID_NONE)
		node_add_hex_number(map, FIELD(FID), attributes->fid, sizeof(attributes->fid));
	if (!image->link &&
	    (type == FILE_CYCLIC || type == FILE_BER_TLV || (type == FILE_DF && !image->known)))
		node_add_text(map, FIELD(TYPE), keyword_name(file_type_names, type));

	if (attributes->sfi == (image->known ? image->known->sfi : SFI_NONE))
		return;
	if (attributes->sfi)
		node_add_number(map, FIELD(SFI), attributes->sfi);
	else
		node_add_text(map, FIELD(SFI), "none");
}

static bool gives_same_security(const struct file_image *image, const struct node *access)
{
	uint8_t rule_buffer[RULE_MAX];
	uint8_t security_buffer[IMAGE_STRING_MAX];
	struct writer rule = WRITER_OF_ARRAY(rule_buffer);
	struct writer security = WRITER_OF_ARRAY(security_buffer);
	struct error ignored;

	if (rule_encode(access, &rule, &ignored))
		return false;
	security_for_rule(image, writer_bytes(&rule), &security);
	return bytes_equal(writer_bytes(&security), image->attributes.security);
}

static void export_security(const struct file_image *image, struct node *map)
{
	unsigned int count = map->count;

	if (rule_decode(security_rule(image), image_is_directory(image), map, FIELD(ACCESS)) &&
	    map->count > count && gives_same_security(image, map->last))
		return;

	node_truncate(map, count);
	if (image->attributes.security.len)
		node_add_hex(map, FIELD(SECURITY), image->attributes.security);
}

static void export_state(const struct file_attributes *attributes, struct node *map)
{
	if (attributes->life_cycle != FILE_ACTIVATED)
		node_add_text(map, FIELD(STATE),
			      keyword_name(life_cycle_names, attributes->life_cycle));
	if (attributes->not_shareable)
		node_add_bool(map, FIELD(SHAREABLE), false);
	if (attributes->proprietary.len)
		node_add_hex(map, FIELD(PROPRIETARY), attributes->proprietary);
}

static void export_sizes(const struct file_image *ef, struct node *map)
{
	if (image_has_records(ef)) {
		node_add_number(map, FIELD(RECORDS), image_record_count(ef));
		node_add_number(map, FIELD(RECORD_SIZE), ef->attributes.record_size);
	} else {
		node_add_number(map, FIELD(SIZE), ef->attributes.size);
	}
	if (ef->attributes.reserved_size)
		node_add_number(map, FIELD(RESERVED_SIZE), ef->attributes.reserved_size);
}

/* Without a key, such a file has at most a key set identifier at one end. */
static bool holds_session_keys(const struct file_image *ef)
{
	if (!ef->known || ef->known->coding != CODING_SESSION_KEYS || ef->content_len < 2)
		return false;
	return without_padding(bytes_of(ef->content + 1, ef->content_len - 2), UNUSED_BYTE).len;
}

/* Says the unit that ends the file as a pattern, and gives the number of units before its run. */
static size_t export_fill(const struct file_image *ef, struct node *map, bool *has_fill)
{
	size_t count = image_unit_count(ef);
	struct bytes last = image_unit(ef, count - 1);
	size_t used = count;

	while (used && bytes_equal(image_unit(ef, used - 1), last))
		used--;
	if (!without_padding(last, UNUSED_BYTE).len)
		return used;
	if (count - used == 1)
		return count;

	*has_fill = true;
	last.len = without_padding(last, last.data[last.len - 1]).len + 1;
	node_add_hex(map, FIELD(FILL), last);
	return used;
}

static void export_content(const struct file_image *ef, struct node *map)
{
	bool is_decoded = file_has_coding(ef->known);
	const char *key = is_decoded ? FIELD(VALUE) : FIELD(DATA);
	bool has_fill = false;
	size_t used = export_fill(ef, map, &has_fill);

	if (used && image_has_records(ef)) {
		map = node_add(map, key, NODE_LIST);
		key = NULL;
	}

	for (size_t i = 0; i < used; i++) {
		struct bytes unit = image_unit(ef, i);
		struct bytes short_unit = without_padding(unit, UNUSED_BYTE);

		/* A null or short record would show the pattern. */
		if (is_decoded && has_fill && !short_unit.len)
			node_add_hex(node_add(map, key, NODE_MAP), "hex", unit);
		else if (is_decoded)
			coding_decode(ef->known, unit, DECODE_EXACTLY, map, key);
		else
			node_add_hex(map, key, has_fill ? unit : short_unit);
	}
}

static void export_ef(const struct exporting *exporting, const struct file_image *ef,
		      struct node *map)
{
	if (ef->link) {
		node_add_text(map, FIELD(LINK), IMAGE_PATH(ef->link));
		return;
	}

	export_sizes(ef, map);
	if (!ef->content_len || (holds_session_keys(ef) && !exporting->with_secrets))
		return;
	if (ef->attributes.type == FILE_BER_TLV)
		node_add_hex(map, FIELD(DATA), image_unit(ef, 0));
	else
		export_content(ef, map);
}

static void export_pin_status(const struct file_image *df, struct node *map)
{
	struct bytes keys = df->attributes.pin_keys;
	struct node *list;

	if (df->parent && (!keys.len || bytes_equal(keys, df->parent->attributes.pin_keys)))
		return;

	list = node_add(map, FIELD(PIN_STATUS), NODE_LIST);
	for (size_t i = 0; i < keys.len; i++)
		node_add_text(list, NULL, keyword_name(key_names, keys.data[i]));
}

static void export_file(const struct exporting *exporting, const struct file_image *image,
			struct node *map)
{
	if (!map)
		return;

	export_identity(image, map);
	export_security(image, map);
	export_state(&image->attributes, map);
	if (!image_is_directory(image)) {
		export_ef(exporting, image, map);
		return;
	}

	export_pin_status(image, map);
	if (image->parent)
		export_pins(exporting, image, map);
	export_authentication(exporting, image, map);
	for (const struct file_image *child = image->first; child; child = child->next)
		export_file(exporting, child, node_add(map, IMAGE_NAME(child), NODE_MAP));
}

static void export_memory(const struct card_settings *settings, struct node *map)
{
	node_add_number(map, "persistent", settings->persistent_memory);
	node_add_number(map, "transient", settings->transient_memory);
	node_add_number(map, "files", settings->file_memory);
}

static void export_card(const struct exporting *exporting, struct node *root)
{
	const struct survey *survey = exporting->survey;

	node_add_hex(root, "atr", bytes_of(survey->atr.bytes, survey->atr.len));
	if (survey->card)
		export_memory(card_settings(survey->card), node_add(root, "memory", NODE_MAP));
	export_pins(exporting, NULL, root);
	if (survey->card)
		export_card_manager(exporting, root);
	export_file(exporting, survey->mf, node_add(root, "files", NODE_MAP));
}

static int read_all(struct survey *survey, unsigned int *unread, struct error *err)
{
	int ret = survey_walk(survey, survey->mf, err);

	*unread = 0;
	for (struct file_image *ef = survey->mf; ef && !ret; ef = image_next(ef, survey->mf)) {
		ret = image_is_directory(ef) ? 0 : survey_read(survey, ef, err);
		if (ret == -EACCES) {
			++*unread;
			ret = 0;
		}
	}
	return ret;
}

int profile_export(FILE *file, struct survey *survey, bool with_secrets, unsigned int *unread,
		   struct error *err)
{
	struct exporting exporting = { survey, with_secrets };
	struct document *document;
	struct node *root;
	int ret;

	ret = read_all(survey, unread, err);
	if (ret)
		return ret;

	if (!with_secrets || !survey->card)
		fputs("# Keys and PINs are left out.\n", file);

	document = document_new(NULL);
	root = document ? node_add(&document->top, NULL, NODE_MAP) : NULL;
	export_card(&exporting, root);
	ret = root ? yaml_write(file, root, err) : error_no_memory(err);
	document_free(document);
	return ret;
}
