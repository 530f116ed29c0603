// SPDX-License-Identifier: MIT
/* The toolkit of a card that has no toolkit applets: it takes the profile and asks for nothing. */
#include <stdlib.h>

#include "runtime/cat/hooks.h"
#include "runtime/parts.h"

struct cat {
	bool session_is_open;
};

void cat_before_command(struct card *card, const struct apdu *apdu)
{
}

bool cat_run_applets(struct card *card)
{
	return true;
}

uint16_t cat_complete_command(struct session *session, const struct apdu *apdu, struct writer *out,
			      uint16_t sw)
{
	return sw;
}

uint16_t cat_announce(struct card *card, uint16_t sw)
{
	return sw;
}

bool cat_session_is_open(const struct card *card)
{
	return card->cat->session_is_open;
}

void cat_file_updated(struct card *card, const struct session *session,
		      const struct file_update *update)
{
}

void cat_remote_script_ended(struct card *card)
{
}

void cat_file_deleted(struct card *card, const struct file *file)
{
}

void cat_status_received(struct card *card)
{
}

void cat_application_deselected(struct card *card, const struct aid *aid)
{
}

static uint16_t terminal_profile(struct session *session, const struct apdu *apdu,
				 struct writer *out)
{
	session->card->cat->session_is_open = true;
	return SW_OK;
}

static const struct command commands[] = {
	{ CLASS_PROPRIETARY | CLASS_GSM, INS_TERMINAL_PROFILE, CASE_3, 0, terminal_profile, NULL },
	{ 0 },
};

static int create(struct card *card)
{
	card->cat = calloc(1, sizeof(*card->cat));
	return card->cat ? 0 : -ENOMEM;
}

static void destroy(struct card *card)
{
	free(card->cat);
}

static void reset(struct card *card)
{
	card->cat->session_is_open = false;
}

const struct card_part cat_part = {
	.commands = commands,
	.create = create,
	.destroy = destroy,
	.reset = reset,
};
