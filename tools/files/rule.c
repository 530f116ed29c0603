// SPDX-License-Identifier: MIT
#include "tools/files/rule.h"

#include <strings.h>

#include "lib/instructions.h"
#include "lib/tlv.h"
#include "runtime/pin/pin.h"

#define CONDITION_KEYS_MAX 4
#define CONDITION_TEXT_MAX 80

/* ISO/IEC 7816-4: access mode and security condition data objects */
enum {
	AM_DO_BYTE = 0x80,
	AM_DO_INSTRUCTION = 0x84,
	SC_DO_ALWAYS = 0x90,
	SC_DO_NEVER = 0x97,
	SC_DO_OR = 0xa0,
	SC_DO_AUTHENTICATION = 0xa4,
	SC_DO_AND = 0xaf,
	CRT_KEY_REFERENCE = 0x83,
	CRT_USAGE_QUALIFIER = 0x95,
	USAGE_USER_VERIFICATION = 0x08,
};

/* First the bits of the access mode byte, then the commands that have no bit. */
enum operation {
	OP_READ,
	OP_UPDATE,
	OP_WRITE,
	OP_DEACTIVATE,
	OP_ACTIVATE,
	OP_TERMINATE,
	OP_DELETE,
	OP_INCREASE,
	OP_RESIZE,
	OPERATIONS
};

#define MODE_BYTE_OPERATIONS (BIT(OP_INCREASE) - 1)
#define ADMIN_OPERATIONS                                                              \
	(BIT(OP_DEACTIVATE) | BIT(OP_ACTIVATE) | BIT(OP_TERMINATE) | BIT(OP_DELETE) | \
	 BIT(OP_RESIZE))

static const uint8_t instructions[OPERATIONS] = {
	[OP_INCREASE] = INS_INCREASE,
	[OP_RESIZE] = INS_RESIZE_FILE,
};

/* A DF's own names for the first three bits are marked OF_DF. */
#define OF_DF BIT(OPERATIONS)

static const struct keyword operation_names[] = {
	{ "read", BIT(OP_READ) },
	{ "update", BIT(OP_UPDATE) },
	{ "write", BIT(OP_WRITE) },
	{ "delete_child", BIT(OP_READ) | OF_DF },
	{ "create_ef", BIT(OP_UPDATE) | OF_DF },
	{ "create_df", BIT(OP_WRITE) | OF_DF },
	{ "deactivate", BIT(OP_DEACTIVATE) },
	{ "activate", BIT(OP_ACTIVATE) },
	{ "terminate", BIT(OP_TERMINATE) },
	{ "delete", BIT(OP_DELETE) },
	{ "increase", BIT(OP_INCREASE) },
	{ "resize", BIT(OP_RESIZE) },
	{ "admin", ADMIN_OPERATIONS },
	{},
};

const struct keyword key_names[] = {
	{ "PIN1", KEY_PIN1 },
	{ "PIN2", KEY_PIN2 },
	{ "UPIN", KEY_UNIVERSAL_PIN },
	{ "ADM1", KEY_ADM1 },
	{ "ADM2", 0x0b },
	{ "ADM3", 0x0c },
	{ "ADM4", 0x0d },
	{ "ADM5", 0x0e },
	{ "ADM6", 0x8a },
	{ "ADM7", 0x8b },
	{ "ADM8", 0x8c },
	{ "ADM9", 0x8d },
	{ "ADM10", 0x8e },
	{ "APP2_PIN1", 0x02 },
	{ "APP2_PIN2", 0x82 },
	{ "APP3_PIN1", 0x03 },
	{ "APP3_PIN2", 0x83 },
	{ "APP4_PIN1", 0x04 },
	{ "APP4_PIN2", 0x84 },
	{ "APP5_PIN1", 0x05 },
	{ "APP5_PIN2", 0x85 },
	{ "APP6_PIN1", 0x06 },
	{ "APP6_PIN2", 0x86 },
	{ "APP7_PIN1", 0x07 },
	{ "APP7_PIN2", 0x87 },
	{ "APP8_PIN1", 0x08 },
	{ "APP8_PIN2", 0x88 },
	{},
};

/* All zero is "never". Unused bytes are zero, so two compare with memcmp(). */
struct condition {
	uint8_t tag; /* of its SC_DO */
	uint8_t key_count;
	uint8_t keys[CONDITION_KEYS_MAX];
};

