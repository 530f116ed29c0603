// SPDX-License-Identifier: MIT
#include "tools/document/fields.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <strings.h>

#include "lib/hex.h"

#define CHOICES_MAX 256

const char *keyword_name(const struct keyword *keywords, unsigned int value)
{
	while (keywords->name && keywords->value != value)
		keywords++;
	return keywords->name;
}

const struct keyword *keyword_find(const struct keyword *keywords, const char *name)
{
	for (; keywords->name; keywords++)
		if (node_key_matches(name, keywords->name))
			return keywords;
	return NULL;
}

static void add_choice(char choices[CHOICES_MAX], const char *name)
{
	size_t len = strlen(choices);

	snprintf(choices + len, CHOICES_MAX - len, "%s%s", len ? ", " : "", name);
}

int node_expect(const struct node *node, enum node_kind kind, struct error *err)
{
	if (!node || node->kind == kind || (kind == NODE_TEXT && node_is_scalar(node)))
		return 0;
	if (kind == NODE_MAP)
		return node_error(node, err, "expected fields, each as \"name: value\"");
	if (kind == NODE_LIST)
		return node_error(node, err, "expected a list, as in [first, second]");
	return node_error(node, err, "expected a single value");
}

int node_take_field(const struct node *child, const char *const *names, const struct node **fields,
		    struct error *err)
{
	char choices[CHOICES_MAX] = "";

	for (size_t i = 0; names[i]; i++) {
		if (node_key_matches(child->key, names[i])) {
			fields[i] = child->kind == NODE_NULL ? NULL : child;
			return 0;
		}
	}
	for (size_t i = 0; names[i]; i++)
		add_choice(choices, names[i]);
	return node_error(child, err, "unknown field; the fields here are %s", choices);
}

int node_take_fields(const struct node *map, const char *const *names, const struct node **fields,
		     struct error *err)
{
	int ret = node_expect(map, NODE_MAP, err);

	for (const struct node *child = map ? map->first : NULL; child && !ret; child = child->next)
		ret = node_take_field(child, names, fields, err);
	return ret;
}

int node_keep_one(const struct node *map, const struct node **a, const struct node **b,
		  struct error *err)
{
	if (!*a || !*b)
		return 0;
	if ((*a)->parent == map && (*b)->parent == map)
		return node_error(*b, err, "give either %s or %s", (*a)->key, (*b)->key);
	*((*a)->parent == map ? b : a) = NULL;
	return 0;
}

int node_require(const struct node *map, const struct node *field, const char *name,
		 struct error *err)
{
	return field ? 0 : node_error(map, err, "the field \"%s\" is missing", name);
}

int node_u64(const struct node *node, uint64_t min, uint64_t max, uint64_t *value,
	     struct error *err)
{
	uint64_t number;
	char *end;

	if (!node || !node_is_scalar(node))
		return node_expect(node, NODE_TEXT, err);

	errno = 0;
	number = strtoull(node->text, &end, strncasecmp(node->text, "0x", 2) ? 10 : 16);
	if (!isdigit((unsigned char)*node->text) || *end || errno || number < min || number > max)
		return node_error(node, err,
				  "\"%.40s\" is not a number from %" PRIu64 " to %" PRIu64,
				  node->text, min, max);
	*value = number;
	return 0;
}

int node_u32(const struct node *node, uint32_t min, uint32_t max, uint32_t *value,
	     struct error *err)
{
	uint64_t number = *value;
	int ret = node_u64(node, min, max, &number, err);

	*value = number;
	return ret;
}

int node_u8(const struct node *node, uint8_t min, uint8_t max, uint8_t *value, struct error *err)
{
	uint64_t number = *value;
	int ret = node_u64(node, min, max, &number, err);

	*value = number;
	return ret;
}

int node_keyword(const struct node *node, const struct keyword *keywords, unsigned int *value,
		 struct error *err)
{
	char choices[CHOICES_MAX] = "";
	const struct keyword *found;

	if (!node || !node_is_scalar(node))
		return node_expect(node, NODE_TEXT, err);

	found = keyword_find(keywords, node->text);
	if (found) {
		*value = found->value;
		return 0;
	}
	for (; keywords->name; keywords++)
		add_choice(choices, keywords->name);
	return node_error(node, err, "\"%.40s\" is not one of %s", node->text, choices);
}

int node_bool(const struct node *node, bool *value, struct error *err)
{
	static const struct keyword words[] = {
		{ "true", 1 }, { "false", 0 }, { "yes", 1 }, { "no", 0 },
		{ "on", 1 },   { "off", 0 },   {},
	};
	unsigned int word = *value;
	int ret = node_keyword(node, words, &word, err);

	*value = word;
	return ret;
}

int node_flags(const struct node *node, const struct keyword *keywords, unsigned int *flags,
	       struct error *err)
{
	unsigned int flag = 0;
	int ret = 0;

	if (!node || node->kind != NODE_LIST) {
		ret = node_keyword(node, keywords, &flag, err);
		*flags |= flag;
		return ret;
	}
	for (const struct node *word = node->first; word && !ret; word = word->next)
		ret = node_flags(word, keywords, flags, err);
	return ret;
}

/* Such as 1.01E+12, or 1,01E+12 where the comma is the decimal sign. */
static int refuse_scientific_notation(const struct node *node, struct error *err)
{
	const char *rest = node->text + strspn(node->text, "0123456789.,");

	if (rest == node->text || strncasecmp(rest, "E+", 2) != 0)
		return 0;
	return node_error(node, err,
			  "%.40s is in scientific notation: a spreadsheet has rounded it. "
			  "Format the column as text and enter the digits again",
			  node->text);
}

int node_hex(const struct node *node, struct writer *out, struct error *err)
{
	if (!node || !node_is_scalar(node))
		return node_expect(node, NODE_TEXT, err);
	if (refuse_scientific_notation(node, err))
		return -EINVAL;
	return hex_decode(node->text, out, err) ? node_blame(node, err, -EINVAL) : 0;
}

int node_hex_exact(const struct node *node, uint8_t *to, size_t len, struct error *err)
{
	if (!node || !node_is_scalar(node))
		return node_expect(node, NODE_TEXT, err);
	if (refuse_scientific_notation(node, err))
		return -EINVAL;
	return hex_decode_exact(node->text, to, len, err) ? node_blame(node, err, -EINVAL) : 0;
}

int node_hex_number(const struct node *node, size_t len, uint32_t *value, struct error *err)
{
	uint8_t bytes[sizeof(*value)] = { 0 };
	int ret = node_hex_exact(node, bytes + sizeof(bytes) - len, len, err);

	if (node && !ret)
		*value = get_be32(bytes);
	return ret;
}

int node_digits(const struct node *node, size_t min, size_t max, char *digits, struct error *err)
{
	size_t count = 0;

	if (!node || !node_is_scalar(node))
		return node_expect(node, NODE_TEXT, err);
	if (refuse_scientific_notation(node, err))
		return -EINVAL;

	for (const char *c = node->text; *c; c++) {
		if (*c == ' ' || *c == '-')
			continue;
		if (!isdigit((unsigned char)*c))
			return node_error(node, err, "\"%.40s\" may have only digits", node->text);
		if (count < max)
			digits[count] = *c;
		count++;
	}
	if (count < min || count > max)
		return node_error(node, err, "expected %zu to %zu digits, found %zu%s", min, max,
				  count, count < min ? "; were leading zeros lost?" : "");
	digits[count] = '\0';
	return 0;
}
