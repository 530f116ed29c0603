// SPDX-License-Identifier: MIT
/*
 * Reading access rules in the compact, expanded and referenced formats (TS 102 221 clause 9.2
 * and annex E). Whatever is missing, malformed or unknown grants nothing.
 */
#include "lib/tlv.h"
#include "runtime/fs/access.h"
#include "runtime/fs/tags.h"

/* With this bit in an access mode byte, only the lowest three have the standard meaning. */
#define AM_PROPRIETARY	   0x80
#define AM_NEVER_REDEFINED 0x07

enum access_mode_tag {
	AM_DO_BYTE = 0x80,
	AM_DO_INS = 0x84,
	AM_DO_CLA_INS = 0x8c,
	AM_DO_LAST_HEADER = 0x8f,
	AM_DO_STATE_MACHINE = 0x9c,
};

enum security_condition_tag {
	SC_DO_ALWAYS = 0x90,
	SC_DO_BYTE = 0x9e,
	SC_DO_OR = 0xa0,
	SC_DO_AUTHENTICATION = 0xa4,
	SC_DO_NOT = 0xa7,
	SC_DO_AND = 0xaf,
};

/* The security condition byte */
#define SC_ALWAYS	       0x00
#define SC_ALL_OF	       0x80
#define SC_OTHER_MECHANISMS    0x60
#define SC_USER_AUTHENTICATION 0x10

#define NESTING_MAX 4

struct subject {
	const struct file *file;
	uint32_t keys;
};

/* A condition that is not understood stays false inside NOT too. */
enum verdict {
	UNMET,
	MET,
	NOT_UNDERSTOOD,
};

static unsigned int modes_of_byte(uint8_t am)
{
	return am & AM_PROPRIETARY ? am & AM_NEVER_REDEFINED : am;
}

/* The key is implicit: as in the examples, 10 is the application PIN and 90 is ADM1. */
static bool condition_byte_is_met(const struct subject *subject, uint8_t sc)
{
	if (sc == SC_ALWAYS)
		return subject->keys & KEYS_ALWAYS;
	if (!(sc & SC_USER_AUTHENTICATION))
		return false;
	if (sc & SC_ALL_OF)
		return !(sc & SC_OTHER_MECHANISMS) && subject->keys & key_set_of(KEY_ADM1);
	return subject->keys & key_set_of(pin_application_key(subject->file));
}

static unsigned int grant_compact(const struct subject *subject, struct bytes rules)
{
	struct reader in = reader_of(rules);
	unsigned int modes = 0;

	while (in.left) {
		uint8_t am = read_u8(&in);

		for (unsigned int mode = MODE_DELETE; mode; mode >>= 1)
			if (am & mode && condition_byte_is_met(subject, read_u8(&in)) &&
			    !in.overrun)
				modes |= mode & modes_of_byte(am);
	}
	return modes;
}

static enum verdict judge(const struct subject *subject, const struct tlv *condition,
			  unsigned int depth);

static enum verdict judge_template(const struct subject *subject, const struct tlv *template,
				   unsigned int depth)
{
	unsigned int counts[NOT_UNDERSTOOD + 1] = { 0 };
	struct reader in = reader_of(template->value);
	struct tlv condition;

	if (!in.left || depth == NESTING_MAX)
		return NOT_UNDERSTOOD;
	while (tlv_next(&in, TLV_BER, &condition))
		counts[judge(subject, &condition, depth + 1)]++;

	if (in.overrun)
		return NOT_UNDERSTOOD;
	if (template->tag == SC_DO_OR && counts[MET])
		return MET;
	if (counts[NOT_UNDERSTOOD])
		return NOT_UNDERSTOOD;
	return counts[template->tag == SC_DO_NOT ? MET : UNMET] ? UNMET : MET;
}

static enum verdict judge(const struct subject *subject, const struct tlv *condition,
			  unsigned int depth)
{
	struct tlv key;

	switch (condition->tag) {
	case SC_DO_ALWAYS:
		return subject->keys & KEYS_ALWAYS ? MET : UNMET;
	case SC_DO_BYTE:
		if (condition->value.len != 1)
			return NOT_UNDERSTOOD;
		return condition_byte_is_met(subject, condition->value.data[0]) ? MET : UNMET;
	case SC_DO_AUTHENTICATION:
		if (!tlv_find(condition->value, TLV_BER, PIN_STATUS_KEY_REFERENCE, &key) ||
		    key.value.len != 1)
			return NOT_UNDERSTOOD;
		return subject->keys & key_set_of(key.value.data[0]) ? MET : UNMET;
	case SC_DO_OR:
	case SC_DO_AND:
	case SC_DO_NOT:
		return judge_template(subject, condition, depth);
	default:
		return NOT_UNDERSTOOD;
	}
}

