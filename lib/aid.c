// SPDX-License-Identifier: MIT
#include "lib/aid.h"

bool aid_set(struct aid *aid, struct bytes bytes)
{
	struct aid result = { 0 };

	if (bytes.len >= AID_MIN && bytes.len <= AID_MAX) {
		result.len = bytes.len;
		memcpy(result.data, bytes.data, bytes.len);
	}
	*aid = result;
	return result.len;
}

int aid_parse(struct aid *aid, const char *text, struct error *err)
{
	uint8_t data[AID_MAX];
	struct writer out = WRITER_OF_ARRAY(data);
	int ret = hex_decode(text, &out, err);

	if (ret)
		return error_prefix(err, ret, "AID %s", text);
	if (!aid_set(aid, writer_bytes(&out)))
		return error_set(err, -EINVAL, "AID %s has %zu bytes; an AID has %d to %d", text,
				 out.len, AID_MIN, AID_MAX);
	return 0;
}
