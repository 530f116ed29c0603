// SPDX-License-Identifier: MIT

#include "tests/kselftest/lines.h"

#include <asm/termbits.h>
#include <getopt.h>
#include <stdlib.h>

#define TEST_SLOTS	 3
#define PEER_PATIENCE_MS 2000

static struct error error;

static int must(int ret)
{
	if (ret < 0)
		errx(1, "%s", error.text);
	return ret;
}

static void must_ioctl(int fd, unsigned long command, void *argument)
{
	if (ioctl(fd, command, argument))
		err(1, "ioctl %#lx", command);
}

struct slot_netlink *netlink(void)
{
	static struct slot_netlink socket;

	if (!socket.socket)
		must(slot_netlink_open(&socket, &error));
	return &socket;
}

const char *verdict(int ret)
{
	return ret < 0 ? strerrorname_np(-ret) : "ok";
}

void fresh_slots(void)
{
	for (int slot = 1; slot <= TEST_SLOTS; slot++) {
		slot_delete(netlink(), slot, &error);
		must(slot_create(netlink(), slot, &error));
	}
}

struct slot_status status_of(int slot)
{
	struct slot_status status;

	must(slot_get(netlink(), slot, &status, &error));
	return status;
}

uint64_t line_counter(int slot, enum uicc_role role, enum uicc_line_counter counter)
{
	return status_of(slot).lines[role].counters[counter];
}

void await_activation(int slot)
{
	while (!status_of(slot).atr.len && !status_of(slot).last_error)
		sleep_ns(50 * MS);
	sleep_ns(20 * MS);
}

struct line_settings settings_of(const char *settings)
{
	static const struct option options[] = { LINE_SETTINGS_OPTIONS, { 0 } };
	struct line_settings parsed = { 0 };
	char name[32], value[32];
	int len;

	for (; sscanf(settings, " %31[^=]=%31s%n", name, value, &len) == 2; settings += len) {
		const struct option *option = options;

		while (option->name && strcmp(option->name, name) != 0)
			option++;
		if (!option->name)
			errx(1, "no setting is called %s", name);
		must(line_settings_parse(&parsed, option->val, value, &error));
	}
	return parsed;
}

static const char *wire_path(int port)
{
	static char path[32];

	snprintf(path, sizeof(path), "/dev/ttyWIRE%d", port);
	return path;
}

int attach_path(const char *path, int slot, enum uicc_role role, const char *settings)
{
	struct attach_options options = {
		.path = path,
		.slot = slot,
		.role = role,
		.settings = settings_of(settings),
	};

	return must(line_attach(netlink(), &options, &error));
}

int attach_wire(int port, int slot, enum uicc_role role, const char *settings)
{
	int fd = attach_path(wire_path(port), slot, role, settings);

	wire_configure(fd, (struct wire_config){
				   .single = settings_of(settings).values[UICC_LINE_A_ECHO] });
	return fd;
}

int open_pty(const char **path)
{
	int master = posix_openpt(O_RDWR | O_NOCTTY);

	if (master < 0 || unlockpt(master))
		err(1, "pty");
	*path = ptsname(master);
	return master;
}

void port_hang_up(int *line)
{
	if (ioctl(*line, TIOCVHANGUP) || !(readiness(*line) & POLLHUP))
		err(1, "hangup");
}

void port_detach(int *line)
{
	must_ioctl(*line, TIOCSETD, &(int){ N_TTY });
}

void port_close(int *line)
{
	close(*line);
	*line = -1;
}

void wire_configure(int fd, struct wire_config config)
{
	must_ioctl(fd, WIRE_IOC_CONFIGURE, &config);
}

struct wire_stats wire_stats(int fd)
{
	struct wire_stats stats;

	must_ioctl(fd, WIRE_IOC_STATS, &stats);
	return stats;
}

int peer_open(int port)
{
	int fd = open(wire_path(port), O_RDWR | O_NOCTTY);

	if (fd < 0)
		err(1, "%s", wire_path(port));
	peer_set_format(fd, 9600, false);
	return fd;
}

/* A damaged character reads as 00. */
void peer_set_format(int fd, unsigned int baud, bool odd_parity)
{
	struct termios2 termios = {
		.c_iflag = INPCK | IGNBRK,
		.c_cflag = BOTHER | CS8 | PARENB | CSTOPB | CREAD | CLOCAL |
			   (odd_parity ? PARODD : 0),
		.c_ispeed = baud,
		.c_ospeed = baud,
		.c_cc[VMIN] = 1,
	};

	must_ioctl(fd, TCSETS2, &termios);
}

void peer_set_line(int fd, int modem_bit, bool asserted)
{
	must_ioctl(fd, asserted ? TIOCMBIS : TIOCMBIC, &modem_bit);
}

void peer_break(int fd)
{
	must_ioctl(fd, TIOCSBRK, NULL);
	sleep_ns(24 * ETU_NS);
	must_ioctl(fd, TIOCCBRK, NULL);
}

void peer_send(int fd, const char *hex)
{
	uint8_t bytes[UICC_COMMAND_MAX];
	ssize_t len = from_hex(hex, bytes);

	sleep_ns(6 * ETU_NS);
	if (write(fd, bytes, len) != len)
		err(1, "write");
}

const char *peer_receive(int fd, size_t count)
{
	struct pollfd entry = { .fd = fd, .events = POLLIN };
	uint8_t bytes[UICC_COMMAND_MAX];
	size_t len = 0;

	while (len < count && poll(&entry, 1, PEER_PATIENCE_MS) == 1) {
		ssize_t got = read(fd, bytes + len, count - len);

		if (got <= 0)
			err(1, "read");
		len += got;
	}
	return to_hex(bytes, len);
}
