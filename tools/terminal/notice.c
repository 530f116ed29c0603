// SPDX-License-Identifier: MIT
#include "tools/terminal/notice.h"

#include <stdarg.h>

#include "lib/hex.h"
#include "lib/sms/tpdu.h"
#include "tools/terminal/internal.h"

static const char *const kind_names[] = {
	[NOTICE_COMMAND] = "command",
	[NOTICE_TEXT] = "text",
	[NOTICE_IDLE_TEXT] = "idle text",
	[NOTICE_TONE] = "tone",
	[NOTICE_SMS] = "SMS",
	[NOTICE_CALL] = "call",
	[NOTICE_SS] = "SS request",
	[NOTICE_USSD] = "USSD request",
	[NOTICE_BARRED] = "barred request",
	[NOTICE_DTMF] = "DTMF",
	[NOTICE_BROWSER] = "browser",
	[NOTICE_REFRESH] = "refresh",
	[NOTICE_LANGUAGE] = "language",
	[NOTICE_CHANNEL] = "channel",
	[NOTICE_PROBLEM] = "problem",
};

const char *notice_kind_name(enum notice_kind kind)
{
	return kind_names[kind];
}

/* Whether it is a short message that makes no sense as text. If so, gives its user data. */
static bool is_binary_sms(const struct notice *notice, struct bytes *body)
{
	struct bytes header;
	struct sms sms;

	return notice->kind == NOTICE_SMS && strstr(notice->text, "\uFFFD") &&
	       sms_parse(&sms, notice_data(notice)) && sms_header_and_body(&sms, &header, body);
}

char *notice_describe(const struct notice *notice, char *text, size_t size)
{
	struct writer out = string_writer(text, size);
	bool is_sentence = notice->kind == NOTICE_CHANNEL || notice->kind == NOTICE_PROBLEM;
	struct bytes body;

	string_printf(&out, "%s", notice_kind_name(notice->kind));
	if (*notice->number)
		string_printf(&out, " to %s", ESCAPED(notice->number));
	if (is_binary_sms(notice, &body))
		string_printf(&out, " data %s", HEX_TEXT(body, APDU_LE_MAX));
	else if (*notice->text)
		string_printf(&out, is_sentence ? ": %s" : " \"%s\"", ESCAPED(notice->text));
	if (notice->len && (!*notice->text || notice->kind == NOTICE_COMMAND))
		string_printf(&out, " %s", HEX_TEXT(notice_data(notice), APDU_LE_MAX));
	return string_finish(&out);
}

void notify(struct terminal *terminal, enum notice_kind kind, const char *text, const char *number,
	    struct bytes data)
{
	struct notice notice = { .kind = kind, .len = MIN(data.len, sizeof(notice.data)) };
	struct reader in = reader_of(data);

	if (!terminal->observer)
		return;
	snprintf(notice.text, sizeof(notice.text), "%s", text);
	snprintf(notice.number, sizeof(notice.number), "%s", number);
	read_into(&in, notice.data, notice.len);
	terminal->observer(terminal->observer_context, &notice);
}

void notify_text(struct terminal *terminal, enum notice_kind kind, const char *format, ...)
{
	char text[TEXT_SIZE];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	notify(terminal, kind, text, "", NO_BYTES);
}
