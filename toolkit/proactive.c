// SPDX-License-Identifier: MIT
#include "toolkit/proactive.h"

#include "lib/cat/objects.h"
#include "toolkit/poll.h"
#include "toolkit/toolkit.h"

/* There is never a second command to tell this one from (TS 102 223 clause 6.5.1). */
#define COMMAND_NUMBER 0x01

/* TS 102 223 clause 8.6: CLOSE CHANNEL in UICC server mode. */
#define CLOSE_TO_LISTEN_STATE 0x01

/* TS 102 223 clause 8.63: after the bearer technology. */
#define SERVICE_IDENTIFIER_OFFSET 1

void proactive_write_header(struct writer *out, uint8_t type, uint8_t qualifier,
			    uint8_t destination)
{
	uint8_t details[] = { COMMAND_NUMBER, type, qualifier };

	tlv_write(out, CAT_CR(CAT_TAG_COMMAND_DETAILS), BYTES_OF_ARRAY(details));
	cat_write_devices(out, CAT_DEVICE_UICC, destination);
}

bool proactive_is_free(const struct toolkit *toolkit)
{
	return toolkit->terminal.has_profile && toolkit->proactive.state == PROACTIVE_IDLE;
}

void proactive_clear_handlers(struct proactive *proactive)
{
	tlv_list_init(&proactive->command, WRITER_OF_ARRAY(proactive->command_buffer),
		      CAT_BER_PROACTIVE_COMMAND, NO_BYTES);
	tlv_list_init(&proactive->response, WRITER_OF_ARRAY(proactive->response_buffer), 0,
		      NO_BYTES);
}

uint8_t channel_status_identifier(struct bytes list)
{
	struct reader status = reader_of(cat_value(list, CAT_TAG_CHANNEL_STATUS));

	return read_u8(&status) & CAT_CHANNEL_IDENTIFIER_MASK;
}

/* TS 102 223 clause 8.56 */
void proactive_note_channel_status(struct proactive *proactive, struct bytes list)
{
	struct reader status = reader_of(cat_value(list, CAT_TAG_CHANNEL_STATUS));
	uint8_t channel = read_u8(&status) & CAT_CHANNEL_IDENTIFIER_MASK;

	proactive->channels[channel].link_dropped = read_u8(&status) == CAT_CHANNEL_LINK_DROPPED;
}

bool service_record_identifier(struct bytes list, uint8_t *identifier)
{
	struct reader record = reader_of(cat_value(list, CAT_TAG_SERVICE_RECORD));

	read_bytes(&record, SERVICE_IDENTIFIER_OFFSET);
	*identifier = read_u8(&record);
	return !record.overrun;
}

/* The command in progress, as far as it makes sense. @coded holds what it points to. */
static struct cat_command current_command(const struct proactive *proactive,
					  uint8_t coded[APDU_LE_MAX])
{
	struct writer out = writer_of(coded, APDU_LE_MAX);
	struct cat_command command;

	tlv_write(&out, CAT_BER_PROACTIVE_COMMAND, writer_bytes(&proactive->command.content));
	cat_command_parse(&command, writer_bytes(&out));
	return command;
}

/* 0 unless the command goes to a channel. */
static uint8_t destination_channel(const struct cat_command *command)
{
	unsigned int channel = command->destination - CAT_DEVICE_CHANNEL;

	return channel <= CAT_CHANNELS ? channel : 0;
}

static unsigned int count_channels(const struct proactive *proactive, applet_id applet)
{
	unsigned int count = 0;

	for (size_t i = 0; i < ARRAY_SIZE(proactive->channels); i++)
		count += proactive->channels[i].owner == applet;
	return count;
}

/* Clause 6.4. Gives the reason why the applet may not send the command, or NULL. */
static const char *objection(const struct proactive *proactive, const struct registry_entry *entry,
			     const struct cat_command *command)
{
	struct bytes timer = cat_value(command->objects, CAT_TAG_TIMER_IDENTIFIER);
	uint8_t service;

	switch (command->type) {
	case CAT_SET_UP_MENU:
	case CAT_SET_UP_EVENT_LIST:
	case CAT_POLL_INTERVAL:
	case CAT_POLLING_OFF:
		return "the toolkit sends it, following the ToolkitRegistry";
	case CAT_TIMER_MANAGEMENT:
		if (timer.len && !registry_owns(entry, RESOURCE_TIMER, timer.data[0]))
			return "the timer is not allocated to it";
		return NULL;
	case CAT_DECLARE_SERVICE:
		if (service_record_identifier(command->objects, &service) &&
		    !registry_owns(entry, RESOURCE_SERVICE, service))
			return "the service identifier is not allocated to it";
		return NULL;
	case CAT_SEND_DATA:
	case CAT_RECEIVE_DATA:
	case CAT_CLOSE_CHANNEL:
		if (proactive->channels[destination_channel(command)].owner != entry->applet)
			return "it has not opened that channel";
		return NULL;
	case CAT_OPEN_CHANNEL:
		if (count_channels(proactive, entry->applet) >= entry->parameters.max_channels)
			return "its install parameters allow no more channels";
		return NULL;
	default:
		return NULL;
	}
}

enum toolkit_error proactive_send(struct toolkit *toolkit, applet_id applet)
{
	struct proactive *proactive = &toolkit->proactive;
	uint8_t coded[APDU_LE_MAX];
	struct cat_command command = current_command(proactive, coded);
	const char *reason = objection(proactive, registry_find(&toolkit->registry, applet),
				       &command);

	if (reason) {
		toolkit_log(toolkit, applet, "may not send proactive command %02X: %s",
			    command.type, reason);
		return COMMAND_NOT_ALLOWED;
	}

