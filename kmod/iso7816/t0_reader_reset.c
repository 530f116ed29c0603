// SPDX-License-Identifier: GPL-2.0
/* The reader from a reset until the card is ready: ISO/IEC 7816-3 clauses 6, 8 and 9. */

#include <linux/errno.h>
#include <linux/log2.h>
#include <linux/time64.h>

#include "t0_reader_phases.h"

#define POWER_OFF_NS	    (10 * NSEC_PER_MSEC)
#define RESET_CLOCKS	    400
#define ATR_WINDOW_CLOCKS   40000
#define INITIAL_WAITING_ETU 9600

/* ETSI TS 102 221 clause 6.2.0: further resets before a corrupted ATR rejects the card. */
#define ATR_RETRIES 3

/* ETSI TS 102 221 clause 6.4: a TA1 that we cannot interpret is offered our best, (512,64). */
#define FASTEST_RATE_CODE 0x97

/* In T=0 an N of 255 means the same as 0. */
#define N_MINIMUM 255

static void reset_enter(struct uicc_t0_reader *reader, u64 now, enum uicc_t0_reader_state state)
{
	reader->state = state;
	reader->state_since = now;
	reader->state_starts_later = false;
}

/* Changing a contact or the speed may have taken milliseconds, which @now does not include. */
static void reset_enter_after_contacts(struct uicc_t0_reader *reader, u64 now,
				       enum uicc_t0_reader_state state)
{
	reset_enter(reader, now, state);
	reader->state_starts_later = true;
}

static void reset_warm(struct uicc_t0_reader *reader, u64 now)
{
	uicc_link_restart(reader->link, false);
	reader->ops->set_reset(reader, true);
	uicc_t0_reader_wipe(reader);
	reader->atr = (struct uicc_atr){};
	reset_enter_after_contacts(reader, now, T0_READER_RESET);
}

static void reset_cold(struct uicc_t0_reader *reader, u64 now)
{
	uicc_t0_reader_deactivate(reader);
	reset_enter_after_contacts(reader, now, T0_READER_POWER_OFF);
}

void uicc_t0_reader_reset(struct uicc_t0_reader *reader, u64 now, bool cold)
{
	reader->atr_retries = 0;
	reader->pps_failed = false;
	reader->mode_change_tried = false;

	if (cold || reader->state == T0_READER_INACTIVE || reader->state == T0_READER_POWER_OFF)
		reset_cold(reader, now);
	else
		reset_warm(reader, now);
}

static void reset_atr_corrupted(struct uicc_t0_reader *reader, u64 now, int error)
{
	if (error == -EBADMSG)
		uicc_link_count(reader->link, UICC_LINE_COUNTER_PROTOCOL_ERRORS);

	if (reader->atr_retries++ < ATR_RETRIES)
		reset_cold(reader, now);
	else
		uicc_t0_reader_fail(reader, error);
}

static void reset_atr_character(struct uicc_t0_reader *reader, u64 now, u8 raw,
				enum uicc_character_status status)
{
	struct uicc_atr *atr = &reader->atr;
	int ret;

	if (!atr->len) {
		/* I/O may be low until the card runs, and a single wire returns our own BREAK. */
		if (status == UICC_CHARACTER_BREAK)
			return;
		uicc_link_detect_convention(reader->link, raw, status);
	}

	ret = uicc_link_receive(reader->link, now, raw, status);
	if (ret >= 0) {
		atr->bytes[atr->len++] = ret;
		ret = uicc_atr_parse(atr, &reader->info);
	}

	if (!ret)
		reset_enter(reader, now, T0_READER_AFTER_ATR);
	else if (ret != -EAGAIN)
		reset_atr_corrupted(reader, now, ret);
}

/* 8.3: N counts in etu, or in Fi / Di clock cycles if the ATR indicates T=15. */
static bool reset_set_rate(struct uicc_t0_reader *reader, struct uicc_rate rate)
{
	const struct uicc_atr_info *info = &reader->info;
	struct uicc_rate unit = info->protocols & BIT(UICC_PROTOCOL_GLOBAL) ? info->rate : rate;
	u8 n = info->extra_guard == N_MINIMUM ? 0 : info->extra_guard;

	reader->link->extra_guard_ns = uicc_etu_to_ns(n, unit, reader->link->config.clock_hz);
	return uicc_link_set_rate(reader->link, rate);
}

