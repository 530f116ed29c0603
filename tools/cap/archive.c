// SPDX-License-Identifier: MIT
#include "tools/cap/archive.h"

#include <stdlib.h>
#include <strings.h>
#include <zip.h>

#include "lib/file.h"

/* Only the components are ever inflated, and none beyond its greatest size. */
#define ARCHIVE_MAX   (16 * 1024 * 1024)
#define LOAD_FILE_MAX (COMPONENT_TAGS * CAP_COMPONENT_MAX)

static const enum cap_tag load_order[] = {
	COMPONENT_HEADER,	 COMPONENT_DIRECTORY,
	COMPONENT_IMPORT,	 COMPONENT_APPLET,
	COMPONENT_CLASS,	 COMPONENT_METHOD,
	COMPONENT_STATIC_FIELD,	 COMPONENT_EXPORT,
	COMPONENT_CONSTANT_POOL, COMPONENT_REFERENCE_LOCATION,
	COMPONENT_DESCRIPTOR,	 COMPONENT_DEBUG,
};

static bool is_wanted(enum cap_tag tag, unsigned int options)
{
	if (tag == COMPONENT_DESCRIPTOR)
		return options & CAP_WITH_DESCRIPTOR;
	if (tag == COMPONENT_DEBUG)
		return options & CAP_WITH_DEBUG;
	return true;
}

static bool entry_is_component(const char *path, enum cap_tag tag)
{
	const char *name = cap_component_name(tag);
	const char *slash = strrchr(path, '/');
	const char *base = slash ? slash + 1 : path;

	return !strncasecmp(base, name, strlen(name)) && !strcasecmp(base + strlen(name), ".cap");
}

/* Sets *@found to -1 if the archive has no such component. */
static int find_entry(zip_t *zip, enum cap_tag tag, zip_int64_t *found, struct error *err)
{
	*found = -1;
	for (zip_int64_t i = 0; i < zip_get_num_entries(zip, 0); i++) {
		const char *path = zip_get_name(zip, i, ZIP_FL_ENC_RAW);

		if (!path || !entry_is_component(path, tag))
			continue;
		if (*found >= 0)
			return error_set(err, -EBADMSG, "the archive holds more than one package");
		*found = i;
	}
	return 0;
}

static int inflate_entry(zip_t *zip, zip_int64_t index, enum cap_tag tag, struct writer *out,
			 struct error *err)
{
	zip_file_t *entry = zip_fopen_index(zip, index, 0);
	const char *name = cap_component_name(tag);
	uint8_t *start = out->data + out->len;
	zip_int64_t len;

	if (!entry)
		return error_set(err, -EBADMSG, "%s.cap: %s", name, zip_strerror(zip));

	len = zip_fread(entry, start, CAP_COMPONENT_MAX + 1);
	if (zip_fclose(entry) || len < 0)
		return error_set(err, -EBADMSG, "%s.cap is damaged", name);
	if (len > CAP_COMPONENT_MAX)
		return error_set(err, -EFBIG,
				 "%s.cap is larger than the limit of %d bytes for a component",
				 name, CAP_COMPONENT_MAX);
	if (len < CAP_COMPONENT_HEADER_SIZE || start[0] != tag ||
	    get_be16(start + 1) != len - CAP_COMPONENT_HEADER_SIZE)
		return error_set(err, -EBADMSG, "%s.cap has the wrong tag or size", name);

	write_space(out, len);
	return 0;
}

static int join_entries(zip_t *zip, unsigned int options, struct writer *out, struct error *err)
{
	for (size_t i = 0; i < ARRAY_SIZE(load_order); i++) {
		enum cap_tag tag = load_order[i];
		zip_int64_t index;
		int ret;

		if (!is_wanted(tag, options))
			continue;

		ret = find_entry(zip, tag, &index, err);
		if (!ret && index >= 0)
			ret = inflate_entry(zip, index, tag, out, err);
		else if (!ret && tag == COMPONENT_HEADER)
			ret = error_set(err, -EBADMSG,
					"the archive has no Header.cap, so it is not a CAP file");
		if (ret)
			return ret;
	}
	return 0;
}

static int read_archive(struct bytes content, unsigned int options, struct writer *out,
			struct error *err)
{
	zip_source_t *source = zip_source_buffer_create(content.data, content.len, 0, NULL);
	zip_error_t zip_error;
	zip_t *zip;
	int ret;

	if (!source)
		return error_no_memory(err);

	zip_error_init(&zip_error);
	zip = zip_open_from_source(source, ZIP_RDONLY, &zip_error);
	if (zip) {
		ret = join_entries(zip, options, out, err);
		zip_discard(zip);
	} else {
		ret = error_set(err, -EBADMSG, "not a CAP archive or a load file: %s",
				zip_error_strerror(&zip_error));
		zip_source_free(source);
	}
	zip_error_fini(&zip_error);
	return ret;
}

static int read_load_file(struct bytes content, unsigned int options, struct writer *out,
			  struct error *err)
{
	struct cap cap;
	int ret;

	ret = cap_open(&cap, content, err);
	if (ret)
		return ret;

	for (size_t i = 0; i < ARRAY_SIZE(load_order); i++) {
		enum cap_tag tag = load_order[i];

		if (!cap.components[tag].data || !is_wanted(tag, options))
			continue;
		write_u8(out, tag);
		write_u16(out, cap.components[tag].len);
		write_bytes(out, cap.components[tag]);
	}
	return 0;
}

static int assemble(struct cap_file *file, struct bytes content, unsigned int options,
		    struct error *err)
{
	struct writer out = writer_of(malloc(LOAD_FILE_MAX), LOAD_FILE_MAX);
	int ret;

	if (!out.data)
		return error_no_memory(err);

	if (!content.len)
		ret = error_set(err, -EBADMSG, "the file is empty");
	else if (content.data[0] == COMPONENT_HEADER)
		ret = read_load_file(content, options, &out, err);
	else
		ret = read_archive(content, options, &out, err);

	file->load_file = writer_bytes(&out);
	if (!ret)
		ret = cap_open(&file->cap, file->load_file, err);
	if (ret)
		cap_file_release(file);
	return ret;
}

int cap_file_read(struct cap_file *file, const char *path, unsigned int options, struct error *err)
{
	uint8_t *content;
	size_t len;
	int ret;

	ret = file_read(path, ARCHIVE_MAX, &content, &len, err);
	if (ret)
		return ret;

	ret = assemble(file, bytes_of(content, len), options, err);
	free(content);
	return ret ? error_prefix(err, ret, "%s", path) : 0;
}

void cap_file_release(struct cap_file *file)
{
	free((void *)file->load_file.data);
	file->load_file = NO_BYTES;
}