int key_reference_parse(const struct node *node, const char *name, uint8_t *reference,
			struct error *err)
{
	const struct keyword *key = keyword_find(key_names, name);

	if (!key)
		return node_error(
			node, err,
			"\"%.40s\" is no key; the keys are PIN1, PIN2, UPIN, ADM1 to ADM10, "
			"and APP2_PIN1 to APP8_PIN2",
			name);
	*reference = key->value;
	return 0;
}

static int bad_condition(const struct node *node, struct error *err)
{
	return node_error(node, err,
			  "expected always, never, a key such as PIN1, or up to %d keys joined by "
			  "\"or\" or by \"and\"",
			  CONDITION_KEYS_MAX);
}

static uint8_t joint_tag(const char *word)
{
	if (!strcasecmp(word, "or"))
		return SC_DO_OR;
	return strcasecmp(word, "and") ? 0 : SC_DO_AND;
}

static int parse_keys(const struct node *node, struct condition *condition, struct error *err)
{
	char text[CONDITION_TEXT_MAX];
	char *rest;

	if (snprintf(text, sizeof(text), "%s", node->text) >= (int)sizeof(text))
		return bad_condition(node, err);

	condition->tag = SC_DO_AUTHENTICATION;
	for (char *word = strtok_r(text, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
		if (key_reference_parse(node, word, &condition->keys[condition->key_count++], err))
			return -EINVAL;

		word = strtok_r(NULL, " ", &rest);
		if (!word)
			return 0;
		if (condition->key_count == 1)
			condition->tag = joint_tag(word);
		if (!condition->tag || condition->tag != joint_tag(word) ||
		    condition->key_count == CONDITION_KEYS_MAX)
			break;
	}
	return bad_condition(node, err);
}

static int parse_condition(const struct node *node, struct condition *condition, struct error *err)
{
	*condition = (struct condition){};
	if (!node_is_scalar(node))
		return bad_condition(node, err);
	if (!strcasecmp(node->text, "always"))
		condition->tag = SC_DO_ALWAYS;
	else if (strcasecmp(node->text, "never") != 0)
		return parse_keys(node, condition, err);
	return 0;
}

static void assign(struct condition *conditions, unsigned int operations,
		   const struct condition *condition)
{
	for (int op = 0; op < OPERATIONS; op++)
		if (operations & BIT(op))
			conditions[op] = *condition;
}

static unsigned int operations_with(const struct condition *conditions,
				    const struct condition *condition)
{
	unsigned int operations = 0;

	for (int op = 0; op < OPERATIONS; op++)
		if (!memcmp(&conditions[op], condition, sizeof(*condition)))
			operations |= BIT(op);
	return operations;
}

static int parse_rule(const struct node *rule, struct condition *conditions, struct error *err)
{
	unsigned int named = 0;

	if (node_expect(rule, NODE_MAP, err))
		return -EINVAL;

	node_for_each(field, rule) {
		const struct keyword *name = keyword_find(operation_names, field->key);
		struct condition condition;

		if (!name)
			return node_error(field, err,
					  "unknown operation; the usual ones are read, update, "
					  "increase, activate, deactivate and admin");
		if (parse_condition(field, &condition, err))
			return -EINVAL;

		/* An operation that is named by itself is an exception to "admin". */
		assign(conditions, name->value & ~named, &condition);
		if (name->value != ADMIN_OPERATIONS)
			named |= name->value;
	}
	return 0;
}

static void write_condition(struct writer *out, const struct condition *condition)
{
	bool is_template = condition->tag != SC_DO_AUTHENTICATION;
	size_t template = is_template ? tlv_open(out, condition->tag) : 0;

	for (int i = 0; i < condition->key_count; i++) {
		size_t crt = tlv_open(out, SC_DO_AUTHENTICATION);

		tlv_write_number(out, CRT_KEY_REFERENCE, condition->keys[i], 1);
		tlv_write_number(out, CRT_USAGE_QUALIFIER, USAGE_USER_VERIFICATION, 1);
		tlv_close(out, crt);
	}
	if (is_template)
		tlv_close(out, template);
}

int rule_encode(const struct node *rule, struct writer *out, struct error *err)
{
	struct condition conditions[OPERATIONS] = {};
	unsigned int written = 0;

	if (parse_rule(rule, conditions, err))
		return -EINVAL;

	for (int op = 0; op < OPERATIONS; op++) {
		unsigned int mode = operations_with(conditions, &conditions[op]) &
				    MODE_BYTE_OPERATIONS;

		if (!conditions[op].tag || written & BIT(op))
			continue;
		if (instructions[op])
			tlv_write_number(out, AM_DO_INSTRUCTION, instructions[op], 1);
		else
			tlv_write_number(out, AM_DO_BYTE, mode, 1);
		write_condition(out, &conditions[op]);
		written |= mode | BIT(op);
	}

	if (!written) {
		tlv_write_number(out, AM_DO_BYTE, MODE_BYTE_OPERATIONS, 1);
		tlv_write(out, SC_DO_NEVER, NO_BYTES);
	}
	return 0;
}

static bool read_key(const struct tlv *crt, struct condition *condition)
{
	struct tlv key;

	if (crt->tag != SC_DO_AUTHENTICATION || condition->key_count == CONDITION_KEYS_MAX ||
	    !tlv_find(crt->value, TLV_BER, CRT_KEY_REFERENCE, &key) || key.value.len != 1)
		return false;
	condition->keys[condition->key_count++] = key.value.data[0];
	return keyword_name(key_names, key.value.data[0]);
}

static bool read_condition(const struct tlv *sc, struct condition *condition)
{
	struct reader in = reader_of(sc->value);
	struct tlv crt;

	*condition = (struct condition){ .tag = sc->tag == SC_DO_NEVER ? 0 : sc->tag };
	if (sc->tag == SC_DO_ALWAYS || sc->tag == SC_DO_NEVER)
		return true;
	if (sc->tag != SC_DO_OR && sc->tag != SC_DO_AND)
		return read_key(sc, condition);

	while (tlv_next(&in, TLV_BER, &crt))
		if (!read_key(&crt, condition))
			return false;
	return !in.overrun && condition->key_count;
}

/* 0 for an access mode that has no name. */
static unsigned int operations_of(const struct tlv *am)
{
	if (am->value.len != 1)
		return 0;
	if (am->tag == AM_DO_BYTE && am->value.data[0] <= MODE_BYTE_OPERATIONS)
		return am->value.data[0];
	for (int op = OP_INCREASE; op < OPERATIONS; op++)
		if (am->tag == AM_DO_INSTRUCTION && am->value.data[0] == instructions[op])
			return BIT(op);
	return 0;
}

static void add_condition(struct node *rule, unsigned int operations,
			  const struct condition *condition)
{
	const char *joint = condition->tag == SC_DO_OR ? " or " : " and ";
	char text[CONDITION_TEXT_MAX] = "always";
	size_t len = 0;

	for (int i = 0; i < condition->key_count; i++)
		len += snprintf(text + len, sizeof(text) - len, "%s%s", i ? joint : "",
				keyword_name(key_names, condition->keys[i]));
	node_add_text(rule, keyword_name(operation_names, operations), text);
}

static void add_rule(const struct condition *conditions, bool of_df, struct node *rule)
{
	const struct condition *admin = &conditions[OP_DEACTIVATE];
	bool has_admin = admin->tag && !(ADMIN_OPERATIONS & ~operations_with(conditions, admin));

	for (int op = 0; op < OPERATIONS; op++) {
		if (!conditions[op].tag || (has_admin && ADMIN_OPERATIONS & BIT(op)))
			continue;
		add_condition(rule, BIT(op) | (of_df && op <= OP_WRITE ? OF_DF : 0),
			      &conditions[op]);
	}
	if (has_admin)
		add_condition(rule, ADMIN_OPERATIONS, admin);
}

bool rule_decode(struct bytes rule, bool of_df, struct node *parent, const char *key)
{
	struct condition conditions[OPERATIONS] = {};
	struct reader in = reader_of(rule);
	unsigned int seen = 0;

	while (in.left && *in.next != 0xff) {
		struct condition condition;
		struct tlv am;
		struct tlv sc;

		if (!tlv_next(&in, TLV_BER, &am) || !tlv_next(&in, TLV_BER, &sc) ||
		    !operations_of(&am) || operations_of(&am) & seen ||
		    !read_condition(&sc, &condition))
			return false;
		seen |= operations_of(&am);
		assign(conditions, operations_of(&am), &condition);
	}

	add_rule(conditions, of_df, node_add(parent, key, NODE_MAP));
	return true;
}
