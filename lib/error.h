/* SPDX-License-Identifier: MIT */
/*
 * The reason for a failure, in words for the user.
 *
 * A function that takes a struct error returns 0 or a negative errno, and fills the text
 * only when it fails. The text names the cause and, where there is one, the next step. It
 * has no final full stop or newline.
 */
#ifndef LIB_ERROR_H
#define LIB_ERROR_H

#include <errno.h>

#include "lib/util.h"

struct error {
	char text[512];
};

void error_format(struct error *err, const char *format, ...) __printf(2, 3);
void error_format_prefix(struct error *err, const char *format, ...) __printf(2, 3);
int error_format_errno(struct error *err, const char *format, ...) __printf(2, 3);

/* These give the code, so that "return error_set(err, -EINVAL, ...);" is all a failure needs. */
#define error_set(err, code, ...) (error_format(err, __VA_ARGS__), (code))
#define error_no_memory(err)	  error_set(err, -ENOMEM, "out of memory")

/* Puts "context: " before the text that is there. */
#define error_prefix(err, code, ...) (error_format_prefix(err, __VA_ARGS__), (code))

/* Says "context: " and what errno means, and gives -errno. */
#define error_errno(err, ...) error_negative(error_format_errno(err, __VA_ARGS__))

static inline int error_negative(int number)
{
	return number > 0 ? -number : -EIO;
}

#endif
