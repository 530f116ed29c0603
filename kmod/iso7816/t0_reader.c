// SPDX-License-Identifier: GPL-2.0

#include <linux/minmax.h>
#include <linux/string.h>

#include "t0_reader_phases.h"

void uicc_t0_reader_init(struct uicc_t0_reader *reader, const struct uicc_t0_reader_ops *ops,
			 struct uicc_link *link, const struct uicc_t0_reader_config *config)
{
	*reader = (struct uicc_t0_reader){ .ops = ops, .link = link, .config = *config };
	uicc_link_restart(link, false);
	uicc_t0_reader_deactivate(reader);
}

void uicc_t0_reader_wipe(struct uicc_t0_reader *reader)
{
	memzero_explicit(reader->command, sizeof(reader->command));
	memzero_explicit(reader->input, reader->input_len);
	reader->input_len = 0;
}

/* 6.4: RST falls before VCC. A BREAK is a pulse, and is not left on. */
void uicc_t0_reader_deactivate(struct uicc_t0_reader *reader)
{
	reader->ops->set_reset(reader, reader->config.reset_method == UICC_RESET_BY_CONTACT);
	uicc_link_flush(reader->link);
	reader->ops->set_power(reader, false);

	uicc_t0_reader_wipe(reader);
	reader->state = T0_READER_INACTIVE;
	reader->state_starts_later = false;
}

void uicc_t0_reader_fail(struct uicc_t0_reader *reader, int error)
{
	uicc_t0_reader_deactivate(reader);
	reader->ops->failed(reader, error);
}

u64 uicc_t0_reader_patience(const struct uicc_t0_reader *reader, u64 edge)
{
	return edge + uicc_link_etu(reader->link, UICC_CHARACTER_ETU) + reader->config.latency_ns;
}

static bool reader_is_ready(const struct uicc_t0_reader *reader)
{
	return reader->state >= T0_READER_IDLE;
}

void uicc_t0_reader_receive(struct uicc_t0_reader *reader, u64 now, u8 raw,
			    enum uicc_character_status status)
{
	if (reader_is_ready(reader))
		uicc_t0_command_receive(reader, now, raw, status);
	else
		uicc_t0_reset_receive(reader, now, raw, status);
}

static u64 reader_state_deadline(const struct uicc_t0_reader *reader)
{
	if (reader_is_ready(reader))
		return uicc_t0_command_deadline(reader);
	return uicc_t0_reset_deadline(reader);
}

u64 uicc_t0_reader_deadline(const struct uicc_t0_reader *reader)
{
	return min(reader_state_deadline(reader), uicc_link_deadline(reader->link));
}

void uicc_t0_reader_timer(struct uicc_t0_reader *reader, u64 now)
{
	uicc_link_timer(reader->link, now);
	if (now < reader_state_deadline(reader))
		return;

	if (reader_is_ready(reader))
		uicc_t0_command_expired(reader, now);
	else
		uicc_t0_reset_expired(reader, now);
}
