// SPDX-License-Identifier: MIT
#include "lib/gp/scp.h"

#include "lib/crypto/mac.h"
#include "lib/gp/commands.h"
#include "lib/gp/scp_protocol.h"

/* Table 11-11, on the basic channel. */
#define CLA_SECURE_MASK 0x0c
#define CLA_SECURE_GP	0x04

static uint8_t plain_class(uint8_t cla)
{
	return cla_on_channel(cla, 0) & ~CLA_SECURE_MASK;
}

/* Takes @data, plain or ciphered as the protocol has it, into the chain. */
static int mac_command(struct scp_session *scp, const struct apdu *apdu, struct bytes data)
{
	uint8_t command[APDU_COMMAND_MAX];
	struct writer out = WRITER_OF_ARRAY(command);

	write_u8(&out, plain_class(apdu->cla) | CLA_SECURE_GP);
	write_u8(&out, apdu->ins);
	write_u16(&out, apdu_p1p2(apdu));
	write_u8(&out, data.len + SCP_MAC_SIZE);
	write_bytes(&out, data);
	return scp->protocol->mac_command(scp, writer_bytes(&out));
}

static int verify_command(struct scp_session *scp, const struct apdu *apdu, struct bytes data,
			  struct bytes mac)
{
	int ret = mac_command(scp, apdu, data);

	if (ret)
		return ret;
	return mac_matches(scp->chain, mac) ? 0 : -EACCES;
}

static int cipher_data(const struct scp_session *scp, enum cipher_direction direction,
		       bool is_response, struct writer *data)
{
	uint8_t icv[CIPHER_BLOCK_MAX] = { 0 };
	int ret = scp->protocol->data_icv ? scp->protocol->data_icv(scp, is_response, icv) : 0;

	return ret ? ret : cipher_cbc(&scp->enc, direction, icv, writer_bytes(data), data->data);
}

/* Empty data stays empty, here and below. */
static int encrypt_data(const struct scp_session *scp, bool is_response, struct writer *data)
{
	if (!data->len)
		return 0;
	padding_add(data, cipher_block_size(&scp->enc));
	return data->overflow ? -EMSGSIZE : cipher_data(scp, CIPHER_ENCRYPT, is_response, data);
}

static int decrypt_data(const struct scp_session *scp, bool is_response, struct writer *data)
{
	struct bytes plain = writer_bytes(data);

	if (!data->len)
		return 0;
	if (cipher_data(scp, CIPHER_DECRYPT, is_response, data) ||
	    !padding_remove(&plain, cipher_block_size(&scp->enc)))
		return -EACCES;
	data->len = plain.len;
	return 0;
}

static void remember_command(struct scp_session *scp, struct apdu plain)
{
	struct writer out = WRITER_OF_ARRAY(scp->command);

	plain.cla = plain_class(plain.cla);
	plain.p3 = 0;
	apdu_write(&out, &plain);
	scp->command_len = out.len;
}

static void open_session(struct scp_session *scp, uint8_t level)
{
	scp->level = SCP_AUTHENTICATED | level;
	scp->command_count = 0;
	memcpy(scp->response_chain, scp->chain, sizeof(scp->response_chain));
}

static bool response_has_mac(const struct scp_session *scp, uint16_t sw)
{
	return scp->level & SCP_R_MAC && (scp->protocol->macs_errors || !sw_is_error(sw));
}

int scp_initialize_update(struct scp_session *scp, const struct scp_initiation *initiation,
			  struct writer *out)
{
	const struct key_set *set = initiation->keys;
	const struct scp_protocol *protocol = set->keys[KEY_ROLE_ENC].algorithm == CIPHER_AES ?
						      &scp03_protocol :
						      &scp02_protocol;
	int ret;

	*scp = (struct scp_session){ .protocol = protocol };
	write_bytes(out, initiation->diversification);
	write_u8(out, set->version);
	write_u8(out, protocol->identifier);
	ret = protocol->write_challenge(scp, initiation, out);
	write_bytes(out, BYTES_OF_ARRAY(scp->card_cryptogram));
	write_number(out, set->counter, protocol->trailing_counter_size);
	return out->overflow ? -EMSGSIZE : ret;
}

