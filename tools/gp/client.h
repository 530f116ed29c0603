/* SPDX-License-Identifier: MIT */
/* From the CARD argument of a subcommand to its card manager. */
#ifndef TOOLS_GP_CLIENT_H
#define TOOLS_GP_CLIENT_H

#include "tools/gp/install.h"
#include "tools/gp/secure_manager.h"
#include "tools/trace/trace.h"

struct client_options {
	struct manager_access access;
	bool has_keys; /* otherwise a card file is asked for its own */
	bool is_volatile;
	struct trace_options trace;
};

struct client {
	struct connection *connection;
	struct secure_manager secure;
};

void client_options_init(struct client_options *options);

/* A card_logger for standard error, without the refusals that become error messages anyway. */
void log_without_refusals(void *context, const char *text);

/* Reads EF.DIR first if @adfs is not NULL. After a failure there is nothing to close. */
int client_open(struct client *client, const char *card, const struct client_options *options,
		struct adf_list *adfs, struct error *err);
void client_close(struct client *client);

/* No command undoes a DELETE, so a card that can be copied is tried in memory first. */
bool install_needs_rehearsal(const struct install_job *job, const char *card);

/* Opens, runs the job and closes. A card file keeps its old package if replacing it fails. */
int client_install(const char *card, const struct client_options *options, struct install_job *job,
		   struct error *err);

#endif
