/* SPDX-License-Identifier: MIT */
/* The wire under a terminal in user space: a tty, or the socket of an emulated serial port. */
#ifndef LIB_CONNECTION_SERIAL_LINE_H
#define LIB_CONNECTION_SERIAL_LINE_H

#include "lib/bytes.h"
#include "lib/error.h"

/* ISO/IEC 7816-3 clause 8.1: Fd and Dd */
#define DEFAULT_F 372
#define DEFAULT_D 1

enum line_reset {
	LINE_RESET_BREAK,
	LINE_RESET_RTS,
	LINE_RESET_DTR,
	LINE_RESET_QMP, /* a BREAK that QEMU is asked to make */
};

struct serial_line {
	int fd;
	bool is_tty;
	bool echoes;
	unsigned long clock_hz;
	unsigned long max_baud;
	enum line_reset reset;
	const char *qmp_socket;
	const char *qmp_chardev;
	char *description; /* owns the two above */
};

/* Call serial_line_close() even if this fails. */
int serial_line_open(struct serial_line *line, const char *description, struct error *err);
void serial_line_close(struct serial_line *line);

/* Drops what has been received, goes back to the default speed and resets the card. */
int serial_line_reset(struct serial_line *line, struct error *err);

/* One etu lasts @f / @d clock cycles. */
int serial_line_set_speed(struct serial_line *line, unsigned int f, unsigned int d,
			  struct error *err);

int serial_line_send(struct serial_line *line, struct bytes bytes, struct error *err);

/* Appends @len bytes. -ETIMEDOUT if the card falls silent. */
int serial_line_receive(struct serial_line *line, size_t len, struct writer *out,
			struct error *err);

#endif