static void reset_done(struct uicc_t0_reader *reader)
{
	uicc_t0_reader_wipe(reader);
	reader->state = T0_READER_IDLE;
	reader->ops->ready(reader, &reader->atr);
}

static int reset_adopt_specific_mode(struct uicc_t0_reader *reader)
{
	const struct uicc_atr_info *info = &reader->info;
	struct uicc_rate rate;

	if (!uicc_atr_offers_t0(info))
		return -EPROTONOSUPPORT;
	if (info->implicit_rate || !uicc_rate_decode(info->ta1, &rate))
		return -ERANGE;
	if (!uicc_link_allows(reader->link, rate) || !reset_set_rate(reader, rate))
		return -ERANGE;
	return 0;
}

/* 6.3.1: a warm reset may bring a card out of a specific mode that we cannot use. */
static void reset_specific_mode(struct uicc_t0_reader *reader, u64 now)
{
	int ret = reset_adopt_specific_mode(reader);

	if (!ret) {
		reset_done(reader);
	} else if (reader->info.can_change_mode && !reader->mode_change_tried) {
		reader->mode_change_tried = true;
		reset_warm(reader, now);
	} else {
		uicc_t0_reader_fail(reader, ret);
	}
}

/*
 * Finds the PPS1 with the card's Fi and the largest D that both sides allow, if that is a gain.
 * Below Di it keeps to the powers of two, among which are those that every UICC must accept.
 */
static bool reset_choose_rate(const struct uicc_t0_reader *reader, u8 *pps1)
{
	struct uicc_rate limit, best = UICC_DEFAULT_RATE;
	u8 limit_code = reader->info.ta1;
	bool found = false;

	if (!uicc_rate_decode(limit_code, &limit)) {
		limit_code = FASTEST_RATE_CODE;
		uicc_rate_decode(limit_code, &limit);
	}

	for (u8 d_code = 0; d_code <= UICC_RATE_D_CODE; d_code++) {
		u8 code = (limit_code & UICC_RATE_F_CODE) | d_code;
		struct uicc_rate rate;

		if (!uicc_rate_decode(code, &rate) || rate.d > limit.d)
			continue;
		if (rate.d < limit.d && !is_power_of_2(rate.d))
			continue;
		if (rate.d * best.f <= best.d * rate.f || !uicc_link_allows(reader->link, rate))
			continue;

		best = rate;
		*pps1 = code;
		found = true;
	}
	return found;
}

static void reset_negotiate(struct uicc_t0_reader *reader, u64 now)
{
	struct uicc_pps *pps = &reader->pps;
	u8 request[UICC_PPS_MAX];

	if (!uicc_atr_offers_t0(&reader->info)) {
		uicc_t0_reader_fail(reader, -EPROTONOSUPPORT);
		return;
	}

	reset_set_rate(reader, UICC_DEFAULT_RATE);
	pps->protocol = UICC_PROTOCOL_T0;
	pps->has_pps1 = !reader->pps_failed && reset_choose_rate(reader, &pps->pps1);

	if (!pps->has_pps1 && reader->info.first_protocol == UICC_PROTOCOL_T0) {
		reset_done(reader);
		return;
	}

	uicc_link_queue(reader->link, request, uicc_pps_build(pps, request));
	reset_enter(reader, now, T0_READER_PPS);
}

/* 9.1: an unsuccessful exchange ends in deactivation. The next attempt keeps the default rate. */
static void reset_pps_failed(struct uicc_t0_reader *reader, u64 now, int error)
{
	uicc_link_count(reader->link, UICC_LINE_COUNTER_PPS_FAILURES);

	if (reader->pps_failed) {
		uicc_t0_reader_fail(reader, error);
		return;
	}
	reader->pps_failed = true;
	reset_cold(reader, now);
}

static int reset_take_pps_response(struct uicc_t0_reader *reader)
{
	struct uicc_pps response;
	int ret;

	ret = uicc_pps_parse(reader->input, reader->input_len, &response);
	if (ret == -EAGAIN)
		return ret;
	if (ret || !uicc_pps_confirms(&reader->pps, &response))
		return -EPROTO;

	reader->pps = response;
	return 0;
}

static void reset_pps_character(struct uicc_t0_reader *reader, u64 now, u8 raw,
				enum uicc_character_status status)
{
	int ret = uicc_link_receive(reader->link, now, raw, status);

	if (ret >= 0) {
		reader->input[reader->input_len++] = ret;
		ret = reset_take_pps_response(reader);
	}

