// SPDX-License-Identifier: MIT
#include "tools/files/catalog.h"

#include <ctype.h>

#include "runtime/fs/fs.h"
#include "tools/files/catalog_tables.h"

#define AID_PREFIX_SIZE 7

/* TS 101 220 annex E */
static const struct {
	const char *name;
	uint8_t prefix[AID_PREFIX_SIZE];
} applications[] = {
	{ "ADF.USIM", { 0xa0, 0x00, 0x00, 0x00, 0x87, 0x10, 0x02 } },
	{ "ADF.ISIM", { 0xa0, 0x00, 0x00, 0x00, 0x87, 0x10, 0x04 } },
};

const struct known_file known_mf = { "MF", FID_MF, .children = known_mf_files };

static const struct known_file *children_of(const struct known_file *df)
{
	static const struct known_file anywhere[] = { EF("ARR", 0x6f06, .coding = CODING_ARR), {} };
	static const struct known_file none[1];

	return df ? df->children ?: none : anywhere;
}

const struct known_file *known_child(const struct known_file *df, uint16_t fid)
{
	for (const struct known_file *file = children_of(df); file->name; file++)
		if (file->fid == fid && fid != FID_NONE)
			return file;
	return NULL;
}

const struct known_file *known_child_by_sfi(const struct known_file *df, uint8_t sfi)
{
	for (const struct known_file *file = children_of(df); file->name; file++)
		if (file->sfi == sfi && sfi != SFI_NONE)
			return file;
	return NULL;
}

const struct known_file *known_child_by_name(const struct known_file *df, const char *name)
{
	for (const struct known_file *file = children_of(df); file->name; file++)
		if (file_name_matches(file->name, name))
			return file;
	return NULL;
}

const struct known_file *known_application(struct bytes aid)
{
	for (size_t i = 0; i < ARRAY_SIZE(applications); i++)
		if (bytes_start_with(aid, BYTES_OF_ARRAY(applications[i].prefix)))
			return known_child_by_name(&known_mf, applications[i].name);
	return NULL;
}

struct bytes known_aid_prefix(const struct known_file *file)
{
	for (size_t i = 0; file && i < ARRAY_SIZE(applications); i++)
		if (!strcmp(file->name, applications[i].name))
			return BYTES_OF_ARRAY(applications[i].prefix);
	return NO_BYTES;
}

static int fold(char c)
{
	return c == '_' ? '.' : toupper((unsigned char)c);
}

static bool same_name(const char *a, const char *b)
{
	for (; *a && fold(*a) == fold(*b); a++)
		b++;
	return !*a && !*b;
}

bool file_name_matches(const char *name, const char *given)
{
	const char *dot = strchr(name, '.');

	return same_name(name, given) || (dot && same_name(dot + 1, given));
}
