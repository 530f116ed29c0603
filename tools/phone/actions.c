// SPDX-License-Identifier: MIT
/* What the user can do besides answering the card. */
#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

#include "lib/hex.h"
#include "lib/ota/packet.h"
#include "tools/phone/internal.h"

static int read_count(const char *text, uint64_t max, uint64_t *value, struct error *err)
{
	char *end;

	*value = strtoull(text, &end, strncasecmp(text, "0x", 2) ? 10 : 16);
	if (isdigit((unsigned char)*text) && !*end && *value <= max)
		return 0;
	return error_set(err, -EINVAL, "\"%s\" is not a number that fits", ESCAPED(text));
}

/* For an action that has sent the card a message. */
static int delivered(const struct phone *phone, int ret, struct error *err)
{
	if (ret || terminal_answer_is_success(phone->terminal))
		return ret;
	return error_set(err, -EINVAL, "the card answered the message with %04X",
			 terminal_answer_sw(phone->terminal));
}

static int send_sms(struct phone *phone, struct error *err)
{
	int ret = terminal_deliver_text(phone->terminal, NULL, phone->values[0], false, err);

	return delivered(phone, ret, err);
}

static int send_broadcast(struct phone *phone, struct error *err)
{
	uint64_t identifier;
	int ret = read_count(phone->values[0], UINT16_MAX, &identifier, err);

	if (!ret)
		ret = terminal_broadcast_text(phone->terminal, identifier, phone->values[1], err);
	return delivered(phone, ret, err);
}

static int store_sms(struct phone *phone, struct error *err)
{
	return terminal_store_text(phone->terminal, NULL, phone->values[0], false, err);
}

static int send_ussd(struct phone *phone, struct error *err)
{
	return delivered(phone, terminal_ussd_text(phone->terminal, phone->values[0], err), err);
}

static int send_formatted(struct phone *phone, struct error *err)
{
	uint8_t buffer[OTA_PACKET_MAX];
	struct writer data = WRITER_OF_ARRAY(buffer);
	uint32_t tar;
	int ret;

	if (ota_tar_parse(phone->values[0], &tar, err) || hex_decode(phone->values[1], &data, err))
		return -EINVAL;
	ret = terminal_deliver_formatted(phone->terminal, ROUTE_SMS, NULL, tar, writer_bytes(&data),
					 err);
	return delivered(phone, ret, err);
}

static int ring(struct phone *phone, struct error *err)
{
	return terminal_ring(phone->terminal, phone->values[0], err);
}

static int pick_up(struct phone *phone, struct error *err)
{
	return terminal_pick_up(phone->terminal, err);
}

static int hang_up(struct phone *phone, struct error *err)
{
	return terminal_hang_up(phone->terminal, false, err);
}

static int dial(struct phone *phone, struct error *err)
{
	return terminal_dial(phone->terminal, phone->values[0], err);
}

static int submit_sms(struct phone *phone, struct error *err)
{
	return terminal_submit_sms(phone->terminal, phone->values[0], phone->values[1], err);
}

static int set_location(struct phone *phone, struct error *err)
{
	uint64_t area, cell;

	if (read_count(phone->values[1], UINT64_MAX, &area, err) ||
	    read_count(phone->values[2], UINT64_MAX, &cell, err))
		return -EINVAL;
	return terminal_set_location(phone->terminal, phone->values[0], area, cell, err);
}

static int set_service(struct phone *phone, struct error *err)
{
	return terminal_set_service(phone->terminal, phone->values[0], err);
}

static int set_technology(struct phone *phone, struct error *err)
{
	return terminal_set_technology(phone->terminal, phone->values[0], err);
}

static int set_language(struct phone *phone, struct error *err)
{
	return terminal_set_language(phone->terminal, phone->values[0], err);
}

static int skip_time(struct phone *phone, struct error *err)
{
	uint64_t deadline = terminal_deadline(phone->terminal);

	if (deadline == NEVER)
		return error_set(err, -EINVAL, "no timer is running, and polling is off");
	if (deadline > phone->terminal->now)
		phone->skipped += deadline - phone->terminal->now;
	return 0;
}

static int enter_pin(struct phone *phone, struct error *err)
{
	return terminal_verify_pin(phone->terminal, phone->values[0], err);
}

static int restart(struct phone *phone, struct error *err)
{
	return terminal_reset(phone->terminal, err) ?: terminal_start(phone->terminal, err);
}

static int toggle_bytes(struct phone *phone, struct error *err)
{
	phone->shows_bytes = !phone->shows_bytes;
	return 0;
}

static int quit(struct phone *phone, struct error *err)
{
	phone->wants_to_quit = true;
	return 0;
}

const struct action phone_actions[] = {
	{ 's', .name = "SMS to the card", send_sms, .fields = { { "Text", "" } } },
	{ 'f', .name = "Formatted SMS to an applet", send_formatted,
	  .fields = { { "TAR", "" }, { "Data in hex", "" } } },
	{ 'e', .name = "Store an SMS in EF.SMS", store_sms, .fields = { { "Text", "" } } },
	{ 'u', .name = "USSD to the card", send_ussd, .fields = { { "Text", "" } } },
	{ 'b', .name = "Cell broadcast", send_broadcast,
	  .fields = { { "Message identifier", "4097" }, { "Text", "" } } },
	{ 'c', .name = "Incoming call", ring, .fields = { { "From", "+15550123" } } },
	{ 'a', .name = "Answer the call", pick_up },
	{ 'h', .name = "Hang up", hang_up },
	{ 'd', .name = "Dial", dial, .fields = { { "Number", "" } } },
	{ 'm', .name = "Write a message", submit_sms,
	  .fields = { { "To", "+15550123" }, { "Text", "" } } },
	{ 'l', .name = "Location", set_location,
	  .fields = { { "MCC and MNC", "001-01" }, { "Area", "2" }, { "Cell", "2" } } },
	{ 'v', .name = "Service", set_service, .fields = { { "normal, limited or none", "" } } },
	{ 't', .name = "Technology", set_technology, .fields = { { "gsm, umts, lte or nr", "" } } },
	{ 'g', .name = "Language", set_language, .fields = { { "Two letters", "" } } },
	{ 'w', .name = "Skip to next timer or poll", skip_time },
	{ 'p', .name = "Enter the PIN", enter_pin, .fields = { { "PIN", "" } }, .is_secret = true },
	{ 'r', .name = "Restart", restart },
	{ 'x', .name = "Bytes in the trace", toggle_bytes },
	{ 'q', .name = "Quit", quit },
	{ 0 },
};

size_t phone_action_count(void)
{
	return ARRAY_SIZE(phone_actions) - 1;
}

const struct action *phone_action_for(wint_t key)
{
	for (const struct action *action = phone_actions; action->key; action++)
		if ((wint_t)action->key == key)
			return action;
	return NULL;
}
