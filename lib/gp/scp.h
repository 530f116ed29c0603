/* SPDX-License-Identifier: MIT */
/*
 * Secure channels, for both ends: SCP02 (GlobalPlatform 2.3 annex E; explicit initiation,
 * C-MAC on the modified command, ciphered ICV) and SCP03 (amendment D, S8 mode).
 *
 * Functions that return int give 0, -EACCES if a cryptogram, MAC or padding is wrong,
 * -EMSGSIZE if the result does not fit, or the failure of a cipher.
 */
#ifndef LIB_GP_SCP_H
#define LIB_GP_SCP_H

#include "lib/aid.h"
#include "lib/apdu.h"
#include "lib/gp/key_set.h"

#define SCP_CHALLENGE_SIZE	 8
#define SCP_CRYPTOGRAM_SIZE	 8
#define SCP_MAC_SIZE		 8
#define SCP_DIVERSIFICATION_SIZE 10
#define SCP_OVERHEAD_MAX	 (AES_BLOCK + SCP_MAC_SIZE)
#define SCP_RESPONSE_MAX	 4096

/* The protocols, and the options "i" that our card has: R-MAC and pseudo-random challenges. */
#define SCP02	      0x02
#define SCP02_OPTIONS 0x75
#define SCP03	      0x03
#define SCP03_OPTIONS 0x70

/* Table 10-1 */
enum {
	SCP_C_MAC = 0x01,
	SCP_C_DECRYPTION = 0x02,
	SCP_R_MAC = 0x10,
	SCP_R_ENCRYPTION = 0x20,
	SCP_AUTHENTICATED = 0x80,
};

/* Plain data. All zero is no session. */
struct scp_session {
	const struct scp_protocol *protocol;
	uint8_t level; /* 0 until EXTERNAL AUTHENTICATE */

	struct secret_key enc;
	struct secret_key mac;
	struct secret_key rmac;
	struct secret_key dek;
	uint8_t card_cryptogram[SCP_CRYPTOGRAM_SIZE];
	uint8_t host_cryptogram[SCP_CRYPTOGRAM_SIZE];

	uint8_t chain[CIPHER_BLOCK_MAX]; /* from the last C-MAC */
	uint64_t command_count;		 /* since EXTERNAL AUTHENTICATE */

	/* SCP02's R-MAC has a chain of its own, and covers the command. */
	uint8_t response_chain[DES_BLOCK];
	uint8_t command[APDU_COMMAND_MAX];
	size_t command_len;
};

/* What INITIALIZE UPDATE tells the card. */
struct scp_initiation {
	const struct key_set *keys;   /* the counter is the one to show */
	const struct aid *aid;	      /* of the selected application */
	struct bytes diversification; /* SCP_DIVERSIFICATION_SIZE bytes */
	struct bytes host_challenge;
};

/* The card's end. */

/* Starts a session, and appends the response to INITIALIZE UPDATE. */
int scp_initialize_update(struct scp_session *scp, const struct scp_initiation *initiation,
			  struct writer *out);
bool scp_level_is_supported(const struct scp_session *scp, uint8_t level);
int scp_external_authenticate(struct scp_session *scp, const struct apdu *apdu);

/* Makes @apdu the plain command, whose data may then be in @buffer. */
int scp_unwrap_command(struct scp_session *scp, struct apdu *apdu, uint8_t buffer[APDU_LC_MAX]);
/* Secures the response data that is in @data. */
int scp_wrap_response(struct scp_session *scp, struct writer *data, uint16_t sw);

/* The host's end. */

/*
 * Checks the card's response to INITIALIZE UPDATE, and appends EXTERNAL AUTHENTICATE for
 * @level. Only the bytes of @keys count: the response says which algorithm they are for.
 */
int scp_authenticate_card(struct scp_session *scp, const struct key_set *keys,
			  struct bytes host_challenge, struct bytes response, uint8_t level,
			  struct writer *out, struct error *err);

/* The most data that a command can have before it is wrapped. */
size_t scp_command_data_max(const struct scp_session *scp);
int scp_wrap_command(struct scp_session *scp, const struct apdu *apdu, struct writer *out);
/* Leaves the plain response data in @data. */
int scp_unwrap_response(struct scp_session *scp, struct writer *data, uint16_t sw);

/* Both ends: keys and other sensitive data under the DEK, in whole blocks. */
int scp_cipher_sensitive(const struct scp_session *scp, enum cipher_direction direction,
			 struct bytes in, uint8_t *out);

#endif
