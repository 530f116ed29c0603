// SPDX-License-Identifier: MIT
#include "tools/files/survey.h"

#include "tools/cli/command.h"
#include "tools/files/security.h"

int survey_open(const char *name, const struct survey_options *options, struct survey **survey,
		struct error *err)
{
	int ret;

	*survey = NULL;
	if (is_card_file(name) && trace_is_wanted(&options->trace))
		cli_warn("%s is opened directly, so there are no commands to trace", name);
	if (is_card_file(name))
		ret = survey_open_card_file(name, options, survey, err);
	else
		ret = survey_open_connection(name, options, survey, err);

	if (ret) {
		survey_close(*survey);
		*survey = NULL;
	}
	return ret;
}

void survey_close(struct survey *survey)
{
	if (!survey)
		return;
	image_free(survey->mf);
	survey->ops->close(survey);
}

static int probe(struct survey *survey, struct file_image *df, uint16_t fid, struct error *err)
{
	if (!survey->ops->probe || fid == FID_NONE || image_child(df, fid))
		return 0;
	return survey->ops->probe(survey, df, fid, err);
}

/* Leaves *@child NULL if there is none. */
static int find_child(struct survey *survey, struct file_image *df, const char *name,
		      struct file_image **child, struct error *err)
{
	const struct known_file *known = known_child_by_name(df->known, name);
	uint16_t fid = known ? known->fid : FID_NONE;
	int ret;

	fid_parse(name, &fid);
	ret = fid == FID_CURRENT_ADF ? 0 : probe(survey, df, fid, err);

	for (*child = df->first; *child; *child = (*child)->next)
		if (image_is_called(*child, name) ||
		    (fid == FID_CURRENT_ADF && (*child)->attributes.type == FILE_ADF))
			break;
	return ret;
}

static int search(struct survey *survey, struct file_image *df, const char *name,
		  struct file_image **found, struct error *err)
{
	const struct known_file *known = df->known ? df->known->children : NULL;
	int ret = find_child(survey, df, name, found, err);

	for (; known && known->name && !ret && !*found; known++) {
		struct file_image *child = NULL;

		if (known->children)
			ret = find_child(survey, df, known->name, &child, err);
		if (!ret && child)
			ret = search(survey, child, name, found, err);
	}

	for (struct file_image *child = df->first; child && !ret && !*found; child = child->next)
		if (!child->known && image_is_directory(child))
			ret = search(survey, child, name, found, err);
	return ret;
}

int survey_find(struct survey *survey, const char *path, struct file_image **file,
		struct error *err)
{
	bool is_anchored = *path == '/';
	const char *rest = path;

	*file = survey->mf;
	for (rest += strspn(rest, "/"); *rest && *file; rest += strspn(rest, "/")) {
		char name[IMAGE_NAME_SIZE + 1];
		size_t len = strcspn(rest, "/");
		int ret = 0;

		snprintf(name, sizeof(name), "%.*s", (int)len, rest);
		rest += len;

		if (!image_is_directory(*file))
			*file = NULL;
		else if (*file != survey->mf || !image_is_called(*file, name))
			ret = (is_anchored ? find_child : search)(survey, *file, name, file, err);
		if (ret)
			return ret;
		is_anchored = true;
	}

	if (!*file)
		return error_set(err, -ENOENT,
				 "the card has no file %.200s; \"uicc ls\" lists them", path);
	return 0;
}

static int read_rules(struct survey *survey, struct file_image *df, struct error *err)
{
	int ret = 0;

	for (size_t i = 0; i < ARR_FIDS && !ret; i++) {
		struct file_image *arr;

		ret = probe(survey, df, arr_fids[i], err);
		arr = image_child(df, arr_fids[i]);
		if (!ret && arr && image_has_records(arr))
			ret = survey_read(survey, arr, err);
		if (ret == -EACCES)
			ret = 0;
	}
	return ret;
}

int survey_walk(struct survey *survey, struct file_image *top, struct error *err)
{
	int ret = 0;

	for (struct file_image *df = top->parent; df && !ret; df = df->parent)
		ret = read_rules(survey, df, err);

	for (struct file_image *df = top; df && !ret; df = image_next(df, top)) {
		if (!image_is_directory(df))
			continue;
		if (survey->ops->list)
			ret = survey->ops->list(survey, df, err);
		if (!ret)
			ret = read_rules(survey, df, err);
	}
	return ret;
}

int survey_read(struct survey *survey, struct file_image *ef, struct error *err)
{
	int ret;

	if (image_is_directory(ef))
		return error_set(err, -EISDIR, "%s is a DF; \"uicc ls\" lists its files",
				 IMAGE_PATH(ef));

	ret = ef->content ? 0 : survey->ops->read(survey, ef, err);
	return ret ? error_prefix(err, ret, "%s", IMAGE_PATH(ef)) : 0;
}

int survey_write(struct survey *survey, struct file_image *ef, struct file_place place,
		 struct bytes data, struct error *err)
{
	int ret = survey->ops->write(survey, ef, place, data, err);

	return ret ? error_prefix(err, ret, "%s", IMAGE_PATH(ef)) : 0;
}
