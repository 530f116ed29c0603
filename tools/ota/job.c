// SPDX-License-Identifier: MIT
#include "tools/ota/job.h"

#include "tools/gp/client.h"
#include "tools/gp/contents.h"
#include "tools/ota/remote_manager.h"

static int send_data(const struct ota_job *job, struct sender *sender, FILE *results,
		     struct error *err)
{
	struct bytes answer;
	int ret = sender_send(sender, job->data, &answer, err);

	if (ret || !answer.len)
		return ret;
	return script_print_answer(answer, job->format, results, err);
}

static int lock(struct card_manager *manager, const struct aid *aid, bool locked, FILE *results,
		struct error *err)
{
	int ret = manager_lock(manager, aid, locked, err);

	if (!ret)
		fprintf(results, "%s applet %s\n", locked ? "Locked" : "Unlocked", AID_TEXT(aid));
	return ret;
}

static int manage(const struct ota_job *job, struct sender *sender, FILE *results,
		  struct error *err)
{
	struct remote_manager remote;
	int ret = remote_manager_open(&remote, sender, err);

	if (ret)
		return ret;

	switch (job->task) {
	case TASK_INSTALL:
		return install_job_run(job->install, &remote.manager, err);
	case TASK_DELETE:
		return delete_and_print(&remote.manager, &job->aid, results, err);
	case TASK_LIST:
		return contents_list(&remote.manager, job->lists_as_json, results, err);
	default:
		return lock(&remote.manager, &job->aid, job->task == TASK_LOCK, results, err);
	}
}

static int operate(struct ota_job *job, struct connection *connection,
		   const struct ota_security *security, FILE *results, struct error *err)
{
	struct sender sender;
	int ret = job->install ? adf_list_read(&job->install->adfs, connection, err) : 0;

	if (!ret)
		ret = sender_open(&sender, connection, security, err);
	if (ret)
		return ret;

	sender.route = job->settings.route;
	sender.observer = job->observer;
	if (job->task != TASK_SEND)
		ret = manage(job, &sender, results, err);
	else
		ret = send_data(job, &sender, results, err);

	job->next_counter = sender.security.counter;
	job->packets_counted = job->next_counter - security->counter;
	sender_close(&sender);
	return ret;
}

static int run_once(struct ota_job *job, const char *card, FILE *results, struct error *err)
{
	const struct connect_options connect = {
		.is_volatile = job->is_volatile,
		.log = log_without_refusals,
	};
	struct connection *connection;
	struct ota_security security;
	int ret = ota_settings_resolve(&job->settings, card, &security, err);

	if (!ret)
		ret = connect_traced(card, &connect, &job->trace, &connection, err);
	if (ret)
		return ret;
	ret = operate(job, connection, &security, results, err);
	connection_close(connection);
	return ret;
}

int ota_job_run(struct ota_job *job, const char *card, FILE *results, struct error *err)
{
	int ret = 0;

	if (job->install && install_needs_rehearsal(job->install, card)) {
		struct ota_job rehearsal = *job;

		rehearsal.is_volatile = true;
		rehearsal.observer = NULL;
		rehearsal.trace = (struct trace_options){ 0 };
		ret = run_once(&rehearsal, card, results, err);
	}
	if (!ret)
		ret = run_once(job, card, results, err);
	if (!ret && job->install)
		install_job_print(job->install, results);
	return ret;
}
