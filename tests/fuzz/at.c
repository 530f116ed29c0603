// SPDX-License-Identifier: MIT
/* What a client sends to "uicc modem". It is quiet for a second after each part of the input. */
#include "tests/fuzz/support/cards.h"
#include "tools/modem/modem.h"

static struct fuzz_card original;

void fuzz_set_up(void)
{
	fuzz_card_new(&original);
	fuzz_card_install(&original, "handset");
}

static void write_to_client(void *context, const char *text, size_t len)
{
	check(!memchr(text, '\0', len) || len == 1 /* an echo */);
}

static void log_text(void *context, const char *text)
{
	check(*text);
}

void fuzz_one(struct bytes input)
{
	struct reader parts = reader_of(input);
	struct error err = { "" };
	struct fuzz_card card;
	struct modem *modem;
	struct bytes part;
	int ret = 0;

	fuzz_card_copy(&card, &original);
	modem = modem_new(&card.terminal.connection, write_to_client, log_text, NULL);
	check(modem);
	check_ok(modem_start(modem, &err), &err);

	while (!ret && next_part(&parts, &part))
		ret = modem_receive(modem, part, &err) ?: modem_idle(modem, 1, &err);

	/* No command line may end the modem. Only the card's link can. */
	check(!ret || card.commands > FUZZ_COMMANDS_MAX);
	modem_free(modem);
	fuzz_card_release(&card);
}
