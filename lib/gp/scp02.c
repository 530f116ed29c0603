// SPDX-License-Identifier: MIT
/* The keys, cryptograms and MACs of SCP02 (GlobalPlatform 2.3 clause E.4). */
#include "lib/crypto/mac.h"
#include "lib/gp/scp_protocol.h"

#define SESSION_KEY_SIZE    16
#define COUNTER_SIZE	    2
#define CARD_CHALLENGE_SIZE 6

/* Clause E.4.1 */
enum {
	DERIVE_C_MAC = 0x0101,
	DERIVE_R_MAC = 0x0102,
	DERIVE_DEK = 0x0181,
	DERIVE_ENC = 0x0182,
};

static int derive_key(struct secret_key *derived, const struct secret_key *base, uint16_t constant,
		      uint16_t counter)
{
	*derived = (struct secret_key){ .algorithm = CIPHER_DES, .len = SESSION_KEY_SIZE };
	put_be16(derived->value, constant);
	put_be16(derived->value + sizeof(constant), counter);
	return cipher_cbc(base, CIPHER_ENCRYPT, NULL, secret_key_bytes(derived), derived->value);
}

static int derive_keys(struct scp_session *scp, const struct key_set *set, uint16_t counter)
{
	int ret = derive_key(&scp->enc, &set->keys[KEY_ROLE_ENC], DERIVE_ENC, counter);

	if (!ret)
		ret = derive_key(&scp->mac, &set->keys[KEY_ROLE_MAC], DERIVE_C_MAC, counter);
	if (!ret)
		ret = derive_key(&scp->rmac, &set->keys[KEY_ROLE_MAC], DERIVE_R_MAC, counter);
	if (!ret)
		ret = derive_key(&scp->dek, &set->keys[KEY_ROLE_DEK], DERIVE_DEK, counter);
	return ret;
}

static int cryptogram(const struct scp_session *scp, struct bytes first, struct bytes second,
		      uint8_t *result)
{
	uint8_t challenges[2 * SCP_CHALLENGE_SIZE];
	struct writer out = WRITER_OF_ARRAY(challenges);

	write_bytes(&out, first);
	write_bytes(&out, second);
	return mac_cbc(&scp->enc, MAC_PAD_METHOD_2, NULL, writer_bytes(&out), result);
}

/* Clause E.4.2. The card's challenge here begins with the sequence counter. */
static int derive_cryptograms(struct scp_session *scp, struct bytes host, struct bytes card)
{
	int ret = cryptogram(scp, host, card, scp->card_cryptogram);

	return ret ? ret : cryptogram(scp, card, host, scp->host_cryptogram);
}

static int write_challenge(struct scp_session *scp, const struct scp_initiation *initiation,
			   struct writer *out)
{
	uint8_t challenge[COUNTER_SIZE + DES_BLOCK];
	struct bytes card = bytes_of(challenge, COUNTER_SIZE + CARD_CHALLENGE_SIZE);
	int ret = derive_keys(scp, initiation->keys, initiation->keys->counter);

	/* Clause E.4.2.3 */
	put_be16(challenge, initiation->keys->counter);
	if (!ret)
		ret = mac_retail(&scp->mac, MAC_PAD_METHOD_2, NULL, aid_bytes(initiation->aid),
				 challenge + COUNTER_SIZE);
	if (ret)
		return ret;

	write_bytes(out, card);
	return derive_cryptograms(scp, initiation->host_challenge, card);
}

static int read_challenge(struct scp_session *scp, const struct key_set *keys,
			  struct bytes host_challenge, struct reader *in)
{
	struct bytes card = read_bytes(in, COUNTER_SIZE + CARD_CHALLENGE_SIZE);
	int ret = in->overrun ? -EACCES : derive_keys(scp, keys, get_be16(card.data));

	return ret ? ret : derive_cryptograms(scp, host_challenge, card);
}

static int mac_command(struct scp_session *scp, struct bytes command)
{
	/* Clause E.3.4: every ICV but that of EXTERNAL AUTHENTICATE is ciphered. */
	if (scp->level) {
		struct secret_key half;
		int ret;

		secret_key_set(&half, CIPHER_DES, bytes_of(scp->mac.value, DES_BLOCK));
		ret = cipher_ecb(&half, CIPHER_ENCRYPT, bytes_of(scp->chain, DES_BLOCK),
				 scp->chain);
		if (ret)
			return ret;
	}
	return mac_retail(&scp->mac, MAC_PAD_METHOD_2, scp->chain, command, scp->chain);
}

/* Clause E.4.5 */
static int mac_response(struct scp_session *scp, struct bytes data, uint16_t sw, uint8_t *mac)
{
	uint8_t exchange[APDU_COMMAND_MAX + 1 + SCP_RESPONSE_MAX + sizeof(sw)];
	struct writer out = WRITER_OF_ARRAY(exchange);
	int ret;

	write_bytes(&out, bytes_of(scp->command, scp->command_len));
	write_u8(&out, data.len);
	write_bytes(&out, data);
	write_u16(&out, sw);
	if (out.overflow)
		return -EMSGSIZE;

	ret = mac_retail(&scp->rmac, MAC_PAD_METHOD_2, scp->response_chain, writer_bytes(&out),
			 scp->response_chain);
	memcpy(mac, scp->response_chain, DES_BLOCK);
	return ret;
}

/* Table E-11 */
static const uint8_t levels[] = {
	SCP_C_MAC,
	SCP_C_MAC | SCP_C_DECRYPTION,
	SCP_R_MAC,
	SCP_R_MAC | SCP_C_MAC,
	SCP_R_MAC | SCP_C_MAC | SCP_C_DECRYPTION,
	0,
};

const struct scp_protocol scp02_protocol = {
	.identifier = SCP02,
	.algorithm = CIPHER_DES,
	.levels = levels,
	.macs_errors = true,
	.write_challenge = write_challenge,
	.read_challenge = read_challenge,
	.mac_command = mac_command,
	.mac_response = mac_response,
};
