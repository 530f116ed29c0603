// SPDX-License-Identifier: MIT
/* The "files" section: which files there are, and which node gives each of their fields. */
#include <strings.h>

#include "tools/profile/model.h"

const char *const file_field_names[] = {
	"fid",	  "aid",      "label",	     "sfi",	      "state",	 "shareable",
	"access", "security", "proprietary", "pin_status",    "pins",	 "authentication",
	"link",	  "type",     "size",	     "reserved_size", "records", "record_size",
	"fill",	  "repeat",   "data",	     "value",	      NULL,
};

bool profile_file_is_removed(const struct profile_file *file)
{
	for (const struct file_image *image = &file->image; image; image = image->parent)
		if (profile_file_of(image)->removed)
			return true;
	return false;
}

struct profile_file *profile_next_file(const struct profile *profile,
				       const struct profile_file *file)
{
	struct profile_file *next = profile_file_of(&file->image);

	do
		next = profile_file_of(image_next(&next->image, &profile->mf->image));
	while (next && profile_file_is_removed(next));
	return next;
}

/* Prefers one that is not removed. */
static struct profile_file *find_child(const struct profile_file *df, const char *name)
{
	const struct known_file *known = known_child_by_name(df->image.known, name);
	uint16_t fid = known ? known->fid : FID_NONE;
	struct profile_file *found = NULL;

	fid_parse(name, &fid);
	for (struct file_image *image = df->image.first; image; image = image->next) {
		struct profile_file *child = profile_file_of(image);

		if (!file_name_matches(child->name, name) &&
		    (fid == FID_NONE || fid != image->attributes.fid))
			continue;
		if (!found || found->removed)
			found = child;
	}
	return found;
}

/* Follows @path up to its last name, and leaves that in *@path. NULL if a DF is missing. */
static struct profile_file *find_parent(struct profile_file *df, const char **path)
{
	const char *slash;

	while (df && (slash = strchr(*path, '/'))) {
		char name[IMAGE_NAME_SIZE];

		snprintf(name, sizeof(name), "%.*s", (int)(slash - *path), *path);
		*path = slash + 1;
		if (df->image.parent || !image_is_called(&df->image, name))
			df = find_child(df, name);
	}
	return df;
}

struct profile_file *profile_find_file(const struct profile *profile, const char *path)
{
	const struct profile_file *df = find_parent(profile->mf, &path);

	return df ? find_child(df, path) : NULL;
}

static bool names_a_file(const struct node *node)
{
	uint16_t fid;

	return strpbrk(node->key, "./") || fid_parse(node->key, &fid) || !strcmp(node->key, "MF");
}

static bool has_prefix(const char *name, const char *prefix)
{
	return !strncasecmp(name, prefix, strlen(prefix));
}

static int find_type(struct profile_file *file, struct error *err)
{
	const struct node *const *fields = file->fields;
	unsigned int type = FILE_TRANSPARENT;

	if (fields[FIELD_AID] || has_prefix(file->name, "ADF."))
		type = FILE_ADF;
	else if (!file->image.parent || has_prefix(file->name, "DF."))
		type = FILE_DF;
	else if (fields[FIELD_RECORDS] || fields[FIELD_RECORD_SIZE] ||
		 (fields[FIELD_DATA] && fields[FIELD_DATA]->kind == NODE_LIST))
		type = FILE_LINEAR_FIXED;

	if (node_keyword(fields[FIELD_TYPE], file_type_names, &type, err))
		return -EINVAL;
	file->image.attributes.type = type;
	return 0;
}

static int find_aid(struct profile_file *file, struct error *err)
{
	const struct node *aid = file->fields[FIELD_AID];

	if (node_require(file->place, aid, "aid", err) || node_expect(aid, NODE_TEXT, err))
		return -EINVAL;
	if (aid_parse(&file->image.attributes.aid, aid->text, err))
		return node_blame(aid, err, -EINVAL);
	return 0;
}

