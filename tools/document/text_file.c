// SPDX-License-Identifier: MIT
#include "tools/document/text_file.h"

#include <iconv.h>
#include <stdlib.h>

#include "lib/file.h"

#define UTF8_BOM "\xef\xbb\xbf"
#define DOS_EOF	 '\x1a'

/* From the byte-order mark, or from the zeros of a first ASCII character (YAML 1.2 clause 5.2). */
static const char *wide_encoding(const uint8_t *data, size_t len)
{
	uint16_t first;

	if (len < 4)
		return NULL;
	first = get_be16(data);
	if (!first)
		return "UTF-32BE";
	if (first == 0xfeff || !data[0])
		return "UTF-16BE";
	if (first == 0xfffe || !data[1])
		return get_be16(data + 2) ? "UTF-16LE" : "UTF-32LE";
	return NULL;
}

/* Replaces *@text with its UTF-8. */
static int convert(const char *encoding, char **text, size_t *len, struct error *err)
{
	size_t room = 2 * *len;
	char *utf8 = calloc(1, room + 1);
	char *from = *text;
	char *to = utf8;
	iconv_t converter;

	if (!utf8)
		return error_no_memory(err);
	converter = iconv_open("UTF-8", encoding);
	if ((intptr_t)converter != -1) {
		iconv(converter, &from, len, &to, &room);
		iconv_close(converter);
	}
	if (*len) {
		free(utf8);
		return error_set(err, -EINVAL, "not a text file; save it as UTF-8");
	}

	free(*text);
	*text = utf8;
	*len = to - utf8;
	return 0;
}

static void normalize_lines(char *text)
{
	const char *from = text;

	while (!strncmp(from, UTF8_BOM, strlen(UTF8_BOM)))
		from += strlen(UTF8_BOM);

	for (; *from && (*from != DOS_EOF || from[1]); from++) {
		if (*from != '\r')
			*text++ = *from;
		else if (from[1] != '\n')
			*text++ = '\n';
	}
	*text = '\0';
}

int text_file_decode(char **text, size_t len, struct error *err)
{
	const char *encoding = wide_encoding((const uint8_t *)*text, len);
	int ret = encoding ? convert(encoding, text, &len, err) : 0;

	if (!ret && strlen(*text) != len)
		ret = error_set(err, -EINVAL, "not a text file; save it as plain text in UTF-8");
	if (ret) {
		free(*text);
		*text = NULL;
		return ret;
	}

	normalize_lines(*text);
	return 0;
}

int text_file_read(const char *path, size_t max, char **text, struct error *err)
{
	uint8_t *data;
	size_t len;
	int ret;

	ret = file_read(path, max, &data, &len, err);
	if (ret)
		return ret;

	*text = (char *)data;
	ret = text_file_decode(text, len, err);
	return ret ? error_prefix(err, ret, "%s", path) : 0;
}

unsigned int text_line_at(const char *text, size_t offset)
{
	unsigned int line = 1;

	for (size_t i = 0; i < offset && text[i]; i++)
		line += text[i] == '\n';
	return line;
}
