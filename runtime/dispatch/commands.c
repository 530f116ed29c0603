// SPDX-License-Identifier: MIT
/* The commands of TS 102 221 that concern the card session and no file or application. */
#include <openssl/rand.h>

#include "lib/tlv.h"
#include "runtime/cat/hooks.h"
#include "runtime/dispatch/channels.h"
#include "runtime/dispatch/selection.h"
#include "runtime/fs/operations.h"

/* Table 11.19 */
#define MANAGE_CHANNEL_OPEN  0x00
#define MANAGE_CHANNEL_CLOSE 0x80

/* Clause 11.1.19.2 */
#define TAG_TERMINAL_CAPABILITY	      0xa9
#define TAG_EXTENDED_LOGICAL_CHANNELS 0x81
#define STANDARD_LOGICAL_CHANNELS     4

/* Clause 11.1.17.1: a terminal gets a channel above 3 only if it has said that it can cope. */
static unsigned int first_free_channel(const struct card *card)
{
	struct bytes capability = bytes_of(card->terminal_capability,
					   card->terminal_capability_len);
	unsigned int limit = STANDARD_LOGICAL_CHANNELS;
	struct tlv tlv;

	if (tlv_find(capability, TLV_BER, TAG_EXTENDED_LOGICAL_CHANNELS, &tlv))
		limit = LOGICAL_CHANNELS;
	for (unsigned int number = 1; number < limit; number++)
		if (!card->channels[number])
			return number;
	return 0;
}

/* Table 8.3: a channel opened from any but the basic one starts where that one is. */
static uint16_t open_channel(struct session *origin, unsigned int number)
{
	const struct file *df = fs_file(origin->card, origin->files.df);
	bool inherits = !channel_of(origin)->is_basic;
	struct session *session;
	uint16_t sw;

	if (inherits && df && file_attributes(df)->not_shareable)
		return SW_CONDITIONS_NOT_SATISFIED;
	session = channel_open(channel_of(origin)->port, number);
	if (!session)
		return SW_NOT_ENOUGH_MEMORY;
	if (!inherits)
		return SW_OK;

	session->files.df = origin->files.df;
	session->files.adf = origin->files.adf;
	jcvm_set_origin_channel(origin->card->vm, origin->channel);
	sw = selection_inherit(session, origin);
	jcvm_set_origin_channel(origin->card->vm, JCVM_OWN_CHANNEL);
	if (sw != SW_OK)
		channel_close(session);
	return sw;
}

static bool card_assigns_channel(const struct apdu *apdu)
{
	return apdu->p1 == MANAGE_CHANNEL_OPEN && !apdu->p2;
}

static uint16_t open_any_channel(struct session *session, const struct apdu *apdu,
				 struct writer *out)
{
	unsigned int number = first_free_channel(session->card);

	if (!number)
		return SW_FUNCTION_NOT_SUPPORTED;
	if (!session_expects(session, apdu, 1))
		return session_wrong_le(apdu, 1);
	write_u8(out, number);
	return open_channel(session, number);
}

/* Opening a channel by number is Java Card's addition (JCRE clause 4.6.1). */
static uint16_t manage_channel(struct session *session, const struct apdu *apdu, struct writer *out)
{
	struct jcvm *vm = session->card->vm;
	struct session *target;

	if (!apdu->p2 || apdu->p2 >= LOGICAL_CHANNELS)
		return SW_INCORRECT_P1_P2;
	if (apdu->p1 == MANAGE_CHANNEL_OPEN && !session->card->channels[apdu->p2])
		return open_channel(session, apdu->p2);
	if (apdu->p1 != MANAGE_CHANNEL_CLOSE)
		return SW_INCORRECT_P1_P2;

	target = channel_find(channel_of(session)->port, cla_on_channel(CLA_ISO, apdu->p2));
	if (!target)
		return SW_CHANNEL_NOT_SUPPORTED;
	jcvm_set_origin_channel(vm, session->channel);
	channel_close(target);
	jcvm_set_origin_channel(vm, JCVM_OWN_CHANNEL);
	return SW_OK;
}

static uint16_t get_challenge(struct session *session, const struct apdu *apdu, struct writer *out)
{
	uint8_t *challenge = write_space(out, apdu_le(apdu));

	if (apdu_p1p2(apdu))
		return SW_INCORRECT_P1_P2;
	return challenge && RAND_bytes(challenge, apdu_le(apdu)) == 1 ? SW_OK :
									SW_TECHNICAL_PROBLEM;
}

static uint16_t terminal_capability(struct session *session, const struct apdu *apdu,
				    struct writer *out)
{
	struct card *card = session->card;
	struct tlv tlv;

	if (apdu_p1p2(apdu))
		return SW_INCORRECT_P1_P2;
	if (!apdu->data.len)
		return SW_WRONG_LENGTH;
	if (!tlv_find(apdu->data, TLV_BER, TAG_TERMINAL_CAPABILITY, &tlv) ||
	    !tlv_list_is_valid(tlv.value, TLV_BER))
		return SW_WRONG_DATA;
	memcpy(card->terminal_capability, tlv.value.data, tlv.value.len);
	card->terminal_capability_len = tlv.value.len;
	cat_terminal_capability(card, tlv.value);
	return SW_OK;
}

/*
 * Clause 12.1.1: the outbox has answered already if there was anything to get. In class A0 the
 * reset counts as a SELECT of the MF (TS 51.011 clause 9.2.18).
 */
static uint16_t get_response(struct session *session, const struct apdu *apdu, struct writer *out)
{
	const struct file *mf = fs_mf(session->card);

	if (apdu_p1p2(apdu))
		return apdu->cla == CLA_GSM ? SW_WRONG_PARAMETERS : SW_INCORRECT_P1_P2;
	if (apdu->cla != CLA_GSM || !mf || session->files.df != file_id_of(mf) || session->files.ef)
		return SW_TECHNICAL_PROBLEM;

	fs_write_gsm_status(session->card, mf, out);
	return SW_OK;
}

static const struct command commands[] = {
	{ CLASS_ISO, INS_MANAGE_CHANNEL, CASE_2, 0, open_any_channel, card_assigns_channel },
	{ CLASS_ISO, INS_MANAGE_CHANNEL, CASE_1, 0, manage_channel, NULL },
	{ CLASS_ISO, INS_GET_CHALLENGE, CASE_2, 0, get_challenge, NULL },
	{ CLASS_PROPRIETARY, INS_TERMINAL_CAPABILITY, CASE_3, 0, terminal_capability, NULL },
	{ CLASS_ISO | CLASS_GSM, INS_GET_RESPONSE, CASE_2, 0, get_response, NULL },
	{ 0 },
};

const struct card_part channels_part = { .commands = commands };
