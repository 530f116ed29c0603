// SPDX-License-Identifier: MIT
/* Event download (TS 102 223 clause 7.5), and the queue of envelopes that wait for the card. */
#include "lib/cat/names.h"
#include "tools/terminal/internal.h"

#define BUSY_RETRY_TIME MS_PER_SECOND

int handle_set_up_event_list(struct terminal *terminal, struct reply *reply, struct error *err)
{
	struct reader list = reader_of(command_value(terminal, CAT_TAG_EVENT_LIST));
	struct terminal_session *session = &terminal->session;

	memset(session->events, false, sizeof(session->events));
	while (list.left)
		session->events[read_u8(&list)] = true;
	return 0;
}

void queue_envelope(struct terminal *terminal, struct bytes envelope)
{
	struct terminal_session *session = &terminal->session;
	struct payload *slot = &session->envelopes[session->queued];

	if (session->queued == QUEUED_ENVELOPES) {
		notify_text(terminal, NOTICE_PROBLEM, "the card stays busy; dropped its %s",
			    cat_template_name(envelope.data[0]));
		return;
	}
	slot->len = envelope.len;
	memcpy(slot->data, envelope.data, envelope.len);
	session->queued++;
}

int send_queued_envelope(struct terminal *terminal, struct error *err)
{
	struct terminal_session *session = &terminal->session;
	struct payload *first = session->envelopes;
	uint16_t sw;
	int ret = link_envelope(terminal, payload_bytes(first), NULL, &sw, err);

	if (ret)
		return ret;
	if (sw == SW_TOOLKIT_BUSY)
		session->busy_until = terminal->now + BUSY_RETRY_TIME;
	else
		memmove(first, first + 1, --session->queued * sizeof(*first));
	return 0;
}

static void write_event(struct writer *out, uint8_t event, uint8_t source, struct bytes objects)
{
	size_t envelope = tlv_open(out, CAT_BER_EVENT_DOWNLOAD);

	tlv_write_number(out, CAT_CR(CAT_TAG_EVENT_LIST), event, 1);
	cat_write_devices(out, source, CAT_DEVICE_UICC);
	write_bytes(out, objects);
	tlv_close(out, envelope);
}

bool report_event(struct terminal *terminal, uint8_t event, uint8_t source, struct bytes objects)
{
	uint8_t buffer[APDU_LC_MAX];
	struct writer out = WRITER_OF_ARRAY(buffer);

	if (!terminal->session.events[event])
		return false;

	/* Clauses 7.5.5.1 and 7.5.6.1: these two are reported once. */
	if (event == CAT_EVENT_USER_ACTIVITY || event == CAT_EVENT_IDLE_SCREEN_AVAILABLE)
		terminal->session.events[event] = false;

	write_event(&out, event, source, objects);
	queue_envelope(terminal, writer_bytes(&out));
	return true;
}

int terminal_send_event(struct terminal *terminal, uint8_t event, struct bytes objects,
			struct error *err)
{
	uint8_t buffer[APDU_LC_MAX];
	struct writer out = WRITER_OF_ARRAY(buffer);

	write_event(&out, event, CAT_DEVICE_TERMINAL, objects);
	if (out.overflow)
		return error_set(err, -EINVAL, "that is too long for an envelope");
	return terminal_send_envelope(terminal, writer_bytes(&out), err);
}
