// SPDX-License-Identifier: MIT
#include "lib/connection/socket_protocol.h"

#include <unistd.h>

int socket_address(const char *path, struct sockaddr_un *address, struct error *err)
{
	*address = (struct sockaddr_un){ .sun_family = AF_UNIX };
	if (!*path || strlen(path) >= sizeof(address->sun_path))
		return error_set(err, -ENAMETOOLONG, "\"%s\": a socket's path has 1 to %zu bytes",
				 path, sizeof(address->sun_path) - 1);
	memcpy(address->sun_path, path, strlen(path));
	return 0;
}

int socket_connect(const char *path, int type, struct error *err)
{
	struct sockaddr_un address;
	int ret = socket_address(path, &address, err);
	int fd;

	if (ret)
		return ret;
	fd = socket(AF_UNIX, type | SOCK_CLOEXEC, 0);
	if (fd >= 0 && !connect(fd, (struct sockaddr *)&address, sizeof(address)))
		return fd;
	ret = error_errno(err, "%s", path);
	if (fd >= 0)
		close(fd);
	return ret;
}

int socket_send(int fd, enum socket_packet type, struct bytes payload)
{
	uint8_t packet[SOCKET_PACKET_MAX];
	struct writer out = WRITER_OF_ARRAY(packet);

	write_u8(&out, type);
	write_bytes(&out, bytes_of(payload.data, MIN(payload.len, writer_room(&out))));
	if (TEMP_FAILURE_RETRY(send(fd, packet, out.len, MSG_NOSIGNAL)) < 0)
		return error_negative(errno);
	return 0;
}
