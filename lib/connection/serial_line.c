// SPDX-License-Identifier: MIT
#include "lib/connection/serial_line.h"

#include <asm/termbits.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/connection/socket_protocol.h"
#include "lib/file.h"

#define DEFAULT_CLOCK_HZ 3571200 /* 9600 baud at the default speed */
#define DEFAULT_MAX_BAUD 115200
#define RATE_MAX	 20000000
#define RESET_PULSE_US	 20000

/* Far beyond any work waiting time: an emulated machine may stand still for seconds. */
#define SILENCE_MS 30000

static int parse_rate(const char *name, const char *text, unsigned long *rate, struct error *err)
{
	char *end;

	*rate = strtoul(text, &end, 10);
	if (*end || *rate < DEFAULT_F || *rate > RATE_MAX)
		return error_set(err, -EINVAL, "%s takes a number from %d to %d, not \"%s\"", name,
				 DEFAULT_F, RATE_MAX, text);
	return 0;
}

static int parse_option(struct serial_line *line, char *option, struct error *err)
{
	const char *name = strsep(&option, "=");
	const char *value = option ?: "";

	if (!strcmp(name, "echo") && !option) {
		line->echoes = true;
	} else if (!strcmp(name, "clock")) {
		return parse_rate(name, value, &line->clock_hz, err);
	} else if (!strcmp(name, "max-baud")) {
		return parse_rate(name, value, &line->max_baud, err);
	} else if (!strcmp(name, "reset") && !strcmp(value, "break")) {
		line->reset = LINE_RESET_BREAK;
	} else if (!strcmp(name, "reset") && !strcmp(value, "rts")) {
		line->reset = LINE_RESET_RTS;
	} else if (!strcmp(name, "reset") && !strcmp(value, "dtr")) {
		line->reset = LINE_RESET_DTR;
	} else if (!strcmp(name, "qmp") && option && strchr(option, ':')) {
		line->reset = LINE_RESET_QMP;
		line->qmp_chardev = strsep(&option, ":");
		line->qmp_socket = option;
	} else {
		return error_set(
			err, -EINVAL,
			"bad serial option \"%s\"; there are echo, clock=HZ, max-baud=N, reset=break|rts|dtr and qmp=CHARDEV:SOCKET",
			name);
	}
	return 0;
}

static int open_path(struct serial_line *line, const char *path, struct error *err)
{
	struct stat status;

	if (!stat(path, &status) && S_ISSOCK(status.st_mode)) {
		if (line->reset != LINE_RESET_QMP)
			return error_set(err, -EINVAL,
					 "%s: a socket has no reset line; add qmp=CHARDEV:SOCKET",
					 path);
		line->fd = socket_connect(path, SOCK_STREAM, err);
		return MIN(line->fd, 0);
	}

	/* O_NONBLOCK only so as not to wait for a carrier. */
	line->fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (line->fd < 0 || fcntl(line->fd, F_SETFL, 0))
		return error_errno(err, "%s", path);
	line->is_tty = isatty(line->fd);
	return line->is_tty ? 0 : error_set(err, -ENOTTY, "%s: not a serial line", path);
}

int serial_line_open(struct serial_line *line, const char *description, struct error *err)
{
	const char *path;
	char *rest;

	*line = (struct serial_line){ .fd = -1,
				      .clock_hz = DEFAULT_CLOCK_HZ,
				      .max_baud = DEFAULT_MAX_BAUD };
	line->description = strdup(description);
	if (!line->description)
		return error_no_memory(err);

	rest = line->description;
	path = strsep(&rest, ",");
	while (rest) {
		int ret = parse_option(line, strsep(&rest, ","), err);

		if (ret)
			return ret;
	}
	return open_path(line, path, err);
}

void serial_line_close(struct serial_line *line)
{
	if (line->fd >= 0)
		close(line->fd);
	free(line->description);
}

int serial_line_set_speed(struct serial_line *line, unsigned int f, unsigned int d,
			  struct error *err)
{
	speed_t baud = (line->clock_hz * d + f / 2) / f;
	const struct termios2 settings = {
		.c_iflag = IGNBRK,
		.c_cflag = BOTHER | CS8 | PARENB | CSTOPB | CREAD | CLOCAL,
		.c_cc = { [VMIN] = 1 },
		.c_ispeed = baud,
		.c_ospeed = baud,
	};

