// SPDX-License-Identifier: MIT
#include "tests/fuzz/support/cards.h"

#include "tools/profile/profile.h"

#define TIME_SLICES_MAX 2

static const char profile_text[] =
	"extends: default\n"
	"files:\n"
	"  DF.TEST:\n"
	"    fid: 7F4A\n"
	"    access: { create_ef: always, create_df: always, delete_child: always }\n"
	"    6F01: { size: 8, sfi: 1, access: &open { read: always, update: always,\n"
	"            increase: always, admin: always } }\n"
	"    6F02: { records: 3, record_size: 2, access: *open }\n"
	"    6F03: { type: cyclic, records: 2, record_size: 3, fill: 00, access: *open }\n"
	"    6F04: { type: ber-tlv, size: 512, access: *open }\n";

struct card_shared *fuzz_shared(void)
{
	static struct card_shared *shared;

	if (!shared)
		shared = card_shared_new();
	check(shared);
	return shared;
}

static void save(struct fuzz_card *card)
{
	struct error err;

	check_ok(card_save(card->card, &card->stored.sink, &err), &err);
}

static int port_reset(struct connection *connection, struct atr *atr, struct error *err)
{
	struct fuzz_port *port = container_of(connection, struct fuzz_port, connection);

	card_port_reset(port->port);
	save(port->owner);
	*atr = card_settings(port->owner->card)->atr;
	return 0;
}

int fuzz_port_finish(struct fuzz_port *port, enum card_progress progress, struct response *response,
		     struct error *err)
{
	for (int slice = 1; progress == CARD_BUSY && slice < TIME_SLICES_MAX; slice++)
		progress = card_continue(port->port, response);

	if (progress != CARD_RESPONDS) {
		port_reset(&port->connection, &port->connection.atr, err);
		return error_set(err, -ETIMEDOUT, "the card does not respond");
	}

	check(response->len >= sizeof(uint16_t) && response->len <= APDU_RESPONSE_MAX);
	save(port->owner);
	return 0;
}

static int port_transmit(struct connection *connection, struct bytes command,
			 struct response *response, struct error *err)
{
	struct fuzz_port *port = container_of(connection, struct fuzz_port, connection);
	enum card_progress progress;
	uint8_t *copy;

	if (++port->owner->commands > FUZZ_COMMANDS_MAX)
		return error_set(err, -EIO, "too many commands");

	copy = copy_bytes(command);
	progress = card_command(port->port, bytes_of(copy, command.len), response);
	free(copy);
	check(progress != CARD_NEEDS_DATA);
	return fuzz_port_finish(port, progress, response, err);
}

static void port_close(struct connection *connection)
{
}

/* With a logger, the card also puts its stack traces together. */
static void log_text(void *context, const char *text)
{
	fputs(text, discard);
}

static void attach(struct fuzz_card *card)
{
	static const struct connection_ops ops = { port_reset, port_transmit, port_close };
	const struct connection connection = { &ops, card_settings(card->card)->atr };

	card->terminal = (struct fuzz_port){ connection, card, card_terminal(card->card) };
	card->tool = (struct fuzz_port){ connection, card, card_port_open(card->card) };
	check(card->tool.port);
	card->secure.connection = NULL;
	card->commands = 0;
	card_set_logger(card->card, log_text, NULL);
}

static void detach(struct fuzz_card *card)
{
	card_port_close(card->tool.port);
	card_free(card->card);
}

static void load(struct fuzz_card *card)
{
	struct error err;

	check_ok(card_load(fuzz_shared(), &card->stored.source, &card->card, &err), &err);
	attach(card);
	card_reset(card->card);
}

void fuzz_card_adopt(struct fuzz_card *card, struct card *made)
{
	card->card = made;
	snapshot_init(&card->stored, NULL);
	attach(card);
	save(card);
}

void fuzz_card_new(struct fuzz_card *card)
{
	struct profile *profile;
	struct card *made;
	struct error err;

	check_ok(profile_parse("profile", profile_text, &profile, &err), &err);
	check_ok(profile_make_card(profile, NULL, fuzz_shared(), &made, &err), &err);
	profile_free(profile);
	fuzz_card_adopt(card, made);
}

void fuzz_card_new_with_applets(struct fuzz_card *card)
{
	static const char *const names[] = { "handset", "probe", "views", "managed", "dispatch" };

	fuzz_card_new(card);
	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		fuzz_card_install(card, names[i]);
}

void fuzz_card_copy(struct fuzz_card *card, struct fuzz_card *original)
{
	snapshot_init(&card->stored, &original->stored);
	load(card);
}

void fuzz_card_release(struct fuzz_card *card)
{
	detach(card);
	snapshot_release(&card->stored);
}

void fuzz_card_reload(struct fuzz_card *card)
{
	save(card);
	detach(card);
	load(card);
}

struct card_manager *fuzz_card_manager(struct fuzz_card *card)
{
	struct manager_access access;
	struct error err = { "" };
	int ret;

	manager_access_init(&access);
	access.level = 0;
	ret = secure_manager_open(&card->secure, &card->tool.connection, &access, &err);
	if (succeeded(ret, &err))
		return &card->secure.manager;

	card->secure.connection = NULL;
	return NULL;
}

int fuzz_card_run_job(struct fuzz_card *card, struct install_job *job, struct error *err)
{
	struct card_manager *manager;

	check_ok(adf_list_read(&job->adfs, &card->tool.connection, err), err);
	manager = fuzz_card_manager(card);
	check(manager);
	return install_job_run(job, manager, err);
}

void fuzz_card_install(struct fuzz_card *card, const char *applet_name)
{
	const struct install_options options = { 0 };
	struct install_job job;
	struct error err;

	check_ok(install_job_prepare(&job, applet_path(applet_name), &options, &err), &err);
	check_ok(fuzz_card_run_job(card, &job, &err), &err);
	install_job_release(&job);
}
