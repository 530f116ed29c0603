/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The terminal's side of the line: activation, ATR, PPS and T=0.
 *
 * The owner reports events, and calls uicc_t0_reader_timer() at the time that
 * uicc_t0_reader_deadline() gives after any of them. Each reset ends in ready() or failed(), and
 * each request in deliver() or failed(), unless the owner resets or deactivates first.
 */
#ifndef UICC_ISO7816_T0_READER_H
#define UICC_ISO7816_T0_READER_H

#include "atr.h"
#include "link.h"
#include "pps.h"
#include "t0.h"

/* How long a BREAK lasts that stands for a reset, at the default rate. */
#define UICC_BREAK_ETU (2 * UICC_CHARACTER_ETU)

struct uicc_t0_reader;

/* These must not call back into the engine. */
struct uicc_t0_reader_ops {
	void (*set_power)(struct uicc_t0_reader *reader, bool on);
	void (*set_reset)(struct uicc_t0_reader *reader, bool held);
	void (*ready)(struct uicc_t0_reader *reader, const struct uicc_atr *atr);
	/*
	 * A UICC_MSG_RESPONSE, or a UICC_MSG_RECEIVE if the card has acknowledged a bare header and
	 * then kept silent. If it was only slow to send, the response follows all the same.
	 */
	void (*deliver)(struct uicc_t0_reader *reader, enum uicc_message_type type, const u8 *bytes,
			size_t len);
	/* The card has been deactivated. */
	void (*failed)(struct uicc_t0_reader *reader, int error);
};

enum uicc_reset_method {
	UICC_RESET_BY_CONTACT,
	UICC_RESET_BY_BREAK,
	UICC_RESET_NOT_WIRED,
};

struct uicc_t0_reader_config {
	enum uicc_reset_method reset_method;
	u64 latency_ns; /* added to every wait, for what the adapter holds back */
	u64 command_timeout_ns;
};

enum uicc_t0_reader_state {
	T0_READER_INACTIVE,

	T0_READER_POWER_OFF,
	T0_READER_RESET,
	T0_READER_ATR,
	T0_READER_AFTER_ATR,
	T0_READER_PPS,
	T0_READER_AFTER_PPS,

	T0_READER_IDLE,
	T0_READER_PROCEDURE_BYTE,
	T0_READER_ACKNOWLEDGED, /* a bare header was, and silence will tell the direction */
	T0_READER_DATA_WANTED,
	T0_READER_DATA,
	T0_READER_SW2,
};

enum uicc_t0_direction {
	T0_DIRECTION_UNKNOWN,
	T0_TO_CARD,
	T0_FROM_CARD,
};

struct uicc_t0_reader {
	const struct uicc_t0_reader_ops *ops;
	struct uicc_link *link;
	struct uicc_t0_reader_config config;
	enum uicc_t0_reader_state state;
	u64 state_since;
	bool state_starts_later; /* state_since is to be the time of the next timer call */

	/* From the reset until the card is ready. */
	struct uicc_atr atr;
	struct uicc_atr_info info;
	struct uicc_pps pps;
	unsigned int atr_retries;
	bool pps_failed;
	bool mode_change_tried;

	/* The command in progress. */
	u8 command[UICC_COMMAND_MAX];
	enum uicc_t0_direction direction;
	unsigned int data_len;	   /* as P3 gives it */
	unsigned int transferred;  /* of data_len */
	unsigned int acknowledged; /* of data_len */
	u64 command_deadline;

	/* The PPS response, or the response to the command. */
	u8 input[UICC_RESPONSE_MAX];
	unsigned int input_len;
};

/* Leaves the card deactivated. */
void uicc_t0_reader_init(struct uicc_t0_reader *reader, const struct uicc_t0_reader_ops *ops,
			 struct uicc_link *link, const struct uicc_t0_reader_config *config);

void uicc_t0_reader_deactivate(struct uicc_t0_reader *reader);

/* A card that is not powered gets a cold reset in any case. */
void uicc_t0_reader_reset(struct uicc_t0_reader *reader, u64 now, bool cold);

/* A UICC_MSG_COMMAND that is a header and any P3 bytes of data, a UICC_MSG_HEADER, or its data. */
void uicc_t0_reader_request(struct uicc_t0_reader *reader, u64 now, enum uicc_message_type type,
			    const u8 *bytes, size_t len);

void uicc_t0_reader_receive(struct uicc_t0_reader *reader, u64 now, u8 raw,
			    enum uicc_character_status status);

void uicc_t0_reader_timer(struct uicc_t0_reader *reader, u64 now);
u64 uicc_t0_reader_deadline(const struct uicc_t0_reader *reader);

#endif
