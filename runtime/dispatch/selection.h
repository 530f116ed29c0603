/* SPDX-License-Identifier: MIT */
/*
 * Who has a logical channel: the file system with its applications, the issuer security
 * domain, or an applet (JCRE chapter 4, GlobalPlatform clause 6.4).
 */
#ifndef RUNTIME_DISPATCH_SELECTION_H
#define RUNTIME_DISPATCH_SELECTION_H

#include "runtime/parts.h"

static inline bool is_select_by_name(const struct apdu *apdu)
{
	return apdu->ins == INS_SELECT && apdu->p1 == 0x04 &&
	       command_class_of(apdu->cla) == CLASS_ISO && !cla_has_secure_messaging(apdu->cla);
}

/*
 * Hands the channel to the owner of the name, who then gets the SELECT. If nobody has the
 * name, the channel stays as it is. *@selecting says that an applet has just been selected.
 */
uint16_t selection_by_name(struct session *session, const struct apdu *apdu, bool *selecting);

/* Selects on a new channel what @origin has selected. */
uint16_t selection_inherit(struct session *session, struct session *origin);

/* Deselects whatever is selected, which leaves the MF. */
void selection_leave(struct session *session);

void selection_after_reset(struct card *card);

#endif
