// SPDX-License-Identifier: GPL-2.0
/* A line in the card role: a modem is on the wire, and the line is the terminal end of the slot. */

#include "line.h"
#include "signals.h"

/*
 * No callback tells a line discipline of CTS, DSR or RI, nor of DCD under CLOCAL, so RST and VCC
 * are sampled. The ATR must begin within 40,000 clock cycles of the reset: 8 ms at 5 MHz.
 */
#define SAMPLE_PERIOD_NS (2 * NSEC_PER_MSEC)

/* What the modem gets when there is no card to answer. */
static const u8 sw_technical_problem[T0_SW_SIZE] = { 0x6f, 0x00 };

static struct uicc_line *line_of(struct uicc_t0_card *engine)
{
	return container_of(engine, struct uicc_line, card.engine);
}

static void card_deliver(struct uicc_t0_card *engine, enum uicc_message_type type, const u8 *bytes,
			 size_t len)
{
	struct uicc_line *line = line_of(engine);

	line->card.refused = uicc_slot_request(line->end.slot, type, bytes, len);
}

static void card_failed(struct uicc_t0_card *engine, int error)
{
	uicc_slot_abandon(line_of(engine)->end.slot, error);
}

static const struct uicc_t0_card_ops card_engine_ops = {
	.deliver = card_deliver,
	.failed = card_failed,
};

/* The ATR cannot wait for the card end, which hears of the reset in its own time. */
static void card_reset(struct uicc_line *line, u64 time, bool cold)
{
	struct uicc_atr atr;

	uicc_slot_known_atr(line->end.slot, &atr);
	uicc_t0_card_reset(&line->card.engine, time, &atr);
	uicc_slot_reset(line->end.slot, cold);
}

static void card_halt(struct uicc_line *line)
{
	uicc_t0_card_halt(&line->card.engine);
	uicc_slot_abandon(line->end.slot, 0);
}

static void card_power_off(struct uicc_line *line)
{
	uicc_t0_card_halt(&line->card.engine);
	uicc_slot_power_off(line->end.slot);
}

/* The edges come first. Read after the level, they could count a pulse that is still going on. */
static struct uicc_contacts_sample card_read_contacts(struct uicc_line *line)
{
	const struct uicc_line_settings *settings = &line->settings;
	struct uicc_contacts_sample sample = line->card.contacts.latest;

	sample.reset_edges = uicc_signal_edges(line->tty, settings->reset);
	sample.in_reset = uicc_signal_get(line->tty, settings->reset, sample.in_reset);
	sample.powered = uicc_signal_get(line->tty, settings->power, sample.powered);
	return sample;
}

static u64 card_sample(struct uicc_line *line)
{
	switch (uicc_contacts_update(&line->card.contacts, card_read_contacts(line))) {
	case UICC_CONTACTS_SAME:
		break;
	case UICC_CONTACTS_POWER_OFF:
		card_power_off(line);
		break;
	case UICC_CONTACTS_HALT:
		card_halt(line);
		break;
	case UICC_CONTACTS_RESET:
		card_reset(line, ktime_get_ns(), false);
		break;
	}

	if (uicc_signal_is_input(line->settings.reset) ||
	    uicc_signal_is_input(line->settings.power))
		return SAMPLE_PERIOD_NS;
	return 0;
}

/* A modem that is already running is in the middle of something, and must reset us first. */
static void card_start(struct uicc_line *line)
{
	uicc_t0_card_init(&line->card.engine, &card_engine_ops, &line->link);
	line->card.refused = false;
	line->card.contacts = (struct uicc_contacts){ .latest.powered = true };
	line->card.contacts.latest = card_read_contacts(line);
}

/* A UART reports a BREAK after one character time, while the line is still low. */
static void card_receive_break(struct uicc_line *line, u64 now)
{
	u32 clock_hz = line->settings.link.clock_hz;

	if (line->card.contacts.latest.powered)
		card_reset(line, now + uicc_etu_to_ns(UICC_BREAK_ETU, UICC_DEFAULT_RATE, clock_hz),
			   false);
}

static void card_receive(struct uicc_line *line, u64 now, u8 raw, enum uicc_character_status status)
{
	struct uicc_t0_card *engine = &line->card.engine;

	if (status == UICC_CHARACTER_BREAK && line->settings.reset == UICC_SIGNAL_BREAK) {
		card_receive_break(line, now);
		return;
	}

	/* A modem that switches the card off lowers I/O after RST, and that is no fault. */
	if (status != UICC_CHARACTER_OK && engine->state != T0_CARD_MUTE)
		card_sample(line);
	uicc_t0_card_receive(engine, now, raw, status);
}

static void card_collect_answer(struct uicc_line *line)
{
	struct uicc_t0_card *engine = &line->card.engine;
	bool failed = line->card.refused;
	struct uicc_mail mail;

	if (!uicc_slot_take_answer(line->end.slot, &mail, sizeof(mail.bytes))) {
		failed = mail.error;
		if (!failed)
			uicc_t0_card_answer(engine, mail.type, mail.bytes, mail.len);
		memzero_explicit(&mail, sizeof(mail));
	}

	if (failed)
		uicc_t0_card_answer(engine, UICC_MSG_RESPONSE, sw_technical_problem, T0_SW_SIZE);
	line->card.refused = false;
}

static u64 card_advance(struct uicc_line *line)
{
	enum uicc_power_change forced = uicc_slot_take_forced_reset(line->end.slot);

	if (forced && uicc_contacts_let_card_run(&line->card.contacts))
		card_reset(line, ktime_get_ns(), forced == UICC_COLD_RESET);

	card_collect_answer(line);
	uicc_t0_card_timer(&line->card.engine, ktime_get_ns());
	return uicc_t0_card_deadline(&line->card.engine);
}

const struct uicc_line_role uicc_role_card = {
	.id = UICC_ROLE_CARD,
	.name = "card",
	.side = UICC_TERMINAL,
	.default_reset = UICC_SIGNAL_BREAK,
	.start = card_start,
	.stop = card_power_off,
	.sample = card_sample,
	.receive = card_receive,
	.advance = card_advance,
};
