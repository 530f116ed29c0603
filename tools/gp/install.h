/* SPDX-License-Identifier: MIT */
/* Installing a CAP file and deleting it again, with the commands that any card knows. */
#ifndef TOOLS_GP_INSTALL_H
#define TOOLS_GP_INSTALL_H

#include "tools/cap/archive.h"
#include "tools/gp/manager.h"
#include "tools/gp/parameters.h"

/* All zero loads the package, and installs each applet under its own AID. */
struct install_options {
	struct aid applet;   /* only this one; then a package that is loaded already is kept */
	struct aid instance; /* likewise, for a package with one applet */
	bool load_only;
	bool replace; /* first delete the package and its applets */
	uint32_t privileges;

	struct bytes parameters; /* the whole field, unless its data is NULL; otherwise: */
	struct bytes own;	 /* the value of C9 */
	struct bytes tars;
};

struct install_job {
	struct install_options options;
	const char *path;
	struct cap_file file;
	struct adf_list adfs; /* for the caller to fill */

	/* What the last run did. */
	bool replaced;
	bool loaded;
};

/* Reads the CAP file and checks the options against it. If it fails, there is nothing to free. */
int install_job_prepare(struct install_job *job, const char *path,
			const struct install_options *options, struct error *err);
void install_job_release(struct install_job *job);

/* On failure, deletes what it has loaded and installed. What it has replaced stays deleted. */
int install_job_run(struct install_job *job, struct card_manager *manager, struct error *err);

/* Says what a successful run did, one line for each package and applet. */
void install_job_print(const struct install_job *job, FILE *file);

/* Deletes an applet, or a package with its applets, and says which it was. */
int delete_and_print(struct card_manager *manager, const struct aid *aid, FILE *file,
		     struct error *err);

#endif
