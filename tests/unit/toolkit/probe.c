// SPDX-License-Identifier: MIT
#include "tests/unit/toolkit/probe.h"

#include <stdio.h>

#include "lib/tlv.h"
#include "runtime/api/sim.access.h"
#include "tests/support/default_card.h"
#include "tests/support/install.h"
#include "toolkit/api/sim.toolkit.h"
#include "toolkit/api/uicc.toolkit.h"

#define PROBE_CLASS	"F0000000CA0101"
#define SIM_PROBE_CLASS "F0000000CA0102"
#define TEXT_MAX	1024

#define OPEN "access: { read: always, update: always, increase: always, admin: always }"
#define TEST_DIRECTORY                                                              \
	"{ fid: 7F4A, access: { create_ef: always, delete_child: always },"         \
	"  6F01: { size: 8, sfi: 1, " OPEN " },"                                    \
	"  6F02: { records: 3, record_size: 2, " OPEN " },"                         \
	"  6F03: { type: cyclic, records: 2, record_size: 3, fill: 00, " OPEN " }," \
	"  6F04: { type: ber-tlv, size: 512, " OPEN " } }"

/* An instance that is always there to ask for the journal, and has no toolkit parameters. */
#define READER '@'

enum {
	INS_RUN = 1,
	INS_SET_SCRIPT = 2,
	INS_READ_JOURNAL = 3,
};

enum {
	NOTE_TRIGGERED = 1,
	NOTE_VALUE = 2,
	NOTE_THROWN = 3,
};

/* The steps of each group, in the order of their numbers in the applet. */
static const char *const groups[] = {
	" envelope response command result capability build built ",

	(" begin commit abort count state entries interfaceRequests hideInterface keepHandler"
	 " volatileArray keepVolatileArray work litter isLitterGone "),

	(" setEvent setEventList clearEvent isEventSet isPrioritized initMenuEntry changeMenuEntry"
	 " enableMenuEntry disableMenuEntry setTextAttribute allocateTimer releaseTimer"
	 " allocateService releaseService requestPollInterval getPollInterval registerFiles"
	 " deregisterFiles registerView deregisterView updateBinary "),

	(" dump getLength getCapacity getTag getSize setTag findTLV getValueLength getValueByte"
	 " getValueShort copyValue compareValue findAndCopy findAndCopyPart findAndCompare"
	 " findAndComparePart clear appendArray appendTLV appendFiller appendEveryForm post"
	 " postAsBERTLV messageFields securedData "),

	(" init initDisplayText initGetInkey initGetInput initCloseChannel initMoreTime send"
	 " getGeneralResult copyInformation copyTextString getItemIdentifier getChannelIdentifier"
	 " getChannelStatus copyChannelData checkFacility checkMask getProfileValue copyProfile "),

	" throwISO throwToolkit atMost ",

	(" select describe status readBinary writeBinary readRecord writeRecord seek increase"
	 " invalidate rehabilitate misuseArrays "),

	" interfaceRequest selections touchTransient makeTransient getAPDU visit hasUiccEntry ",
};

/* Those whose reasons are shown by name. */
enum {
	THROWN_TOOLKIT = 0,
	THROWN_SIM_TOOLKIT = 9,
	THROWN_SIM_VIEW = 10,
};

static const char *const exceptions[] = {
	[1] = "UICCException",	"UICCSystemException", "SystemException",
	"APDUException",	"SecurityException",   "ArrayIndexOutOfBoundsException",
	"NullPointerException", "RuntimeException",
};

struct card *card;
uint8_t handset_class = CLA_PROPRIETARY;

int probe_setup(void **state)
{
	card = test_card_from_profile("{ extends: default, files: { DF.TEST: " TEST_DIRECTORY
				      ", ADF.USIM/DF.TEST: " TEST_DIRECTORY " } }");
	assert_string_equal(probe_try_install(READER, "C900"), "");
	test_card_log(card);
	return 0;
}

int probe_teardown(void **state)
{
	test_card_free(card);
	return 0;
}

static void write_step_name(struct writer *out, const char *name)
{
	char word[TEXT_MAX];

	snprintf(word, sizeof(word), " %s ", name);
	for (size_t group = 0; group < ARRAY_SIZE(groups); group++) {
		const char *found = strstr(groups[group], word);
		size_t number = 0;

		if (!found)
			continue;
		for (const char *at = groups[group]; at < found; at++)
			number += *at == ' ';
		write_u8(out, group);
		write_u8(out, number);
		return;
	}
	fail_msg("no step is called %s", name);
}

