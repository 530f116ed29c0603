// SPDX-License-Identifier: MIT
#include "runtime/dispatch/channels.h"

#include <stdlib.h>

#include "runtime/dispatch/port.h"
#include "runtime/dispatch/selection.h"

void channel_select_mf(struct session *session)
{
	const struct access_rights rights = { .kind = ACCESS_TERMINAL };

	fs_context_init(session->card, &session->files, NULL, rights);
}

struct session *channel_open(struct card_port *port, unsigned int number)
{
	struct channel *channel = calloc(1, sizeof(*channel));

	if (!channel)
		return NULL;
	channel->port = port;
	channel->is_basic = number == 0;
	channel->session.card = port->card;
	channel->session.origin = FROM_TERMINAL;
	channel->session.channel = number;
	channel_select_mf(&channel->session);
	port->card->channels[number] = &channel->session;
	return &channel->session;
}

static void channel_free(struct card *card, unsigned int number)
{
	if (card->channels[number])
		free(channel_of(card->channels[number]));
	card->channels[number] = NULL;
}

void channel_close(struct session *session)
{
	if (!session->card->out_of_order)
		selection_leave(session);
	channel_free(session->card, session->channel);
}

/* Taken from the top, where a terminal that counts up comes last. */
static struct session *spare_basic_channel(struct card_port *port)
{
	struct session *session;
	unsigned int spare = 0;

	for (unsigned int number = 1; number < LOGICAL_CHANNELS; number++) {
		session = port->card->channels[number];
		if (!session)
			spare = number;
		else if (channel_of(session)->port == port && channel_of(session)->is_basic)
			return session;
	}
	session = spare ? channel_open(port, spare) : NULL;
	if (session)
		channel_of(session)->is_basic = true;
	return session;
}

struct session *channel_find(struct card_port *port, uint8_t cla)
{
	unsigned int number = cla_channel(cla);
	struct session *session = port->card->channels[number];

	if (!number)
		return port_is_terminal(port) ? session : spare_basic_channel(port);
	if (!session || channel_of(session)->port != port || channel_of(session)->is_basic)
		return NULL;
	return session;
}

void channels_close_all_of(struct card_port *port)
{
	for (unsigned int number = 1; number < LOGICAL_CHANNELS; number++) {
		struct session *session = port->card->channels[number];

		if (session && channel_of(session)->port == port)
			channel_close(session);
	}
}

void channels_reset(struct card *card)
{
	for (unsigned int number = 1; number < LOGICAL_CHANNELS; number++)
		channel_free(card, number);
	channel_of(card->channels[0])->isd_selected = false;
	channel_select_mf(card->channels[0]);
}

void channels_free(struct card *card)
{
	for (unsigned int number = 0; number < LOGICAL_CHANNELS; number++)
		channel_free(card, number);
}

static bool is_lost(const struct card *card, file_id id)
{
	return id && !fs_file(card, id);
}

void channels_forget_lost_files(struct card *card)
{
	for (unsigned int number = 0; number < LOGICAL_CHANNELS; number++) {
		struct session *session = card->channels[number];

		if (!session)
			continue;

		fs_context_release(card, &session->files);
		if (is_lost(card, session->files.df) || is_lost(card, session->files.ef) ||
		    is_lost(card, session->files.adf))
			channel_select_mf(session);
	}
}
