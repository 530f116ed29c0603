// SPDX-License-Identifier: MIT
/* Reading the data of CREATE FILE and RESIZE FILE (TS 102 222). */
#include "lib/tlv.h"
#include "runtime/fs/fcp.h"
#include "runtime/fs/tags.h"
#include "runtime/fs/tree.h"

#define SIZE_BYTES_MAX 4

/* TS 102 221 table 11.7b: in the operational states, this bit has no meaning. */
#define LIFE_CYCLE_OPERATIONAL 0x04
#define LIFE_CYCLE_IGNORED     0x02

static bool find(struct bytes list, uint32_t tag, struct bytes *value)
{
	struct tlv tlv;

	if (!tlv_find(list, TLV_BER, tag, &tlv))
		return false;
	*value = tlv.value;
	return true;
}

static int parse_size(struct bytes value, uint16_t *size, struct error *err)
{
	struct reader in = reader_of(value);
	uint64_t number;

	if (!value.len || value.len > SIZE_BYTES_MAX)
		return error_set(err, -EINVAL, "a size has 1 to %u bytes", SIZE_BYTES_MAX);
	number = read_number(&in, value.len);
	if (number > UINT16_MAX)
		return error_set(err, -ENOSPC, "an EF has at most %u bytes", UINT16_MAX);
	*size = number;
	return 0;
}

/* Takes out what is an instruction or what the card works out, and keeps the rest. */
static int parse_proprietary(struct file_template *template, struct bytes list, struct error *err)
{
	struct writer kept = WRITER_OF_ARRAY(template->proprietary);
	struct reader in = reader_of(list);
	struct tlv tlv;
	int ret = 0;

	while (!ret && tlv_next(&in, TLV_BER, &tlv)) {
		switch (tlv.tag) {
		case PROPRIETARY_FILLING_PATTERN:
		case PROPRIETARY_REPEAT_PATTERN:
			template->fill.bytes = tlv.value;
			template->fill.repeats = tlv.tag == PROPRIETARY_REPEAT_PATTERN;
			break;
		case PROPRIETARY_MAXIMUM_SIZE:
			template->has_maximum_size = true;
			ret = parse_size(tlv.value, &template->attributes.size, err);
			break;
		case PROPRIETARY_AVAILABLE_MEMORY:
		case PROPRIETARY_FILE_DETAILS:
		case PROPRIETARY_RESERVED_SIZE:
			break;
		default:
			write_bytes(&kept, tlv.whole);
		}
	}
	if (in.overrun || kept.overflow)
		return error_set(err, -EINVAL, "the proprietary information (A5) is malformed");

	template->attributes.proprietary = writer_bytes(&kept);
	return ret;
}

int template_parse_resize(struct file_template *template, struct bytes parameters,
			  struct error *err)
{
	struct file_attributes *attributes = &template->attributes;
	struct bytes value;
	int ret = 0;

	memset(template, 0, sizeof(*template));
	if (!tlv_list_is_valid(parameters, TLV_BER))
		return error_set(err, -EINVAL, "the template is not a list of TLVs");
	if (!find(parameters, FCP_FILE_ID, &value) || value.len != 2)
		return error_set(err, -EINVAL, "the template needs a file identifier (83)");
	attributes->fid = get_be16(value.data);

	template->has_size = find(parameters, FCP_FILE_SIZE, &value);
	if (template->has_size)
		ret = parse_size(value, &attributes->reserved_size, err);
	if (!ret && find(parameters, FCP_PROPRIETARY, &value))
		ret = parse_proprietary(template, value, err);
	return ret;
}

static int parse_descriptor(struct file_attributes *attributes, struct bytes parameters,
			    struct error *err)
{
	struct bytes value = NO_BYTES;
	const uint8_t *known;
	uint8_t descriptor;
	struct reader in;
	size_t record_size;

	find(parameters, FCP_FILE_DESCRIPTOR, &value);
	in = reader_of(value);
	descriptor = read_u8(&in);
	read_u8(&in); /* the data coding byte */

