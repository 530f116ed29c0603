/* SPDX-License-Identifier: MIT */
/* Whole files on the host. Error texts begin with the path. */
#ifndef LIB_FILE_H
#define LIB_FILE_H

#include <sys/types.h>

#include "lib/bytes.h"
#include "lib/error.h"

/*
 * Reads a file or a pipe, and refuses with -EFBIG as soon as it passes @max bytes. The
 * caller frees *@data, which has a NUL after its *@len bytes.
 */
int file_read(const char *path, size_t max, uint8_t **data, size_t *len, struct error *err);

/* Replaces the file in one step, so a failure leaves the old one. @mode is as for open(2). */
int file_replace(const char *path, struct bytes content, mode_t mode, struct error *err);

/* Writes all of @bytes to a blocking descriptor. Returns 0 or -errno. */
int fd_write_all(int fd, struct bytes bytes);

#endif
