// SPDX-License-Identifier: MIT
#include "tools/trace/relay.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include "kmod/uapi/uicc.h"
#include "tools/trace/instructions.h"

struct slot_message {
	struct uicc_message header;
	uint8_t payload[UICC_COMMAND_MAX];
};

int relay_insert(struct relay *relay, struct error *err)
{
	struct uicc_atr atr = { .len = relay->card->atr.len };

	memcpy(atr.bytes, relay->card->atr.bytes, atr.len);
	if (ioctl(relay->fd, UICC_IOC_SET_ATR, &atr))
		return error_errno(err, "the kernel refuses the card's ATR");
	return 0;
}

/* An answer that a reset has overtaken counts as sent. */
static int answer(struct relay *relay, const struct slot_message *request, uint16_t type,
		  struct bytes payload, struct error *err)
{
	struct slot_message message = { .header = { request->header.sequence, .type = type } };
	struct writer out = WRITER_OF_ARRAY(message.payload);

	write_bytes(&out, payload);
	if (write(relay->fd, &message, sizeof(message.header) + out.len) < 0 && errno != ESTALE)
		return error_errno(err, "cannot answer the terminal");
	return 0;
}

static int pass_on(struct relay *relay, const struct slot_message *request, struct bytes command,
		   struct error *err)
{
	struct response response;
	int ret = connection_transmit(relay->card, command, &response, err);

	return ret ?: answer(relay, request, UICC_MSG_RESPONSE, response_bytes(&response), err);
}

static int on_header(struct relay *relay, const struct slot_message *request, struct error *err)
{
	struct bytes header = BYTES_OF_ARRAY(relay->header);
	struct apdu apdu;

	memcpy(relay->header, request->payload, sizeof(relay->header));
	apdu_parse(&apdu, header);
	if (!apdu.p3 || instruction_of(&apdu)->is_outgoing || relay->is_outgoing[apdu.ins])
		return pass_on(relay, request, header, err);
	return answer(relay, request, UICC_MSG_RECEIVE, NO_BYTES, err);
}

static int on_data(struct relay *relay, const struct slot_message *request, struct bytes data,
		   struct error *err)
{
	uint8_t buffer[APDU_COMMAND_MAX];
	struct writer command = WRITER_OF_ARRAY(buffer);

	write_bytes(&command, BYTES_OF_ARRAY(relay->header));
	write_bytes(&command, data);
	return pass_on(relay, request, writer_bytes(&command), err);
}

int relay_step(struct relay *relay, struct error *err)
{
	struct slot_message request = { 0 };
	ssize_t len = read(relay->fd, &request, sizeof(request));
	struct bytes payload;

	if (len < 0)
		return error_errno(err, "cannot read from the slot");
	if (len < (ssize_t)sizeof(request.header))
		return error_set(err, -ENODEV, "the slot is gone");
	payload = bytes_of(request.payload, len - sizeof(request.header));

	switch (request.header.type) {
	case UICC_MSG_RESET:
		return connection_reset(relay->card, err);
	case UICC_MSG_COMMAND:
		return pass_on(relay, &request, payload, err);
	case UICC_MSG_HEADER:
		return on_header(relay, &request, err);
	case UICC_MSG_DATA:
		return on_data(relay, &request, payload, err);
	}
	return 0;
}
