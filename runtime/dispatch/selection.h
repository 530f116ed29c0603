/* SPDX-License-Identifier: MIT */
/*
 * Who has a logical channel: the file system with its applications, the issuer security
 * domain, or an applet (JCRE chapter 4, GlobalPlatform clause 6.4).
 */
#ifndef RUNTIME_DISPATCH_SELECTION_H
#define RUNTIME_DISPATCH_SELECTION_H

#include "runtime/parts.h"

/* JCRE clause 4.6.2. Among these is the bit that ends an application's session. */
#define P2_SELECTS_NO_APPLET 0xe0

static inline bool is_select_by_name(const struct apdu *apdu)
{
	return apdu->ins == INS_SELECT && apdu->p1 == 0x04 && !(apdu->p2 & P2_SELECTS_NO_APPLET) &&
	       command_class_of(apdu->cla) == CLASS_ISO && !cla_has_secure_messaging(apdu->cla);
}

/* Who answers a SELECT by name. */
enum selection {
	SELECTION_ROUTED, /* whoever has the channel now, as with any other command */
	SELECTION_APPLET, /* the same, and that is an applet which has just been selected */
	SELECTION_GSM,	  /* nobody: the name is that of the GSM application, which has no ADF */
};

/* Whether the channel is the file system's, and neither an applet's nor the security domain's. */
bool selection_is_file_system(struct session *session);

/*
 * Hands the channel to the owner of the name, who then gets the SELECT. If nobody has the
 * name, the channel stays as it is.
 */
uint16_t selection_by_name(struct session *session, const struct apdu *apdu,
			   enum selection *selection);

/* JCRE clause 4.6.2: the SELECT of an applet opens its channel. NULL if this is no such case. */
struct session *selection_open_channel(struct card_port *port, const struct apdu *apdu);

/* Selects on a new channel what @origin has selected. */
uint16_t selection_inherit(struct session *session, struct session *origin);

/* Deselects whatever is selected, which leaves the MF. */
void selection_leave(struct session *session);

void selection_after_reset(struct card *card);

#endif
