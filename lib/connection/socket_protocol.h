/* SPDX-License-Identifier: MIT */
/*
 * What uicc serve and its clients say on a SOCK_SEQPACKET socket. A packet is a type byte and a
 * payload. Each request gets any number of SOCKET_LOG, then one SOCKET_DONE or SOCKET_FAILED.
 */
#ifndef LIB_CONNECTION_SOCKET_PROTOCOL_H
#define LIB_CONNECTION_SOCKET_PROTOCOL_H

#include <sys/socket.h>
#include <sys/un.h>

#include "lib/bytes.h"
#include "lib/error.h"

#define SOCKET_PACKET_MAX 4096

enum socket_packet {
	SOCKET_CHOOSE_CARD = 0x01, /* its ICCID as text; needed first if a fleet is served */
	SOCKET_RESET = 0x02,	   /* answered with the ATR */
	SOCKET_COMMAND = 0x03,	   /* a command APDU, answered with the response APDU */
	SOCKET_POWER_OFF = 0x04,   /* lets another client become the terminal */

	SOCKET_DONE = 0x80,
	SOCKET_FAILED = 0x81, /* the reason as text */
	SOCKET_LOG = 0x82,    /* text */
};

int socket_address(const char *path, struct sockaddr_un *address, struct error *err);

/* Returns the descriptor of a connected socket of @type, or a negative errno. */
int socket_connect(const char *path, int type, struct error *err);

/* Cuts a payload that is too long. Returns 0 or -errno. */
int socket_send(int fd, enum socket_packet type, struct bytes payload);

#endif
