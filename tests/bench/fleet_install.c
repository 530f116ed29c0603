// SPDX-License-Identifier: MIT
/*
 * Usage: fleet_install FLEET
 *
 * Installs menu.cap on every card, in one transaction, and prints their ICCIDs.
 */
#include "tests/bench/bench.h"
#include "tests/support/install.h"
#include "tools/host/card_file.h"

static int install(void *context, int64_t number, const char *name, struct error *err)
{
	struct stored_card stored;
	int ret = stored_card_load(&stored, context, number, err);

	if (ret)
		return ret;
	card_reset(stored.card);
	test_install(stored.card, MENU_CAP);
	ret = stored_card_stage(&stored, err);
	card_free(stored.card);
	puts(name);
	return ret;
}

int main(int argc, char **argv)
{
	struct card_file file;
	struct error err;

	assert_int_equal(argc, 2);
	must(card_file_open(&file, argv[1], STORE_WRITE, &err), &err);
	must(store_each_card(file.store, install, &file, &err), &err);
	must(store_commit(file.store, &err), &err);
	card_file_close(&file);
	return 0;
}
