/* SPDX-License-Identifier: MIT */
/* javacard.framework.APDU under T=0 (JCRE 9.4), and the threads that run process(). */
#ifndef JCVM_FRAMEWORK_APDU_H
#define JCVM_FRAMEWORK_APDU_H

#include "jcvm/native.h"

/* A header, the longest data of T=0 in either direction, and a little to spare. */
#define APDU_BUFFER_SIZE 272

/* The command that a thread is processing. */
struct exchange {
	struct writer *response; /* NULL if the thread does not run process() */
	size_t response_start;
	jref object;
	jref buffer;

	uint8_t cla;
	uint8_t p3;
	bool header_only; /* data may still come */
	struct bytes data;
	size_t received; /* by the applet, of that data */

	int8_t state; /* one of APDU's STATE_ constants */
	bool no_chaining;
	bool sent_at_once; /* with setOutgoingAndSend() */
	uint16_t left_to_send;
	native_function *on_receipt;
};

/* Completes the response of a thread that has ended, if it has one, and clears the buffer. */
void exchange_end(struct jcvm_thread *thread);

#endif
