/* SPDX-License-Identifier: MIT */
/* Application identifiers (ISO/IEC 7816-5), held by value. */
#ifndef LIB_AID_H
#define LIB_AID_H

#include "lib/hex.h"

#define AID_MIN 5
#define AID_MAX 16

struct aid {
	uint8_t len; /* 0 for none */
	uint8_t data[AID_MAX];
};

#define AID_INIT(...)                               \
	{                                           \
		sizeof((uint8_t[]){ __VA_ARGS__ }), \
		{                                   \
			__VA_ARGS__                 \
		}                                   \
	}

#define AID_TEXT(aid) HEX_TEXT(aid_bytes(aid), AID_MAX)

static inline struct bytes aid_bytes(const struct aid *aid)
{
	return bytes_of(aid->data, aid->len);
}

static inline bool aid_equal(const struct aid *a, const struct aid *b)
{
	return bytes_equal(aid_bytes(a), aid_bytes(b));
}

/* Returns false, and leaves @aid empty, unless there are 5 to 16 bytes. */
bool aid_set(struct aid *aid, struct bytes bytes);
int aid_parse(struct aid *aid, const char *text, struct error *err);

#endif
