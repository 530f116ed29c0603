// SPDX-License-Identifier: MIT
#include "tests/unit/store/card_files.h"

#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

#include "lib/file.h"
#include "tests/support/install.h"
#include "tools/host/card_file.h"

static void write_default_card(const char *path)
{
	struct card *card = test_default_card();
	struct card_file file;
	struct error err;

	test_install(card, test_applet_path("dispatch"));
	if (card_file_open(&file, path, STORE_CREATE, &err) ||
	    card_file_add(&file, "1", card, &err) || store_commit(file.store, &err))
		fail_msg("%s", err.text);
	card_file_close(&file);
	test_card_free(card);
}

const char *card_files_make(void)
{
	static char path[PATH_MAX];
	static uint8_t *content;
	static size_t len;
	char log[PATH_MAX + sizeof("-wal")];
	struct error err;

	if (!content) {
		snprintf(path, sizeof(path), "%s/test.card", getenv("TEST_TMP"));
		write_default_card(path);
		assert_int_equal(file_read(path, INT_MAX, &content, &len, &err), 0);
	}
	snprintf(log, sizeof(log), "%s-wal", path);
	unlink(log);
	assert_int_equal(file_replace(path, bytes_of(content, len), 0600, &err), 0);
	return path;
}

struct connection *card_files_connect(const char *path)
{
	const struct connect_options options = { 0 };
	struct connection *connection;
	struct error err;

	if (connect_card(path, &options, &connection, &err))
		fail_msg("%s", err.text);
	return connection;
}

struct bytes card_files_send(struct connection *connection, const char *command)
{
	static uint8_t answer[APDU_RESPONSE_MAX];
	struct writer out = WRITER_OF_ARRAY(answer);
	struct error err;
	uint16_t sw;

	if (connection_exchange(connection, hex(command), &out, &sw, &err))
		fail_msg("%s", err.text);
	write_u16(&out, sw);
	return writer_bytes(&out);
}
