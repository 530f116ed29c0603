// SPDX-License-Identifier: MIT
#include "lib/file.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define FIRST_BUFFER_SIZE 16384

/* On failure too, *@data is the caller's to free. */
static int read_all(int fd, size_t max, uint8_t **data, size_t *len)
{
	size_t size = 0;
	ssize_t got;

	do {
		if (*len == size) {
			uint8_t *larger;

			size = MIN(MAX(2 * size, FIRST_BUFFER_SIZE), max + 1);
			larger = realloc(*data, size + 1);
			if (!larger)
				return -ENOMEM;
			*data = larger;
		}
		got = read(fd, *data + *len, size - *len);
		if (got < 0 && errno != EINTR)
			return error_negative(errno);
		*len += MAX(got, 0);
		if (*len > max)
			return -EFBIG;
	} while (got);

	(*data)[*len] = '\0';
	return 0;
}

int file_read(const char *path, size_t max, uint8_t **data, size_t *len, struct error *err)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	int ret;

	*data = NULL;
	*len = 0;
	if (fd < 0)
		return error_errno(err, "%s", path);
	ret = read_all(fd, max, data, len);
	close(fd);
	if (!ret)
		return 0;

	free(*data);
	*data = NULL;
	if (ret == -EFBIG)
		return error_set(err, ret, "%s: larger than the limit of %zu bytes", path, max);
	return error_set(err, ret, "%s: %s", path, strerror(-ret));
}

int fd_write_all(int fd, struct bytes bytes)
{
	struct reader in = reader_of(bytes);

	while (in.left) {
		ssize_t written = write(fd, in.next, in.left);

		if (written < 0 && errno != EINTR)
			return error_negative(errno);
		read_bytes(&in, MAX(written, 0));
	}
	return 0;
}

static int write_and_close(int fd, struct bytes content)
{
	int ret;

	if (fd < 0)
		return error_negative(errno);
	ret = fd_write_all(fd, content);
	if (close(fd) && !ret)
		ret = error_negative(errno);
	return ret;
}

static int write_beside_and_rename(const char *path, struct bytes content, mode_t mode)
{
	char temporary[PATH_MAX];
	int ret;

	if (snprintf(temporary, sizeof(temporary), "%s.%d.tmp", path, getpid()) >= PATH_MAX)
		return -ENAMETOOLONG;
	ret = write_and_close(open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode),
			      content);
	if (!ret && rename(temporary, path))
		ret = error_negative(errno);
	if (ret && ret != -EEXIST)
		unlink(temporary);
	return ret;
}

int file_replace(const char *path, struct bytes content, mode_t mode, struct error *err)
{
	struct stat status;
	int ret;

	/* A device, pipe or link such as /dev/stdout is written through, never replaced. */
	if (!lstat(path, &status) && !S_ISREG(status.st_mode))
		ret = write_and_close(open(path, O_WRONLY | O_TRUNC | O_CLOEXEC), content);
	else
		ret = write_beside_and_rename(path, content, mode);
	if (ret)
		return error_set(err, ret, "%s: %s", path, strerror(-ret));
	return 0;
}
