/* SPDX-License-Identifier: MIT */
/* Exchanges as lines of text, with their secrets masked. Any bytes are safe to give it. */
#ifndef TOOLS_TRACE_DECODER_H
#define TOOLS_TRACE_DECODER_H

#include "tools/trace/selection.h"
#include "tools/trace/trace.h"

#define TRACE_LINE_SIZE 2400
#define SECRET_MASK	'*'

/* An exchange's own copy of its bytes, in which decoding overwrites the secrets. */
struct exchange {
	struct apdu apdu; /* its data is in @data */
	bool is_malformed;
	uint8_t data[APDU_LC_MAX];
	struct response response;
};

/* What the data of a response means. */
enum content {
	CONTENT_UNKNOWN,
	CONTENT_SECRET,
	CONTENT_AUTHENTICATION,
	CONTENT_FILE,
	CONTENT_PROACTIVE_COMMAND,
};

struct channel_state {
	struct selection selection;
	enum content awaited; /* by GET RESPONSE */
};

struct decoder {
	bool shows_secrets;
	trace_listener *listener;
	void *context;

	struct channel_state channels[LOGICAL_CHANNELS];
	bool input_is_hidden; /* the last proactive command asked for a password */
};

void exchange_init(struct exchange *exchange, struct bytes command,
		   const struct response *response);

void decoder_init(struct decoder *decoder, bool shows_secrets, trace_listener *listener,
		  void *context);
void decode_reset(struct decoder *decoder, struct bytes atr);
void decode_exchange(struct decoder *decoder, struct exchange *exchange);

/* For toolkit.c: a line of detail, @depth levels in. */
void decoder_detail(struct decoder *decoder, unsigned int depth, const char *format, ...)
	__printf(3, 4);

/* toolkit.c */
void decode_proactive_command(struct decoder *decoder, struct bytes coded);
void decode_envelope(struct decoder *decoder, struct bytes coded);
void decode_terminal_response(struct decoder *decoder, struct bytes objects);

#endif
