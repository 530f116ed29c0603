/* SPDX-License-Identifier: MIT */
/* What differs between the secure channel protocols, for scp.c. */
#ifndef LIB_GP_SCP_PROTOCOL_H
#define LIB_GP_SCP_PROTOCOL_H

#include "lib/gp/scp.h"

struct scp_protocol {
	uint8_t identifier;
	enum cipher_algorithm algorithm;
	const uint8_t *levels; /* those beyond 00; ends with 0 */
	bool macs_ciphertext;  /* otherwise the C-MAC is over the plain data */
	bool macs_errors;      /* whether a response with an error has an R-MAC */

	/*
	 * Both derive the session keys and the cryptograms. The card writes, and the host reads,
	 * what lies between the protocol's identifier and the card cryptogram in the response to
	 * INITIALIZE UPDATE.
	 */
	int (*write_challenge)(struct scp_session *scp, const struct scp_initiation *initiation,
			       struct writer *out);
	int (*read_challenge)(struct scp_session *scp, const struct key_set *keys,
			      struct bytes host_challenge, struct reader *in);
	size_t trailing_counter_size; /* after the card cryptogram */

	/* Leaves the C-MAC of a header and its data at the start of scp->chain. */
	int (*mac_command)(struct scp_session *scp, struct bytes command);
	int (*mac_response)(struct scp_session *scp, struct bytes data, uint16_t sw, uint8_t *mac);

	/* The ICV for the data of the current command or its response; NULL if always zero. */
	int (*data_icv)(const struct scp_session *scp, bool is_response, uint8_t *icv);
};

extern const struct scp_protocol scp02_protocol, scp03_protocol;

#endif
