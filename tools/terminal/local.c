// SPDX-License-Identifier: MIT
/* What the terminal tells of itself and of its network (TS 102 223 clause 6.4.15). */
#include <strings.h>

#include "lib/sms/tpdu.h"
#include "tools/terminal/internal.h"

#define LANGUAGE_SIZE	      2
#define SEARCH_MODE_AUTOMATIC 0x01
#define BATTERY_FULL	      0x04
#define SOFTWARE_VERSION      "01"

/* TS 24.008 clause 10.5.1.4: the half byte before the digits of a mobile identity. */
#define IDENTITY_IMEI	0x0a
#define IDENTITY_IMEISV 0x03

/* TS 31.111 clause 8.19 */
static const struct technology {
	const char *name;
	uint8_t code;
	uint8_t area_bits;
	uint8_t cell_bits;
} technologies[] = {
	{ "gsm", CAT_TECHNOLOGY_GSM, 16, 16 },
	{ "umts", CAT_TECHNOLOGY_UTRAN, 16, 28 },
	{ "lte", CAT_TECHNOLOGY_E_UTRAN, 16, 28 },
	{ "nr", CAT_TECHNOLOGY_NG_RAN, 24, 36 },
};

static const char *const services[] = {
	[CAT_SERVICE_NORMAL] = "normal",
	[CAT_SERVICE_LIMITED] = "limited",
	[CAT_SERVICE_NONE] = "none",
};

static const struct technology *current_technology(const struct terminal *terminal)
{
	const struct technology *technology = technologies;

	while (technology->code != terminal->settings.technology)
		technology++;
	return technology;
}

const char *terminal_technology_name(const struct terminal *terminal)
{
	return current_technology(terminal)->name;
}

const char *terminal_service_name(const struct terminal *terminal)
{
	return services[terminal->settings.service];
}

/* A field that does not fill its last byte is padded with ones. */
static void write_bits(struct writer *out, uint64_t value, unsigned int bits)
{
	unsigned int padding = -bits % NBBY;

	write_number(out, value << padding | (BIT(padding) - 1), (bits + padding) / NBBY);
}

void write_location(const struct terminal *terminal, struct writer *out)
{
	const struct technology *technology = current_technology(terminal);
	const struct terminal_settings *settings = &terminal->settings;
	size_t object = tlv_open(out, CAT_CR(CAT_TAG_LOCATION_INFORMATION));

	write_bytes(out, BYTES_OF_ARRAY(settings->plmn));
	write_bits(out, settings->area, technology->area_bits);
	if (technology->code == CAT_TECHNOLOGY_UTRAN) {
		/* The cell within its RNC, then the RNC as the extended cell identity. */
		write_u16(out, settings->cell);
		write_u16(out, settings->cell / (UINT16_MAX + 1));
	} else {
		write_bits(out, settings->cell, technology->cell_bits);
	}
	tlv_close(out, object);
}

static void report_location(struct terminal *terminal)
{
	uint8_t buffer[APDU_LC_MAX];
	struct writer out = WRITER_OF_ARRAY(buffer);

	tlv_write_number(&out, CAT_CR(CAT_TAG_LOCATION_STATUS), terminal->settings.service, 1);
	if (terminal->settings.service == CAT_SERVICE_NORMAL)
		write_location(terminal, &out);
	report_event(terminal, CAT_EVENT_LOCATION_STATUS, CAT_DEVICE_TERMINAL, writer_bytes(&out));
}

int terminal_set_location(struct terminal *terminal, const char *plmn, uint64_t area, uint64_t cell,
			  struct error *err)
{
	const struct technology *technology = current_technology(terminal);

	if (area >> technology->area_bits || cell >> technology->cell_bits)
		return error_set(err, -EINVAL, "in %s an area has %u bits and a cell has %u",
				 technology->name, technology->area_bits, technology->cell_bits);
	if (plmn_encode(plmn, terminal->settings.plmn, err))
		return -EINVAL;

	terminal->settings.area = area;
	terminal->settings.cell = cell;
	report_location(terminal);
	return 0;
}

int terminal_set_service(struct terminal *terminal, const char *name, struct error *err)
{
	for (size_t i = 0; i < ARRAY_SIZE(services); i++) {
		if (!strcasecmp(name, services[i])) {
			terminal->settings.service = i;
			report_location(terminal);
			return 0;
		}
	}
	return error_set(err, -EINVAL, "the service is normal, limited or none");
}

static void write_technology(const struct terminal *terminal, struct writer *out)
{
	tlv_write_number(out, CAT_CR(CAT_TAG_ACCESS_TECHNOLOGY), terminal->settings.technology, 1);
}

int terminal_set_technology(struct terminal *terminal, const char *name, struct error *err)
{
	uint8_t buffer[APDU_LC_MAX];
	struct writer out = WRITER_OF_ARRAY(buffer);

	for (size_t i = 0; i < ARRAY_SIZE(technologies); i++) {
		if (strcasecmp(name, technologies[i].name) != 0)
			continue;
		terminal->settings.technology = technologies[i].code;
		write_technology(terminal, &out);
		report_event(terminal, CAT_EVENT_ACCESS_TECHNOLOGY_CHANGE, CAT_DEVICE_TERMINAL,
			     writer_bytes(&out));
		return 0;
	}
	return error_set(err, -EINVAL, "the technology is gsm, umts, lte or nr");
}

static void write_language(const struct terminal *terminal, struct writer *out)
{
	tlv_write(out, CAT_CR(CAT_TAG_LANGUAGE),
		  bytes_of(terminal->settings.language, LANGUAGE_SIZE));
}

