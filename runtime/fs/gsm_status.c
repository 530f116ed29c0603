// SPDX-License-Identifier: MIT
/* The status information that SELECT and STATUS return in class A0 (TS 51.011 clause 9.2.1). */
#include "runtime/fs/access.h"
#include "runtime/fs/fcp.h"

/* Clause 9.3 */
enum {
	TYPE_MF = 0x01,
	TYPE_DF = 0x02,
	TYPE_EF = 0x04,
};

enum {
	STRUCTURE_TRANSPARENT = 0x00,
	STRUCTURE_LINEAR_FIXED = 0x01,
	STRUCTURE_CYCLIC = 0x03,
};

#define STATUS_NOT_INVALIDATED	       0x01
#define STATUS_USABLE_WHEN_INVALIDATED 0x04
#define INCREASE_ALLOWED	       0x40

#define CHARACTERISTICS_CLOCK_STOP    0x0d
#define CHARACTERISTICS_3V_AND_BELOW  0x70
#define CHARACTERISTICS_CHV1_DISABLED 0x80
#define CODE_INITIALIZED	      0x80

#define LEVEL_ALWAYS	   0x0
#define LEVEL_SEVERAL_KEYS 0x9
#define LEVEL_NEVER	   0xf

/* ADM1 to ADM5 have the levels that commercial cards give them: their key references. */
static const struct {
	uint8_t key_reference;
	uint8_t level;
} levels[] = {
	{ KEY_PIN1, 0x1 },     { KEY_PIN2, 0x2 },     { KEY_ADM1, 0xa },     { KEY_ADM1 + 1, 0xb },
	{ KEY_ADM1 + 2, 0xc }, { KEY_ADM1 + 3, 0xd }, { KEY_ADM5, 0xe },     { KEY_ADM6, 0x4 },
	{ KEY_ADM6 + 1, 0x5 }, { KEY_ADM6 + 2, 0x6 }, { KEY_ADM6 + 3, 0x7 }, { KEY_ADM10, 0x8 },
};

/* Table 10: the first level that is enough for @mode under the file's access rules. */
static uint8_t access_condition(const struct file *ef, enum access_mode mode)
{
	if (!(rules_grant(ef, SE_01, KEYS_ALL) & mode))
		return LEVEL_NEVER;
	if (rules_grant(ef, SE_01, KEYS_ALWAYS) & mode)
		return LEVEL_ALWAYS;

	for (size_t i = 0; i < ARRAY_SIZE(levels); i++)
		if (rules_grant(ef, SE_01, KEYS_ALWAYS | key_set_of(levels[i].key_reference)) &
		    mode)
			return levels[i].level;
	return LEVEL_SEVERAL_KEYS;
}

static void write_ef(const struct file *ef, struct writer *out)
{
	bool cyclic = file_type(ef) == FILE_CYCLIC;
	uint8_t increase = cyclic ? access_condition(ef, MODE_INCREASE) : LEVEL_NEVER;
	uint8_t status = 0;
	uint8_t data[] = { STRUCTURE_TRANSPARENT, ef->attributes->record_size };

	if (type_has_records(file_type(ef)))
		data[0] = cyclic ? STRUCTURE_CYCLIC : STRUCTURE_LINEAR_FIXED;
	if (file_effective_life_cycle(ef) == FILE_ACTIVATED)
		status |= STATUS_NOT_INVALIDATED;
	if (file_is_usable_when_deactivated(ef))
		status |= STATUS_USABLE_WHEN_INVALIDATED;

	write_u16(out, 0);
	write_u16(out, ef->attributes->size);
	write_u16(out, ef->fid);
	write_u8(out, TYPE_EF);
	write_u8(out, increase == LEVEL_NEVER ? 0 : INCREASE_ALLOWED);
	write_u8(out, access_condition(ef, MODE_READ) << 4 | access_condition(ef, MODE_UPDATE));
	write_u8(out, increase << 4 | LEVEL_NEVER);
	write_u8(out,
		 access_condition(ef, MODE_ACTIVATE) << 4 | access_condition(ef, MODE_DEACTIVATE));
	write_u8(out, status);
	write_lv(out, BYTES_OF_ARRAY(data));
}

/* TS 102 221 has a bit for 5 V below those for the lower voltages, and TS 51.011 has none. */
static uint8_t characteristics(const struct card *card)
{
	const struct pin_settings *chv1 = pin_find(card, NULL, KEY_PIN1);
	uint8_t uicc = fcp_uicc_characteristics(fs_mf(card));

	return (uicc & CHARACTERISTICS_CLOCK_STOP) | (uicc >> 1 & CHARACTERISTICS_3V_AND_BELOW) |
	       (chv1 && chv1->enabled ? 0 : CHARACTERISTICS_CHV1_DISABLED);
}

static uint8_t count_children(const struct file *df, unsigned int types)
{
	unsigned int count = 0;

	for (const struct file *file = file_first_child(df); file; file = file->next_sibling)
		count += !!(types & BIT(file_type(file)));
	return MIN(count, UINT8_MAX);
}

static uint8_t count_codes(const struct card *card, const struct file *df)
{
	unsigned int count = 0;

	for (size_t i = 0; i < ARRAY_SIZE(levels); i++) {
		const struct pin_settings *pin = pin_find(card, df, levels[i].key_reference);

		if (pin)
			count += pin->unblock.max_tries ? 2 : 1;
	}
	return count;
}

static void write_code_status(const struct pin_settings *chv, struct writer *out)
{
	write_u8(out, chv ? CODE_INITIALIZED | chv->pin.tries : 0);
	write_u8(out, chv && chv->unblock.max_tries ? CODE_INITIALIZED | chv->unblock.tries : 0);
}

static void write_directory(const struct card *card, const struct file *df, struct writer *out)
{
	uint8_t data[9];
	struct writer gsm = WRITER_OF_ARRAY(data);

	write_u8(&gsm, characteristics(card));
	write_u8(&gsm, count_children(df, BIT(FILE_DF)));
	write_u8(&gsm, count_children(df, BIT(FILE_TRANSPARENT) | RECORD_STRUCTURES));
	write_u8(&gsm, count_codes(card, df));
	write_u8(&gsm, 0);
	write_code_status(pin_find(card, df, KEY_PIN1), &gsm);
	write_code_status(pin_find(card, df, KEY_PIN2), &gsm);

	write_u16(out, 0);
	write_u16(out, MIN(fs_free_memory(card), UINT16_MAX));
	write_u16(out, df->fid);
	write_u8(out, df->parent ? TYPE_DF : TYPE_MF);
	write_fill(out, 0, 5);
	write_lv(out, writer_bytes(&gsm));
}

void fs_write_gsm_status(struct card *card, const struct file *file, struct writer *out)
{
	if (file_is_directory(file))
		write_directory(card, file, out);
	else
		write_ef(file, out);
}
