/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The card's side of the line: ATR, PPS and T=0.
 *
 * The owner reports events, and calls uicc_t0_card_timer() at the time that
 * uicc_t0_card_deadline() gives after any of them. The card waits for the terminal without limit.
 * After an error it is mute until the next reset: a plain UART cannot ask for a repetition, and
 * any answer could be taken for that of another command.
 */
#ifndef UICC_ISO7816_T0_CARD_H
#define UICC_ISO7816_T0_CARD_H

#include "atr.h"
#include "link.h"
#include "t0.h"

struct uicc_t0_card;

/* These must not call back into the engine. */
struct uicc_t0_card_ops {
	/* A UICC_MSG_COMMAND, UICC_MSG_HEADER or UICC_MSG_DATA, for uicc_t0_card_answer(). */
	void (*deliver)(struct uicc_t0_card *card, enum uicc_message_type type, const u8 *bytes,
			size_t len);
	/* The card has fallen mute, and wants no answer. */
	void (*failed)(struct uicc_t0_card *card, int error);
};

enum uicc_t0_card_state {
	T0_CARD_MUTE,
	T0_CARD_BEFORE_ATR,
	T0_CARD_NEGOTIABLE, /* the next byte begins a PPS request or a header */
	T0_CARD_PPS,
	T0_CARD_CHANGING_RATE, /* the last character at the old rate is still on the line */
	T0_CARD_HEADER,
	T0_CARD_HEADER_DELIVERED,
	T0_CARD_DATA,
	T0_CARD_DATA_DELIVERED,
};

struct uicc_t0_card {
	const struct uicc_t0_card_ops *ops;
	struct uicc_link *link;
	enum uicc_t0_card_state state;

	struct uicc_atr atr;
	struct uicc_atr_info info;
	u64 atr_time;
	struct uicc_rate next_rate;

	/* The PPS request, or the header and then the data. */
	u8 input[UICC_COMMAND_MAX];
	unsigned int input_len;
};

void uicc_t0_card_init(struct uicc_t0_card *card, const struct uicc_t0_card_ops *ops,
		       struct uicc_link *link);

/* RST has fallen, or VCC. */
void uicc_t0_card_halt(struct uicc_t0_card *card);

/* RST rises at @time. If @atr is not an ATR, the card stays mute. */
void uicc_t0_card_reset(struct uicc_t0_card *card, u64 time, const struct uicc_atr *atr);

void uicc_t0_card_receive(struct uicc_t0_card *card, u64 now, u8 raw,
			  enum uicc_character_status status);

/*
 * A UICC_MSG_RECEIVE, or a UICC_MSG_RESPONSE with a status word and no more data than the header
 * allows. It is dropped if nothing is being asked.
 */
void uicc_t0_card_answer(struct uicc_t0_card *card, enum uicc_message_type type, const u8 *bytes,
			 size_t len);

void uicc_t0_card_timer(struct uicc_t0_card *card, u64 now);
u64 uicc_t0_card_deadline(const struct uicc_t0_card *card);

#endif
