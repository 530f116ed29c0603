// SPDX-License-Identifier: MIT
/* The file control parameters that SELECT and STATUS return (TS 102 221 clause 11.1.1.3). */
#include "runtime/fs/fcp.h"

#include "runtime/fs/objects.h"
#include "runtime/fs/operations.h"
#include "runtime/fs/tags.h"
#include "runtime/fs/tree.h"
#include "runtime/pin/pin.h"

#define DATA_CODING_BYTE 0x21

/* Clock stop allowed, and supply voltage classes A, B and C. */
#define DEFAULT_CHARACTERISTICS	     0x71
#define SUPPORTS_TERMINAL_CAPABILITY 0x01
#define DER_CODING_ONLY		     0x01

const uint8_t fcp_descriptors[] = {
	[FILE_DF] = DESCRIPTOR_DF,
	[FILE_ADF] = DESCRIPTOR_DF,
	[FILE_TRANSPARENT] = DESCRIPTOR_TRANSPARENT,
	[FILE_LINEAR_FIXED] = DESCRIPTOR_LINEAR_FIXED,
	[FILE_CYCLIC] = DESCRIPTOR_CYCLIC,
	[FILE_BER_TLV] = DESCRIPTOR_BER_TLV,
};

static void write_descriptor(const struct file *file, struct writer *out)
{
	const struct file_attributes *attributes = file->attributes;
	size_t mark = tlv_open(out, FCP_FILE_DESCRIPTOR);

	write_u8(out, fcp_descriptors[attributes->type] |
			      (attributes->not_shareable ? 0 : DESCRIPTOR_SHAREABLE));
	write_u8(out, DATA_CODING_BYTE);
	if (type_has_records(attributes->type)) {
		write_u16(out, attributes->record_size);
		write_u8(out, file_record_count(file));
	}
	tlv_close(out, mark);
}

uint8_t fcp_uicc_characteristics(const struct file *mf)
{
	struct tlv tlv;

	if (tlv_find(mf->attributes->proprietary, TLV_BER, PROPRIETARY_UICC_CHARACTERISTICS,
		     &tlv) &&
	    tlv.value.len)
		return tlv.value.data[0];
	return DEFAULT_CHARACTERISTICS;
}

/* What is mandatory for the MF is added if its attributes do not have it. */
static void write_mf_information(struct bytes given, struct writer *out)
{
	struct tlv tlv;

	if (!tlv_find(given, TLV_BER, PROPRIETARY_UICC_CHARACTERISTICS, &tlv))
		tlv_write_number(out, PROPRIETARY_UICC_CHARACTERISTICS, DEFAULT_CHARACTERISTICS, 1);
	write_bytes(out, given);
	if (!tlv_find(given, TLV_BER, PROPRIETARY_SYSTEM_COMMANDS, &tlv))
		tlv_write_number(out, PROPRIETARY_SYSTEM_COMMANDS, SUPPORTS_TERMINAL_CAPABILITY, 1);
}

static void write_ber_tlv_information(const struct card *card, const struct file *ef,
				      struct writer *out)
{
	tlv_write_number(out, PROPRIETARY_AVAILABLE_MEMORY, objects_free_space(card, ef), 2);
	tlv_write_number(out, PROPRIETARY_FILE_DETAILS, DER_CODING_ONLY, 1);
	tlv_write_number(out, PROPRIETARY_RESERVED_SIZE, ef->attributes->reserved_size, 2);
	if (ef->attributes->size != NO_MAXIMUM_SIZE)
		tlv_write_number(out, PROPRIETARY_MAXIMUM_SIZE, ef->attributes->size, 2);
}

static void write_proprietary(const struct card *card, const struct file *file, struct writer *out)
{
	struct bytes given = file->attributes->proprietary;
	size_t mark;

	if (file->parent && file_type(file) != FILE_BER_TLV && !given.len)
		return;

	mark = tlv_open(out, FCP_PROPRIETARY);
	if (file_type(file) == FILE_BER_TLV)
		write_ber_tlv_information(card, file, out);
	if (file->parent)
		write_bytes(out, given);
	else
		write_mf_information(given, out);
	tlv_close(out, mark);
}

/* A DF that names no PINs has those of its parent. */
static struct bytes pin_keys_of(const struct file *df)
{
	while (!df->attributes->pin_keys.len && df->parent)
		df = df->parent;
	return df->attributes->pin_keys;
}

/* Clause 9.5.2 */
static void write_pin_status(const struct fs_user *user, const struct file *df, struct writer *out)
{
	const struct file *adf = fs_file(user->card, user->context->adf);
	struct bytes keys = pin_keys_of(df);
	size_t status_len = MAX(DIV_ROUND_UP(keys.len, 8), 1);
	size_t mark = tlv_open(out, FCP_PIN_STATUS);
	uint32_t enabled = 0;

	for (size_t i = 0; i < keys.len; i++) {
		const struct pin_settings *pin = pin_find(user->card, df, keys.data[i]);

		if (pin && pin->enabled)
			enabled |= BIT(8 * status_len - 1 - i);
	}
	tlv_write_number(out, PIN_STATUS_ENABLED, enabled, status_len);

	for (size_t i = 0; i < keys.len; i++) {
		if (keys.data[i] == KEY_UNIVERSAL_PIN) {
			bool used = pin_universal_is_used(user->card, adf);

			tlv_write_number(out, PIN_STATUS_USAGE_QUALIFIER,
					 used ? USAGE_USER_VERIFICATION : USAGE_NONE, 1);
		}
		tlv_write_number(out, PIN_STATUS_KEY_REFERENCE, keys.data[i], 1);
	}
	tlv_close(out, mark);
}

void fs_write_fcp(const struct fs_user *user, const struct file *file, struct writer *out)
{
	const struct file_attributes *attributes = file->attributes;
	size_t mark = tlv_open(out, FCP_TEMPLATE);

	write_descriptor(file, out);
	if (attributes->fid != FID_NONE)
		tlv_write_number(out, FCP_FILE_ID, attributes->fid, 2);
	if (attributes->type == FILE_ADF)
		tlv_write(out, FCP_DF_NAME, aid_bytes(&attributes->aid));
	write_proprietary(user->card, file, out);
	tlv_write_number(out, FCP_LIFE_CYCLE, attributes->life_cycle, 1);
	write_bytes(out, attributes->security);

	if (file_is_directory(file)) {
		write_pin_status(user, file, out);
	} else {
		tlv_write_number(out, FCP_FILE_SIZE, file_content(file).len, 2);
		tlv_write_number(out, FCP_SFI, attributes->sfi << SFI_SHIFT,
				 attributes->sfi ? 1 : 0);
	}
	tlv_close(out, mark);
}
