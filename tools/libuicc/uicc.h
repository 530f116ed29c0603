/* SPDX-License-Identifier: MIT */
/*
 * libuicc: run a card inside your program, or connect to one.
 *
 * Compile and link with "pkg-config --cflags --libs libuicc". A function that returns int gives
 * a negative errno on failure, and uicc_error() then has the reason in words. A status word,
 * whatever it says, is no failure. A handle is for one thread at a time; handles share nothing.
 */
#ifndef LIBUICC_UICC_H
#define LIBUICC_UICC_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

#define UICC_MAX_ATR	  33
#define UICC_MAX_RESPONSE 258 /* of uicc_transmit() */

/* For uicc_open(): run a card file without saving anything to it. */
#define UICC_VOLATILE 0x1

struct uicc;

/* Why the calling thread's last failed call failed. */
const char *uicc_error(void);

/* The version of the library that is loaded, such as "0.1.0". */
const char *uicc_version(void);

/* Makes a card file from a YAML profile, or the default card if @profile is NULL. */
int uicc_create(const char *path, const char *profile);

/* Does what "uicc install CARD FILE.cap" does. A card file must not be open for writing. */
int uicc_install(const char *card, const char *cap_path);

/*
 * Opens and powers on @card: a card file, which then runs in this process, FILE#ICCID,
 * /dev/uiccN, unix:SOCKET, pcsc:READER or serial:LINE.
 */
int uicc_open(const char *card, unsigned int flags, struct uicc **uicc);

/* @uicc may be NULL. */
void uicc_close(struct uicc *uicc);

/* Has @log called with what the card can tell, such as an applet's stack trace. */
void uicc_set_logger(struct uicc *uicc, void (*log)(void *context, const char *text),
		     void *context);

int uicc_reset(struct uicc *uicc);

/* Copies the answer to the last reset, and returns its length. */
size_t uicc_atr(const struct uicc *uicc, uint8_t atr[UICC_MAX_ATR]);

/*
 * Send a command APDU, and return the length of the response: its data, then the status word.
 * uicc_transmit() shows T=0 as it is. uicc_exchange() follows 61xx, 6Cxx and 9Fxx. If @size is
 * too small they give -EMSGSIZE, and the card has carried out the command.
 */
int uicc_transmit(struct uicc *uicc, const uint8_t *command, size_t len, uint8_t *response,
		  size_t size);
int uicc_exchange(struct uicc *uicc, const uint8_t *command, size_t len, uint8_t *response,
		  size_t size);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif
