/* SPDX-License-Identifier: MIT */
/*
 * Commands and their handlers.
 *
 * A handler gets a whole command, appends its response data, and returns the status word. It
 * does not deal in T=0: the dispatcher answers 61xx or 9Fxx when a command with data has a
 * response, 6Cxx when a response is shorter than Le, and 91xx when the toolkit waits.
 * A handler that must not act on a wrong Le checks it first, with session_expects().
 */
#ifndef RUNTIME_COMMAND_H
#define RUNTIME_COMMAND_H

#include "lib/apdu.h"
#include "runtime/fs/fs.h"

struct card;

/* The most response data that a handler can give, however many GET RESPONSEs it takes. */
#define RESPONSE_DATA_MAX 4096

enum session_origin {
	FROM_TERMINAL, /* a logical channel */
	FROM_REMOTE,   /* a command script of TS 102 226, where Le = 00 asks for all there is */
};

/* One stream of commands, with the files that it has selected and its right to use them. */
struct session {
	struct card *card;
	enum session_origin origin;
	unsigned int channel; /* FROM_TERMINAL only */
	struct fs_context files;
};

/* The classes that a row answers to, on any logical channel. */
enum command_class {
	CLASS_UNKNOWN = 0,
	CLASS_ISO = BIT(0),	    /* 0X, 4X and 6X */
	CLASS_PROPRIETARY = BIT(1), /* 8X, CX and EX */
	CLASS_GSM = BIT(2),	    /* A0 */
};

enum command_class command_class_of(uint8_t cla);

/* ISO/IEC 7816-3 clause 12.1.3. In cases 3 and 4, P3 = 0 gives the handler empty data. */
enum command_case {
	CASE_1 = 1, /* no data */
	CASE_2,	    /* response data */
	CASE_3,	    /* command data */
	CASE_4,	    /* both */
};

enum command_flags {
	COMMAND_REMOTE = BIT(0), /* also for remote management */
	COMMAND_SECURE = BIT(1), /* also with a class that shows secure messaging */
};

typedef uint16_t command_handler(struct session *session, const struct apdu *apdu,
				 struct writer *out);

struct command {
	uint8_t classes;
	uint8_t ins;
	uint8_t command_case;
	uint8_t flags;
	command_handler *handler;
	/* For an instruction whose case depends on P1 or P2: whether this row is the one. */
	bool (*matches)(const struct apdu *apdu);
};

static inline bool command_takes_data(const struct command *row)
{
	return row->command_case == CASE_3 || row->command_case == CASE_4;
}

/*
 * The row for @apdu in @table, or in the tables of all parts. If there is none, *@sw says
 * whether the class or the instruction is to blame.
 */
const struct command *command_find_in(const struct command *table, const struct apdu *apdu,
				      uint16_t *sw);
const struct command *command_find(const struct apdu *apdu, uint16_t *sw);

/* Whether a case 2 command asks for @len bytes. If not, answer session_wrong_le(). */
static inline bool session_expects(const struct session *session, const struct apdu *apdu,
				   size_t len)
{
	return apdu_le(apdu) == len || (session->origin == FROM_REMOTE && !apdu->p3);
}

/* TS 51.011 has 67xx where TS 102 221 has 6Cxx. */
static inline uint16_t session_wrong_le(const struct apdu *apdu, size_t len)
{
	return (apdu->cla == CLA_GSM ? SW_WRONG_LENGTH : SW_WRONG_LE) | (uint8_t)len;
}

#endif
