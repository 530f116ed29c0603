// SPDX-License-Identifier: MIT
/* The modem's own use of the card. */
#include "lib/fids.h"
#include "lib/tlv.h"
#include "tools/modem/internal.h"

/* TS 102 221 clauses 11.1.1.2, 11.1.5.2 and 13.1 */
#define SELECT_BY_FID		 0x00
#define SELECT_BY_NAME		 0x04
#define SELECT_RETURN_FCP	 0x04
#define RECORD_ABSOLUTE		 0x04
#define RECORDS_MAX		 254
#define TAG_APPLICATION_TEMPLATE 0x61
#define TAG_AID			 0x4f

/* TS 101 220 annex E */
static const uint8_t usim_prefix[] = { 0xa0, 0x00, 0x00, 0x00, 0x87, 0x10, 0x02 };

static uint16_t note_status(struct modem *modem, uint16_t sw)
{
	if (modem->failure) {
		modem->answer = NO_BYTES;
		return SW_TECHNICAL_PROBLEM;
	}
	if (SW_IS(sw, SW_PROACTIVE_PENDING))
		modem->sim.proactive_sw = sw;
	return sw;
}

uint16_t sim_send(struct modem *modem, const struct apdu *apdu)
{
	struct writer data = WRITER_OF_ARRAY(modem->answer_buffer);
	uint16_t sw = 0;

	if (!modem->failure)
		modem->failure = connection_exchange_apdu(modem->card, apdu, &data, &sw,
							  &modem->failure_text);
	modem->answer = writer_bytes(&data);
	sw = note_status(modem, sw);
	return SW_IS(sw, SW_PROACTIVE_PENDING) ? SW_OK : sw;
}

uint16_t sim_send_raw(struct modem *modem, struct bytes command)
{
	struct writer data = WRITER_OF_ARRAY(modem->answer_buffer);
	struct response response;

	if (!modem->failure)
		modem->failure = connection_transmit(modem->card, command, &response,
						     &modem->failure_text);
	if (modem->failure)
		return note_status(modem, 0);
	write_bytes(&data, response_data(&response));
	modem->answer = writer_bytes(&data);
	return note_status(modem, response_sw(&response));
}

static uint16_t select_file(struct modem *modem, unsigned int channel, uint8_t how,
			    struct bytes name)
{
	const struct apdu apdu = { .cla = cla_on_channel(CLA_ISO, channel),
				   .ins = INS_SELECT,
				   .p1 = how,
				   .p2 = SELECT_RETURN_FCP,
				   .data = name };

	return sim_send(modem, &apdu);
}

uint16_t sim_select(struct modem *modem, unsigned int channel, uint16_t fid)
{
	uint8_t coded[sizeof(fid)];

	put_be16(coded, fid);
	return select_file(modem, channel, SELECT_BY_FID, BYTES_OF_ARRAY(coded));
}

uint16_t sim_select_application(struct modem *modem, unsigned int channel, struct bytes aid)
{
	return select_file(modem, channel, SELECT_BY_NAME, aid);
}

/* So that an AUTHENTICATE through +CSIM finds the USIM current. Keeps the answer. */
void sim_return_to_usim(struct modem *modem)
{
	static const uint8_t command[] = {
		CLA_ISO, INS_SELECT, SELECT_BY_FID, 0x0c, 2, 0x7f, 0xff
	};
	struct bytes answer = modem->answer;

	sim_send_raw(modem, BYTES_OF_ARRAY(command));
	modem->answer = answer;
}

uint16_t sim_read_file(struct modem *modem, uint16_t df, uint16_t fid)
{
	const struct apdu read = { .cla = CLA_ISO, .ins = INS_READ_BINARY };
	uint16_t sw = sim_select(modem, 0, df);

	if (sw == SW_OK)
		sw = sim_select(modem, 0, fid);
	if (sw == SW_OK)
		sw = sim_send(modem, &read);
	sim_return_to_usim(modem);
	return sw;
}

void sim_read_directory(struct modem *modem, struct writer *templates)
{
	struct apdu read = {
		.cla = CLA_ISO, .ins = INS_READ_RECORD, .p1 = 1, .p2 = RECORD_ABSOLUTE
	};
	struct tlv template;

	if (sim_select(modem, 0, FID_MF) != SW_OK || sim_select(modem, 0, FID_EF_DIR) != SW_OK)
		return;
	for (; read.p1 <= RECORDS_MAX && sim_send(modem, &read) == SW_OK; read.p1++)
		if (tlv_find(modem->answer, TLV_BER, TAG_APPLICATION_TEMPLATE, &template))
			write_bytes(templates, template.whole);
}

static void select_usim(struct modem *modem)
{
	uint8_t directory[SIM_ANSWER_MAX];
	struct writer templates = WRITER_OF_ARRAY(directory);
	struct tlv template, aid;
	struct reader in;

	sim_read_directory(modem, &templates);
	in = reader_of(writer_bytes(&templates));
	while (tlv_next(&in, TLV_BER, &template)) {
		if (tlv_find(template.value, TLV_BER, TAG_AID, &aid) &&
		    bytes_start_with(aid.value, BYTES_OF_ARRAY(usim_prefix))) {
			sim_select_application(modem, 0, aid.value);
			return;
		}
	}
}

void sim_reset(struct modem *modem)
{
	modem->sim = (struct sim_session){ 0 };
	if (!modem->failure)
		modem->failure = connection_reset(modem->card, &modem->failure_text);
	if (modem->downloads_at_start)
		toolkit_start(modem);
	select_usim(modem);
}
