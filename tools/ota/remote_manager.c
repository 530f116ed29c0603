// SPDX-License-Identifier: MIT
#include "tools/ota/remote_manager.h"

#include "tools/ota/scripts.h"

/* A packet with this much fits in two short messages, with any checksum and cipher. */
#define COMMAND_DATA_MAX 231

static int send_remotely(struct card_manager *manager, const struct apdu *apdu, struct writer *data,
			 uint16_t *sw, struct error *err)
{
	struct remote_manager *remote = container_of(manager, struct remote_manager, manager);
	const struct apdu get_response = { .ins = INS_GET_RESPONSE };
	uint8_t script[APDU_COMMAND_MAX + APDU_HEADER_SIZE];
	struct writer out = WRITER_OF_ARRAY(script);
	struct compact_answer compact;
	struct bytes answer;
	int ret;

	/* Of the commands with data, only this one has a response worth fetching. */
	apdu_write(&out, apdu);
	if (apdu->ins == INS_GET_STATUS)
		apdu_write(&out, &get_response);

	ret = sender_send(remote->sender, writer_bytes(&out), &answer, err);
	if (!ret)
		ret = compact_read_answer(&compact, answer, err);
	if (ret)
		return ret;

	write_bytes(data, compact.data);
	*sw = SW_IS(compact.sw, SW_BYTES_AVAILABLE) ? SW_OK : compact.sw;
	return 0;
}

int remote_manager_open(struct remote_manager *remote, struct sender *sender, struct error *err)
{
	*remote = (struct remote_manager){
		.manager = { .send = send_remotely, .data_max = COMMAND_DATA_MAX },
		.sender = sender,
	};
	if ((sender->security.spi2 & SPI2_POR_MASK) != SPI2_POR_ALWAYS)
		return error_set(err, -EINVAL,
				 "managing applets needs an SPI that asks for a proof of receipt");
	return manager_identify(&remote->manager, err);
}
