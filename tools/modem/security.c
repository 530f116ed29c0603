// SPDX-License-Identifier: MIT
/* PINs: +CPIN, +CPINR, +CLCK and +CPWD (TS 27.007 clauses 8.3, 8.65, 7.4 and 7.5). */
#include <fnmatch.h>

#include "lib/tlv.h"
#include "tools/modem/internal.h"

/* TS 102 221 clause 9 */
#define KEY_PIN1       0x01
#define KEY_PIN2       0x81
#define PIN_DIGITS_MIN 4
#define PIN_SIZE       8

/* TS 102 221 clause 9.5.2 */
#define TAG_FCP		  0x62
#define TAG_PIN_STATUS	  0xc6
#define TAG_PS_DO	  0x90
#define TAG_KEY_REFERENCE 0x83

enum lock_mode {
	LOCK_OFF,
	LOCK_ON,
	LOCK_QUERY
};

static bool write_pin(struct writer *out, const char *digits)
{
	size_t len = strlen(digits);

	if (len < PIN_DIGITS_MIN || len > PIN_SIZE || digits[strspn(digits, "0123456789")])
		return false;
	write_bytes(out, bytes_of(digits, len));
	write_fill(out, 0xff, PIN_SIZE - len);
	return true;
}

/* @second may be NULL. */
static enum at_result present(struct modem *modem, uint8_t ins, uint8_t key, const char *first,
			      const char *second)
{
	uint8_t pins[2 * PIN_SIZE];
	struct writer out = WRITER_OF_ARRAY(pins);
	struct apdu apdu = { .cla = CLA_ISO, .ins = ins, .p2 = key };
	uint16_t sw;

	if (!write_pin(&out, first) || (second && !write_pin(&out, second)))
		return CME_INCORRECT_PARAMETERS;
	apdu.data = writer_bytes(&out);
	sw = sim_send(modem, &apdu);
	explicit_bzero(pins, sizeof(pins));

	if (sw == SW_OK)
		return AT_OK;
	if (sw == SW_PIN_BLOCKED && ins == INS_UNBLOCK_PIN)
		return CME_SIM_FAILURE;
	if (sw == SW_PIN_BLOCKED || (sw == SW_RETRIES_LEFT && ins != INS_UNBLOCK_PIN))
		return key == KEY_PIN1 ? CME_PUK_REQUIRED : CME_PUK2_REQUIRED;
	return (sw & ~0xf) == SW_RETRIES_LEFT ? CME_INCORRECT_PASSWORD : CME_NOT_ALLOWED;
}

/* Negative if the card does not say. */
static int tries_left(struct modem *modem, uint8_t ins, uint8_t key)
{
	const struct apdu apdu = { .cla = CLA_ISO, .ins = ins, .p2 = key };
	uint16_t sw = sim_send(modem, &apdu);

	if (sw == SW_PIN_BLOCKED)
		return 0;
	return (sw & ~0xf) == SW_RETRIES_LEFT ? sw & 0xf : -1;
}

/* Cards differ in what an empty VERIFY says of a PIN that is off, but not in guarding the IMSI. */
enum at_result sim_pin_state(struct modem *modem)
{
	uint16_t sw = sim_read_file(modem, FID_CURRENT_ADF, FID_EF_IMSI);

	if (sw == SW_OK)
		return AT_OK;
	if (sw != SW_SECURITY_NOT_SATISFIED)
		return CME_SIM_FAILURE;
	if (tries_left(modem, INS_VERIFY_PIN, KEY_PIN1))
		return CME_PIN_REQUIRED;
	return tries_left(modem, INS_UNBLOCK_PIN, KEY_PIN1) ? CME_PUK_REQUIRED : CME_SIM_FAILURE;
}

static enum at_result enter_pin(struct modem *modem, const struct at_request *request)
{
	const char *const *secrets = request->parameters;
	enum at_result state = sim_pin_state(modem);

	if (state == CME_SIM_FAILURE)
		return state;
	if (request->form == AT_READ) {
		const char *wanted = state == CME_PIN_REQUIRED ? "SIM PIN" : "SIM PUK";

		modem_reply(modem, "+CPIN: %s", state == AT_OK ? "READY" : wanted);
		return AT_OK;
	}

