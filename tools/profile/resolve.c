// SPDX-License-Identifier: MIT
/* From the fields of each file to its attributes, once every layer has been read. */
#include "tools/document/yaml.h"
#include "tools/files/rule.h"
#include "tools/files/security.h"
#include "tools/profile/model.h"

#define DEFAULT_EF_RULE "{ read: always, update: ADM1, admin: ADM1 }"
#define DEFAULT_DF_RULE "{ create_ef: ADM1, create_df: ADM1, delete_child: ADM1, admin: ADM1 }"

#define SHARED_FIELDS  (BIT(FILE_FIELDS) - BIT(FIELD_SIZE))
#define EF_FIELDS      (SHARED_FIELDS | BIT(FIELD_SFI) | BIT(FIELD_LINK))
#define ADF_FIELDS     (BIT(FIELD_AID) | BIT(FIELD_LABEL))
#define DF_FIELDS      (BIT(FIELD_PIN_STATUS) | BIT(FIELD_PINS) | BIT(FIELD_AUTHENTICATION))
#define RECORD_FIELDS  (BIT(FIELD_RECORDS) | BIT(FIELD_RECORD_SIZE))
#define BER_TLV_FIELDS BIT(FIELD_RESERVED_SIZE)

static const unsigned int foreign_fields[] = {
	[FILE_DF] = EF_FIELDS | ADF_FIELDS,
	[FILE_ADF] = EF_FIELDS,
	[FILE_TRANSPARENT] = ADF_FIELDS | DF_FIELDS | BER_TLV_FIELDS | RECORD_FIELDS,
	[FILE_LINEAR_FIXED] = ADF_FIELDS | DF_FIELDS | BER_TLV_FIELDS | BIT(FIELD_SIZE),
	[FILE_CYCLIC] = ADF_FIELDS | DF_FIELDS | BER_TLV_FIELDS | BIT(FIELD_SIZE),
	[FILE_BER_TLV] = ADF_FIELDS | DF_FIELDS | RECORD_FIELDS | BIT(FIELD_FILL) |
			 BIT(FIELD_REPEAT) | BIT(FIELD_VALUE),
};

/* One of the fields in @set that the file has, or NULL. */
static const struct node *any_field(const struct profile_file *file, unsigned int set)
{
	for (int i = 0; i < FILE_FIELDS; i++)
		if (set & BIT(i) && file->fields[i])
			return file->fields[i];
	return NULL;
}

static int resolve_link(struct profile *profile, struct profile_file *file, struct error *err)
{
	const struct node *link = file->fields[FIELD_LINK];
	const struct node *own = any_field(file, SHARED_FIELDS | BIT(FIELD_TYPE));
	struct profile_file *target;

	if (!link || image_is_directory(&file->image))
		return 0;
	if (node_expect(link, NODE_TEXT, err))
		return -EINVAL;
	if (own)
		return node_error(
			own, err,
			"the file is a link to %.100s; change that, or add \"link: null\"",
			link->text);

	target = profile_find_file(profile, link->text);
	if (!target || image_is_directory(&target->image))
		return node_error(link, err, "the profile has no EF %.100s", link->text);
	if (target->fields[FIELD_LINK])
		return node_error(link, err, "%.100s is itself a link", link->text);

	file->image.attributes.type = target->image.attributes.type;
	if (!profile_file_is_removed(target)) {
		file->image.link = &target->image;
		return 0;
	}
	for (int i = FIELD_TYPE; i < FILE_FIELDS; i++)
		file->fields[i] = target->fields[i];
	return 0;
}

static int resolve_string(const struct node *hex, uint8_t *buffer, struct bytes *string,
			  struct error *err)
{
	struct writer out = writer_of(buffer, IMAGE_STRING_MAX);
	int ret = node_hex(hex, &out, err);

	*string = writer_bytes(&out);
	return ret;
}

static void write_inherited_keys(struct writer *out, const struct file_image *df)
{
	while (df && !df->attributes.pin_keys.len)
		df = df->parent;
	if (df)
		write_bytes(out, df->attributes.pin_keys);
}