	known = memchr(fcp_descriptors, descriptor & ~DESCRIPTOR_SHAREABLE,
		       sizeof(fcp_descriptors));
	if (!known)
		return error_set(err, -EINVAL, "the file descriptor (82) is missing or unknown");
	attributes->type = known - fcp_descriptors;
	attributes->not_shareable = !(descriptor & DESCRIPTOR_SHAREABLE);

	record_size = type_has_records(attributes->type) ? read_u16(&in) : 0;
	if (in.overrun || record_size > UINT8_MAX)
		return error_set(err, -EINVAL,
				 "the file descriptor (82) is cut short, or its records too long");
	attributes->record_size = record_size;
	return 0;
}

static int parse_state_and_rules(struct file_attributes *attributes, struct bytes parameters,
				 struct error *err)
{
	struct reader in = reader_of(parameters);
	unsigned int rule_count = 0;
	struct bytes value;
	struct tlv tlv;

	if (!find(parameters, FCP_LIFE_CYCLE, &value) || value.len != 1 ||
	    value.data[0] >= FILE_TERMINATED)
		return error_set(err, -EINVAL,
				 "the template needs a life cycle status (8A) from 03 to 07");
	attributes->life_cycle = value.data[0];
	if (attributes->life_cycle & LIFE_CYCLE_OPERATIONAL)
		attributes->life_cycle &= ~LIFE_CYCLE_IGNORED;

	while (tlv_next(&in, TLV_BER, &tlv)) {
		if (tlv.tag == FCP_SECURITY_REFERENCED || tlv.tag == FCP_SECURITY_COMPACT ||
		    tlv.tag == FCP_SECURITY_EXPANDED) {
			attributes->security = tlv.whole;
			rule_count++;
		}
	}
	if (rule_count != 1)
		return error_set(err, -EINVAL, "the template needs exactly one of 8B, 8C and AB");
	return 0;
}

static int parse_directory(struct file_template *template, struct bytes parameters,
			   struct error *err)
{
	struct writer keys = WRITER_OF_ARRAY(template->pin_keys);
	struct bytes value = NO_BYTES;
	struct reader in;
	struct tlv tlv;

	find(parameters, FCP_PIN_STATUS, &value);
	in = reader_of(value);
	while (tlv_next(&in, TLV_BER, &tlv))
		if (tlv.tag == PIN_STATUS_KEY_REFERENCE)
			write_bytes(&keys, tlv.value);
	if (in.overrun || keys.overflow)
		return error_set(err, -EINVAL, "the PIN status template (C6) is malformed");
	template->attributes.pin_keys = writer_bytes(&keys);

	/* A wrong length leaves the AID empty, which is refused with the other attributes. */
	if (find(parameters, FCP_DF_NAME, &value)) {
		template->attributes.type = FILE_ADF;
		aid_set(&template->attributes.aid, value);
	}
	return 0;
}

static int parse_ef(struct file_template *template, struct bytes parameters, struct error *err)
{
	struct file_attributes *attributes = &template->attributes;
	struct bytes value;

	if (!template->has_size)
		return error_set(err, -EINVAL, "the template needs a file size (80)");
	if (attributes->type != FILE_BER_TLV)
		attributes->size = attributes->reserved_size;
	else if (!template->has_maximum_size)
		attributes->size = NO_MAXIMUM_SIZE;

	/* As many records as the size allows. */
	if (attributes->record_size)
		attributes->size -= attributes->size % attributes->record_size;

	template->has_sfi = find(parameters, FCP_SFI, &value);
	if (!template->has_sfi || !value.len)
		return 0;

	attributes->sfi = value.data[0] >> SFI_SHIFT;
	if (value.len != 1 || !attributes->sfi || value.data[0] != attributes->sfi << SFI_SHIFT)
		return error_set(err, -EINVAL,
				 "the SFI (88) belongs in the top five bits of a byte");
	return 0;
}

int template_parse_create(struct file_template *template, struct bytes parameters,
			  struct error *err)
{
	int ret = template_parse_resize(template, parameters, err);

	if (!ret)
		ret = parse_descriptor(&template->attributes, parameters, err);
	if (!ret)
		ret = parse_state_and_rules(&template->attributes, parameters, err);
	if (ret)
		return ret;

	if (template->attributes.type == FILE_DF)
		return parse_directory(template, parameters, err);
	return parse_ef(template, parameters, err);
}
