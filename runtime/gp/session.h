/* SPDX-License-Identifier: MIT */
/*
 * What the issuer security domain remembers between the commands of one logical channel, or
 * between remote scripts: its secure channel, and the sequence of commands in progress.
 */
#ifndef RUNTIME_GP_SESSION_H
#define RUNTIME_GP_SESSION_H

#include "jcvm/jcvm.h"
#include "lib/gp/scp.h"

struct card;

#define REMOTE_CHANNEL LOGICAL_CHANNELS
#define ISD_SESSIONS   (LOGICAL_CHANNELS + 1)

#define LOAD_FILE_HASH_MAX 64

enum sequence_kind {
	SEQUENCE_NONE,
	SEQUENCE_LOAD,		  /* after INSTALL [for load] */
	SEQUENCE_PERSONALIZATION, /* after INSTALL [for personalization] */
	SEQUENCE_STORE_DATA,
	SEQUENCE_GET_STATUS,
};

struct sequence {
	enum sequence_kind kind;
	struct aid aid; /* of the load file, or of the applet to personalize */
	uint8_t hash[LOAD_FILE_HASH_MAX];
	size_t hash_len;

	uint8_t next_block;
	uint8_t *blocks; /* those received so far; owned */
	size_t blocks_len;

	uint8_t status_subset; /* P1 of GET STATUS */
	size_t status_index;
};

struct isd_session {
	struct scp_session scp;
	uint8_t key_version;
	uint64_t key_counter; /* as INITIALIZE UPDATE showed it */
	bool aborted;	      /* clause 10.2.3: only INITIALIZE UPDATE is taken */

	struct sequence sequence;
	struct error refusal;
};

/* Begins the session if there is none. NULL if memory runs out. */
struct isd_session *isd_session_of(struct card *card, unsigned int channel);
void isd_session_end(struct card *card, unsigned int channel);

/* Ends the sequence in progress, if any. */
void sequence_begin(struct sequence *sequence, enum sequence_kind kind);
void sequence_end(struct sequence *sequence);

/* Counts a block whose number is in P2; numbers wrap after FF. Fails with -EPROTO. */
int sequence_count_block(struct sequence *sequence, const struct apdu *apdu, struct error *err);

/* Counts the block and keeps its data. Also -ENOSPC beyond @max bytes in all, and -ENOMEM. */
int sequence_add_block(struct sequence *sequence, const struct apdu *apdu, size_t max,
		       struct error *err);

#endif
