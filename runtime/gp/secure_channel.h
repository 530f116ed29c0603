/* SPDX-License-Identifier: MIT */
/*
 * The card's end of a secure channel (GlobalPlatform 2.3 clause E.1.6), for the issuer
 * security domain and for applets that borrow its keys. Each returns a status word, and fills
 * @err unless that is SW_OK.
 */
#ifndef RUNTIME_GP_SECURE_CHANNEL_H
#define RUNTIME_GP_SECURE_CHANNEL_H

#include "runtime/gp/session.h"

/* INITIALIZE UPDATE or EXTERNAL AUTHENTICATE, sent to the application @aid. */
uint16_t secure_channel_initiate(struct card *card, struct isd_session *session,
				 const struct aid *aid, const struct apdu *apdu, struct writer *out,
				 struct error *err);

/* Any other command, as in scp_unwrap_command(). A security error aborts the session. */
uint16_t secure_channel_unwrap(struct isd_session *session, struct apdu *apdu,
			       uint8_t buffer[APDU_LC_MAX], struct error *err);

void secure_channel_terminate(struct isd_session *session);

#endif
