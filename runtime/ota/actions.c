// SPDX-License-Identifier: MIT
#include "runtime/ota/actions.h"

#include "lib/cat/objects.h"
#include "runtime/cat/extension.h"
#include "toolkit/proactive.h"
#include "toolkit/system_commands.h"

/* TS 102 222 clause 7 */
#define FID_TELECOM 0x7f10
#define FID_RMA	    0x6f53

bool ota_proactive_session_is_ongoing(const struct card *card)
{
	return !proactive_is_free(cat_toolkit(card));
}

/* A record is a BER length and that many bytes. Empty if there is none. */
static struct bytes referenced_action(const struct card *card, uint8_t number)
{
	const struct file *telecom = fs_mf(card) ? file_child(fs_mf(card), FID_TELECOM) : NULL;
	const struct file *rma = telecom ? file_child(telecom, FID_RMA) : NULL;
	struct reader in;
	size_t size;
	size_t len;

	if (!rma || file_attributes(rma)->type != FILE_LINEAR_FIXED || !number)
		return NO_BYTES;

	size = file_attributes(rma)->record_size;
	in = reader_of(file_content(rma));
	read_bytes(&in, (number - 1) * size);
	in = reader_of(read_bytes(&in, size));
	return tlv_read_length(&in, &len) ? read_bytes(&in, len) : NO_BYTES;
}

/* Table 5.5 */
static bool is_allowed(struct bytes objects)
{
	struct reader details = reader_of(cat_value(objects, CAT_TAG_COMMAND_DETAILS));
	uint8_t type;

	read_u8(&details);
	type = read_u8(&details);
	return tlv_list_is_valid(objects, TLV_COMPREHENSION) &&
	       (type == CAT_DISPLAY_TEXT || type == CAT_PLAY_TONE || type == CAT_REFRESH);
}

void ota_perform_action(struct card *card, struct bytes action)
{
	struct bytes objects = action.len == 1 ? referenced_action(card, action.data[0]) : action;

	if (is_allowed(objects) && !ota_proactive_session_is_ongoing(card))
		toolkit_queue_command(cat_toolkit(card), objects);
}
