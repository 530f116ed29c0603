/* SPDX-License-Identifier: MIT */
/*
 * The two devices of a slot, for tests. Bytes are upper-case hex. A result is the bytes that came,
 * or "ok", or the name of the errno; it lasts until the thread's next call. A step that only
 * prepares a test ends the test if it fails.
 */
#ifndef TESTS_KSELFTEST_DEVICES_H
#define TESTS_KSELFTEST_DEVICES_H

#include <err.h>
#include <fcntl.h>
#include <poll.h>
#include <stdint.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "kmod/uapi/uicc.h"

/* ETSI TS 102 221 annex D example 1, with (512,16); and an ATR with no interface bytes. */
#define ATR_T0	 "3B9795801F428031A073BE211537"
#define ATR_BARE "3B00"

#define MS 1000000LL

struct card_end {
	int fd;
	uint32_t sequence; /* of the latest message */
};

size_t from_hex(const char *hex, uint8_t *bytes);
const char *to_hex(const void *bytes, size_t len);
/* "ok" unless @ret is negative. */
const char *outcome(long ret);

int64_t now_ns(void);
void sleep_ns(int64_t duration);
/* What poll() reports at once. */
int readiness(int fd);

int terminal_open(int slot);
const char *terminal_reset(int fd);
const char *terminal_write(int fd, const char *command);
const char *terminal_read(int fd);
const char *terminal_transmit(int fd, const char *command);

/* Inserts a card, unless @atr is NULL. */
struct card_end card_open(int slot, const char *atr);
const char *card_set_atr(const struct card_end *card, const char *atr);
/* Gives the type and any payload, as in "HEADER 00B0000002". */
const char *card_read(struct card_end *card);
/* The same, but passes over resets and power-offs. */
const char *card_read_request(struct card_end *card);
const char *card_respond(const struct card_end *card, const char *response);
const char *card_ask_for_data(const struct card_end *card);

#endif