/* Appends the script with its length. */
static void write_script(struct writer *out, const char *script)
{
	uint8_t steps[APDU_LC_MAX];
	struct writer body = WRITER_OF_ARRAY(steps);
	char text[TEXT_MAX];
	char *rest = text;
	char *step;

	snprintf(text, sizeof(text), "%s", script);
	while ((step = strsep(&rest, ",")) && *step) {
		step += strspn(step, " ");
		write_step_name(&body, strsep(&step, " "));
		write_lv(&body, step ? hex(step) : NO_BYTES);
	}
	assert_false(body.overflow);
	write_lv(out, bytes_of(steps, body.len));
}

const char *probe_aid(char name)
{
	static char aid[2 * AID_MAX + 1];

	snprintf(aid, sizeof(aid), PROBE_CLASS "%02X", name);
	return aid;
}

static const char *try_install(const char *class, char name, struct bytes field)
{
	static struct error err;
	const struct install_options options = {
		.applet = test_aid(class),
		.instance = test_aid(probe_aid(name)),
		.parameters = field,
	};

	return test_try_install(card, test_applet_path("probe"), &options, &err) ? err.text : "";
}

const char *probe_try_install(char name, const char *field)
{
	return try_install(PROBE_CLASS, name, hex(field));
}

const char *sim_probe_try_install(char name, const char *field)
{
	return try_install(SIM_PROBE_CLASS, name, hex(field));
}

/* The system parameters are @objects inside @tag. */
static const char *install(const char *class, char name, const char *script, uint8_t tag,
			   const char *objects)
{
	uint8_t field[APDU_LC_MAX];
	struct writer out = WRITER_OF_ARRAY(field);

	write_u8(&out, 0xc9);
	write_script(&out, script);
	tlv_write(&out, tag, hex(objects));
	assert_string_equal(try_install(class, name, writer_bytes(&out)), "");
	return probe_journal();
}

const char *probe_install(char name, const char *toolkit_parameters, const char *script)
{
	char objects[TEXT_MAX];

	snprintf(objects, sizeof(objects), "80%02zX %s 8104 00 0100 00",
		 hex(toolkit_parameters).len, toolkit_parameters);
	return install(PROBE_CLASS, name, script, 0xea, objects);
}

const char *sim_probe_install(char name, const char *sim_parameters, const char *script)
{
	char objects[TEXT_MAX];

	snprintf(objects, sizeof(objects), "CA%02zX %s", hex(sim_parameters).len, sim_parameters);
	return install(SIM_PROBE_CLASS, name, script, 0xef, objects);
}

const char *probe_delete(char name)
{
	static struct error err;

	return test_try_delete(card, probe_aid(name), &err) ? err.text : "";
}

void probe_lock(char name, bool locked)
{
	char set_status[TEXT_MAX];

	snprintf(set_status, sizeof(set_status), "80F040%s08 %s", locked ? "80" : "00",
		 probe_aid(name));
	assert_hex(test_manage(card, set_status), "9000");
}

static void run_command(struct card_port *port, struct bytes command, struct response *response)
{
	enum card_progress progress = card_command(port, command, response);

	while (progress == CARD_BUSY)
		progress = card_continue(port, response);
}

/* Sends @command to an instance, with the Le that it asks for. */
static void ask(char name, struct writer *command, struct response *response)
{
	struct card_port *port = card_port_open(card);
	char select[TEXT_MAX];

	snprintf(select, sizeof(select), "00A4040008 %s", probe_aid(name));
	run_command(port, hex(select), response);
	assert_hex(response_bytes(response), "9000");

	run_command(port, writer_bytes(command), response);
	if (SW_IS(response_sw(response), SW_WRONG_LE)) {
		command->data[APDU_HEADER_SIZE - 1] = SW2(response_sw(response));
		run_command(port, writer_bytes(command), response);
	}
	assert_int_equal(response_sw(response), SW_OK);
	card_port_close(port);
}

static void send_script(char name, uint8_t ins, int event, const char *script)
{
	uint8_t command[APDU_COMMAND_MAX];
	struct writer out = WRITER_OF_ARRAY(command);
	struct response response;

	write_u8(&out, CLA_PROPRIETARY);
	write_u8(&out, ins);
	write_u16(&out, event);
	write_script(&out, script);
	ask(name, &out, &response);
}

