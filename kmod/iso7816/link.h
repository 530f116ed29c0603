/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Characters on the I/O line (ISO/IEC 7816-3 clause 7): convention, guard times and echo. Both
 * protocol engines sit on a link, and the link sits on a UART that frames 8 data bits, parity and
 * 2 stop bits, so that characters sent back to back are 12 etu apart.
 *
 * Like the engines, a link touches no tty, lock or clock. Its owner serializes all calls, and
 * passes the time in nanoseconds.
 */
#ifndef UICC_ISO7816_LINK_H
#define UICC_ISO7816_LINK_H

#include <linux/limits.h>

#include "../uapi/uicc_netlink.h"
#include "rate.h"

#define UICC_NEVER U64_MAX

/* Delays between the leading edges of consecutive characters. */
#define UICC_CHARACTER_ETU  12
#define UICC_TURNAROUND_ETU 16

/* From the leading edge of a character to the first moment at which a UART can report it. */
#define UICC_RECEPTION_ETU 10

/* Holds the longest response, with a procedure byte before each data byte, twice. */
#define UICC_LINK_QUEUE_SIZE 1024

enum uicc_character_status {
	UICC_CHARACTER_OK,
	UICC_CHARACTER_PARITY_ERROR,
	UICC_CHARACTER_FRAMING_ERROR,
	UICC_CHARACTER_OVERRUN,
	UICC_CHARACTER_BREAK,
};

struct uicc_link;

struct uicc_link_ops {
	/* Returns how many bytes the UART took. The others are offered again later. */
	size_t (*send)(struct uicc_link *link, const u8 *bytes, size_t len);
	/* Drops what the UART has not yet sent. */
	void (*flush)(struct uicc_link *link);
	/* Applies once the UART is empty. Returns false if it cannot run at that speed. */
	bool (*set_format)(struct uicc_link *link, u32 baud, bool odd_parity);
};

struct uicc_link_config {
	u32 clock_hz;
	u32 max_baud; /* 0 for no limit */
	bool pps;     /* speeds other than the default may be used */
	bool echo;
};

struct uicc_link {
	const struct uicc_link_ops *ops;
	struct uicc_link_config config;
	u32 refused_baud; /* the lowest that the UART could not do, or 0 */

	struct uicc_rate rate;
	u64 extra_guard_ns;
	bool inverse;
	bool parity_reversed; /* the UART flags the good characters */

	u64 last_edge; /* of the latest character, in either direction */
	u64 next_edge; /* the earliest for our next character */

	/* As the UART sees them. The indices run freely: echoed <= sent <= queued. */
	u8 queue[UICC_LINK_QUEUE_SIZE];
	unsigned int queued, sent, echoed;

	unsigned long counters[__UICC_LINE_COUNTER_COUNT];
};

void uicc_link_configure(struct uicc_link *link, const struct uicc_link_config *config);

/* Forgets what was queued, and returns to the default rate and guard time. */
void uicc_link_restart(struct uicc_link *link, bool inverse);

/* Stops sending, wipes the queue, and expects no more echo. */
void uicc_link_flush(struct uicc_link *link);

/* Whether we may choose @rate: the settings permit it, and the UART has refused none as slow. */
bool uicc_link_allows(const struct uicc_link *link, struct uicc_rate rate);

/* Call when all that was queued has left. Returns false if the UART cannot do it. */
bool uicc_link_set_rate(struct uicc_link *link, struct uicc_rate rate);

/* The bytes leave from uicc_link_timer(), as soon as the guard times allow. */
void uicc_link_queue(struct uicc_link *link, const u8 *bytes, size_t len);
void uicc_link_timer(struct uicc_link *link, u64 now);
u64 uicc_link_deadline(const struct uicc_link *link);

/*
 * Takes a character from the UART, and returns its value or:
 *
 *   -EAGAIN  it was our own echo
 *   -ECOMM   it should have been our echo, or came when it was our turn
 *   -EILSEQ  it is damaged, or others were lost
 */
int uicc_link_receive(struct uicc_link *link, u64 now, u8 raw, enum uicc_character_status status);

/* Call with the initial character TS before uicc_link_receive(), to adopt its convention. */
void uicc_link_detect_convention(struct uicc_link *link, u8 raw, enum uicc_character_status status);

static inline void uicc_link_queue_byte(struct uicc_link *link, u8 byte)
{
	uicc_link_queue(link, &byte, 1);
}

/* Whether bytes are waiting for their turn. Those that the UART has taken do not count. */
static inline bool uicc_link_is_sending(const struct uicc_link *link)
{
	return link->sent != link->queued;
}

static inline u64 uicc_link_etu(const struct uicc_link *link, u32 etu)
{
	return uicc_etu_to_ns(etu, link->rate, link->config.clock_hz);
}

static inline u64 uicc_link_clocks(const struct uicc_link *link, u32 clocks)
{
	return uicc_clocks_to_ns(clocks, link->config.clock_hz);
}

static inline void uicc_link_count(struct uicc_link *link, enum uicc_line_counter counter)
{
	link->counters[counter]++;
}

#endif
