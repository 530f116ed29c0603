/* SPDX-License-Identifier: MIT */
/* The access domains that each applet was installed with (TS 102 226 clause 8.2.1.3.2). */
#ifndef RUNTIME_VIEWS_RIGHTS_H
#define RUNTIME_VIEWS_RIGHTS_H

#include "runtime/parts.h"

/* Each has the value of the tag that gives its rights, in INSTALL as in the stored record. */
enum view_kind {
	VIEW_FILE = 0x81,
	VIEW_ADMIN = 0x82,
	VIEW_SIM = 0xca,
};

struct views {
	struct applet_rights *rights;
	bool rights_changed;
	struct kept_context *kept;
};

/* For the files of @adf, or those under the MF if it is NULL. What was not granted is denied. */
struct access_rights rights_of(const struct card *card, applet_id applet, enum view_kind kind,
			       const struct file *adf);

/* The hooks of struct card_part. */
int rights_install(struct card *card, const struct installation *installation, struct error *err);
void rights_remove(struct card *card, applet_id applet);
int rights_load(struct card *card, struct record_source *source, struct error *err);
int rights_save(struct card *card, struct record_sink *sink, struct error *err);
void rights_free(struct views *views);

#endif
