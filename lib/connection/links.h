/* SPDX-License-Identifier: MIT */
/* Connections to cards outside this process. None of these resets the card. */
#ifndef LIB_CONNECTION_LINKS_H
#define LIB_CONNECTION_LINKS_H

#include "lib/connection.h"

/* Receives remarks for the user, such as a served applet's stack trace. */
struct link_log {
	void (*log)(void *context, const char *text); /* may be NULL */
	void *context;
};

/* The socket of uicc serve. @iccid picks a card of a fleet, and may be NULL. */
int connect_socket(const char *path, const char *iccid, struct link_log log,
		   struct connection **connection, struct error *err);

/* A PC/SC reader, by its name or by a part that no other name has. "" is the only reader. */
int connect_pcsc(const char *reader, struct connection **connection, struct error *err);

/* A terminal's side of T=0 on "LINE[,OPTION...]"; Documentation/serving.rst has the options. */
int connect_serial(const char *description, struct link_log log, struct connection **connection,
		   struct error *err);

#endif
