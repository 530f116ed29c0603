// SPDX-License-Identifier: GPL-2.0

#include <linux/bitrev.h>
#include <linux/bug.h>
#include <linux/errno.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "atr.h"
#include "link.h"

#define FULL_UART_RETRY_NS NSEC_PER_MSEC

/*
 * In inverse convention a low level is a 1 and the most significant bit comes first. The parity
 * bit is inverted with the others, which a UART sees as odd parity.
 */
static u8 link_invert(u8 byte)
{
	return bitrev8(byte) ^ 0xff;
}

static u8 link_convert(const struct uicc_link *link, u8 byte)
{
	return link->inverse ? link_invert(byte) : byte;
}

void uicc_link_configure(struct uicc_link *link, const struct uicc_link_config *config)
{
	link->config = *config;
	link->refused_baud = 0;
}

void uicc_link_flush(struct uicc_link *link)
{
	link->ops->flush(link);
	memzero_explicit(link->queue, sizeof(link->queue));
	link->sent = link->queued;
	link->echoed = link->queued;
	link->next_edge = 0;
}

void uicc_link_restart(struct uicc_link *link, bool inverse)
{
	uicc_link_flush(link);
	link->inverse = inverse;
	link->extra_guard_ns = 0;
	uicc_link_set_rate(link, UICC_DEFAULT_RATE);
}

bool uicc_link_allows(const struct uicc_link *link, struct uicc_rate rate)
{
	const struct uicc_link_config *config = &link->config;
	u32 baud = uicc_rate_to_baud(rate, config->clock_hz);

	if (rate.f == UICC_FD * rate.d)
		return true;
	if (!config->pps || (link->refused_baud && baud >= link->refused_baud))
		return false;
	return !config->max_baud || baud <= config->max_baud;
}

bool uicc_link_set_rate(struct uicc_link *link, struct uicc_rate rate)
{
	u32 baud = uicc_rate_to_baud(rate, link->config.clock_hz);

	link->rate = rate;
	link->parity_reversed = false;
	if (link->ops->set_format(link, baud, link->inverse))
		return true;

	link->refused_baud = min_not_zero(link->refused_baud, baud);
	return false;
}

void uicc_link_queue(struct uicc_link *link, const u8 *bytes, size_t len)
{
	if (WARN_ON_ONCE(link->queued - link->echoed + len > UICC_LINK_QUEUE_SIZE))
		return;

	while (len--)
		link->queue[link->queued++ % UICC_LINK_QUEUE_SIZE] = link_convert(link, *bytes++);
}

u64 uicc_link_deadline(const struct uicc_link *link)
{
	return uicc_link_is_sending(link) ? link->next_edge : UICC_NEVER;
}

void uicc_link_timer(struct uicc_link *link, u64 now)
{
	unsigned int start = link->sent % UICC_LINK_QUEUE_SIZE;
	size_t len = min(link->queued - link->sent, UICC_LINK_QUEUE_SIZE - start);

	if (now < uicc_link_deadline(link))
		return;

	/* The UART's stop bits cannot make an extra guard time, so then we pace each character. */
	len = link->ops->send(link, &link->queue[start], link->extra_guard_ns ? 1 : len);
	if (!len) {
		link->next_edge = now + FULL_UART_RETRY_NS;
		return;
	}

	link->sent += len;
	if (!link->config.echo)
		link->echoed = link->sent;
	link->counters[UICC_LINE_COUNTER_SENT] += len;

	link->last_edge = now + uicc_link_etu(link, (len - 1) * UICC_CHARACTER_ETU);
	link->next_edge = now + uicc_link_etu(link, len * UICC_CHARACTER_ETU);
	link->next_edge += link->extra_guard_ns;
}

/*
 * The UART is still set to even parity, and there is no time to change that before the next
 * character. So until the ATR has ended, a good character is one that is flagged as TS was.
 */
void uicc_link_detect_convention(struct uicc_link *link, u8 raw, enum uicc_character_status status)
{
	link->inverse = raw == link_invert(UICC_TS_INVERSE);
	link->parity_reversed = link->inverse && status == UICC_CHARACTER_PARITY_ERROR;
}

static int link_error(struct uicc_link *link, enum uicc_line_counter counter, int error)
{
	uicc_link_count(link, counter);
	return error;
}

static int link_check_echo(struct uicc_link *link, u8 raw, enum uicc_character_status status)
{
	u8 expected = link->queue[link->echoed++ % UICC_LINK_QUEUE_SIZE];

	if (status != UICC_CHARACTER_OK || raw != expected)
		return link_error(link, UICC_LINE_COUNTER_COLLISIONS, -ECOMM);
	return -EAGAIN;
}

/*
 * The peer has spoken, so it has heard all that we sent, even if that is sooner than a real line
 * could have carried it.
 */
static void link_turn_round(struct uicc_link *link, u64 now)
{
	u64 guard = uicc_link_etu(link, UICC_CHARACTER_ETU) + link->extra_guard_ns;

	link->last_edge = now - min(now, uicc_link_etu(link, UICC_RECEPTION_ETU));
	link->next_edge = link->last_edge + max(guard, uicc_link_etu(link, UICC_TURNAROUND_ETU));
}

int uicc_link_receive(struct uicc_link *link, u64 now, u8 raw, enum uicc_character_status status)
{
	enum uicc_character_status good = link->parity_reversed ? UICC_CHARACTER_PARITY_ERROR :
								  UICC_CHARACTER_OK;

	if (status == UICC_CHARACTER_OVERRUN)
		return link_error(link, UICC_LINE_COUNTER_OVERRUNS, -EILSEQ);
	if (link->echoed != link->sent)
		return link_check_echo(link, raw, status);

	uicc_link_count(link, UICC_LINE_COUNTER_RECEIVED);
	if (status == UICC_CHARACTER_FRAMING_ERROR || status == UICC_CHARACTER_BREAK)
		return link_error(link, UICC_LINE_COUNTER_FRAMING_ERRORS, -EILSEQ);
	if (status != good)
		return link_error(link, UICC_LINE_COUNTER_PARITY_ERRORS, -EILSEQ);
	if (uicc_link_is_sending(link))
		return link_error(link, UICC_LINE_COUNTER_COLLISIONS, -ECOMM);

	link_turn_round(link, now);
	return link_convert(link, raw);
}
