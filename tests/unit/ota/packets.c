// SPDX-License-Identifier: MIT
#include "tests/unit/ota/packets.h"

#include "runtime/gp/isd.h"

#define ANSWER_MAX (OTA_PACKET_MAX - OTA_RESPONSE_OVERHEAD_MAX)

struct ota_security packets_security(uint32_t tar, uint16_t spi, uint8_t version, uint64_t counter)
{
	const struct key_set *set = test_key_set(version);
	uint8_t identifier = version << 4 | ota_algorithm_of(&set->keys[KEY_ROLE_MAC]);

	return (struct ota_security){
		.spi1 = spi >> 8,
		.spi2 = spi & 0xff,
		.kic = identifier,
		.kid = identifier,
		.tar = tar,
		.counter = counter,
		.keys = *set,
	};
}

struct bytes packets_make(const struct ota_security *security, const char *data)
{
	static uint8_t packet[OTA_PACKET_MAX];
	struct writer out = WRITER_OF_ARRAY(packet);
	struct error err;

	if (ota_command_write(security, hex(data), &out, &err))
		fail_msg("%s", err.text);
	return writer_bytes(&out);
}

struct packets_outcome *packets_deliver(struct card *card, struct bytes packet, size_t answer_room)
{
	static uint8_t received[OTA_PACKET_MAX];
	static uint8_t sent[OTA_PACKET_MAX];
	static struct packets_outcome outcome;
	uint8_t buffer[ANSWER_MAX];
	struct writer answer = writer_of(buffer, MIN(answer_room, sizeof(buffer)));
	struct writer response = WRITER_OF_ARRAY(sent);

	memcpy(received, packet.data, packet.len);
	outcome.action = ota_receive(card, OTA_SMS, received, packet.len, &outcome.exchange,
				     &answer);
	assert_false(answer.overflow);
	if (outcome.action != OTA_DISCARD && ota_wants_response(&outcome.exchange))
		assert_true(ota_respond(&outcome.exchange, writer_bytes(&answer), &response));
	outcome.packet = bytes_of(received, packet.len);
	outcome.response = writer_bytes(&response);
	return &outcome;
}

struct ota_response packets_send(struct card *card, const struct ota_security *security,
				 const char *data, size_t answer_room)
{
	static uint8_t packet[OTA_PACKET_MAX];
	struct writer out = WRITER_OF_ARRAY(packet);
	struct ota_response response;
	struct error err;

	write_bytes(&out,
		    packets_deliver(card, packets_make(security, data), answer_room)->response);
	if (ota_response_open(security, packet, out.len, &response, &err))
		fail_msg("%s", err.text);
	return response;
}

struct bytes packets_run(struct card *card, uint32_t tar, const char *script)
{
	const struct ota_security security =
		packets_security(tar, 0x1619, 2, isd_find_key_set(card, 2)->counter + 1);
	struct ota_response response = packets_send(card, &security, script, ANSWER_MAX);

	assert_int_equal(response.status, OTA_POR_OK);
	return response.data;
}
