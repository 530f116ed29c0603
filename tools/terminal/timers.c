// SPDX-License-Identifier: MIT
/* The card's timers, and polling (TS 102 223 clauses 6.4.6, 6.4.14, 6.4.21 and 7.4). */
#include "tools/terminal/internal.h"

#define TIMER_SECONDS_MAX (24 * 60 * 60)

static void write_identifier(struct writer *out, uint8_t identifier)
{
	tlv_write_number(out, CAT_CR(CAT_TAG_TIMER_IDENTIFIER), identifier, 1);
}

static int start_timer(struct terminal *terminal, struct timer *timer, struct reply *reply)
{
	struct bytes value = command_value(terminal, CAT_TAG_TIMER_VALUE);
	uint64_t seconds = cat_timer_seconds(value);

	if (!value.len)
		return reply_result(reply, CAT_RESULT_VALUES_MISSING);
	if (value.len < CAT_TIMER_VALUE_SIZE || !seconds || seconds > TIMER_SECONDS_MAX)
		return reply_result(reply, CAT_RESULT_DATA_NOT_UNDERSTOOD);

	timer->is_running = true;
	timer->started = terminal->now;
	timer->expires = terminal->now + seconds * MS_PER_SECOND;
	return 0;
}

int handle_timer_management(struct terminal *terminal, struct reply *reply, struct error *err)
{
	struct reader in = reader_of(command_value(terminal, CAT_TAG_TIMER_IDENTIFIER));
	uint8_t action = terminal->session.command.qualifier & CAT_TIMER_ACTION_MASK;
	uint8_t identifier = read_u8(&in);
	struct timer *timer;

	if (action > CAT_TIMER_GET_VALUE)
		return reply_result(reply, CAT_RESULT_TYPE_NOT_UNDERSTOOD);
	if (!identifier || identifier > CAT_TIMERS)
		return reply_result(reply, CAT_RESULT_DATA_NOT_UNDERSTOOD);

	timer = &terminal->session.timers[identifier - 1];
	write_identifier(&reply->objects, identifier);
	if (action == CAT_TIMER_START)
		return start_timer(terminal, timer, reply);
	if (!timer->is_running)
		return reply_result(reply, CAT_RESULT_CONTRADICTS_TIMER_STATE);

	cat_write_timer_value(&reply->objects, (timer->expires - terminal->now) / MS_PER_SECOND);
	timer->is_running = action != CAT_TIMER_DEACTIVATE;
	return 0;
}

static void expire_timer(struct terminal *terminal, uint8_t identifier, struct timer *timer)
{
	uint8_t buffer[APDU_LC_MAX];
	struct writer out = WRITER_OF_ARRAY(buffer);
	size_t envelope = tlv_open(&out, CAT_BER_TIMER_EXPIRATION);

	cat_write_devices(&out, CAT_DEVICE_TERMINAL, CAT_DEVICE_UICC);
	write_identifier(&out, identifier);
	cat_write_timer_value(&out, (terminal->now - timer->started) / MS_PER_SECOND);
	tlv_close(&out, envelope);

	timer->is_running = false;
	queue_envelope(terminal, writer_bytes(&out));
}

void expire_timers(struct terminal *terminal)
{
	for (size_t i = 0; i < CAT_TIMERS; i++) {
		struct timer *timer = &terminal->session.timers[i];

		if (timer->is_running && timer->expires <= terminal->now)
			expire_timer(terminal, i + 1, timer);
	}
}

int handle_poll_interval(struct terminal *terminal, struct reply *reply, struct error *err)
{
	struct bytes duration = command_value(terminal, CAT_TAG_DURATION);
	uint32_t interval = cat_duration_ms(duration);

	if (!interval)
		return reply_result(reply, CAT_RESULT_DATA_NOT_UNDERSTOOD);
	terminal->session.poll_interval = interval;
	terminal->session.last_poll = terminal->now;
	tlv_write(&reply->objects, CAT_CR(CAT_TAG_DURATION), duration);
	return 0;
}

int handle_polling_off(struct terminal *terminal, struct reply *reply, struct error *err)
{
	terminal->session.poll_interval = 0;
	return 0;
}
