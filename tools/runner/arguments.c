// SPDX-License-Identifier: MIT
/* The kinds of argument that steps take. */
#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

#include "lib/cat/names.h"
#include "lib/ota/packet.h"
#include "tools/runner/pattern.h"
#include "tools/runner/step.h"

#define MS_PER_DAY	  (24 * 60 * 60 * MS_PER_SECOND)
#define DURATION_DAYS_MAX 366
#define DURATION_MAX	  ((uint64_t)DURATION_DAYS_MAX * MS_PER_DAY)

static int convert_hex(struct argument *argument, struct error *err)
{
	uint8_t buffer[CARD_ANSWER_MAX];
	struct writer out = WRITER_OF_ARRAY(buffer);
	int ret = hex_decode(argument->text, &out, err);

	if (ret)
		return ret;
	memcpy(argument->text, buffer, out.len);
	argument->bytes = bytes_of(argument->text, out.len);
	return 0;
}

static int convert_apdu(struct argument *argument, struct error *err)
{
	int ret = convert_hex(argument, err);
	struct apdu apdu;

	if (!ret && !apdu_parse_extended(&apdu, argument->bytes, UINT16_MAX))
		return error_set(
			err, -EINVAL,
			"these %zu bytes are no APDU: it is CLA INS P1 P2, then Le, or Lc and as many bytes",
			argument->bytes.len);
	return ret;
}

static int convert_tar(struct argument *argument, struct error *err)
{
	uint32_t tar = 0;
	int ret = ota_tar_parse(argument->text, &tar, err);

	argument->number = tar;
	return ret;
}

static int convert_bytes(struct argument *argument, struct error *err)
{
	return pattern_compile_hex(argument->text, err);
}

static int convert_count(struct argument *argument, struct error *err)
{
	const char *text = argument->text;
	char *end;

	errno = 0;
	argument->number = strtoull(text, &end, strncasecmp(text, "0x", 2) ? 10 : 16);
	if (!isdigit((unsigned char)*text) || *end || errno)
		return error_set(err, -EINVAL, "\"%s\" is not a whole number", ESCAPED(text));
	return 0;
}

static int convert_phone_number(struct argument *argument, struct error *err)
{
	uint8_t buffer[NUMBER_SIZE];
	struct writer out = WRITER_OF_ARRAY(buffer);

	return dialling_number_encode(argument->text, &out, err);
}

/* The milliseconds in the unit that is the @len characters at @name, or 0. */
static uint32_t unit_ms(const char *name, size_t len)
{
	static const struct {
		const char *names[4];
		uint32_t ms;
	} units[] = {
		{ { "ms", "msec", "millisecond", "milliseconds" }, 1 },
		{ { "s", "sec", "second", "seconds" }, MS_PER_SECOND },
		{ { "m", "min", "minute", "minutes" }, 60 * MS_PER_SECOND },
		{ { "h", "hr", "hour", "hours" }, 60 * 60 * MS_PER_SECOND },
		{ { "d", "day", "days" }, MS_PER_DAY },
	};
	const struct word unit = { .text = name, .len = len };

	for (size_t i = 0; i < ARRAY_SIZE(units); i++)
		for (size_t j = 0; j < ARRAY_SIZE(units[i].names) && units[i].names[j]; j++)
			if (word_is(&unit, units[i].names[j], strlen(units[i].names[j])))
				return units[i].ms;
	return 0;
}

/* Whole numbers, each with its unit: "90s", "1h 30m", "2 days". */
static int convert_duration(struct argument *argument, struct error *err)
{
	char *at = argument->text;

	do {
		bool has_digit = isdigit((unsigned char)*at);
		uint64_t count = strtoull(at, &at, 10);
		size_t len;

		at += strspn(at, " ");
		len = strcspn(at, " 0123456789");
		if (!has_digit || !unit_ms(at, len))
			return error_set(
				err, -EINVAL,
				"\"%s\" is not a time such as 500ms, 30s, 5m, 1h 30m or 2d",
				ESCAPED(argument->text));

		argument->number += MIN(count, DURATION_MAX + 1) * unit_ms(at, len);
		if (argument->number > DURATION_MAX)
			return error_set(err, -EINVAL, "a step waits for at most %d days",
					 DURATION_DAYS_MAX);
		at += len + strspn(at + len, " ");
	} while (*at);
	return 0;
}

/* A name from the standard, or its value as two hex digits. */
static bool find_named(struct argument *argument, const char *(*name_of)(uint8_t))
{
	struct error ignored;
	uint8_t value;

	for (char *at = argument->text; (at = strchr(at, '_'));)
		*at = ' ';
	for (argument->number = 0; argument->number <= UINT8_MAX; argument->number++) {
		const char *name = name_of(argument->number);

		if (name && !strcasecmp(name, argument->text))
			return true;
	}

	if (hex_decode_exact(argument->text, &value, sizeof(value), &ignored))
		return false;
	argument->number = value;
	return true;
}

static int convert_command(struct argument *argument, struct error *err)
{
	if (find_named(argument, cat_command_name))
		return 0;
	return error_set(err, -EINVAL, "\"%s\" is not a proactive command, such as PLAY TONE or 20",
			 ESCAPED(argument->text));
}

static int convert_event(struct argument *argument, struct error *err)
{
	if (find_named(argument, cat_event_name))
		return 0;
	return error_set(err, -EINVAL, "\"%s\" is not an event, such as browser termination or 08",
			 ESCAPED(argument->text));
}

static const struct argument_kind kinds[] = {
	{ .name = "TEXT" },
	{ "PATTERN", .has_wildcards = true },
	{ "HEX", .takes_many_words = true, .convert = convert_hex },
	{ "APDU", .takes_many_words = true, .convert = convert_apdu },
	{ "BYTES", .takes_many_words = true, .convert = convert_bytes },
	{ "TAR", .takes_many_words = true, .convert = convert_tar },
	{ "N", .convert = convert_count },
	{ "NUMBER", .convert = convert_phone_number },
	{ "TIME", .takes_many_words = true, .convert = convert_duration },
	{ "COMMAND", .takes_many_words = true, .convert = convert_command },
	{ "EVENT", .takes_many_words = true, .convert = convert_event },
};

const struct argument_kind *argument_kind_named(const char *name, size_t len)
{
	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++)
		if (strlen(kinds[i].name) == len && !strncmp(kinds[i].name, name, len))
			return &kinds[i];
	return NULL;
}

int argument_parse(struct argument *argument, const struct argument_kind *kind,
		   const struct word *words, size_t count, struct error *err)
{
	size_t size = 1;
	struct writer out;

	for (size_t i = 0; i < count; i++)
		size += words[i].len + 1;
	argument->text = malloc(size);
	if (!argument->text)
		return error_no_memory(err);

	out = string_writer(argument->text, size);
	for (size_t i = 0; i < count; i++) {
		int ret;

		write_fill(&out, ' ', i > 0);
		ret = word_decode(&words[i], kind->has_wildcards, &out, err);
		if (ret)
			return ret;
	}
	string_finish(&out);
	return kind->convert ? kind->convert(argument, err) : 0;
}