static bool is_access_mode(const struct tlv *tlv)
{
	return (tlv->tag >= AM_DO_BYTE && tlv->tag <= AM_DO_LAST_HEADER) ||
	       tlv->tag == AM_DO_STATE_MACHINE;
}

static unsigned int modes_of_object(const struct tlv *am)
{
	size_t header_size = am->tag == AM_DO_CLA_INS ? 2 : 1;
	unsigned int modes = 0;

	if (am->tag == AM_DO_BYTE && am->value.len == 1)
		return modes_of_byte(am->value.data[0]);
	if (am->tag != AM_DO_INS && am->tag != AM_DO_CLA_INS)
		return 0;

	for (size_t i = header_size - 1; i < am->value.len; i += header_size) {
		if (am->value.data[i] == INS_INCREASE)
			modes |= MODE_INCREASE;
		if (am->value.data[i] == INS_RESIZE_FILE)
			modes |= MODE_RESIZE;
	}
	return modes;
}

/* A record of EF.ARR is padded with FF. */
static bool at_end(const struct reader *in)
{
	return !in->left || in->next[0] == 0xff || in->next[0] == 0x00;
}

/* A rule is an access mode and the conditions that follow it, all of which have to be met. */
static unsigned int grant_expanded(const struct subject *subject, struct bytes rules)
{
	struct reader in = reader_of(rules);
	unsigned int granted = 0;
	unsigned int modes = 0; /* of the rule being read, until a condition fails */
	bool has_condition = false;
	struct tlv tlv;

	while (!at_end(&in) && tlv_next(&in, TLV_BER, &tlv)) {
		if (is_access_mode(&tlv)) {
			granted |= has_condition ? modes : 0;
			modes = modes_of_object(&tlv);
			has_condition = false;
		} else {
			has_condition = true;
			if (judge(subject, &tlv, 0) != MET)
				modes = 0;
		}
	}
	return has_condition && !in.overrun ? granted | modes : granted;
}

/* Clause 9.2.7 */
static struct file *find_arr(const struct file *file, uint16_t fid)
{
	const struct file *df = file->parent ? file->parent : file;
	struct file *arr = file_child(df, fid);

	while (!arr && df->parent && file_type(df) != FILE_ADF) {
		df = df->parent;
		arr = file_child(df, fid);
	}
	return arr && file_type(arr) == FILE_LINEAR_FIXED ? arr : NULL;
}

/* A file that has no rule of its own for SE 00 keeps that of SE 01. */
static unsigned int record_for(struct reader *in, enum security_environment environment)
{
	unsigned int record = in->left == 1 ? read_u8(in) : 0;

	while (in->left) {
		uint8_t id = read_u8(in);
		uint8_t number = read_u8(in);

		if (id == environment)
			return number;
		if (id == SE_01)
			record = number;
	}
	return record;
}

static unsigned int grant_referenced(const struct subject *subject, struct bytes reference,
				     enum security_environment environment)
{
	struct reader in = reader_of(reference);
	struct file *arr = find_arr(subject->file, read_u16(&in));
	unsigned int record = record_for(&in, environment);

	if (!arr)
		return 0;

	file_body(arr)->holds_rules = true;
	if (!record || record > file_record_count(arr))
		return 0;
	return grant_expanded(subject, file_record(arr, record));
}

unsigned int rules_grant(const struct file *file, enum security_environment environment,
			 uint32_t keys)
{
	struct reader in = reader_of(file->attributes->security);
	const struct subject subject = { file, keys };
	struct tlv security;

	if (!tlv_next(&in, TLV_BER, &security))
		return 0;

	switch (security.tag) {
	case FCP_SECURITY_COMPACT:
		return grant_compact(&subject, security.value);
	case FCP_SECURITY_EXPANDED:
		return grant_expanded(&subject, security.value);
	default:
		return grant_referenced(&subject, security.value, environment);
	}
}
