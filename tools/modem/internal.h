/* SPDX-License-Identifier: MIT */
/* What the modem's groups of commands share. */
#ifndef TOOLS_MODEM_INTERNAL_H
#define TOOLS_MODEM_INTERNAL_H

#include "lib/aid.h"
#include "lib/fids.h"
#include "tools/modem/at.h"
#include "tools/modem/modem.h"

#define AT_LINE_MAX    1024
#define SIM_ANSWER_MAX 4096

/* How a command ends. The numbers are those of +CME ERROR (TS 27.007 clause 9.2.1). */
enum at_result {
	AT_OK = 0,
	AT_ERROR = -1, /* not a command that this modem has */
	CME_NOT_ALLOWED = 3,
	CME_NOT_SUPPORTED = 4,
	CME_PIN_REQUIRED = 11,
	CME_PUK_REQUIRED = 12,
	CME_SIM_FAILURE = 13,
	CME_SIM_BUSY = 14,
	CME_INCORRECT_PASSWORD = 16,
	CME_PUK2_REQUIRED = 18,
	CME_MEMORY_FULL = 20,
	CME_INVALID_INDEX = 21,
	CME_NOT_FOUND = 22,
	CME_INCORRECT_PARAMETERS = 50,
};

enum toolkit_state {
	TOOLKIT_OFF,
	TOOLKIT_IDLE,
	TOOLKIT_AWAITS_RESPONSE, /* the client has a proactive command */
	TOOLKIT_IN_SESSION,	 /* it has answered, and the card may have another */
};

struct profile_bytes {
	size_t len;
	uint8_t data[APDU_LC_MAX];
};

/* What a reset of the card ends. */
struct sim_session {
	uint32_t open_channels; /* by +CCHO, a bit for each */
	bool imsi_was_read;
	enum toolkit_state toolkit;
	struct profile_bytes downloaded;
	uint16_t proactive_sw; /* the last 91xx, until it is fetched */
	unsigned int quiet_seconds;
};

struct modem {
	struct connection *card;
	modem_writer *write;
	modem_logger *log;
	void *context;

	/* The first failure of the link. Commands then see 6F00, and the front end hears of it. */
	int failure;
	struct error failure_text;

	char line[AT_LINE_MAX + 1];
	size_t line_len; /* may pass AT_LINE_MAX, and the line is then refused */

	bool echo;
	unsigned long error_style; /* +CMEE */
	unsigned long function;	   /* +CFUN */
	bool is_phonesim;	   /* the client is oFono's plugin of that name */
	bool downloads_at_start;   /* +CUSATD */
	struct profile_bytes profile;

	struct sim_session sim;

	/* The response data of the last command. */
	struct bytes answer;
	uint8_t answer_buffer[SIM_ANSWER_MAX];
};

struct at_command {
	const char *name;
	uint8_t forms; /* but AT_TEST, which every extended command has */
	enum at_result (*run)(struct modem *modem, const struct at_request *request);
	const char *test; /* what AT_TEST shows after the name, or NULL */
};

/* Each ends with an empty row. */
extern const struct at_command general_commands[], security_commands[], access_commands[],
	toolkit_commands[];

/* Sends one line of information, or an unsolicited result. */
void modem_reply(struct modem *modem, const char *format, ...) __printf(2, 3);

void modem_default_settings(struct modem *modem);

/* The card. Commands give the status word with 91xx as 9000, and leave modem->answer. */

void sim_reset(struct modem *modem);
uint16_t sim_send(struct modem *modem, const struct apdu *apdu);

/* One exchange as T=0 has it. The status word is the card's own. */
uint16_t sim_send_raw(struct modem *modem, struct bytes command);

/* Leaves the FCP as the answer. */
uint16_t sim_select(struct modem *modem, unsigned int channel, uint16_t fid);
uint16_t sim_select_application(struct modem *modem, unsigned int channel, struct bytes aid);

/* Reads a transparent EF of at most 256 bytes, in @df, and goes back to the USIM. */
uint16_t sim_read_file(struct modem *modem, uint16_t df, uint16_t fid);
void sim_return_to_usim(struct modem *modem);

/* Appends the application templates of EF.DIR. */
void sim_read_directory(struct modem *modem, struct writer *templates);

/* AT_OK if the card is open for use; otherwise which secret it wants. */
enum at_result sim_pin_state(struct modem *modem);

/* The toolkit. */

void toolkit_default_profile(struct modem *modem);
void toolkit_start(struct modem *modem);
void toolkit_poll(struct modem *modem);

/* Fetches and reports what the card has announced. Call between commands. */
void toolkit_catch_up(struct modem *modem);

#endif