/* Settles what the file is, since the names of its children depend on that. */
static int identify(struct profile_file *file, struct error *err)
{
	struct file_attributes *attributes = &file->image.attributes;
	const struct file_image *parent = file->image.parent;
	const struct known_file *known = parent ? known_child_by_name(parent->known, file->name) :
						  &known_mf;
	uint32_t fid;

	attributes->fid = known ? known->fid : FID_NONE;
	attributes->sfi = known ? known->sfi : SFI_NONE;
	fid_parse(file->name, &attributes->fid);
	fid = attributes->fid;
	if (node_hex_number(file->fields[FIELD_FID], sizeof(attributes->fid), &fid, err) ||
	    find_type(file, err) || (attributes->type == FILE_ADF && find_aid(file, err)))
		return -EINVAL;

	attributes->fid = fid;
	if (attributes->type != FILE_ADF && fid == FID_NONE)
		return node_error(file->place, err,
				  "no standard file of this name is in %s; put it in its DF, as in "
				  "ADF.USIM/EF.SPN, or give a fid",
				  parent ? profile_file_of(parent)->name : file->name);
	image_identify(&file->image);
	return 0;
}

static int take_fields(struct profile *profile, struct profile_file *file, const struct node *map,
		       struct error *err)
{
	const struct node **fields = file->fields;

	fields[FIELD_PINS] = NULL;
	node_for_each(child, map)
		if (!names_a_file(child) && node_take_field(child, file_field_names, fields, err))
			return -EINVAL;

	int ret = node_keep_one(map, &fields[FIELD_ACCESS], &fields[FIELD_SECURITY], err);

	if (!ret)
		ret = node_keep_one(map, &fields[FIELD_FILL], &fields[FIELD_REPEAT], err);
	if (!ret)
		ret = node_keep_one(map, &fields[FIELD_DATA], &fields[FIELD_VALUE], err);
	if (!ret)
		ret = profile_take_pins(profile, file, fields[FIELD_PINS], err);
	return ret ?: profile_take_authentication(file, fields[FIELD_AUTHENTICATION], err);
}

static int add_file(struct profile *profile, struct profile_file *df, const char *name,
		    const struct node *place, struct profile_file **file, struct error *err)
{
	unsigned int depth = 0;

	for (const struct file_image *above = df ? &df->image : NULL; above; above = above->parent)
		depth++;
	if (depth > FILE_DEPTH_MAX)
		return node_error(place, err, "files nest at most %d deep", FILE_DEPTH_MAX);
	if (++profile->file_count > PROFILE_FILES_MAX)
		return node_error(place, err, "beyond the limit of %d files", PROFILE_FILES_MAX);
	if (strlen(name) >= IMAGE_NAME_SIZE)
		return node_error(place, err, "a name has at most %zu bytes", IMAGE_NAME_SIZE - 1);

	*file = profile_file_of(image_new(df ? &df->image : NULL, sizeof(**file)));
	if (!*file)
		return error_no_memory(err);
	snprintf((*file)->name, IMAGE_NAME_SIZE, "%s", name);
	return 0;
}

static int take_file(struct profile *profile, struct profile_file *file, const struct node *map,
		     struct error *err);

static int take_child(struct profile *profile, struct profile_file *df, const struct node *node,
		      struct error *err)
{
	const char *name = node->key;
	struct profile_file *file;
	int ret = 0;

	if (df == profile->mf && image_is_called(&df->image, name))
		return take_file(profile, df, node, err);

	df = find_parent(df, &name);
	if (!df || profile_file_is_removed(df))
		return node_error(node, err, "the profile has no such DF");
	if (!image_is_directory(&df->image))
		return node_error(node, err, "%s holds no files; is its \"type: df\" missing?",
				  df->name);

	file = find_child(df, name);
	if (node->kind == NODE_NULL) {
		if (!file)
			return node_error(node, err,
					  "has no fields, and is not there to be removed");
		file->removed = true;
		return 0;
	}

	if (!file || file->removed)
		ret = add_file(profile, df, name, node, &file, err);
	return ret ?: take_file(profile, file, node, err);
}

static int take_file(struct profile *profile, struct profile_file *file, const struct node *map,
		     struct error *err)
{
	int ret;

	file->place = map;
	ret = node_expect(map, NODE_MAP, err);
	if (!ret)
		ret = take_fields(profile, file, map, err);
	if (!ret)
		ret = identify(file, err);

	for (const struct node *child = map->first; child && !ret; child = child->next)
		if (names_a_file(child))
			ret = take_child(profile, file, child, err);
	return ret;
}

int profile_take_files(struct profile *profile, const struct node *mf, struct error *err)
{
	int ret = 0;

	if (!mf)
		return 0;
	if (!profile->mf)
		ret = add_file(profile, NULL, known_mf.name, mf, &profile->mf, err);
	return ret ?: take_file(profile, profile->mf, mf, err);
}
