// SPDX-License-Identifier: MIT
/* The terminal end of a kernel slot, /dev/uiccN. */
#include <fcntl.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "kmod/uapi/uicc.h"
#include "tools/connect/kinds.h"
#include "tools/slot/errors.h"

struct device_connection {
	struct connection connection;
	int fd;
};

static struct device_connection *device_of(struct connection *connection)
{
	return container_of(connection, struct device_connection, connection);
}

static int device_error(struct error *err)
{
	int number = errno;

	if (number == ENOTTY)
		return error_set(err, -ENOTTY,
				 "not a uicc device; a serial line is named serial:LINE");
	return error_set(err, error_negative(number), "%s", slot_strerror(number));
}

static int device_reset(struct connection *connection, struct atr *atr, struct error *err)
{
	struct uicc_atr answer;

	if (TEMP_FAILURE_RETRY(ioctl(device_of(connection)->fd, UICC_IOC_RESET, &answer)))
		return device_error(err);
	return atr_from_link(atr, bytes_of(answer.bytes, answer.len), err);
}

static int device_transmit(struct connection *connection, struct bytes command,
			   struct response *response, struct error *err)
{
	int fd = device_of(connection)->fd;
	uint8_t answer[UICC_RESPONSE_MAX];
	ssize_t len;

	if (TEMP_FAILURE_RETRY(write(fd, command.data, command.len)) < 0)
		return device_error(err);
	len = TEMP_FAILURE_RETRY(read(fd, answer, sizeof(answer)));
	if (len < 0)
		return device_error(err);
	return response_from_link(response, bytes_of(answer, len), err);
}

static void device_close(struct connection *connection)
{
	close(device_of(connection)->fd);
	free(device_of(connection));
}

static const struct connection_ops device_ops = { device_reset, device_transmit, device_close };

int open_slot_device(const char *path, int flags, struct error *err)
{
	int fd = open(path, O_RDWR | O_NOCTTY | O_CLOEXEC | flags);

	if (fd >= 0)
		return fd;
	if (errno == ENOENT)
		return error_set(err, -ENOENT,
				 "%s: no such slot; load uicc.ko, or see \"uicc slot --help\"",
				 path);
	if (errno == EBUSY)
		return error_set(err, -EBUSY,
				 "%s: this end of the slot is taken; see \"uicc status\"", path);
	if (errno == EACCES)
		return error_set(err, -EACCES,
				 "%s: permission denied; the devices belong to the group uicc",
				 path);
	return error_errno(err, "%s", path);
}

int connect_device(const char *path, struct connection **connection, struct error *err)
{
	int fd = open_slot_device(path, 0, err);
	struct device_connection *device;

	if (fd < 0)
		return fd;
	device = calloc(1, sizeof(*device));
	if (!device) {
		close(fd);
		return error_no_memory(err);
	}
	device->connection.ops = &device_ops;
	device->fd = fd;
	*connection = &device->connection;
	return 0;
}
