// SPDX-License-Identifier: MIT

#include "tools/slot/attach.h"

#include <fcntl.h>
#include <linux/serial.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/signalfd.h>
#include <termios.h>
#include <unistd.h>

#include "lib/file.h"

#define LDISC_PARAMETER "/sys/module/uicc/parameters/ldisc"

/* ISO/IEC 7816-3 clause 7.1. */
#define FD 372
#define DD 1

static int set_discipline(int fd, int number)
{
	return ioctl(fd, TIOCSETD, &number);
}

static int discipline_number(struct error *err)
{
	uint8_t *text;
	size_t len;
	int ret;

	ret = file_read(LDISC_PARAMETER, 16, &text, &len, err);
	if (ret)
		return ret;

	ret = strtol((char *)text, NULL, 10);
	free(text);
	return ret;
}

/* Raw, so that the terminal discipline echoes nothing onto the line before or after ours. */
static int prepare_port(int fd, const struct attach_options *options, struct error *err)
{
	struct termios termios;

	if (!isatty(fd))
		return error_set(err, -ENOTTY, "%s is not a serial port", options->path);
	if (flock(fd, LOCK_EX | LOCK_NB))
		return error_set(err, -EBUSY, "%s is in use by another program", options->path);

	/* A pty keeps the discipline of an owner that was killed. */
	if (set_discipline(fd, N_TTY) || tcgetattr(fd, &termios))
		return error_errno(err, "%s", options->path);

	cfmakeraw(&termios);
	termios.c_cflag &= ~CRTSCTS;
	termios.c_cflag |= CLOCAL | (options->rtscts ? CRTSCTS : 0);
	if (tcsetattr(fd, TCSANOW, &termios) || ioctl(fd, TIOCEXCL))
		return error_errno(err, "%s", options->path);
	return 0;
}

static int claim_slot(int fd, const struct attach_options *options, struct error *err)
{
	struct uicc_attach attach = { .slot = options->slot, .role = options->role };
	int number = discipline_number(err);

	if (number < 0)
		return number;
	if (!set_discipline(fd, number) && !ioctl(fd, UICC_IOC_ATTACH, &attach))
		return 0;

	if (errno == EBUSY)
		return error_set(err, -EBUSY, "slot %d already has a %s; \"uicc status\" shows it",
				 options->slot,
				 options->role == UICC_ROLE_CARD ? "terminal" : "card");
	return error_errno(err, "%s", options->path);
}

/*
 * In this mode a UART takes its speed from the ioctl, which the kernel cannot make for itself in
 * the middle of a PPS exchange. So the line stays at the default speed.
 */
static int enable_repetition(int fd, const struct attach_options *options,
			     struct line_settings *settings, struct error *err)
{
	struct serial_iso7816 iso7816 = {
		.flags = SER_ISO7816_ENABLED | SER_ISO7816_T(0),
		.sc_fi = FD,
		.sc_di = DD,
		.clk = line_settings_has(settings, UICC_LINE_A_CLOCK) ?
			       settings->values[UICC_LINE_A_CLOCK] :
			       UICC_CLOCK_DEFAULT,
	};

	if (ioctl(fd, TIOCSISO7816, &iso7816))
		return error_errno(err, "%s has no ISO 7816 mode", options->path);

	line_settings_set(settings, UICC_LINE_A_PPS, false);
	return 0;
}

static int start_line(struct slot_netlink *netlink, int fd, const struct attach_options *options,
		      struct error *err)
{
	struct line_settings settings = options->settings;
	struct serial_struct serial;
	int ret;

	ret = claim_slot(fd, options, err);
	if (!ret && options->iso7816)
		ret = enable_repetition(fd, options, &settings, err);
	if (ret)
		return ret;

	if (!line_settings_has(&settings, UICC_LINE_A_MAX_BAUD) && !ioctl(fd, TIOCGSERIAL, &serial))
		line_settings_set(&settings, UICC_LINE_A_MAX_BAUD, serial.baud_base);

	return slot_configure(netlink, options->slot, options->role, &settings, err);
}

int line_attach(struct slot_netlink *netlink, const struct attach_options *options,
		struct error *err)
{
	struct slot_status status;
	int fd, ret;

	/* Opening a port moves its modem lines, so first see that there is a point in it. */
	ret = slot_get(netlink, options->slot, &status, err);
	if (ret)
		return ret;

	fd = open(options->path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (fd < 0)
		return error_errno(err, "%s", options->path);

	ret = prepare_port(fd, options, err);
	if (ret) {
		close(fd);
		return ret;
	}

	ret = start_line(netlink, fd, options, err);
	if (ret) {
		line_detach(fd, options);
		return ret;
	}
	return fd;
}

/* These fail after a hangup, which has done their work. */
void line_detach(int fd, const struct attach_options *options)
{
	struct serial_iso7816 disabled = { 0 };

	set_discipline(fd, N_TTY);
	if (options->iso7816)
		ioctl(fd, TIOCSISO7816, &disabled);
	ioctl(fd, TIOCNXCL);
	close(fd);
}

static sigset_t ending_signals(void)
{
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	sigaddset(&signals, SIGHUP);
	return signals;
}

void line_block_signals(void)
{
	sigset_t signals = ending_signals();

	sigprocmask(SIG_BLOCK, &signals, NULL);
}

int line_wait(int fd, const struct attach_options *options, struct error *err)
{
	sigset_t signals = ending_signals();
	struct pollfd port_and_signals[] = {
		{ .fd = fd },
		{ .fd = signalfd(-1, &signals, SFD_CLOEXEC), .events = POLLIN },
	};
	int ret = 0;

	if (port_and_signals[1].fd < 0)
		return error_errno(err, "signalfd");

	if (TEMP_FAILURE_RETRY(poll(port_and_signals, ARRAY_SIZE(port_and_signals), -1)) < 0)
		ret = error_errno(err, "poll");
	else if (port_and_signals[0].revents)
		ret = error_set(err, -EIO, "%s has hung up", options->path);

	close(port_and_signals[1].fd);
	return ret;
}
