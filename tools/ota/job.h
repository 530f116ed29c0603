/* SPDX-License-Identifier: MIT */
/* One thing that the operator does to a card, from connecting to printing the result. */
#ifndef TOOLS_OTA_JOB_H
#define TOOLS_OTA_JOB_H

#include "tools/gp/install.h"
#include "tools/ota/scripts.h"
#include "tools/ota/sender.h"
#include "tools/ota/settings.h"
#include "tools/trace/trace.h"

enum ota_task {
	TASK_SEND,
	TASK_INSTALL,
	TASK_DELETE,
	TASK_LOCK,
	TASK_UNLOCK,
	TASK_LIST,
};

struct ota_job {
	struct ota_settings settings;
	bool is_volatile;
	sender_observer *observer;
	struct trace_options trace;

	enum ota_task task;
	struct bytes data; /* to send */
	enum data_format format;
	struct install_job *install; /* not owned; NULL for any other task */
	struct aid aid;		     /* to delete, lock or unlock */
	bool lists_as_json;

	/* Afterwards, whether or not it failed. */
	uint64_t packets_counted;
	uint64_t next_counter;
};

/* A card file keeps its old package if replacing it fails. */
int ota_job_run(struct ota_job *job, const char *card, FILE *results, struct error *err);

#endif
