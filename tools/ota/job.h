/* SPDX-License-Identifier: MIT */
/* One thing that the operator does to a card, from connecting to printing the result. */
#ifndef TOOLS_OTA_JOB_H
#define TOOLS_OTA_JOB_H

#include "tools/gp/install.h"
#include "tools/ota/scripts.h"
#include "tools/ota/sender.h"
#include "tools/ota/settings.h"

struct ota_job {
	struct ota_settings settings;
	bool is_volatile;
	sender_observer *observer;

	/* The first of these three that is set. */
	struct install_job *install; /* not owned */
	struct aid deleted;
	struct bytes data;
	enum data_format format;

	/* Afterwards, whether or not it failed. */
	uint64_t packets_counted;
	uint64_t next_counter;
};

/* A card file keeps its old package if replacing it fails. */
int ota_job_run(struct ota_job *job, const char *card, FILE *results, struct error *err);

#endif
