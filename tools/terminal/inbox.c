// SPDX-License-Identifier: MIT
/* Storing a received short message on the card (TS 31.102 clause 4.2.25). */
#include "lib/fids.h"
#include "runtime/fs/commands/commands.h"
#include "tools/terminal/messages.h"

#define RECORD_SIZE    176
#define RECORD_PADDING 0xff
#define RECORD_IS_USED 0x01
#define RECORD_UNREAD  0x03

static int refused(const char *what, uint16_t sw, struct error *err)
{
	if (sw == SW_SECURITY_NOT_SATISFIED || sw == SW_GSM_ACCESS_NOT_FULFILLED)
		return error_set(err, -EINVAL, "EF.SMS needs the PIN");
	return error_set(err, -EINVAL, "the card answered %04X to %s EF.SMS", sw, what);
}

/* @path ends with 0. */
static int select_path(struct terminal *terminal, const uint16_t *path, struct error *err)
{
	uint8_t cla = file_class(terminal);
	uint8_t fid[sizeof(*path)];
	const struct apdu select = { cla,	    INS_SELECT,
				     SELECT_BY_FID, cla == CLA_GSM ? 0 : P2_NO_DATA,
				     sizeof(fid),   BYTES_OF_ARRAY(fid) };

	for (; *path; path++) {
		uint16_t sw;
		int ret;

		put_be16(fid, *path);
		ret = link_exchange(terminal, &select, NULL, &sw, err);
		if (ret)
			return ret;
		if (!sw_is_success(sw))
			return refused("selecting", sw, err);
	}
	return 0;
}

static int find_free_record(struct terminal *terminal, uint8_t *number, struct error *err)
{
	struct apdu read = { file_class(terminal), INS_READ_RECORD, .p2 = RECORD_ABSOLUTE,
			     .p3 = RECORD_SIZE };

	for (read.p1 = 1; read.p1 < UINT8_MAX; read.p1++) {
		uint8_t buffer[APDU_LE_MAX];
		struct writer record = WRITER_OF_ARRAY(buffer);
		uint16_t sw;
		int ret = link_exchange(terminal, &read, &record, &sw, err);

		if (ret)
			return ret;
		if (sw == SW_RECORD_NOT_FOUND || sw == SW_GSM_OUT_OF_RANGE)
			break;
		if (!record.len)
			return refused("reading", sw, err);

		*number = read.p1;
		if (!(buffer[0] & RECORD_IS_USED))
			return 0;
	}
	return error_set(err, -EINVAL, "EF.SMS is full");
}

static int update_record(struct terminal *terminal, uint8_t number, struct bytes tpdu,
			 struct error *err)
{
	uint8_t record_buffer[RECORD_SIZE], command_buffer[APDU_COMMAND_MAX];
	struct writer record = WRITER_OF_ARRAY(record_buffer);
	struct writer command = WRITER_OF_ARRAY(command_buffer);
	const struct apdu update = {
		file_class(terminal), INS_UPDATE_RECORD, number,
		RECORD_ABSOLUTE,      RECORD_SIZE,	 BYTES_OF_ARRAY(record_buffer)
	};
	int ret;

	write_u8(&record, RECORD_UNREAD);
	write_lv(&record, default_service_centre());
	write_bytes(&record, tpdu);
	write_fill(&record, RECORD_PADDING, writer_room(&record));
	apdu_write(&command, &update);

	ret = terminal_send_apdu(terminal, writer_bytes(&command), false, err);
	if (!ret && !terminal_answer_is_success(terminal))
		return refused("updating", terminal_answer_sw(terminal), err);
	return ret;
}

int store_tpdu(struct terminal *terminal, struct bytes tpdu, struct error *err)
{
	static const uint16_t in_usim[] = { FID_CURRENT_ADF, FID_EF_SMS, 0 };
	static const uint16_t in_telecom[] = { FID_MF, FID_DF_TELECOM, FID_EF_SMS, 0 };
	static const uint16_t df_gsm[] = { FID_DF_GSM, 0 };
	uint8_t number = 0;
	int ret = select_path(terminal, terminal->session.application.len ? in_usim : in_telecom,
			      err);

	if (!ret)
		ret = find_free_record(terminal, &number, err);
	if (!ret)
		ret = update_record(terminal, number, tpdu, err);
	if (!ret && terminal->session.cla == CLA_GSM)
		ret = select_path(terminal, df_gsm, err);
	return ret;
}
