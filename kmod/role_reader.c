// SPDX-License-Identifier: GPL-2.0
/* A line in the reader role: a card is on the wire, and the line is the card end of the slot. */

#include "line.h"
#include "signals.h"

#define DETECT_PERIOD_NS (50 * NSEC_PER_MSEC)

static struct uicc_line *line_of(struct uicc_t0_reader *engine)
{
	return container_of(engine, struct uicc_line, reader.engine);
}

static void reader_set_power(struct uicc_t0_reader *engine, bool on)
{
	struct uicc_line *line = line_of(engine);

	uicc_signal_set(line->tty, line->settings.power, on);
}

static void reader_set_reset(struct uicc_t0_reader *engine, bool held)
{
	struct uicc_line *line = line_of(engine);

	uicc_signal_set(line->tty, line->settings.reset, held);
}

static void reader_ready(struct uicc_t0_reader *engine, const struct uicc_atr *atr)
{
	uicc_slot_card_ready(line_of(engine)->end.slot, atr);
}

/* If the terminal has given up, the slot drops the answer and has a reset waiting for us. */
static void reader_deliver(struct uicc_t0_reader *engine, enum uicc_message_type type,
			   const u8 *bytes, size_t len)
{
	struct uicc_line *line = line_of(engine);

	uicc_slot_answer(line->end.slot, line->reader.sequence, type, bytes, len);
}

/* A card that is pulled out garbles the line first. Report the cause, not the symptom. */
static void reader_failed(struct uicc_t0_reader *engine, int error)
{
	struct uicc_line *line = line_of(engine);

	line->reader.present = uicc_signal_get(line->tty, line->settings.detect, true);
	if (line->reader.present)
		uicc_slot_card_failed(line->end.slot, error);
	else
		uicc_slot_remove(line->end.slot);
}

static const struct uicc_t0_reader_ops reader_engine_ops = {
	.set_power = reader_set_power,
	.set_reset = reader_set_reset,
	.ready = reader_ready,
	.deliver = reader_deliver,
	.failed = reader_failed,
};

static enum uicc_reset_method reader_reset_method(u8 signal)
{
	if (signal == UICC_SIGNAL_NONE)
		return UICC_RESET_NOT_WIRED;
	return signal == UICC_SIGNAL_BREAK ? UICC_RESET_BY_BREAK : UICC_RESET_BY_CONTACT;
}

static void reader_lose_card(struct uicc_line *line)
{
	uicc_t0_reader_deactivate(&line->reader.engine);
	uicc_slot_remove(line->end.slot);
}

static u64 reader_sample(struct uicc_line *line)
{
	bool has_switch = line->settings.detect != UICC_SIGNAL_NONE;
	bool was_present = line->reader.present;
	bool present = !has_switch ||
		       uicc_signal_get(line->tty, line->settings.detect, was_present);

	line->reader.present = present;
	if (present && !was_present)
		uicc_slot_insert(line->end.slot, NULL);
	else if (!present && was_present)
		reader_lose_card(line);

	return has_switch ? DETECT_PERIOD_NS : 0;
}

static void reader_start(struct uicc_line *line)
{
	const struct uicc_t0_reader_config config = {
		.reset_method = reader_reset_method(line->settings.reset),
		.latency_ns = (u64)line->settings.latency_ms * NSEC_PER_MSEC,
		.command_timeout_ns = (u64)line->settings.command_timeout_ms * NSEC_PER_MSEC,
	};

	uicc_t0_reader_init(&line->reader.engine, &reader_engine_ops, &line->link, &config);
	line->reader.present = false;
	reader_sample(line);
}

static void reader_receive(struct uicc_line *line, u64 now, u8 raw,
			   enum uicc_character_status status)
{
	uicc_t0_reader_receive(&line->reader.engine, now, raw, status);
}

static void reader_obey(struct uicc_line *line, const struct uicc_mail *mail)
{
	struct uicc_t0_reader *engine = &line->reader.engine;

	switch (mail->type) {
	case UICC_MSG_POWER_OFF:
		uicc_t0_reader_deactivate(engine);
		break;
	case UICC_MSG_RESET:
		uicc_t0_reader_reset(engine, ktime_get_ns(), mail->cold);
		break;
	default:
		line->reader.sequence = mail->sequence;
		uicc_t0_reader_request(engine, ktime_get_ns(), mail->type, mail->bytes, mail->len);
	}
}

static u64 reader_advance(struct uicc_line *line)
{
	struct uicc_mail mail;

	if (!uicc_slot_take_request(line->end.slot, &mail, sizeof(mail.bytes))) {
		reader_obey(line, &mail);
		memzero_explicit(&mail, sizeof(mail));
	}

	uicc_t0_reader_timer(&line->reader.engine, ktime_get_ns());
	return uicc_t0_reader_deadline(&line->reader.engine);
}

const struct uicc_line_role uicc_role_reader = {
	.id = UICC_ROLE_READER,
	.name = "reader",
	.side = UICC_CARD,
	.default_reset = UICC_SIGNAL_RTS,
	.start = reader_start,
	.stop = reader_lose_card,
	.sample = reader_sample,
	.receive = reader_receive,
	.advance = reader_advance,
};