bool scp_level_is_supported(const struct scp_session *scp, uint8_t level)
{
	const uint8_t *supported = scp->protocol->levels;

	while (*supported && *supported != level)
		supported++;
	return *supported == level;
}

int scp_external_authenticate(struct scp_session *scp, const struct apdu *apdu)
{
	struct reader in = reader_of(apdu->data);
	struct bytes cryptogram = read_bytes(&in, SCP_CRYPTOGRAM_SIZE);
	struct bytes mac = read_bytes(&in, SCP_MAC_SIZE);
	int ret = reader_finished(&in) ? verify_command(scp, apdu, cryptogram, mac) : -EACCES;

	if (ret)
		return ret;
	if (!mac_matches(scp->host_cryptogram, cryptogram))
		return -EACCES;
	open_session(scp, apdu->p1);
	return 0;
}

/* Verifies and deciphers the data field of @apdu, and leaves what it protected in @data. */
static int unwrap_data(struct scp_session *scp, const struct apdu *apdu, struct writer *data)
{
	bool verify_first = scp->protocol->macs_ciphertext;
	struct reader in = reader_of(apdu->data);
	struct bytes mac;
	int ret = 0;

	if (in.left < SCP_MAC_SIZE)
		return -EACCES;
	write_bytes(data, read_bytes(&in, in.left - SCP_MAC_SIZE));
	mac = read_rest(&in);

	if (verify_first)
		ret = verify_command(scp, apdu, writer_bytes(data), mac);
	if (!ret && scp->level & SCP_C_DECRYPTION)
		ret = decrypt_data(scp, false, data);

	/* Wrong padding takes as long as a wrong MAC, so that it is no oracle. */
	if (!verify_first && verify_command(scp, apdu, writer_bytes(data), mac))
		ret = -EACCES;
	return ret;
}

int scp_unwrap_command(struct scp_session *scp, struct apdu *apdu, uint8_t buffer[APDU_LC_MAX])
{
	struct writer data = writer_of(buffer, APDU_LC_MAX);

	scp->command_count++;
	if (cla_has_secure_messaging(apdu->cla)) {
		int ret = unwrap_data(scp, apdu, &data);

		if (ret)
			return ret;
		apdu->cla = cla_on_channel(plain_class(apdu->cla), cla_channel(apdu->cla));
		apdu->data = writer_bytes(&data);
		apdu->p3 = data.len;
	} else if (scp->level & SCP_C_MAC) {
		return -EACCES;
	}
	remember_command(scp, *apdu);
	return 0;
}

int scp_wrap_response(struct scp_session *scp, struct writer *data, uint16_t sw)
{
	uint8_t mac[CIPHER_BLOCK_MAX];
	int ret = 0;

	if (scp->level & SCP_R_MAC && sw_is_error(sw))
		data->len = 0;
	if (!response_has_mac(scp, sw))
		return 0;

	if (scp->level & SCP_R_ENCRYPTION)
		ret = encrypt_data(scp, true, data);
	if (!ret)
		ret = scp->protocol->mac_response(scp, writer_bytes(data), sw, mac);
	if (ret)
		return ret;
	write_bytes(data, bytes_of(mac, SCP_MAC_SIZE));
	return data->overflow ? -EMSGSIZE : 0;
}

static int choose_protocol(struct scp_session *scp, uint8_t identifier, struct key_set *set,
			   struct error *err)
{
	if (identifier != SCP02 && identifier != SCP03)
		return error_set(err, -EPROTONOSUPPORT,
				 "the card speaks SCP%02X, and uicc only SCP02 and SCP03",
				 identifier);

	scp->protocol = identifier == SCP02 ? &scp02_protocol : &scp03_protocol;
	for (size_t i = 0; i < KEY_ROLES; i++)
		set->keys[i].algorithm = scp->protocol->algorithm;
	return key_set_check(set, err);
}

