/* SPDX-License-Identifier: MIT */
/* Logical channels (TS 102 221 clause 8.7). Each belongs to the port that opened it. */
#ifndef RUNTIME_DISPATCH_CHANNELS_H
#define RUNTIME_DISPATCH_CHANNELS_H

#include "runtime/parts.h"

struct channel {
	struct session session; /* what card->channels[] points to */
	struct card_port *port;
	bool is_basic; /* its port reaches it as channel 0 */
	bool isd_selected;
};

static inline struct channel *channel_of(struct session *session)
{
	return container_of(session, struct channel, session);
}

/* Opens a closed channel with the MF selected. NULL if memory runs out. */
struct session *channel_open(struct card_port *port, unsigned int number);

/* The channel that @cla names to @port. NULL if it is not open, or is another port's. */
struct session *channel_find(struct card_port *port, uint8_t cla);

void channel_select_mf(struct session *session);

/* Deselects what the channel has selected, and frees @session. */
void channel_close(struct session *session);
void channels_close_all_of(struct card_port *port);

/* These two tell nobody: the parts are reset or destroyed next. */
void channels_reset(struct card *card);
void channels_free(struct card *card);

/* After the parts were loaded again: falls back to the MF where a selected file is gone. */
void channels_forget_lost_files(struct card *card);

#endif
