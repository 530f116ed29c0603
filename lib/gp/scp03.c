// SPDX-License-Identifier: MIT
/* The keys, cryptograms and MACs of SCP03 (GlobalPlatform 2.3 amendment D). */
#include "lib/crypto/mac.h"
#include "lib/gp/scp_protocol.h"

#define COUNTER_SIZE	  3
#define LABEL_ZEROS	  11
#define RESPONSE_ICV_MARK 0x80

/* Table 4-1 */
enum {
	DERIVE_CARD_CRYPTOGRAM = 0x00,
	DERIVE_HOST_CRYPTOGRAM = 0x01,
	DERIVE_CARD_CHALLENGE = 0x02,
	DERIVE_S_ENC = 0x04,
	DERIVE_S_MAC = 0x06,
	DERIVE_S_RMAC = 0x07,
};

/* Clause 4.1.5: the KDF of NIST SP 800-108, but with its counter before the context. */
static int derive(const struct secret_key *key, uint8_t constant, struct bytes context,
		  uint8_t *derived, size_t len)
{
	for (size_t done = 0; done < len; done += AES_BLOCK) {
		uint8_t input[AES_BLOCK + COUNTER_SIZE + AID_MAX];
		struct writer out = WRITER_OF_ARRAY(input);
		uint8_t block[AES_BLOCK];
		int ret;

		write_fill(&out, 0, LABEL_ZEROS);
		write_u8(&out, constant);
		write_u8(&out, 0);
		write_u16(&out, len * 8);
		write_u8(&out, 1 + done / AES_BLOCK);
		write_bytes(&out, context);

		ret = mac_cmac(key, writer_bytes(&out), block);
		if (ret)
			return ret;
		memcpy(derived + done, block, MIN(len - done, AES_BLOCK));
	}
	return 0;
}

static int derive_key(struct secret_key *derived, const struct secret_key *base, uint8_t constant,
		      struct bytes context)
{
	*derived = (struct secret_key){ .algorithm = CIPHER_AES, .len = base->len };
	return derive(base, constant, context, derived->value, derived->len);
}

/* Clauses 6.2.1 and 6.2.2 */
static int derive_session(struct scp_session *scp, const struct key_set *set, struct bytes host,
			  struct bytes card)
{
	uint8_t challenges[2 * SCP_CHALLENGE_SIZE];
	struct writer out = WRITER_OF_ARRAY(challenges);
	struct bytes context;
	int ret;

	write_bytes(&out, host);
	write_bytes(&out, card);
	context = writer_bytes(&out);

	scp->dek = set->keys[KEY_ROLE_DEK];
	ret = derive_key(&scp->enc, &set->keys[KEY_ROLE_ENC], DERIVE_S_ENC, context);
	if (!ret)
		ret = derive_key(&scp->mac, &set->keys[KEY_ROLE_MAC], DERIVE_S_MAC, context);
	if (!ret)
		ret = derive_key(&scp->rmac, &set->keys[KEY_ROLE_MAC], DERIVE_S_RMAC, context);
	if (!ret)
		ret = derive(&scp->mac, DERIVE_CARD_CRYPTOGRAM, context, scp->card_cryptogram,
			     SCP_CRYPTOGRAM_SIZE);
	if (!ret)
		ret = derive(&scp->mac, DERIVE_HOST_CRYPTOGRAM, context, scp->host_cryptogram,
			     SCP_CRYPTOGRAM_SIZE);
	return ret;
}

static int write_challenge(struct scp_session *scp, const struct scp_initiation *initiation,
			   struct writer *out)
{
	const struct key_set *set = initiation->keys;
	uint8_t challenge[SCP_CHALLENGE_SIZE];
	uint8_t seed[COUNTER_SIZE + AID_MAX];
	struct writer context = WRITER_OF_ARRAY(seed);
	int ret;

	/* Clause 6.2.2.1 */
	write_number(&context, set->counter, COUNTER_SIZE);
	write_bytes(&context, aid_bytes(initiation->aid));
	ret = derive(&set->keys[KEY_ROLE_ENC], DERIVE_CARD_CHALLENGE, writer_bytes(&context),
		     challenge, sizeof(challenge));
	if (ret)
		return ret;

	write_u8(out, SCP03_OPTIONS);
	write_bytes(out, BYTES_OF_ARRAY(challenge));
	return derive_session(scp, set, initiation->host_challenge, BYTES_OF_ARRAY(challenge));
}

static int read_challenge(struct scp_session *scp, const struct key_set *keys,
			  struct bytes host_challenge, struct reader *in)
{
	read_u8(in); /* the card's options, none of which concerns the host */
	return derive_session(scp, keys, host_challenge, read_bytes(in, SCP_CHALLENGE_SIZE));
}

static int chained_cmac(const struct scp_session *scp, const struct secret_key *key,
			struct bytes data, struct bytes trailer, uint8_t *mac)
{
	uint8_t input[AES_BLOCK + SCP_RESPONSE_MAX + sizeof(uint16_t)];
	struct writer out = WRITER_OF_ARRAY(input);

	write_bytes(&out, BYTES_OF_ARRAY(scp->chain));
	write_bytes(&out, data);
	write_bytes(&out, trailer);
	return out.overflow ? -EMSGSIZE : mac_cmac(key, writer_bytes(&out), mac);
}

/* Clause 6.2.4 */
static int mac_command(struct scp_session *scp, struct bytes command)
{
	return chained_cmac(scp, &scp->mac, command, NO_BYTES, scp->chain);
}

/* Clause 6.2.5 */
static int mac_response(struct scp_session *scp, struct bytes data, uint16_t sw, uint8_t *mac)
{
	uint8_t status[sizeof(sw)];

	put_be16(status, sw);
	return chained_cmac(scp, &scp->rmac, data, BYTES_OF_ARRAY(status), mac);
}

/* Clauses 6.2.6 and 6.2.7 */
static int data_icv(const struct scp_session *scp, bool is_response, uint8_t *icv)
{
	struct writer out = writer_of(icv, AES_BLOCK);

	write_u8(&out, is_response ? RESPONSE_ICV_MARK : 0);
	write_number(&out, scp->command_count, writer_room(&out));
	return cipher_ecb(&scp->enc, CIPHER_ENCRYPT, writer_bytes(&out), icv);
}

static const uint8_t levels[] = {
	SCP_C_MAC,
	SCP_C_MAC | SCP_C_DECRYPTION,
	SCP_R_MAC | SCP_C_MAC,
	SCP_R_MAC | SCP_C_MAC | SCP_C_DECRYPTION,
	SCP_R_MAC | SCP_R_ENCRYPTION | SCP_C_MAC | SCP_C_DECRYPTION,
	0,
};

const struct scp_protocol scp03_protocol = {
	.identifier = SCP03,
	.algorithm = CIPHER_AES,
	.levels = levels,
	.macs_ciphertext = true,
	.write_challenge = write_challenge,
	.read_challenge = read_challenge,
	.trailing_counter_size = COUNTER_SIZE,
	.mac_command = mac_command,
	.mac_response = mac_response,
	.data_icv = data_icv,
};
