// SPDX-License-Identifier: MIT
/* Logs in which a mark such as ">" or "APDU:" says what the hex on a line is. */
#include <ctype.h>
#include <strings.h>

#include "lib/hex.h"
#include "tools/trace/capture.h"
#include "tools/trace/decoder.h"

#define SPACES	    " \t"
#define HEX_DIGITS  "0123456789abcdefABCDEF"
#define MESSAGE_MAX (APDU_COMMAND_MAX + 3)

enum message_kind {
	MESSAGE_NONE,
	MESSAGE_ATR,
	MESSAGE_COMMAND,
	MESSAGE_RESPONSE,
};

/* A mark that begins another comes after it. */
static const struct {
	const char *text;
	enum message_kind kind;
} marks[] = {
	{ "ATR:", MESSAGE_ATR },	{ "< OK:", MESSAGE_ATR },
	{ "> RESET", MESSAGE_NONE },	{ "APDU:", MESSAGE_COMMAND },
	{ "C-APDU:", MESSAGE_COMMAND }, { "-->", MESSAGE_COMMAND },
	{ "->", MESSAGE_COMMAND },	{ "=>", MESSAGE_COMMAND },
	{ ">>", MESSAGE_COMMAND },	{ ">", MESSAGE_COMMAND },
	{ "SW:", MESSAGE_RESPONSE },	{ "R-APDU:", MESSAGE_RESPONSE },
	{ "<--", MESSAGE_RESPONSE },	{ "<-", MESSAGE_RESPONSE },
	{ "<=", MESSAGE_RESPONSE },	{ "<<", MESSAGE_RESPONSE },
	{ "<", MESSAGE_RESPONSE },
};

struct message {
	enum message_kind kind;
	size_t line;
	bool is_open; /* a line of bare hex would continue it */
	struct writer out;
	uint8_t buffer[MESSAGE_MAX];
};

struct hex_log {
	struct trace *trace;
	size_t found;
	struct message current;
	size_t command_len; /* 0 unless a command waits for its response */
	uint8_t command[MESSAGE_MAX];
};

static int feed_response(struct hex_log *log, struct bytes bytes, struct error *err)
{
	struct response response = { .len = bytes.len };

	if (!log->command_len)
		return error_set(err, -EINVAL, "this response follows no command");
	if (bytes.len < sizeof(uint16_t) || bytes.len > APDU_RESPONSE_MAX)
		return error_set(err, -EINVAL, "a response has 2 to %d bytes, not %zu",
				 APDU_RESPONSE_MAX, bytes.len);

	memcpy(response.bytes, bytes.data, bytes.len);
	trace_exchange(log->trace, bytes_of(log->command, log->command_len), &response);
	log->command_len = 0;
	log->found++;
	return 0;
}

static int feed_message(struct hex_log *log, struct error *err)
{
	struct bytes bytes = writer_bytes(&log->current.out);
	struct atr atr = { .len = MIN(bytes.len, ATR_MAX) };

	switch (log->current.kind) {
	case MESSAGE_NONE:
		break;
	case MESSAGE_ATR:
		memcpy(atr.bytes, bytes.data, atr.len);
		trace_reset(log->trace, &atr);
		log->command_len = 0;
		log->found++;
		break;
	case MESSAGE_COMMAND:
		if (log->command_len)
			return error_set(err, -EINVAL,
					 "the command before this one has no response");
		if (bytes.len < APDU_HEADER_SIZE - 1)
			return error_set(err, -EINVAL, "a command has at least four bytes");
		memcpy(log->command, bytes.data, bytes.len);
		log->command_len = bytes.len;
		break;
	case MESSAGE_RESPONSE:
		return feed_response(log, bytes, err);
	}
	return 0;
}

static int begin_message(struct hex_log *log, enum message_kind kind, size_t line,
			 struct error *err)
{
	struct message *message = &log->current;
	int ret = feed_message(log, err);

	if (ret)
		return error_prefix(err, ret, "line %zu", message->line);
	*message = (struct message){ kind, line, .is_open = kind != MESSAGE_NONE };
	message->out = WRITER_OF_ARRAY(message->buffer);
	return 0;
}

/* A remark after the hex ends the message. A masked byte, "**", reads as the mask's value. */
static int append_hex(struct message *message, char *text, struct error *err)
{
	char *remark = strstr(text, " : ") ?: strpbrk(text, "#(");

	if (remark) {
		*remark = '\0';
		message->is_open = false;
	}
	for (char *masked = text; (masked = strstr(masked, "**"));) {
		char digits[HEX_TEXT_SIZE(1)];

		snprintf(digits, sizeof(digits), "%02X", SECRET_MASK);
		memcpy(masked, digits, sizeof(digits) - 1);
	}
	return hex_decode(text, &message->out, err);
}

/* Finds the mark that begins @line, or that follows its time stamp, and moves past it. */
static bool take_mark(char **line, enum message_kind *kind)
{
	for (char *at = *line + strspn(*line, SPACES); *at; at += strspn(at, SPACES)) {
		for (size_t i = 0; i < ARRAY_SIZE(marks); i++) {
			if (strncasecmp(at, marks[i].text, strlen(marks[i].text)) != 0)
				continue;
			*line = at + strlen(marks[i].text);
			*kind = marks[i].kind;
			return true;
		}
		if (!isdigit((unsigned char)*at) && *at != '[')
			break;
		at += strcspn(at, SPACES);
	}
	return false;
}

/* Only hex in single bytes, from the margin on, is taken for the rest of a long response. */
static bool is_continuation(const char *line)
{
	return strspn(line, HEX_DIGITS) == 2 && (!line[2] || line[2] == ' ');
}

static int read_line(struct hex_log *log, char *line, size_t number, struct error *err)
{
	enum message_kind kind;
	int ret = 0;

	if (take_mark(&line, &kind))
		ret = begin_message(log, kind, number, err);
	else if (log->current.kind != MESSAGE_RESPONSE || !is_continuation(line))
		log->current.is_open = false;
	if (ret || !log->current.is_open)
		return ret;

	ret = append_hex(&log->current, line, err);
	return ret ? error_prefix(err, ret, "line %zu", number) : 0;
}

int hex_log_read(char *text, struct trace *trace, struct error *err)
{
	struct hex_log log = { .trace = trace };
	int ret = 0;

	for (size_t number = 1; !ret && text; number++)
		ret = read_line(&log, strsep(&text, "\n"), number, err);
	if (!ret)
		ret = begin_message(&log, MESSAGE_NONE, 0, err);

	if (!ret && log.command_len)
		return error_set(err, -EINVAL, "the last command has no response");
	if (!ret && !log.found)
		return error_set(
			err, -EINVAL,
			"this is no capture, and has no lines of \"> COMMAND\" and \"< RESPONSE\" in hex");
	return ret;
}
