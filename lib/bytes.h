/* SPDX-License-Identifier: MIT */
/*
 * Runs of bytes, and the bounds-checked cursors that read and write them. Numbers are
 * big-endian. Nothing here owns memory.
 *
 * A cursor that runs out sets its flag and stays harmless: reads give zero and writes are
 * dropped. So a parser reads a whole structure and checks the flag once.
 */
#ifndef LIB_BYTES_H
#define LIB_BYTES_H

#include <string.h>

#include "lib/util.h"

struct bytes {
	const uint8_t *data;
	size_t len;
};

struct reader {
	const uint8_t *next;
	size_t left;
	bool overrun;
};

struct writer {
	uint8_t *data;
	size_t len;
	size_t size;
	bool overflow;
};

#define BYTES_OF_ARRAY(array)  bytes_of(array, sizeof(array))
#define WRITER_OF_ARRAY(array) writer_of(array, sizeof(array))
#define NO_BYTES	       bytes_of(NULL, 0)

static inline struct bytes bytes_of(const void *data, size_t len)
{
	return (struct bytes){ data, len };
}

static inline bool bytes_start_with(struct bytes whole, struct bytes start)
{
	return start.len <= whole.len && (!start.len || !memcmp(whole.data, start.data, start.len));
}

/* Not in constant time: secrets are compared with CRYPTO_memcmp(). */
static inline bool bytes_equal(struct bytes a, struct bytes b)
{
	return a.len == b.len && bytes_start_with(a, b);
}

static inline uint16_t get_be16(const uint8_t *at)
{
	return at[0] << 8 | at[1];
}

static inline uint32_t get_be32(const uint8_t *at)
{
	return (uint32_t)get_be16(at) << 16 | get_be16(at + 2);
}

static inline void put_be16(uint8_t *at, uint16_t value)
{
	at[0] = value >> 8;
	at[1] = value;
}

static inline void put_be32(uint8_t *at, uint32_t value)
{
	put_be16(at, value >> 16);
	put_be16(at + 2, value);
}

static inline struct reader reader_of(struct bytes bytes)
{
	return (struct reader){ bytes.data, bytes.len, false };
}

/* True if everything was read, and no more. */
static inline bool reader_finished(const struct reader *in)
{
	return !in->overrun && !in->left;
}

/* The next @len bytes, in place. After an overrun the result is empty. */
static inline struct bytes read_bytes(struct reader *in, size_t len)
{
	struct bytes bytes = { in->next, len };

	if (unlikely(len > in->left)) {
		in->overrun = true;
		in->left = 0;
		bytes.len = 0;
	} else if (len) {
		in->next += len;
		in->left -= len;
	}
	return bytes;
}

static inline struct bytes read_rest(struct reader *in)
{
	return read_bytes(in, in->left);
}

/* A number of up to eight bytes. */
static inline uint64_t read_number(struct reader *in, size_t len)
{
	struct bytes bytes = read_bytes(in, len);
	uint64_t value = 0;

	for (size_t i = 0; i < bytes.len; i++)
		value = value << 8 | bytes.data[i];
	return value;
}

static inline uint8_t read_u8(struct reader *in)
{
	return read_number(in, 1);
}

static inline uint16_t read_u16(struct reader *in)
{
	return read_number(in, 2);
}

static inline uint32_t read_u32(struct reader *in)
{
	return read_number(in, 4);
}

/* One length byte and that many bytes. */
static inline struct bytes read_lv(struct reader *in)
{
	return read_bytes(in, read_u8(in));
}

/* Copies the next @len bytes, or zeros after an overrun. */
static inline void read_into(struct reader *in, void *to, size_t len)
{
	struct bytes bytes = read_bytes(in, len);

	if (bytes.len)
		memcpy(to, bytes.data, len);
	else if (len)
		memset(to, 0, len);
}

static inline struct writer writer_of(void *data, size_t size)
{
	return (struct writer){ data, 0, size, false };
}

static inline struct bytes writer_bytes(const struct writer *out)
{
	return bytes_of(out->data, out->len);
}

static inline size_t writer_room(const struct writer *out)
{
	return out->size - out->len;
}

/* Adds @len bytes to the length. Returns false on overflow. */
static inline bool writer_advance(struct writer *out, size_t len)
{
	if (unlikely(out->overflow || len > writer_room(out))) {
		out->overflow = true;
		return false;
	}
	out->len += len;
	return true;
}

/* Claims @len bytes for the caller to fill. Returns NULL on overflow. */
static inline uint8_t *write_space(struct writer *out, size_t len)
{
	return writer_advance(out, len) ? out->data + out->len - len : NULL;
}

static inline void write_bytes(struct writer *out, struct bytes bytes)
{
	size_t start = out->len;

	if (bytes.len && writer_advance(out, bytes.len))
		memmove(out->data + start, bytes.data, bytes.len);
}

static inline void write_fill(struct writer *out, uint8_t value, size_t len)
{
	size_t start = out->len;

	if (len && writer_advance(out, len))
		memset(out->data + start, value, len);
}

static inline void write_number(struct writer *out, uint64_t value, size_t len)
{
	uint8_t *space;

	if (!writer_advance(out, len))
		return;
	for (space = out->data + out->len - len; len; value >>= 8)
		space[--len] = value;
}

static inline void write_u8(struct writer *out, uint8_t value)
{
	write_number(out, value, 1);
}

static inline void write_u16(struct writer *out, uint16_t value)
{
	write_number(out, value, 2);
}

static inline void write_u32(struct writer *out, uint32_t value)
{
	write_number(out, value, 4);
}

static inline void write_lv(struct writer *out, struct bytes bytes)
{
	if (bytes.len > UINT8_MAX)
		out->overflow = true;
	write_u8(out, bytes.len);
	write_bytes(out, bytes);
}

#endif