const char *probe_run(char name, const char *script)
{
	send_script(name, INS_RUN, 0, script);
	return probe_journal();
}

void probe_on(char name, int event, const char *script)
{
	send_script(name, INS_SET_SCRIPT, event, script);
}

static void print_reason(FILE *text, const char *prefix, const struct api_class *class, int reason)
{
	fputs(prefix, text);
	for (size_t i = 0; i < class->constant_count; i++)
		if (class->constants[i].value == reason)
			fputs(class->constants[i].name, text);
}

static void print_exception(FILE *text, uint8_t kind, int16_t reason)
{
	if (kind == THROWN_TOOLKIT)
		print_reason(text, "", ToolkitException_class, reason);
	else if (kind == THROWN_SIM_TOOLKIT)
		print_reason(text, "sim.", sim_ToolkitException_class, reason);
	else if (kind == THROWN_SIM_VIEW)
		print_reason(text, "", sim_SIMViewException_class, reason);
	else if (reason)
		fprintf(text, "%s(%d)", exceptions[kind], reason);
	else
		fputs(exceptions[kind], text);
}

static void print_note(FILE *text, uint8_t kind, struct bytes note)
{
	struct reader in = reader_of(note);
	uint8_t first = read_u8(&in);
	int16_t second = (int16_t)read_u16(&in);

	if (kind == NOTE_TRIGGERED)
		fprintf(text, "%c:%d", first, second);
	else if (kind == NOTE_THROWN)
		print_exception(text, first, second);
	else
		fputs(note.len ? HEX_TEXT(note, APDU_LC_MAX) : "empty", text);
}

const char *probe_journal(void)
{
	static char journal[4 * TEXT_MAX];
	uint8_t command[APDU_HEADER_SIZE] = { CLA_PROPRIETARY, INS_READ_JOURNAL };
	struct writer out = { .data = command, .len = sizeof(command) };
	struct response response;
	struct reader in;
	FILE *text;

	ask(READER, &out, &response);
	journal[0] = '\0';
	text = fmemopen(journal, sizeof(journal), "w");
	for (in = reader_of(response_data(&response)); in.left;) {
		uint8_t kind = read_u8(&in);

		if (ftell(text))
			fputc(' ', text);
		print_note(text, kind, read_lv(&in));
	}
	fclose(text);
	return journal;
}

struct bytes handset_start_quiet(void)
{
	card_reset(card);
	return transmit(card, "%02X10000002 0101", handset_class);
}

struct bytes handset_start(void)
{
	card_reset(card);
	return transmit(card, "%02X10000005 FFFFFFFFFF", handset_class);
}

struct bytes handset_envelope(uint8_t tag, const char *content)
{
	size_t len = hex(content).len;

	return exchange(card, "%02XC20000%02zX %02X%02zX %s", handset_class, len + 2, tag, len,
			content);
}

struct bytes handset_poke(void)
{
	return handset_envelope(0x01, "82028381");
}

struct bytes handset_select_item(uint8_t identifier, bool help)
{
	char content[TEXT_MAX];

	snprintf(content, sizeof(content), "82020181 9001%02X %s", identifier, help ? "1500" : "");
	return handset_envelope(0xd3, content);
}

struct bytes handset_download(uint8_t event, const char *objects)
{
	char content[TEXT_MAX];

	snprintf(content, sizeof(content), "9901%02X " FROM_ME " %s", event, objects);
	return handset_envelope(0xd6, content);
}

struct bytes handset_respond(const char *objects)
{
	return transmit(card, "%02X140000%02zX 8103010000 " FROM_ME " %s", handset_class,
			hex(objects).len + 9, objects);
}

struct bytes handset_status(void)
{
	struct bytes response;

	if (handset_class != CLA_GSM)
		return transmit(card, "80F2000C00");

	response = transmit(card, "A0F2000001");
	return bytes_of(response.data + response.len - 2, 2);
}

struct bytes handset_fetch(void)
{
	struct bytes response = exchange(card, "%02X12000000", handset_class);

	if (handset_class == CLA_GSM && SW_IS(get_be16(response.data), SW_WRONG_LENGTH))
		response = transmit(card, "A0120000%02X", response.data[1]);
	assert_int_equal(get_be16(response.data + response.len - 2), SW_OK);
	return bytes_of(response.data, response.len - 2);
}