	proactive->state = PROACTIVE_APPLET_PENDING;
	proactive->sender = applet;
	return TOOLKIT_OK;
}

/* Clause 6.5: the response to an envelope goes before the next proactive command. */
static bool applet_is_next(const struct toolkit *toolkit)
{
	return toolkit->proactive.state == PROACTIVE_APPLET_PENDING &&
	       !system_response_waits(toolkit);
}

size_t toolkit_pending_size(struct toolkit *toolkit)
{
	size_t len;

	if (applet_is_next(toolkit))
		return tlv_size(CAT_BER_PROACTIVE_COMMAND, toolkit->proactive.command.content.len);
	if (toolkit->proactive.state != PROACTIVE_APPLET_PENDING && !proactive_is_free(toolkit))
		return 0;

	len = system_command_length(toolkit);
	return len ? tlv_size(CAT_BER_PROACTIVE_COMMAND, len) : 0;
}

/* The applet's command stays in its handler meanwhile. */
static void fetch_response(struct toolkit *toolkit, struct writer *out)
{
	uint8_t buffer[PROACTIVE_LIST_MAX];
	struct writer list = WRITER_OF_ARRAY(buffer);

	system_command_take(toolkit, &list);
	tlv_write(out, CAT_BER_PROACTIVE_COMMAND, writer_bytes(&list));
	toolkit->proactive.state = PROACTIVE_OVERTAKEN;
}

void toolkit_fetch(struct toolkit *toolkit, struct writer *out)
{
	struct proactive *proactive = &toolkit->proactive;

	if (applet_is_next(toolkit)) {
		proactive->state = PROACTIVE_APPLET_FETCHED;
	} else if (proactive->state == PROACTIVE_APPLET_PENDING) {
		fetch_response(toolkit, out);
		return;
	} else {
		proactive_clear_handlers(proactive);
		system_command_take(toolkit, &proactive->command.content);
		proactive->state = PROACTIVE_SYSTEM_FETCHED;
	}
	tlv_write(out, CAT_BER_PROACTIVE_COMMAND, writer_bytes(&proactive->command.content));
}

static void note_open_channel(struct proactive *proactive, const struct cat_command *command,
			      struct bytes response)
{
	struct bytes transport = cat_value(command->objects, CAT_TAG_TRANSPORT_LEVEL);
	uint8_t channel = channel_status_identifier(response);

	if (!channel)
		return;

	proactive->channels[channel] = (struct bip_channel){
		.owner = proactive->sender,
		.server_mode = transport.len && transport.data[0] == CAT_TRANSPORT_TCP_SERVER,
	};
}

static void note_close_channel(struct proactive *proactive, const struct cat_command *command)
{
	struct bip_channel *channel = &proactive->channels[destination_channel(command)];

	if (!channel->server_mode || !(command->qualifier & CLOSE_TO_LISTEN_STATE))
		channel->owner = NO_APPLET;
}

static void note_declare_service(struct proactive *proactive, const struct cat_command *command)
{
	bool deleted = command->qualifier & CAT_DECLARE_SERVICE_DELETE;
	uint8_t service;

	if (service_record_identifier(command->objects, &service) && service < TOOLKIT_SERVICES)
		proactive->declarers[service] = deleted ? NO_APPLET : proactive->sender;
}

/* Clause 6.2: channels and services change hands only when the terminal has done its part. */
static void note_success(struct toolkit *toolkit, struct bytes response)
{
	struct proactive *proactive = &toolkit->proactive;
	uint8_t coded[APDU_LE_MAX];
	struct cat_command command = current_command(proactive, coded);

	switch (command.type) {
	case CAT_OPEN_CHANNEL:
		note_open_channel(proactive, &command, response);
		break;
	case CAT_CLOSE_CHANNEL:
		note_close_channel(proactive, &command);
		break;
	case CAT_SEND_DATA:
		proactive->channels[destination_channel(&command)].link_dropped = false;
		break;
	case CAT_DECLARE_SERVICE:
		note_declare_service(proactive, &command);
		break;
	case CAT_POLL_INTERVAL:
		poll_note_duration(toolkit, response);
		break;
	default:
		break;
	}
}

bool toolkit_terminal_response(struct toolkit *toolkit, struct bytes response)
{
	struct proactive *proactive = &toolkit->proactive;
	struct bytes result = cat_value(response, CAT_TAG_RESULT);

	if (proactive->state == PROACTIVE_OVERTAKEN) {
		proactive->state = PROACTIVE_APPLET_PENDING;
		return true;
	}
	if (proactive->state != PROACTIVE_APPLET_FETCHED &&
	    proactive->state != PROACTIVE_SYSTEM_FETCHED)
		return false;

	if (result.len && result.data[0] < CAT_RESULT_FIRST_NOT_PERFORMED)
		note_success(toolkit, response);
	else if (result.len && proactive->state == PROACTIVE_SYSTEM_FETCHED)
		toolkit_log(toolkit, NO_APPLET,
			    "the terminal has answered a command of the toolkit with result %02X",
			    result.data[0]);

	tlv_list_init(&proactive->response, WRITER_OF_ARRAY(proactive->response_buffer), 0,
		      response);
	triggering_resume(&toolkit->triggering);
	proactive->state = PROACTIVE_IDLE;
	proactive->sender = NO_APPLET;
	return true;
}

void proactive_forget(struct proactive *proactive, applet_id applet)
{
	for (size_t i = 0; i < ARRAY_SIZE(proactive->channels); i++)
		if (proactive->channels[i].owner == applet)
			proactive->channels[i].owner = NO_APPLET;
	for (size_t i = 0; i < ARRAY_SIZE(proactive->declarers); i++)
		if (proactive->declarers[i] == applet)
			proactive->declarers[i] = NO_APPLET;
}