int terminal_set_language(struct terminal *terminal, const char *language, struct error *err)
{
	uint8_t buffer[APDU_LC_MAX];
	struct writer out = WRITER_OF_ARRAY(buffer);

	if (strlen(language) != LANGUAGE_SIZE ||
	    strspn(language, "abcdefghijklmnopqrstuvwxyz") != LANGUAGE_SIZE)
		return error_set(err, -EINVAL, "a language is two small letters, such as en");

	memcpy(terminal->settings.language, language, LANGUAGE_SIZE);
	write_language(terminal, &out);
	report_event(terminal, CAT_EVENT_LANGUAGE_SELECTION, CAT_DEVICE_TERMINAL,
		     writer_bytes(&out));
	return 0;
}

int handle_language_notification(struct terminal *terminal, struct reply *reply, struct error *err)
{
	struct bytes language = command_value(terminal, CAT_TAG_LANGUAGE);
	char text[TEXT_SIZE];

	if (terminal->session.command.qualifier & CAT_LANGUAGE_SPECIFIC && !language.len)
		return reply_result(reply, CAT_RESULT_VALUES_MISSING);
	notify_text(terminal, NOTICE_LANGUAGE, "%s",
		    text_decode(TEXT_UNPACKED, language, text, sizeof(text)));
	return 0;
}

void terminal_local_time(const struct terminal *terminal, struct tm *time)
{
	const struct terminal_settings *settings = &terminal->settings;
	time_t local = settings->epoch + settings->zone + terminal->now / MS_PER_SECOND;

	gmtime_r(&local, time);
	time->tm_gmtoff = settings->zone;
}

static void write_date(const struct terminal *terminal, struct writer *out)
{
	size_t object = tlv_open(out, CAT_CR(CAT_TAG_DATE_TIME_AND_ZONE));
	struct tm time;

	terminal_local_time(terminal, &time);
	sms_timestamp_write(out, &time);
	tlv_close(out, object);
}

/* The IMEI without its check digit, then @ending: the spare digit, or the software version. */
static int write_identity(const struct terminal *terminal, uint8_t tag, uint8_t type,
			  const char *ending, struct writer *out, struct error *err)
{
	const char *imei = terminal->settings.imei;
	size_t object = tlv_open(out, CAT_CR(tag));
	char rest[IMEI_DIGITS + sizeof(SOFTWARE_VERSION)];
	int ret;

	snprintf(rest, sizeof(rest), "%.*s%s", IMEI_DIGITS - 2, imei + 1, ending);
	write_u8(out, (imei[0] - '0') << 4 | type);
	ret = bcd_encode(rest, out, err);
	tlv_close(out, object);
	return ret;
}

int handle_provide_local_information(struct terminal *terminal, struct reply *reply,
				     struct error *err)
{
	uint8_t wanted = terminal->session.command.qualifier;
	uint8_t service = terminal->settings.service;
	struct writer *out = &reply->objects;

	if (service == CAT_SERVICE_NONE &&
	    (wanted == CAT_LOCAL_LOCATION || wanted == CAT_LOCAL_ACCESS_TECHNOLOGY))
		return reply_cause(reply, CAT_RESULT_TERMINAL_UNABLE, CAT_UNABLE_NO_SERVICE);

	switch (wanted) {
	case CAT_LOCAL_LOCATION:
		write_location(terminal, out);
		if (service == CAT_SERVICE_LIMITED)
			reply->result = CAT_RESULT_LIMITED_SERVICE;
		return 0;
	case CAT_LOCAL_IMEI:
		return write_identity(terminal, CAT_TAG_IMEI, IDENTITY_IMEI, "0", out, err);
	case CAT_LOCAL_IMEISV:
		return write_identity(terminal, CAT_TAG_IMEISV, IDENTITY_IMEISV, SOFTWARE_VERSION,
				      out, err);
	case CAT_LOCAL_DATE_TIME:
		write_date(terminal, out);
		return 0;
	case CAT_LOCAL_LANGUAGE:
		write_language(terminal, out);
		return 0;
	case CAT_LOCAL_ACCESS_TECHNOLOGY:
		write_technology(terminal, out);
		return 0;
	case CAT_LOCAL_SEARCH_MODE:
		tlv_write_number(out, CAT_CR(CAT_TAG_NETWORK_SEARCH_MODE), SEARCH_MODE_AUTOMATIC,
				 1);
		return 0;
	case CAT_LOCAL_BATTERY:
		tlv_write_number(out, CAT_CR(CAT_TAG_BATTERY_STATE), BATTERY_FULL, 1);
		return 0;
	}
	return reply_result(reply, CAT_RESULT_BEYOND_CAPABILITIES);
}

/* TS 27.007 clause 5: the terminal knows the commands that identify it, and no others. */
int handle_run_at_command(struct terminal *terminal, struct reply *reply, struct error *err)
{
	struct bytes command = command_value(terminal, CAT_TAG_AT_COMMAND);
	const struct {
		const char *command, *information;
	} known[] = {
		{ "AT+CGMI", "linux-uicc" },
		{ "AT+CGMM", "phone" },
		{ "AT+CGMR", SOFTWARE_VERSION },
		{ "AT+CGSN", terminal->settings.imei },
	};
	char response[NUMBER_SIZE] = "\r\nERROR\r\n";
	char line[NUMBER_SIZE];

	text_decode(TEXT_UNPACKED, command, line, sizeof(line));
	line[strcspn(line, "\r")] = '\0';
	for (size_t i = 0; i < ARRAY_SIZE(known); i++)
		if (!strcasecmp(line, known[i].command))
			snprintf(response, sizeof(response), "\r\n%s\r\n\r\nOK\r\n",
				 known[i].information);

	tlv_write(&reply->objects, CAT_CR(CAT_TAG_AT_RESPONSE),
		  bytes_of(response, strlen(response)));
	return 0;
}