	if (!ret)
		reset_enter(reader, now, T0_READER_AFTER_PPS);
	else if (ret != -EAGAIN)
		reset_pps_failed(reader, now, ret);
}

static void reset_apply_pps(struct uicc_t0_reader *reader, u64 now)
{
	struct uicc_rate rate = UICC_DEFAULT_RATE;

	if (reader->pps.has_pps1)
		uicc_rate_decode(reader->pps.pps1, &rate);

	if (reset_set_rate(reader, rate)) {
		reset_done(reader);
	} else if (reader->pps.has_pps1) {
		/* The link will not allow this rate again, so the next attempt is a slower one. */
		uicc_link_count(reader->link, UICC_LINE_COUNTER_PPS_FAILURES);
		reset_cold(reader, now);
	} else {
		reset_pps_failed(reader, now, -ERANGE);
	}
}

/* In the other states a character is left over from before the reset, or trails the ATR. */
void uicc_t0_reset_receive(struct uicc_t0_reader *reader, u64 now, u8 raw,
			   enum uicc_character_status status)
{
	if (reader->state == T0_READER_ATR)
		reset_atr_character(reader, now, raw, status);
	else if (reader->state == T0_READER_PPS)
		reset_pps_character(reader, now, raw, status);
}

/* The latency lets what the adapter still holds arrive while we are deaf. */
static u64 reset_pulse_ns(const struct uicc_t0_reader *reader)
{
	switch (reader->config.reset_method) {
	case UICC_RESET_BY_CONTACT:
		return uicc_link_clocks(reader->link, RESET_CLOCKS) + reader->config.latency_ns;
	case UICC_RESET_BY_BREAK:
		return uicc_link_etu(reader->link, UICC_BREAK_ETU);
	default:
		return 0;
	}
}

u64 uicc_t0_reset_deadline(const struct uicc_t0_reader *reader)
{
	const struct uicc_link *link = reader->link;
	u64 since = reader->state_since;
	u64 edge;

	if (reader->state_starts_later)
		return since;

	switch (reader->state) {
	case T0_READER_POWER_OFF:
		return since + POWER_OFF_NS + reader->config.latency_ns;
	case T0_READER_RESET:
		return since + reset_pulse_ns(reader);
	case T0_READER_ATR:
		if (!reader->atr.len) {
			edge = since + uicc_link_clocks(link, ATR_WINDOW_CLOCKS);
			break;
		}
		fallthrough;
	case T0_READER_PPS:
		edge = link->last_edge + uicc_link_etu(link, INITIAL_WAITING_ETU);
		break;
	case T0_READER_AFTER_ATR:
	case T0_READER_AFTER_PPS:
		/* Time for a TCK that the ATR should not have, and for the card to change rate. */
		edge = link->last_edge + uicc_link_etu(link, UICC_CHARACTER_ETU);
		break;
	default:
		return UICC_NEVER;
	}
	return uicc_t0_reader_patience(reader, edge);
}

static void reset_atr_timeout(struct uicc_t0_reader *reader, u64 now)
{
	if (reader->atr.len) {
		reset_atr_corrupted(reader, now, -EBADMSG);
		return;
	}
	uicc_link_count(reader->link, UICC_LINE_COUNTER_TIMEOUTS);
	uicc_t0_reader_fail(reader, -ETIMEDOUT);
}

void uicc_t0_reset_expired(struct uicc_t0_reader *reader, u64 now)
{
	if (reader->state_starts_later) {
		reset_enter(reader, now, reader->state);
		return;
	}

	switch (reader->state) {
	case T0_READER_POWER_OFF:
		reader->ops->set_power(reader, true);
		reset_warm(reader, now);
		break;
	case T0_READER_RESET:
		reader->ops->set_reset(reader, false);
		reset_enter_after_contacts(reader, now, T0_READER_ATR);
		break;
	case T0_READER_ATR:
		reset_atr_timeout(reader, now);
		break;
	case T0_READER_AFTER_ATR:
		if (reader->info.specific_mode)
			reset_specific_mode(reader, now);
		else
			reset_negotiate(reader, now);
		break;
	case T0_READER_PPS:
		reset_pps_failed(reader, now, -ETIMEDOUT);
		break;
	case T0_READER_AFTER_PPS:
		reset_apply_pps(reader, now);
		break;
	default:
		break;
	}
}
