// SPDX-License-Identifier: MIT
/*
 * Random commands get the same answers from the card as from tests/unit/fs/model.c, also across
 * resets and the store. FS_SEED=N runs just that seed.
 */
#include <stdlib.h>

#include "lib/hex.h"
#include "lib/tlv.h"
#include "runtime/fs/tags.h"
#include "tests/unit/fs/files.h"
#include "tests/unit/fs/model.h"

#define SEEDS 8
#define STEPS 6000

static struct model model;
static unsigned int seed, step, random_state;

/* How often each instruction succeeded, to show that the commands are not all refused. */
static unsigned int successes[UINT8_MAX + 1];

static unsigned int below(unsigned int limit)
{
	return rand_r(&random_state) % limit;
}

/* Few names, so that they are often found and often clash. Three DFs keep the tree shallow. */
static uint16_t random_fid(bool is_df)
{
	return is_df ? 0x7f01 + below(3) : 0x6f01 + below(6);
}

static void compare(const struct apdu *apdu, uint16_t sw, struct bytes data)
{
	uint8_t command[APDU_COMMAND_MAX];
	struct writer out = WRITER_OF_ARRAY(command);
	struct response expected;
	struct bytes actual;
	const char *text;

	apdu_write(&out, apdu);
	text = HEX_TEXT(writer_bytes(&out), APDU_COMMAND_MAX);
	actual = apdu->data.len ? exchange(files_card, "%s", text) :
				  transmit(files_card, "%s", text);

	response_set(&expected, data, sw);
	if (!bytes_equal(actual, response_bytes(&expected)))
		fail_msg("seed %u, step %u: %s gave %s, not %s", seed, step, text,
			 HEX_TEXT(actual, APDU_RESPONSE_MAX),
			 HEX_TEXT(response_bytes(&expected), APDU_RESPONSE_MAX));
	successes[apdu->ins] += sw == SW_OK;
}

static void send_template(uint8_t cla, uint8_t ins, struct bytes parameters, uint16_t sw)
{
	uint8_t data[APDU_LC_MAX];
	struct writer out = WRITER_OF_ARRAY(data);

	tlv_write(&out, FCP_TEMPLATE, parameters);
	compare(&(struct apdu){ cla, ins, 0, 0, out.len, writer_bytes(&out) }, sw, NO_BYTES);
}

static void write_rules(struct writer *out, const struct model_file *file)
{
	static const char *const conditions[] = { ALWAYS, KEY("01"), NEVER };
	size_t mark = tlv_open(out, FCP_SECURITY_EXPANDED);

	write_bytes(out, hex("800140" ALWAYS "800101"));
	write_bytes(out, hex(conditions[file->read]));
	write_bytes(out, hex("80011E"));
	write_bytes(out, hex(conditions[file->change]));
	write_bytes(out, hex("840232D4"));
	write_bytes(out, hex(conditions[file->change]));
	tlv_close(out, mark);
}

static enum model_condition random_condition(void)
{
	return below(12) ? below(2) : MODEL_NEVER;
}

static void create_file(unsigned int channel)
{
	static const enum model_type types[] = { MODEL_TRANSPARENT, MODEL_LINEAR, MODEL_CYCLIC,
						 MODEL_DF };
	struct model_file file = { .type = types[below(ARRAY_SIZE(types))] };
	uint8_t data[APDU_LC_MAX];
	struct writer out = WRITER_OF_ARRAY(data);

	file.fid = random_fid(file.type == MODEL_DF);
	file.read = random_condition();
	file.change = random_condition();
	file.sfi = file.type == MODEL_DF ? SFI_NONE : below(5);
	file.size = below(MODEL_SIZE_MAX);

	if (file.type == MODEL_LINEAR || file.type == MODEL_CYCLIC) {
		file.record_size = 1 + below(below(2) ? 3 : 127);
		file.size = file.record_size * (1 + below(8));
		tlv_write_number(&out, FCP_FILE_DESCRIPTOR,
				 file.type << 24 | 0x210000 | file.record_size, 4);
	} else {
		tlv_write_number(&out, FCP_FILE_DESCRIPTOR, file.type << 8 | 0x21, 2);
	}
	tlv_write_number(&out, FCP_FILE_ID, file.fid, 2);
	tlv_write_number(&out, FCP_LIFE_CYCLE, FILE_ACTIVATED, 1);
	write_rules(&out, &file);
	if (file.type != MODEL_DF) {
		tlv_write_number(&out, FCP_FILE_SIZE, file.size, 2);
		tlv_write_number(&out, FCP_SFI, file.sfi << SFI_SHIFT, !!file.sfi);
	}

	send_template(channel, INS_CREATE_FILE, writer_bytes(&out),
		      model_create(&model, channel, &file));
}

