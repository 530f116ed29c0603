// SPDX-License-Identifier: MIT
#include "runtime/gp/session.h"

#include <stdlib.h>

#include "runtime/gp/open.h"
#include "runtime/gp/state.h"

struct isd_session *isd_session_of(struct card *card, unsigned int channel)
{
	struct isd_session **session = &card->gp->sessions[channel];

	if (!*session)
		*session = calloc(1, sizeof(**session));
	return *session;
}

void isd_session_end(struct card *card, unsigned int channel)
{
	struct isd_session *session = card->gp->sessions[channel];

	if (!session)
		return;
	sequence_end(&session->sequence);
	explicit_bzero(session, sizeof(*session));
	free(session);
	card->gp->sessions[channel] = NULL;
}

int gp_begin_remote_script(struct card *card, const struct secret_key *dek)
{
	struct isd_session *session = isd_session_of(card, REMOTE_CHANNEL);

	if (!session)
		return -ENOMEM;
	session->scp.level = SCP_AUTHENTICATED;
	session->scp.dek = *dek;
	return 0;
}

void sequence_begin(struct sequence *sequence, enum sequence_kind kind)
{
	free(sequence->blocks);
	*sequence = (struct sequence){ .kind = kind };
}

void sequence_end(struct sequence *sequence)
{
	sequence_begin(sequence, SEQUENCE_NONE);
}

int sequence_count_block(struct sequence *sequence, const struct apdu *apdu, struct error *err)
{
	if (apdu->p2 != sequence->next_block)
		return error_set(err, -EPROTO, "block %u came where block %u was due", apdu->p2,
				 sequence->next_block);
	sequence->next_block++;
	return 0;
}

int sequence_add_block(struct sequence *sequence, const struct apdu *apdu, size_t max,
		       struct error *err)
{
	size_t len = sequence->blocks_len + apdu->data.len;
	int ret = sequence_count_block(sequence, apdu, err);
	uint8_t *blocks;

	if (ret || !apdu->data.len)
		return ret;
	if (len > max)
		return error_set(err, -ENOSPC, "the blocks come to more than %zu bytes", max);
	blocks = realloc(sequence->blocks, len);
	if (!blocks)
		return error_no_memory(err);

	memcpy(blocks + sequence->blocks_len, apdu->data.data, apdu->data.len);
	sequence->blocks = blocks;
	sequence->blocks_len = len;
	return 0;
}
