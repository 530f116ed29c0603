// SPDX-License-Identifier: MIT
/* The terminal's life, and the order in which it does what is due. */
#include <stdlib.h>

#include "tools/terminal/internal.h"

/* TS 102 223 clause 5.2: what this terminal can do, by the byte. */
static const uint8_t default_profile[] = {
	0xff, /* 1: downloads, menu selection, timer expiration, call control */
	0xff, /* 2: command result, MO short message control, UCS2 */
	0xff, /* 3: DISPLAY TEXT to REFRESH */
	0x7f, /* 4: SELECT ITEM to PROVIDE LOCAL INFORMATION, without measurements */
	0x7f, /* 5: events, without card readers */
	0x1f, /* 6: events for language, browser, channels and access technology */
	0x00, /* 7: no further card readers */
	0xff, /* 8: timers, date, yes or no, idle text, RUN AT COMMAND */
	0xeb, /* 9: sustained text, DTMF, language, browser, access technology */
	0x00, /* 10: no soft keys */
	0x00, /* 11: their number */
	0x1f, /* 12: OPEN CHANNEL to GET CHANNEL STATUS */
	0xe2, /* 13: seven channels, over packet data */
	0x8c, /* 14: a screen of 12 lines */
	0x20, /* 15: and 32 columns */
	0x06, /* 16: which wraps and scrolls */
	0x43, /* 17: TCP and UDP as a client, E-UTRAN */
	0xc9, /* 18: variable time-outs, IMEISV, search mode */
	0x00, /* 19: not TIA/EIA-136 */
	0x00, /* 20: not 3GPP2 */
	0x00, /* 21: no markup languages */
	0x06, /* 22: battery state, melodies */
	0x88, /* 23: an alpha identifier in REFRESH, USSD data download */
};

static const struct terminal_settings default_settings = {
	.imei = "001000000000017",
	.language = "en",
	.ussd_reply = "OK",
	.service = CAT_SERVICE_NORMAL,
	.technology = CAT_TECHNOLOGY_GSM,
	.plmn = { 0x00, 0xf1, 0x10 },
	.area = 1,
	.cell = 1,
};

struct terminal *terminal_new(struct connection *connection)
{
	struct terminal *terminal = calloc(1, sizeof(*terminal));

	if (!terminal)
		return NULL;
	terminal->connection = connection;
	terminal->settings = default_settings;
	terminal->settings.profile.len = sizeof(default_profile);
	memcpy(terminal->settings.profile.data, default_profile, sizeof(default_profile));
	return terminal;
}

void terminal_free(struct terminal *terminal)
{
	if (terminal)
		close_channels(terminal);
	free(terminal);
}

int terminal_reset(struct terminal *terminal, struct error *err)
{
	close_channels(terminal);
	memset(&terminal->session, 0, sizeof(terminal->session));
	terminal->session.cla = preferred_class(terminal);
	return connection_reset(terminal->connection, err);
}

static uint64_t dialog_deadline(const struct terminal_session *session)
{
	return session->dialog.kind ? session->dialog.deadline : NEVER;
}

static uint64_t envelope_deadline(const struct terminal_session *session)
{
	return session->queued ? session->busy_until : NEVER;
}

static uint64_t poll_deadline(const struct terminal_session *session)
{
	return session->poll_interval ? session->last_poll + session->poll_interval : NEVER;
}

uint64_t terminal_deadline(const struct terminal *terminal)
{
	const struct terminal_session *session = &terminal->session;
	uint64_t deadline = dialog_deadline(session);

	deadline = MIN(deadline, envelope_deadline(session));
	deadline = MIN(deadline, poll_deadline(session));
	for (size_t i = 0; i < CAT_TIMERS; i++)
		if (session->timers[i].is_running)
			deadline = MIN(deadline, session->timers[i].expires);
	return deadline;
}

static int stepped(int ret)
{
	return ret ? ret : 1;
}

int terminal_step(struct terminal *terminal, struct error *err)
{
	struct terminal_session *session = &terminal->session;

	if (!session->is_started)
		return 0;
	expire_timers(terminal);

	if (session->pending && !session->dialog.kind)
		return stepped(proactive_fetch(terminal, err));
	if (dialog_deadline(session) <= terminal->now)
		return stepped(dialog_time_out(terminal, err));
	if (envelope_deadline(session) <= terminal->now)
		return stepped(send_queued_envelope(terminal, err));
	if (poll_deadline(session) <= terminal->now)
		return stepped(link_status(terminal, STATUS_NO_INDICATION, err));
	if (session->dialog.kind)
		return 0;
	return report_event(terminal, CAT_EVENT_IDLE_SCREEN_AVAILABLE, CAT_DEVICE_DISPLAY,
			    NO_BYTES);
}