static void resize_file(unsigned int channel)
{
	const struct model_file *ef = model.channels[channel].ef;
	uint16_t fid = ef ? ef->fid : random_fid(below(2));
	size_t size = ef && ef->record_size ? ef->record_size * below(8) : below(MODEL_SIZE_MAX);
	uint8_t data[8];
	struct writer out = WRITER_OF_ARRAY(data);

	tlv_write_number(&out, FCP_FILE_ID, fid, 2);
	tlv_write_number(&out, FCP_FILE_SIZE, size, 2);
	send_template(CLA_PROPRIETARY | channel, INS_RESIZE_FILE, writer_bytes(&out),
		      model_resize(&model, channel, fid, size));
}

/* Few values, so that searches find them, and FF because the store treats it specially. */
static void write_random(struct writer *data, size_t len)
{
	while (len--)
		write_u8(data, below(3) ? below(4) : 0xff);
}

static void fill_in_command(struct apdu *apdu, struct writer *data)
{
	const struct model_file *ef = model.channels[apdu->cla].ef;
	unsigned int sfi = below(6) ? 0 : 1 + below(4);

	switch (apdu->ins) {
	case INS_SELECT:
		apdu->p2 = 0x0c;
		fallthrough;
	case INS_DELETE_FILE:
		write_u16(data, below(20) ? random_fid(!below(4)) : FID_MF);
		break;
	case INS_VERIFY_PIN:
		apdu->p2 = KEY_PIN1;
		write_bytes(data, hex(PIN1));
		break;
	case INS_READ_BINARY:
	case INS_UPDATE_BINARY:
		apdu->p1 = sfi ? 0x80 | sfi : below(3);
		apdu->p2 = below(256);
		apdu->p3 = 1 + below(255);
		break;
	case INS_READ_RECORD:
	case INS_UPDATE_RECORD:
		apdu->p1 = below(6);
		apdu->p2 = sfi << SFI_SHIFT | (2 + below(3));
		apdu->p3 = ef && ef->record_size && below(8) ? ef->record_size : 1 + below(3);
		break;
	case INS_SEARCH_RECORD:
		apdu->p1 = below(6);
		apdu->p2 = sfi << SFI_SHIFT | (4 + below(2));
		write_random(data, 1);
		break;
	case INS_INCREASE:
		apdu->cla |= CLA_PROPRIETARY;
		apdu->p1 = sfi ? 0x80 | sfi : 0;
		write_random(data, 1);
	}

	if (apdu->ins == INS_UPDATE_BINARY || apdu->ins == INS_UPDATE_RECORD)
		write_random(data, apdu->p3);
	apdu->data = writer_bytes(data);
	apdu->p3 = data->len ? data->len : apdu->p3;
}

static void other_command(unsigned int channel, uint8_t ins)
{
	uint8_t data[APDU_LC_MAX], response[APDU_LE_MAX];
	struct writer command_data = WRITER_OF_ARRAY(data);
	struct writer out = WRITER_OF_ARRAY(response);
	struct apdu apdu = { .cla = channel, .ins = ins };
	uint16_t sw;

	fill_in_command(&apdu, &command_data);
	sw = model_command(&model, &apdu, &out);
	compare(&apdu, sw, writer_bytes(&out));
}

static const struct {
	uint8_t ins;
	uint8_t weight;
} mix[] = {
	{ INS_SELECT, 10 },	 { INS_READ_BINARY, 14 },   { INS_UPDATE_BINARY, 10 },
	{ INS_READ_RECORD, 20 }, { INS_UPDATE_RECORD, 18 }, { INS_SEARCH_RECORD, 6 },
	{ INS_INCREASE, 6 },	 { INS_ACTIVATE_FILE, 3 },  { INS_DEACTIVATE_FILE, 1 },
	{ INS_CREATE_FILE, 6 },	 { INS_DELETE_FILE, 2 },    { INS_RESIZE_FILE, 2 },
	{ INS_VERIFY_PIN, 2 },
};

static void random_command(void)
{
	unsigned int channel = !below(4);
	unsigned int percent = below(100);
	size_t i = 0;

	while (percent >= mix[i].weight)
		percent -= mix[i++].weight;

	if (mix[i].ins == INS_CREATE_FILE)
		create_file(channel);
	else if (mix[i].ins == INS_RESIZE_FILE)
		resize_file(channel);
	else
		other_command(channel, mix[i].ins);
}

static void run_seed(void)
{
	random_state = seed;
	files_set_up(NULL);
	model_init(&model);
	expect("00700001", "9000");

	for (step = 0; step < STEPS; step++) {
		random_command();
		if (below(2))
			test_card_save(files_card);
		if (!below(150)) {
			files_reload();
			model_reset(&model);
			expect("00700001", "9000");
		}
	}
	files_tear_down(NULL);
}

static void random_commands_get_the_answers_of_the_model(void **state)
{
	const char *only = getenv("FS_SEED");
	unsigned int first = only ? strtoul(only, NULL, 0) : 1;

	for (seed = first; seed - first < (only ? 1 : SEEDS); seed++)
		run_seed();

	for (size_t i = 0; i < ARRAY_SIZE(mix); i++)
		assert_in_range(successes[mix[i].ins], 1, SEEDS * STEPS);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(random_commands_get_the_answers_of_the_model),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