static int write_secured(struct scp_session *scp, const struct apdu *apdu, struct writer *out)
{
	uint8_t buffer[APDU_LC_MAX];
	struct writer data = WRITER_OF_ARRAY(buffer);
	struct apdu secured = *apdu;
	int ret = 0;

	write_bytes(&data, apdu->data);
	if (scp->level & SCP_C_DECRYPTION)
		ret = encrypt_data(scp, false, &data);
	if (!ret)
		ret = mac_command(scp, apdu,
				  scp->protocol->macs_ciphertext ? writer_bytes(&data) :
								   apdu->data);
	write_bytes(&data, bytes_of(scp->chain, SCP_MAC_SIZE));

	secured.cla = cla_on_channel(plain_class(apdu->cla) | CLA_SECURE_GP,
				     cla_channel(apdu->cla));
	secured.data = writer_bytes(&data);
	apdu_write(out, &secured);
	return ret;
}

int scp_authenticate_card(struct scp_session *scp, const struct key_set *keys,
			  struct bytes host_challenge, struct bytes response, uint8_t level,
			  struct writer *out, struct error *err)
{
	struct apdu apdu = { .cla = CLA_PROPRIETARY,
			     .ins = INS_EXTERNAL_AUTHENTICATE,
			     .p1 = level };
	struct reader in = reader_of(response);
	struct key_set set = *keys;
	struct bytes cryptogram;
	int ret;

	*scp = (struct scp_session){ 0 };
	read_bytes(&in, SCP_DIVERSIFICATION_SIZE);
	read_u8(&in); /* the key version, which may be one that means OTA to us */
	set.version = KEY_VERSION_SCP02;
	set.counter = 0;
	ret = choose_protocol(scp, read_u8(&in), &set, err);
	if (ret)
		return ret;
	if (!scp_level_is_supported(scp, level))
		return error_set(err, -EINVAL, "SCP%02X has no security level %02X",
				 scp->protocol->identifier, level);

	ret = scp->protocol->read_challenge(scp, &set, host_challenge, &in);
	cryptogram = read_bytes(&in, SCP_CRYPTOGRAM_SIZE);
	if (ret || in.overrun || !mac_matches(scp->card_cryptogram, cryptogram))
		return error_set(err, -EACCES, "the card's cryptogram does not match the keys");

	apdu.data = BYTES_OF_ARRAY(scp->host_cryptogram);
	ret = write_secured(scp, &apdu, out);
	if (ret)
		return error_set(err, ret, "cannot compute a MAC");
	open_session(scp, level);
	return 0;
}

size_t scp_command_data_max(const struct scp_session *scp)
{
	size_t room = APDU_LC_MAX - (scp->level & SCP_C_MAC ? SCP_MAC_SIZE : 0);

	if (scp->level & SCP_C_DECRYPTION)
		return room - room % cipher_block_size(&scp->enc) - 1;
	return room;
}

int scp_wrap_command(struct scp_session *scp, const struct apdu *apdu, struct writer *out)
{
	if (apdu->data.len > scp_command_data_max(scp))
		return -EMSGSIZE;

	scp->command_count++;
	remember_command(scp, *apdu);
	if (scp->level & SCP_C_MAC)
		return write_secured(scp, apdu, out);
	apdu_write(out, apdu);
	return 0;
}

int scp_unwrap_response(struct scp_session *scp, struct writer *data, uint16_t sw)
{
	uint8_t mac[CIPHER_BLOCK_MAX];
	int ret;

	/* An error that ends the session, or that the ISD never saw, comes without an R-MAC. */
	if (!response_has_mac(scp, sw) || (sw_is_error(sw) && !data->len))
		return 0;
	if (data->len < SCP_MAC_SIZE)
		return -EACCES;

	data->len -= SCP_MAC_SIZE;
	ret = scp->protocol->mac_response(scp, writer_bytes(data), sw, mac);
	if (ret)
		return ret;
	if (!mac_matches(mac, bytes_of(data->data + data->len, SCP_MAC_SIZE)))
		return -EACCES;
	return scp->level & SCP_R_ENCRYPTION ? decrypt_data(scp, true, data) : 0;
}

int scp_cipher_sensitive(const struct scp_session *scp, enum cipher_direction direction,
			 struct bytes in, uint8_t *out)
{
	/* Clause E.4.7, and amendment D clause 6.2.8. */
	if (scp->dek.algorithm == CIPHER_DES)
		return cipher_ecb(&scp->dek, direction, in, out);
	return cipher_cbc(&scp->dek, direction, NULL, in, out);
}
