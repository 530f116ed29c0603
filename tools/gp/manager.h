/* SPDX-License-Identifier: MIT */
/*
 * A card's issuer security domain as its owner sees it, once authenticated: through a secure
 * channel, or over the air. Each way there embeds a struct card_manager.
 */
#ifndef TOOLS_GP_MANAGER_H
#define TOOLS_GP_MANAGER_H

#include "lib/aid.h"
#include "lib/gp/commands.h"

#define MANAGER_RESPONSE_MAX 4096

struct card_manager {
	/* One plain command. @data starts empty. As with a connection, any status word is 0. */
	int (*send)(struct card_manager *manager, const struct apdu *apdu, struct writer *data,
		    uint16_t *sw, struct error *err);
	size_t data_max; /* of a command */
	bool is_ours; /* a card of this project, which takes debug information and gives reasons */
};

/* Sets is_ours from the card recognition data. */
int manager_identify(struct card_manager *manager, struct error *err);

/* Gives -EREMOTEIO, and says why the last command had that status word. */
int manager_explain(struct card_manager *manager, uint16_t sw, struct error *err);

/* Sends a command of class 80, and fails unless the card says 9000. */
int manager_run(struct card_manager *manager, uint8_t ins, uint8_t p1, uint8_t p2,
		struct bytes data, struct error *err);

/* Deletes an applet or a package, and if @related, the package's applets with it. */
int manager_delete(struct card_manager *manager, const struct aid *aid, bool related,
		   struct error *err);

/* Locks an applet, so that it can be neither selected nor triggered, or unlocks it. */
int manager_lock(struct card_manager *manager, const struct aid *aid, bool locked,
		 struct error *err);

#endif
