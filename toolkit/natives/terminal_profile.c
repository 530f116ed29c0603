// SPDX-License-Identifier: MIT
#include "toolkit/natives/terminal_profile.h"

#include "toolkit/toolkit.h"

#define BITS_IN_SHORT 16
#define COPY_STEP     256

/* @valid is whether the arguments make sense. */
static bool may_read(struct jcvm_call *call, const struct toolkit_face *face, bool valid)
{
	if (!toolkit_of(call)->terminal.has_profile)
		return face_check(call, face, TERMINAL_PROFILE_NOT_AVAILABLE);
	return valid || face_check(call, face, BAD_INPUT_PARAMETER);
}

static uint8_t profile_byte(const struct jcvm_call *call, size_t offset)
{
	const struct terminal_info *terminal = &toolkit_of(call)->terminal;

	return offset < terminal->profile_len ? terminal->profile[offset] : 0;
}

void profile_check_facility(struct jcvm_call *call, const struct toolkit_face *face)
{
	int facility = arg_short(call, 0);

	if (may_read(call, face, facility >= 0))
		jcvm_return(call, toolkit_terminal_supports(toolkit_of(call), facility));
}

void profile_check_mask(struct jcvm_call *call, const struct toolkit_face *face)
{
	bool supported = true;
	struct bytes mask;

	if (!may_read(call, face, true) || !arg_bytes(call, 0, &mask))
		return;

	for (size_t i = 0; i < mask.len; i++)
		if (mask.data[i] & ~profile_byte(call, i))
			supported = false;
	jcvm_return(call, supported);
}

void profile_get_value(struct jcvm_call *call, const struct toolkit_face *face)
{
	int highest = arg_short(call, 0);
	int lowest = arg_short(call, 1);
	unsigned int value = 0;

	if (!may_read(call, face,
		      lowest >= 0 && highest >= lowest && highest - lowest < BITS_IN_SHORT))
		return;

	for (int facility = highest; facility >= lowest; facility--)
		value = value << 1 | toolkit_terminal_supports(toolkit_of(call), facility);
	jcvm_return(call, value);
}

void profile_copy(struct jcvm_call *call, const struct toolkit_face *face)
{
	int start = arg_short(call, 0);
	int offset = arg_short(call, 2);
	struct bytes destination;
	uint8_t part[COPY_STEP];

	if (!may_read(call, face, start >= 0) || !arg_bytes(call, 1, &destination))
		return;

	for (size_t done = 0; done < destination.len; done += sizeof(part)) {
		size_t len = MIN(sizeof(part), destination.len - done);

		for (size_t i = 0; i < len; i++)
			part[i] = profile_byte(call, start + done + i);
		if (!jcvm_write_bytes(call, arg_ref(call, 1), offset + done, bytes_of(part, len),
				      UPDATE_ATOMIC))
			return;
	}
	jcvm_return(call, offset + destination.len);
}
