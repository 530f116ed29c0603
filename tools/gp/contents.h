/* SPDX-License-Identifier: MIT */
/* What a card holds, as GET STATUS tells it. */
#ifndef TOOLS_GP_CONTENTS_H
#define TOOLS_GP_CONTENTS_H

#include "tools/gp/manager.h"

enum content_kind {
	CONTENT_ISD,
	CONTENT_APPLET, /* or a supplementary security domain */
	CONTENT_PACKAGE,
	CONTENT_MODULE, /* an applet class; it follows its package */
};

struct content {
	enum content_kind kind;
	struct aid aid;
	uint8_t state;
	uint32_t privileges;
	struct aid package; /* of a module, and of an applet if the card tells */
	bool has_version;
	uint8_t major;
	uint8_t minor;
};

struct contents {
	struct content *items; /* owned; in the order of the kinds, but for modules */
	size_t count;
};

/* Release @contents whether or not this fails. */
int contents_read(struct contents *contents, struct card_manager *manager, struct error *err);
int contents_read_packages(struct contents *contents, struct card_manager *manager,
			   struct error *err);
void contents_release(struct contents *contents);

/* NULL if there is none. */
const struct content *contents_find(const struct contents *contents, enum content_kind kind,
				    const struct aid *aid);

void contents_print(const struct contents *contents, FILE *file);
void contents_print_json(const struct contents *contents, FILE *file);

/* Reads the contents, and prints them in one of those two ways. */
int contents_list(struct card_manager *manager, bool json, FILE *file, struct error *err);

#endif
