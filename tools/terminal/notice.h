/* SPDX-License-Identifier: MIT */
/* What the terminal did for the card without asking the user. */
#ifndef TOOLS_TERMINAL_NOTICE_H
#define TOOLS_TERMINAL_NOTICE_H

#include "lib/apdu.h"
#include "lib/text/text.h"

#define NUMBER_SIZE 64

enum notice_kind {
	NOTICE_COMMAND,	  /* any proactive command, as fetched: its name and data */
	NOTICE_TEXT,	  /* an alpha identifier, or a text that needs no answer */
	NOTICE_IDLE_TEXT, /* empty when it is removed */
	NOTICE_TONE,	  /* data */
	NOTICE_SMS,	  /* text, number, and the TPDU as data */
	NOTICE_CALL,	  /* number */
	NOTICE_SS,	  /* text */
	NOTICE_USSD,	  /* text, and the string with its coding scheme as data */
	NOTICE_BARRED,	  /* the card forbade one of the four above: number */
	NOTICE_DTMF,	  /* text */
	NOTICE_BROWSER,	  /* the URL as text */
	NOTICE_REFRESH,
	NOTICE_LANGUAGE, /* text */
	NOTICE_CHANNEL,	 /* a sentence as text */
	NOTICE_PROBLEM,	 /* a sentence as text */
};

/* The text and the number are the card's, and may hold control characters. */
struct notice {
	enum notice_kind kind;
	char text[TEXT_SIZE];
	char number[NUMBER_SIZE];
	size_t len;
	uint8_t data[APDU_LE_MAX];
};

static inline struct bytes notice_data(const struct notice *notice)
{
	return bytes_of(notice->data, notice->len);
}

/* A word or two for the kind, such as "idle text". */
const char *notice_kind_name(enum notice_kind kind);

/* One line that is safe to show. Returns @text. */
char *notice_describe(const struct notice *notice, char *text, size_t size);

#endif
