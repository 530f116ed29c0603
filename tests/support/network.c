// SPDX-License-Identifier: MIT
#include "tests/support/network.h"

#include <openssl/evp.h>

#include "runtime/naa/aka.h"

struct challenge network_challenge(const struct card *card, uint64_t seq)
{
	static const uint8_t amf[AMF_SIZE] = { 0x80, 0x00 };
	const struct naa_settings *keys = naa_at(card, 0);
	unsigned int ind = seq % BIT(keys->sqn.ind_bits);
	struct challenge challenge;
	struct writer out = WRITER_OF_ARRAY(challenge.command);
	uint8_t rand[RAND_SIZE] = { 0 };
	struct writer varying = WRITER_OF_ARRAY(rand);
	uint8_t sqn[SQN_SIZE];
	struct writer coded = WRITER_OF_ARRAY(sqn);
	EVP_CIPHER_CTX *aes = NULL;
	struct aka aka = { .settings = keys, .rand = rand, .aes = &aes };
	uint8_t mac[MAC_MAX];

	write_number(&varying, seq, sizeof(seq));
	write_number(&coded, seq << keys->sqn.ind_bits | ind, SQN_SIZE);
	assert_true(aka_algorithm_of(keys)->f2345(&aka));
	assert_true(aka_algorithm_of(keys)->f1(&aka, AKA_AUTHENTICATION, sqn, amf, mac));
	EVP_CIPHER_CTX_free(aes);
	xor_bytes(sqn, sqn, aka.ak, SQN_SIZE);

	write_bytes(&out, hex("00880081 22"));
	write_lv(&out, BYTES_OF_ARRAY(rand));
	write_u8(&out, SQN_SIZE + AMF_SIZE + keys->mac_len);
	write_bytes(&out, BYTES_OF_ARRAY(sqn));
	write_bytes(&out, BYTES_OF_ARRAY(amf));
	write_bytes(&out, bytes_of(mac, keys->mac_len));
	assert_int_equal(out.len, AUTHENTICATE_SIZE);
	return challenge;
}
