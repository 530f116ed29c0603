// SPDX-License-Identifier: MIT
#include "tools/gp/secure_manager.h"

#include <openssl/rand.h>

/* No name asks for the ISD, but many UICCs know it only by GlobalPlatform's AID or Visa's. */
static const struct aid usual_aids[] = {
	{ 0 },
	AID_INIT(0xa0, 0x00, 0x00, 0x01, 0x51, 0x00, 0x00),
	AID_INIT(0xa0, 0x00, 0x00, 0x00, 0x03, 0x00, 0x00, 0x00),
};

void manager_access_init(struct manager_access *access)
{
	*access = (struct manager_access){
		.keys = *test_key_set(KEY_VERSION_SCP02),
		.level = SCP_C_MAC,
	};
	access->keys.version = 0;
}

/* A command with data gets Le, without which a card that speaks T=1 may send no response. */
static int exchange(struct connection *connection, struct writer *command, struct writer *data,
		    uint16_t *sw, struct error *err)
{
	int ret;

	if (command->len > APDU_HEADER_SIZE)
		write_u8(command, 0);
	ret = connection_exchange(connection, writer_bytes(command), data, sw, err);
	if (!ret && SW_IS(*sw, SW_PROACTIVE_PENDING))
		*sw = SW_OK;
	return ret;
}

static int exchange_plain(struct connection *connection, const struct apdu *apdu,
			  struct writer *data, uint16_t *sw, struct error *err)
{
	uint8_t buffer[APDU_COMMAND_MAX];
	struct writer command = WRITER_OF_ARRAY(buffer);

	apdu_write(&command, apdu);
	return exchange(connection, &command, data, sw, err);
}

static int send_secured(struct card_manager *manager, const struct apdu *apdu, struct writer *data,
			uint16_t *sw, struct error *err)
{
	struct secure_manager *secure = container_of(manager, struct secure_manager, manager);
	uint8_t command[APDU_COMMAND_MAX];
	struct writer out = WRITER_OF_ARRAY(command);
	int ret = scp_wrap_command(&secure->scp, apdu, &out);

	if (ret)
		return error_set(err, ret, "cannot secure a command with %zu bytes of data",
				 apdu->data.len);

	ret = exchange(secure->connection, &out, data, sw, err);
	if (ret)
		return ret;

	ret = scp_unwrap_response(&secure->scp, data, *sw);
	return ret ? error_set(err, ret, "the R-MAC of the card's response is wrong") : 0;
}

static int select_isd(struct connection *connection, const struct aid *given, struct error *err)
{
	const struct aid *aids = given->len ? given : usual_aids;
	size_t count = given->len ? 1 : ARRAY_SIZE(usual_aids);
	uint16_t sw = 0;

	for (size_t i = 0; i < count; i++) {
		const struct apdu apdu = {
			.ins = INS_SELECT,
			.p1 = P1_SELECT_BY_NAME,
			.data = aid_bytes(&aids[i]),
		};
		uint8_t fci[MANAGER_RESPONSE_MAX];
		struct writer out = WRITER_OF_ARRAY(fci);
		int ret = exchange_plain(connection, &apdu, &out, &sw, err);

		if (ret || !sw_is_error(sw))
			return ret;
	}
	return error_set(err, -ENOENT,
			 "cannot select the card manager (%04X); give its AID with --isd", sw);
}

static int initialize_update(struct connection *connection, uint8_t version, struct bytes challenge,
			     struct writer *response, struct error *err)
{
	const struct apdu apdu = {
		.cla = CLA_PROPRIETARY,
		.ins = INS_INITIALIZE_UPDATE,
		.p1 = version,
		.data = challenge,
	};
	uint16_t sw;
	int ret = exchange_plain(connection, &apdu, response, &sw, err);

	if (ret)
		return ret;
	if (sw == SW_REFERENCED_DATA_NOT_FOUND)
		return error_set(err, -ENOENT, "the card has no key set %02X for a secure channel",
				 version);
	if (sw == SW_FUNCTION_NOT_SUPPORTED)
		return error_set(err, -EPERM,
				 "the card opens no secure channel; it may be terminated");
	if (sw_is_error(sw))
		return error_set(err, -EREMOTEIO, "the card says %04X to INITIALIZE UPDATE", sw);
	return 0;
}

static int authenticate(struct secure_manager *secure, const struct manager_access *access,
			struct error *err)
{
	uint8_t challenge[SCP_CHALLENGE_SIZE];
	uint8_t response_buffer[APDU_LE_MAX];
	uint8_t command_buffer[APDU_COMMAND_MAX];
	struct writer response = WRITER_OF_ARRAY(response_buffer);
	struct writer command = WRITER_OF_ARRAY(command_buffer);
	uint16_t sw;
	int ret;

	if (RAND_bytes(challenge, sizeof(challenge)) != 1)
		return error_set(err, -EIO, "cannot get random bytes");
	ret = initialize_update(secure->connection, access->keys.version, BYTES_OF_ARRAY(challenge),
				&response, err);
	if (ret)
		return ret;

	ret = scp_authenticate_card(&secure->scp, &access->keys, BYTES_OF_ARRAY(challenge),
				    writer_bytes(&response), access->level, &command, err);
	if (ret == -EACCES)
		return error_set(err, ret,
				 "these are not the card's keys; give its own with --key, "
				 "or with --enc and --mac");
	if (!ret)
		ret = connection_exchange(secure->connection, writer_bytes(&command), &response,
					  &sw, err);
	if (!ret && sw != SW_OK && !SW_IS(sw, SW_PROACTIVE_PENDING))
		return error_set(err, -EACCES,
				 "the card says %04X to EXTERNAL AUTHENTICATE; "
				 "check the MAC key and --security-level",
				 sw);
	return ret;
}

int secure_manager_open(struct secure_manager *secure, struct connection *connection,
			const struct manager_access *access, struct error *err)
{
	int ret = select_isd(connection, &access->isd, err);

	*secure = (struct secure_manager){ .manager.send = send_secured, .connection = connection };
	if (!ret)
		ret = authenticate(secure, access, err);
	if (ret)
		return ret;

	secure->manager.data_max = scp_command_data_max(&secure->scp);
	return manager_identify(&secure->manager, err);
}
