/* SPDX-License-Identifier: MIT */
/* Slots and lines for tests, and the far end of a wire for a test that plays it byte by byte. */
#ifndef TESTS_KSELFTEST_LINES_H
#define TESTS_KSELFTEST_LINES_H

#include "tests/kselftest/devices.h"
#include "tests/kselftest/wire/wire.h"
#include "tools/slot/attach.h"

/* At the default clock. */
#define CLOCK_NS (1e9 / 3571200)
#define ETU_NS	 (372 * CLOCK_NS)

/* The process's socket, opened on first use. */
struct slot_netlink *netlink(void);
/* "ok", or the name of the negative errno @ret. */
const char *verdict(int ret);

/* Makes slots 1 to 3 anew, so that their counters are at zero. */
void fresh_slots(void);
struct slot_status status_of(int slot);
uint64_t line_counter(int slot, enum uicc_role role, enum uicc_line_counter counter);
/* Waits until the slot's reader has tried its card, and has powered it off again. */
void await_activation(int slot);

/* @settings are options without their dashes, as in "echo=on reset=cts". */
struct line_settings settings_of(const char *settings);
int attach_path(const char *path, int slot, enum uicc_role role, const char *settings);
int attach_wire(int port, int slot, enum uicc_role role, const char *settings);
/* Returns the master side, and leaves the path of the other in *@path. */
int open_pty(const char **path);

/* The three ways in which a line ends. The last leaves -1 in *@line. */
void port_hang_up(int *line);
void port_detach(int *line);
void port_close(int *line);

void wire_configure(int fd, struct wire_config config);
struct wire_stats wire_stats(int fd);

/* Opens a port at 9600 baud, 8E2. */
int peer_open(int port);
void peer_set_format(int fd, unsigned int baud, bool odd_parity);
void peer_set_line(int fd, int modem_bit, bool asserted);
void peer_break(int fd);
/* Waits 6 etu at 9600 baud first, to turn the line round. */
void peer_send(int fd, const char *hex);
/* Gives @count bytes, or fewer if none comes for two seconds. */
const char *peer_receive(int fd, size_t count);

#define EXPECT_FROM_WIRE(fd, hex) EXPECT_STREQ(hex, peer_receive(fd, strlen(hex) / 2))
#define EXPECT_SILENCE(fd)	  EXPECT_STREQ("", peer_receive(fd, 1))

#endif
