/* SPDX-License-Identifier: MIT */
/*
 * Install parameters that let an applet work without its author writing any: the toolkit
 * resources and full file access (TS 102 226 clause 8.2.1.3.2) of the APIs that it imports.
 */
#ifndef TOOLS_GP_PARAMETERS_H
#define TOOLS_GP_PARAMETERS_H

#include "jcvm/cap/cap.h"
#include "lib/connection.h"

#define ADF_LIST_MAX 8

/* Access is granted for each ADF by name. */
struct adf_list {
	struct aid aids[ADF_LIST_MAX];
	size_t count;
};

/* Reads EF.DIR. A card that has none has no ADFs. */
int adf_list_read(struct adf_list *adfs, struct connection *connection, struct error *err);

struct parameter_choices {
	const struct cap *cap;
	const struct adf_list *adfs;
	bool is_ours;	  /* a physical card is asked for less, as it reserves all of it */
	struct bytes own; /* for the applet's install() */
	struct bytes tars;
};

/* Leaves out the last ADFs if @out is too small for all. Sets out->overflow if that fails. */
void parameters_write(struct writer *out, const struct parameter_choices *choices);

#endif
