// SPDX-License-Identifier: MIT
#include "tools/files/fcp_reader.h"

#include "lib/tlv.h"
#include "runtime/fs/fcp.h"
#include "runtime/fs/tags.h"
#include "runtime/pin/pin.h"

/* Table 11.7b: the bits that do not matter in each state. */
#define LIFE_CYCLE_OPERATIONAL_ANY 0x02
#define LIFE_CYCLE_TERMINATED_ANY  0x03

/* An internal EF differs from a working one in this bit. */
#define DESCRIPTOR_INTERNAL 0x08

static uint32_t number_in(struct bytes list, uint32_t tag, uint32_t absent)
{
	struct reader in;
	struct tlv tlv;

	if (!tlv_find(list, TLV_BER, tag, &tlv))
		return absent;
	in = reader_of(tlv.value);
	return read_number(&in, MIN(tlv.value.len, sizeof(uint32_t)));
}

static bool read_descriptor(struct file_attributes *attributes, struct bytes descriptor)
{
	struct reader in = reader_of(descriptor);
	uint8_t byte = read_u8(&in);
	uint16_t record_size;

	attributes->not_shareable = !(byte & DESCRIPTOR_SHAREABLE);
	byte &= ~DESCRIPTOR_SHAREABLE;
	if (byte < DESCRIPTOR_DF)
		byte &= ~DESCRIPTOR_INTERNAL;

	for (attributes->type = FILE_DF; fcp_descriptors[attributes->type] != byte;
	     attributes->type++)
		if (attributes->type == FILE_BER_TLV)
			return false;
	if (attributes->type != FILE_LINEAR_FIXED && attributes->type != FILE_CYCLIC)
		return true;

	read_u8(&in);
	record_size = read_u16(&in);
	attributes->record_size = record_size;
	attributes->size = record_size * read_u8(&in);
	return !in.overrun && record_size && record_size <= UINT8_MAX;
}

static uint8_t life_cycle_of(uint8_t status)
{
	if ((status & ~LIFE_CYCLE_TERMINATED_ANY) == FILE_TERMINATED)
		return FILE_TERMINATED;
	if ((status & ~LIFE_CYCLE_OPERATIONAL_ANY) == FILE_DEACTIVATED)
		return FILE_DEACTIVATED;
	return status <= FILE_INITIALIZATION ? FILE_INITIALIZATION : FILE_ACTIVATED;
}

/* Keeps what the card does not work out by itself. */
static void read_proprietary(struct fcp_reading *reading, struct bytes list)
{
	struct file_attributes *attributes = &reading->attributes;
	struct writer out = WRITER_OF_ARRAY(reading->proprietary);
	struct reader in = reader_of(list);
	struct tlv tlv;

	while (tlv_next(&in, TLV_BER, &tlv))
		if (tlv.tag < PROPRIETARY_AVAILABLE_MEMORY || tlv.tag > PROPRIETARY_SYSTEM_COMMANDS)
			write_bytes(&out, tlv.whole);
	attributes->proprietary = writer_bytes(&out);

	if (attributes->type == FILE_BER_TLV) {
		attributes->size = MIN(number_in(list, PROPRIETARY_MAXIMUM_SIZE, NO_MAXIMUM_SIZE),
				       NO_MAXIMUM_SIZE);
		attributes->reserved_size = number_in(list, PROPRIETARY_RESERVED_SIZE, 0);
	}
}

/* Clause 9.5.2: a bit for each key that follows, from the top bit down. */
static void read_pin_status(struct fcp_reading *reading, struct bytes template)
{
	struct writer keys = WRITER_OF_ARRAY(reading->pin_keys);
	struct reader in = reader_of(template);
	struct bytes enabled = NO_BYTES;
	struct tlv tlv;

	for (size_t index = 0; tlv_next(&in, TLV_BER, &tlv);) {
		if (tlv.tag == PIN_STATUS_ENABLED)
			enabled = tlv.value;
		if (tlv.tag != PIN_STATUS_KEY_REFERENCE || tlv.value.len != 1)
			continue;

		if (index / 8 < enabled.len && !(enabled.data[index / 8] & 0x80 >> index % 8))
			reading->disabled_keys |= key_set_of(tlv.value.data[0]);
		if (key_set_of(tlv.value.data[0]))
			write_bytes(&keys, tlv.value);
		index++;
	}
	reading->attributes.pin_keys = writer_bytes(&keys);
}

static void read_other_objects(struct fcp_reading *reading, struct bytes list)
{
	struct file_attributes *attributes = &reading->attributes;
	struct reader in = reader_of(list);
	struct tlv tlv;

	while (tlv_next(&in, TLV_BER, &tlv)) {
		switch (tlv.tag) {
		case FCP_DF_NAME:
			aid_set(&attributes->aid, tlv.value);
			break;
		case FCP_SECURITY_REFERENCED:
		case FCP_SECURITY_COMPACT:
		case FCP_SECURITY_EXPANDED:
			attributes->security = tlv.whole;
			break;
		case FCP_PROPRIETARY:
			read_proprietary(reading, tlv.value);
			break;
		case FCP_PIN_STATUS:
			read_pin_status(reading, tlv.value);
			break;
		}
	}
}

bool fcp_read(struct fcp_reading *reading, struct bytes answer)
{
	struct file_attributes *attributes = &reading->attributes;
	struct tlv descriptor;
	struct tlv fcp;
	uint8_t sfi;

	memset(reading, 0, sizeof(*reading));
	if (!tlv_find(answer, TLV_BER, FCP_TEMPLATE, &fcp) ||
	    !tlv_find(fcp.value, TLV_BER, FCP_FILE_DESCRIPTOR, &descriptor) ||
	    !read_descriptor(attributes, descriptor.value))
		return false;

	attributes->fid = number_in(fcp.value, FCP_FILE_ID, FID_NONE);
	attributes->life_cycle =
		life_cycle_of(number_in(fcp.value, FCP_LIFE_CYCLE, FILE_ACTIVATED));
	if (attributes->type == FILE_TRANSPARENT)
		attributes->size = MIN(number_in(fcp.value, FCP_FILE_SIZE, 0), UINT16_MAX);
	read_other_objects(reading, fcp.value);

	/* Clause 11.1.1.4.8: without the object, the SFI is the low bits of the identifier. */
	sfi = number_in(fcp.value, FCP_SFI, (attributes->fid & SFI_MASK) << SFI_SHIFT) >> SFI_SHIFT;
	if (attributes->type != FILE_DF && sfi <= SFI_MAX)
		attributes->sfi = sfi;
	return true;
}