	if (line->is_tty && ioctl(line->fd, TCSETSW2, &settings))
		return error_errno(err, "cannot set the line to %u baud", baud);
	return 0;
}

static bool is_readable(int fd, int timeout_ms)
{
	struct pollfd wait = { .fd = fd, .events = POLLIN };

	return TEMP_FAILURE_RETRY(poll(&wait, 1, timeout_ms)) > 0;
}

/* Skips QEMU's greeting and events up to the answer to one command. */
static int qmp_await_answer(FILE *qmp, struct error *err)
{
	char line[1024];

	while (fgets(line, sizeof(line), qmp)) {
		if (strstr(line, "\"return\""))
			return 0;
		if (strstr(line, "\"error\""))
			return error_set(err, -EIO, "QEMU answers %.*s", (int)strcspn(line, "\r\n"),
					 line);
	}
	return error_set(err, -EIO, "QEMU has closed its monitor");
}

static int qmp_send_break(const struct serial_line *line, struct error *err)
{
	int fd = socket_connect(line->qmp_socket, SOCK_STREAM, err);
	FILE *qmp;
	int ret;

	if (fd < 0)
		return fd;
	qmp = fdopen(fd, "r");
	if (!qmp) {
		close(fd);
		return error_no_memory(err);
	}
	dprintf(fd,
		"{\"execute\": \"qmp_capabilities\"}\n"
		"{\"execute\": \"chardev-send-break\", \"arguments\": {\"id\": \"%s\"}}\n",
		line->qmp_chardev);
	ret = qmp_await_answer(qmp, err);
	ret = ret ?: qmp_await_answer(qmp, err);
	fclose(qmp);
	return ret;
}

static int pulse(int fd, unsigned long begin, unsigned long end, int modem_line, struct error *err)
{
	if (ioctl(fd, begin, &modem_line) || usleep(RESET_PULSE_US) || ioctl(fd, end, &modem_line))
		return error_errno(err, "this line cannot give that reset");
	return 0;
}

int serial_line_reset(struct serial_line *line, struct error *err)
{
	int ret = serial_line_set_speed(line, DEFAULT_F, DEFAULT_D, err);
	uint8_t stale[256];

	if (ret)
		return ret;
	while (is_readable(line->fd, 0) && read(line->fd, stale, sizeof(stale)) > 0)
		continue;

	switch (line->reset) {
	case LINE_RESET_QMP:
		return qmp_send_break(line, err);
	case LINE_RESET_RTS:
		return pulse(line->fd, TIOCMBIS, TIOCMBIC, TIOCM_RTS, err);
	case LINE_RESET_DTR:
		return pulse(line->fd, TIOCMBIS, TIOCMBIC, TIOCM_DTR, err);
	default:
		return pulse(line->fd, TIOCSBRK, TIOCCBRK, 0, err);
	}
}

int serial_line_receive(struct serial_line *line, size_t len, struct writer *out, struct error *err)
{
	uint8_t *space = write_space(out, len);

	if (!space)
		return error_set(err, -EPROTO, "the card sends more than it may");
	while (len) {
		ssize_t got;

		if (!is_readable(line->fd, SILENCE_MS))
			return error_set(err, -ETIMEDOUT, "the card is silent");
		got = read(line->fd, space, len);
		if (got <= 0)
			return error_set(err, -ENOTCONN, "the line has been hung up");
		space += got;
		len -= got;
	}
	return 0;
}

int serial_line_send(struct serial_line *line, struct bytes bytes, struct error *err)
{
	uint8_t echo[UINT8_MAX];
	struct writer heard = WRITER_OF_ARRAY(echo);
	int ret = fd_write_all(line->fd, bytes);

	if (ret)
		return error_set(err, ret, "cannot write to the line: %s", strerror(-ret));
	if (!line->echoes)
		return 0;
	ret = serial_line_receive(line, bytes.len, &heard, err);
	if (!ret && !bytes_equal(writer_bytes(&heard), bytes))
		return error_set(err, -ECOMM, "the echo differs from what was sent");
	return ret;
}