	if (state == AT_OK)
		return CME_NOT_ALLOWED;
	if (at_has(request, 1))
		return present(modem, INS_UNBLOCK_PIN, KEY_PIN1, secrets[0], secrets[1]);
	return present(modem, INS_VERIFY_PIN, KEY_PIN1, secrets[0], NULL);
}

static enum at_result remaining_tries(struct modem *modem, const struct at_request *request)
{
	static const struct {
		const char *name;
		uint8_t ins;
		uint8_t key;
	} codes[] = {
		{ "SIM PIN", INS_VERIFY_PIN, KEY_PIN1 },
		{ "SIM PUK", INS_UNBLOCK_PIN, KEY_PIN1 },
		{ "SIM PIN2", INS_VERIFY_PIN, KEY_PIN2 },
		{ "SIM PUK2", INS_UNBLOCK_PIN, KEY_PIN2 },
	};
	const char *pattern = at_has(request, 0) ? request->parameters[0] : "*";

	for (size_t i = 0; i < ARRAY_SIZE(codes); i++) {
		int tries = fnmatch(pattern, codes[i].name, 0) ?
				    -1 :
				    tries_left(modem, codes[i].ins, codes[i].key);

		if (tries >= 0)
			modem_reply(modem, "+CPINR: %s,%d", codes[i].name, tries);
	}
	return AT_OK;
}

/* The PS_DO has a bit for each key reference after it, from the top. */
static bool pin1_is_enabled(struct bytes fcp)
{
	struct tlv template, status, enabled, tlv;
	unsigned int position = 0;
	struct reader in;

	if (!tlv_find(fcp, TLV_BER, TAG_FCP, &template) ||
	    !tlv_find(template.value, TLV_BER, TAG_PIN_STATUS, &status) ||
	    !tlv_find(status.value, TLV_BER, TAG_PS_DO, &enabled))
		return false;
	in = reader_of(status.value);
	while (tlv_next(&in, TLV_BER, &tlv) && position / 8 < enabled.value.len) {
		if (tlv.tag != TAG_KEY_REFERENCE)
			continue;
		if (tlv.value.len == 1 && tlv.value.data[0] == KEY_PIN1)
			return enabled.value.data[position / 8] & (0x80 >> position % 8);
		position++;
	}
	return false;
}

static enum at_result facility_lock(struct modem *modem, const struct at_request *request)
{
	unsigned long mode;

	if (strcmp(request->parameters[0], "SC") != 0)
		return CME_NOT_SUPPORTED;
	if (!at_number(request, 1, LOCK_QUERY, &mode))
		return CME_INCORRECT_PARAMETERS;
	if (mode != LOCK_QUERY)
		return present(modem, mode == LOCK_ON ? INS_ENABLE_PIN : INS_DISABLE_PIN, KEY_PIN1,
			       request->parameters[2], NULL);

	if (sim_select(modem, 0, FID_CURRENT_ADF) != SW_OK)
		return CME_SIM_FAILURE;
	modem_reply(modem, "+CLCK: %d", pin1_is_enabled(modem->answer));
	return AT_OK;
}

static enum at_result change_password(struct modem *modem, const struct at_request *request)
{
	const char *facility = request->parameters[0];
	bool is_pin1 = !strcmp(facility, "SC");

	if (!is_pin1 && strcmp(facility, "P2") != 0)
		return CME_NOT_SUPPORTED;
	return present(modem, INS_CHANGE_PIN, is_pin1 ? KEY_PIN1 : KEY_PIN2, request->parameters[1],
		       request->parameters[2]);
}

const struct at_command security_commands[] = {
	{ "+CLCK", AT_SET, facility_lock, "(\"SC\")" },
	{ "+CPIN", AT_SET | AT_READ, enter_pin, NULL },
	{ "+CPINR", AT_EXECUTE | AT_SET, remaining_tries, NULL },
	{ "+CPWD", AT_SET, change_password, "(\"SC\",8),(\"P2\",8)" },
	{ 0 },
};