/* TS 102 221 clause 9.4.3. A DF that has no PINs of its own needs no list: it has its parent's. */
static void write_default_keys(struct writer *out, const struct profile *profile,
			       const struct profile_file *file)
{
	for (const struct profile_pin *pin = profile->pins; pin; pin = pin->next) {
		if ((pin->df ?: profile->mf) != file)
			continue;
		if (!out->len)
			write_inherited_keys(out, file->image.parent);
		if (!memchr(out->data, pin->key_reference, out->len))
			write_u8(out, pin->key_reference);
	}
}

static int resolve_pin_status(const struct profile *profile, struct profile_file *file,
			      struct error *err)
{
	const struct node *list = file->fields[FIELD_PIN_STATUS];
	struct writer out = WRITER_OF_ARRAY(file->image.pin_keys);

	if (node_expect(list, NODE_LIST, err))
		return -EINVAL;

	for (const struct node *key = list ? list->first : NULL; key; key = key->next) {
		uint8_t reference = 0;

		if (node_expect(key, NODE_TEXT, err) ||
		    key_reference_parse(key, key->text, &reference, err))
			return -EINVAL;
		write_u8(&out, reference);
	}
	if (!list)
		write_default_keys(&out, profile, file);

	file->image.attributes.pin_keys = writer_bytes(&out);
	return 0;
}

static int resolve_attributes(struct profile *profile, struct profile_file *file, struct error *err)
{
	struct file_image *image = &file->image;
	struct file_attributes *attributes = &image->attributes;
	const struct node *foreign = any_field(file, foreign_fields[attributes->type]);
	const struct node *sfi = file->fields[FIELD_SFI];
	unsigned int state = FILE_ACTIVATED;
	bool shareable = true;

	if (foreign)
		return node_error(foreign, err, "a file of type %s has no such field",
				  keyword_name(file_type_names, attributes->type));
	if (sfi && sfi->text && node_key_matches(sfi->text, "none")) {
		attributes->sfi = SFI_NONE;
		sfi = NULL;
	}

	if (node_u8(sfi, 1, SFI_MAX, &attributes->sfi, err) ||
	    node_keyword(file->fields[FIELD_STATE], life_cycle_names, &state, err) ||
	    node_bool(file->fields[FIELD_SHAREABLE], &shareable, err) ||
	    resolve_string(file->fields[FIELD_PROPRIETARY], image->proprietary,
			   &attributes->proprietary, err) ||
	    resolve_pin_status(profile, file, err))
		return -EINVAL;
	attributes->life_cycle = state;
	attributes->not_shareable = !shareable;

	if (image_is_directory(image) || image->link)
		return 0;
	return profile_resolve_content(profile, file, err);
}

static int resolve_security(struct profile *profile, struct profile_file *file, struct error *err)
{
	struct file_image *image = &file->image;
	const struct node *access = file->fields[FIELD_ACCESS];
	struct writer security = WRITER_OF_ARRAY(image->security);
	uint8_t buffer[RULE_MAX];
	struct writer rule = WRITER_OF_ARRAY(buffer);
	int ret = 0;

	if (file->fields[FIELD_SECURITY])
		return resolve_string(file->fields[FIELD_SECURITY], image->security,
				      &image->attributes.security, err);

	if (!access)
		ret = yaml_read(profile->documents[0],
				image_is_directory(image) ? DEFAULT_DF_RULE : DEFAULT_EF_RULE,
				&access, err);
	if (!ret)
		ret = rule_encode(access, &rule, err);
	if (ret)
		return ret;

	security_for_rule(image, writer_bytes(&rule), &security);
	image->attributes.security = writer_bytes(&security);
	return rule.overflow || security.overflow ?
		       node_error(access, err, "the rule is too long") :
		       0;
}

/* So that no search for an EF.ARR ends at a file that is gone. */
static void hide_removed_files(struct file_image *mf)
{
	for (struct file_image *image = mf; image; image = image_next(image, mf))
		if (profile_file_of(image)->removed)
			image->attributes.fid = FID_NONE;
}

int profile_resolve_files(struct profile *profile, struct error *err)
{
	profile_for_each_file(file, profile)
		if (resolve_link(profile, file, err) || resolve_attributes(profile, file, err))
			return -EINVAL;

	/* Rules come last: they refer to the content of EF.ARR. */
	hide_removed_files(&profile->mf->image);
	profile_for_each_file(file, profile)
		if (resolve_security(profile, file, err))
			return -EINVAL;
	return 0;
}
