// SPDX-License-Identifier: MIT
/* A card file, run in this process. */
#include <stdlib.h>
#include <time.h>

#include "tools/connect/kinds.h"
#include "tools/host/card_file.h"

/* No terminal is there to reset an applet that loops, so this connection gives up for it. */
#define COMMAND_CPU_SECONDS 30

struct file_connection {
	struct connection connection;
	struct stored_card stored;
	struct connect_options options;
};

static struct file_connection *file_connection_of(struct connection *connection)
{
	return container_of(connection, struct file_connection, connection);
}

static int check_power(const struct connection *connection, struct error *err)
{
	if (connection->tear->has_happened)
		return error_set(err, -ENOLINK, "the card has been torn, and needs a reset");
	return 0;
}

static int commit(struct file_connection *file)
{
	struct error cause;
	int ret = stored_card_commit(&file->stored, &cause);

	if (ret && file->options.log)
		file->options.log(file->options.log_context, cause.text);
	return ret;
}

static int file_reset(struct connection *connection, struct atr *atr, struct error *err)
{
	struct file_connection *file = file_connection_of(connection);

	card_reset(file->stored.card);
	*atr = card_settings(file->stored.card)->atr;

	/* The default applet's select() has run, and no command will follow to store its work. */
	if (connection->tear->has_happened)
		commit(file);
	return check_power(connection, err);
}

static bool run_until_done(struct card_port *port, struct response *response)
{
	clock_t deadline = clock() + COMMAND_CPU_SECONDS * CLOCKS_PER_SEC;

	while (card_continue(port, response) == CARD_BUSY)
		if (clock() > deadline)
			return false;
	return true;
}

static int file_transmit(struct connection *connection, struct bytes command,
			 struct response *response, struct error *err)
{
	struct file_connection *file = file_connection_of(connection);
	struct card_port *port = card_terminal(file->stored.card);
	int ret = check_power(connection, err);

	if (ret)
		return ret;
	if (card_command(port, command, response) == CARD_BUSY && !run_until_done(port, response)) {
		card_reset(file->stored.card);
		return error_set(
			err, -ETIMEDOUT,
			"an applet was still running after %d seconds; the card has been reset",
			COMMAND_CPU_SECONDS);
	}
	if (commit(file))
		card_memory_problem(command, response);
	return check_power(connection, err);
}

static void file_close(struct connection *connection)
{
	struct file_connection *file = file_connection_of(connection);

	stored_card_close(&file->stored);
	free(file);
}

static const struct connection_ops file_ops = { file_reset, file_transmit, file_close };

int connect_file(const char *name, const struct connect_options *options,
		 struct connection **connection, struct error *err)
{
	struct file_connection *file = calloc(1, sizeof(*file));
	int ret;

	if (!file)
		return error_no_memory(err);
	ret = stored_card_open(&file->stored, name, options->is_volatile ? STORE_READ : STORE_WRITE,
			       err);
	if (ret) {
		free(file);
		return ret;
	}
	card_set_logger(file->stored.card, options->log, options->log_context);
	file->options = *options;
	file->connection.ops = &file_ops;
	file->connection.tear = card_tear(file->stored.card);
	*connection = &file->connection;
	return 0;
}
