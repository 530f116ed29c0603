// SPDX-License-Identifier: MIT
#include "tools/files/security.h"

#include "lib/tlv.h"
#include "runtime/fs/tags.h"
#include "tools/files/coding.h"

const uint16_t arr_fids[] = { 0x6f06, 0x2f06 };

/* TS 102 221 clause 9.2.7: upwards from the file's DF, as far as an ADF or the MF. */
static const struct file_image *find_arr(const struct file_image *file, uint16_t fid)
{
	for (const struct file_image *df = file->parent ?: file; df; df = df->parent) {
		const struct file_image *arr = image_child(df, fid);

		if (arr)
			return arr->link ?: arr;
		if (df->attributes.type == FILE_ADF)
			break;
	}
	return NULL;
}

static size_t record_count(const struct file_image *arr)
{
	return arr && arr->attributes.type == FILE_LINEAR_FIXED ? image_unit_count(arr) : 0;
}

static struct bytes rule_in_record(const struct file_image *arr, size_t record)
{
	return without_padding(image_unit(arr, record - 1), UNUSED_BYTE);
}

void security_for_rule(const struct file_image *file, struct bytes rule, struct writer *out)
{
	for (size_t i = 0; i < ARRAY_SIZE(arr_fids); i++) {
		const struct file_image *arr = find_arr(file, arr_fids[i]);

		for (size_t record = 1; record <= record_count(arr); record++) {
			if (bytes_equal(rule_in_record(arr, record), rule)) {
				size_t mark = tlv_open(out, FCP_SECURITY_REFERENCED);

				write_u16(out, arr_fids[i]);
				write_u8(out, record);
				tlv_close(out, mark);
				return;
			}
		}
	}
	tlv_write(out, FCP_SECURITY_EXPANDED, rule);
}

struct bytes security_rule(const struct file_image *file)
{
	const struct file_image *arr;
	struct reader in;
	struct tlv tlv;
	uint8_t record;

	if (tlv_find(file->attributes.security, TLV_BER, FCP_SECURITY_EXPANDED, &tlv))
		return tlv.value;
	if (!tlv_find(file->attributes.security, TLV_BER, FCP_SECURITY_REFERENCED, &tlv))
		return NO_BYTES;

	in = reader_of(tlv.value);
	arr = find_arr(file, read_u16(&in));
	record = read_u8(&in);
	if (!reader_finished(&in) || !record || record > record_count(arr))
		return NO_BYTES;
	return rule_in_record(arr, record);
}
