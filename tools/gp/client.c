// SPDX-License-Identifier: MIT
#include "tools/gp/client.h"

#include "lib/ota/packet.h"
#include "runtime/gp/isd.h"
#include "tools/host/card_file.h"

void client_options_init(struct client_options *options)
{
	*options = (struct client_options){ 0 };
	manager_access_init(&options->access);
}

/* Leaves @set alone if the card has none of its version. */
static int card_file_key_set(const char *card, struct key_set *set, struct error *err)
{
	const struct key_set *own;
	struct stored_card stored;
	int ret = stored_card_open(&stored, card, STORE_READ, err);

	if (ret)
		return ret;
	own = set->version ? isd_find_key_set(stored.card, set->version) :
			     isd_default_key_set(stored.card);
	if (own)
		*set = *own;
	stored_card_close(&stored);
	return 0;
}

void log_without_refusals(void *context, const char *text)
{
	if (strncmp(text, GP_LOG_PREFIX, strlen(GP_LOG_PREFIX)) != 0 &&
	    strncmp(text, OTA_LOG_PREFIX, strlen(OTA_LOG_PREFIX)) != 0)
		log_to_stderr(context, text);
}

int client_open(struct client *client, const char *card, const struct client_options *options,
		struct adf_list *adfs, struct error *err)
{
	const struct connect_options connect = {
		.is_volatile = options->is_volatile,
		.log = log_without_refusals,
	};
	struct manager_access access = options->access;
	int ret = 0;

	if (!options->has_keys && is_card_file(card))
		ret = card_file_key_set(card, &access.keys, err);
	if (!ret)
		ret = connect_traced(card, &connect, &options->trace, &client->connection, err);
	if (ret)
		return ret;

	if (adfs)
		ret = adf_list_read(adfs, client->connection, err);
	if (!ret)
		ret = secure_manager_open(&client->secure, client->connection, &access, err);
	if (ret)
		client_close(client);
	return ret;
}

void client_close(struct client *client)
{
	connection_close(client->connection);
	explicit_bzero(client, sizeof(*client));
}

bool install_needs_rehearsal(const struct install_job *job, const char *card)
{
	return job->options.replace && is_card_file(card);
}

static int install_once(const char *card, const struct client_options *options,
			struct install_job *job, struct error *err)
{
	struct client client;
	int ret = client_open(&client, card, options, &job->adfs, err);

	if (ret)
		return ret;
	ret = install_job_run(job, &client.secure.manager, err);
	client_close(&client);
	return ret;
}

int client_install(const char *card, const struct client_options *options, struct install_job *job,
		   struct error *err)
{
	if (install_needs_rehearsal(job, card)) {
		struct client_options rehearsal = *options;
		int ret;

		rehearsal.is_volatile = true;
		rehearsal.trace = (struct trace_options){ 0 };
		ret = install_once(card, &rehearsal, job, err);
		if (ret)
			return ret;
	}
	return install_once(card, options, job, err);
}
