/* SPDX-License-Identifier: GPL-2.0 */
/*
 * VCC and RST as a card sees them, when it can only take samples. A reset pulse may be far shorter
 * than the time between two samples, so a sample also has the UART's count of the edges on RST.
 * The count and the level are not read at the same moment, and either may be ahead of the other.
 */
#ifndef UICC_ISO7816_CONTACTS_H
#define UICC_ISO7816_CONTACTS_H

#include <linux/types.h>

struct uicc_contacts_sample {
	bool powered;
	bool in_reset;
	u32 reset_edges; /* constant if the UART does not count */
};

struct uicc_contacts {
	struct uicc_contacts_sample latest;
	int unexplained_edges; /* those counted, less those seen as a change of level */
};

enum uicc_contacts_event {
	UICC_CONTACTS_SAME,
	UICC_CONTACTS_POWER_OFF,
	UICC_CONTACTS_HALT,  /* RST has fallen */
	UICC_CONTACTS_RESET, /* the card starts to run: a cold reset if it has been powered off */
};

enum uicc_contacts_event uicc_contacts_update(struct uicc_contacts *contacts,
					      struct uicc_contacts_sample sample);

static inline bool uicc_contacts_let_card_run(const struct uicc_contacts *contacts)
{
	return contacts->latest.powered && !contacts->latest.in_reset;
}

#endif
