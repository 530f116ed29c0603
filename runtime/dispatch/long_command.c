// SPDX-License-Identifier: MIT
#include "runtime/dispatch/long_command.h"

#include <stdlib.h>

#include "runtime/parts.h"

#define LONG_COMMAND_MAX APDU_EXTENDED_SIZE(JCVM_EXTENDED_LENGTH_MAX)

bool long_command_takes(const struct session *session, const struct apdu *apdu)
{
	return apdu->ins == INS_ENVELOPE && command_class_of(apdu->cla) == CLASS_ISO && session &&
	       jcvm_takes_extended_length(session->card->vm, session->channel);
}

void long_command_drop(struct long_command *command)
{
	if (!command->bytes)
		return;

	explicit_bzero(command->bytes, command->len);
	free(command->bytes);
	*command = (struct long_command){ 0 };
}

static uint16_t add_segment(struct long_command *command, const struct apdu *envelope)
{
	struct bytes segment = envelope->data;

	if (command->len + segment.len > LONG_COMMAND_MAX)
		return SW_WRONG_LENGTH;
	if (!command->bytes)
		command->bytes = malloc(LONG_COMMAND_MAX);
	if (!command->bytes)
		return SW_NOT_ENOUGH_MEMORY;

	memcpy(command->bytes + command->len, segment.data, segment.len);
	command->len += segment.len;
	command->cla = envelope->cla;
	return SW_OK;
}

static uint16_t finish(struct long_command *command, struct apdu *enclosed)
{
	if (!command->len || !apdu_parse_extended(enclosed, bytes_of(command->bytes, command->len),
						  JCVM_EXTENDED_LENGTH_MAX))
		return SW_WRONG_LENGTH;

	command->is_whole = true;
	return SW_OK;
}

uint16_t long_command_add(struct long_command *command, const struct apdu *envelope,
			  struct apdu *enclosed)
{
	uint16_t sw;

	if (command->is_whole || command->cla != envelope->cla)
		long_command_drop(command);

	if (apdu_p1p2(envelope))
		sw = SW_INCORRECT_P1_P2;
	else if (envelope->data.len != envelope->p3)
		sw = SW_WRONG_LENGTH;
	else if (envelope->data.len)
		sw = add_segment(command, envelope);
	else
		sw = finish(command, enclosed);

	if (sw != SW_OK)
		long_command_drop(command);
	return sw;
}
