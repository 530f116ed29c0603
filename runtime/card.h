/* SPDX-License-Identifier: MIT */
/*
 * A UICC as a library: a command goes in, a response comes out. It has no I/O, threads or
 * global state. The front end stores what card_save() hands it before it lets any response
 * leave.
 */
#ifndef RUNTIME_CARD_H
#define RUNTIME_CARD_H

#include "lib/apdu.h"
#include "lib/record.h"
#include "lib/tear.h"

struct card;

/* What the cards of one process can share. It outlives them. */
struct card_shared;

struct card_shared *card_shared_new(void);
void card_shared_free(struct card_shared *shared);

/* What a card is apart from its files, keys and applets. */
struct card_settings {
	struct atr atr;
	uint32_t persistent_memory; /* for packages and objects, in bytes */
	uint32_t transient_memory;
	uint32_t file_memory; /* what CREATE FILE and RESIZE FILE may bring the files up to */
};

extern const struct card_settings card_default_settings;

/* A card with no files yet, all of it unsaved. */
int card_new(struct card_shared *shared, const struct card_settings *settings, struct card **card,
	     struct error *err);
int card_load(struct card_shared *shared, struct record_source *source, struct card **card,
	      struct error *err);
void card_free(struct card *card);

const struct card_settings *card_settings(const struct card *card);

/* Hands over the records that changed since the last save or load; none if nothing did. */
int card_save(struct card *card, struct record_sink *sink, struct error *err);

/*
 * After a commit has failed: takes the state in @source again. The terminal keeps its channels,
 * selected files, verified PINs and toolkit session; applets are as after a reset. If this
 * fails too, the card answers 6581 to everything until a later call succeeds.
 */
int card_revert(struct card *card, struct record_source *source, struct error *err);

/* The response that replaces that of @command when its changes could not be stored. */
void card_memory_problem(struct bytes command, struct response *response);

/* Receives what a physical card cannot tell: stack traces, and the reasons for refusals. */
typedef void card_logger(void *context, const char *text);
void card_set_logger(struct card *card, card_logger *log, void *context);

/*
 * For a front end that lets the card be torn. It stores the changes of the torn command, drops
 * its response, and sends no other before a reset.
 */
struct tear *card_tear(struct card *card);

/* Cold or warm reset. Abandons a command in progress. The ATR is in the settings. */
void card_reset(struct card *card);

/*
 * A way into the card. The terminal has one. Others serve tools while a terminal is present:
 * such a port's basic channel is a spare logical channel, it has no toolkit session, and its
 * reset leaves the terminal alone.
 *
 * A card does one thing at a time: while one port's command waits for data or for more time,
 * the others may only be reset or closed.
 */
struct card_port;

struct card_port *card_terminal(struct card *card);

/* NULL if memory runs out. Close it before the card is freed. */
struct card_port *card_port_open(struct card *card);
void card_port_close(struct card_port *port);
void card_port_reset(struct card_port *port);

enum card_progress {
	CARD_RESPONDS,	 /* the response is filled in */
	CARD_NEEDS_DATA, /* call card_data() with the P3 bytes that follow the header */
	CARD_BUSY,	 /* an applet has used up a time slice: call card_continue() */
};

/* A whole command of any case. Never gives CARD_NEEDS_DATA. */
enum card_progress card_command(struct card_port *port, struct bytes command,
				struct response *response);

/* A T=0 header, when the front end cannot know which way the P3 bytes flow. */
enum card_progress card_header(struct card_port *port, const uint8_t header[APDU_HEADER_SIZE],
			       struct response *response);
enum card_progress card_data(struct card_port *port, struct bytes data, struct response *response);
enum card_progress card_continue(struct card_port *port, struct response *response);

#endif
