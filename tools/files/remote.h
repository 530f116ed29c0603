/* SPDX-License-Identifier: MIT */
/* The inside of a survey through APDUs, shared by its two halves. */
#ifndef TOOLS_FILES_REMOTE_H
#define TOOLS_FILES_REMOTE_H

#include "lib/connection.h"
#include "tools/files/survey.h"

struct remote {
	struct survey survey;
	struct connection *connection;
	struct survey_options options;

	const struct file_image *adf; /* the application that 7FFF names */
	const struct file_image *keys_presented_in;
};

static inline struct remote *remote_of(struct survey *survey)
{
	return container_of(survey, struct remote, survey);
}

/* survey_connection.c */

/* Also collects the data that waits behind a warning. 91xx is reported as 9000. */
int remote_exchange(struct remote *remote, const struct apdu *apdu, struct writer *data,
		    uint16_t *sw, struct error *err);
int remote_select(struct remote *remote, const struct file_image *file, struct error *err);

/* remote_content.c */

int remote_read(struct survey *survey, struct file_image *ef, struct error *err);
int remote_write(struct survey *survey, struct file_image *ef, struct file_place place,
		 struct bytes data, struct error *err);

#endif
