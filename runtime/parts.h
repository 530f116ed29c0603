/* SPDX-License-Identifier: MIT */
/*
 * The inside of a card, for the code in runtime/ and for tools that personalize one.
 *
 * A card is made of parts, one for each folder here. A part keeps its state behind its own
 * pointer in struct card, and has one table of commands and one set of hooks.
 */
#ifndef RUNTIME_PARTS_H
#define RUNTIME_PARTS_H

#include "jcvm/jcvm.h"
#include "runtime/card.h"
#include "runtime/command.h"

/* The contexts that native packages are offered with. */
enum {
	CONTEXT_CARD,
	CONTEXT_TOOLKIT
};

struct card_shared {
	struct pool *pool;
	struct jcvm_shared *jcvm;
};

struct card {
	struct card_shared *shared;
	struct pool *pool; /* the one in @shared */
	struct card_settings settings;
	bool settings_changed;

	struct fs *fs;
	struct pins *pins;
	struct naa *naa;
	struct jcvm *vm;
	struct views *views;
	struct cat *cat;
	struct gp *gp;
	struct ota *ota;
	struct usat *usat;

	/* The terminal's logical channels; NULL when closed. Channel 0 is always open. */
	struct session *channels[LOGICAL_CHANNELS];
	struct card_port *terminal;

	/* The value of the A9 object of TERMINAL CAPABILITY, in this card session. */
	uint8_t terminal_capability[APDU_LC_MAX];
	uint8_t terminal_capability_len;

	bool out_of_order; /* the parts could not be loaded again, and are gone */
	struct tear tear;

	card_logger *log;
	void *log_context;
};

struct installation {
	applet_id applet;
	struct aid aid;
	struct bytes parameters; /* the whole install parameters field of INSTALL, valid BER-TLV */
};

/*
 * Every member may be NULL. Hooks run in the order of the parts; destroy, reset and remove in
 * reverse.
 */
struct card_part {
	const struct command *commands; /* ends with an empty row */

	/* The packages that it offers to applets. Ends with an empty row. */
	const struct jcvm_offer *packages;

	/* Makes the state of a new card, or the state to load into. Returns 0 or -ENOMEM. */
	int (*create)(struct card *card);
	/* Also called if create failed or never ran. */
	void (*destroy)(struct card *card);

	/* After load, nothing is unsaved. Save runs after each command: be quick if idle. */
	int (*load)(struct card *card, struct record_source *source, struct error *err);
	int (*save)(struct card *card, struct record_sink *sink, struct error *err);

	/* Ends the card session. The logical channels are already closed or fresh. */
	void (*reset)(struct card *card);

	/*
	 * A commit has failed, and the part is about to be destroyed, loaded again and reset. The
	 * terminal knows of no reset, so these two carry over what it takes for granted, but
	 * nothing that the failed command has earned.
	 */
	void (*keep_session)(const struct card *card, struct writer *out);
	void (*resume_session)(struct card *card, struct bytes kept);

	/* A logical channel closes, or another application is selected on it. */
	void (*leave_channel)(struct card *card, unsigned int channel);

	/*
	 * Takes this part's share of the install parameters, before the applet's install() runs.
	 * -EINVAL for a malformed or conflicting parameter, -ENOSPC for lack of resources.
	 */
	int (*install)(struct card *card, const struct installation *installation,
		       struct error *err);
	/* The applet was deleted or its installation failed, perhaps before this part saw it. */
	void (*remove)(struct card *card, applet_id applet);
	/* The applet became selectable, or stopped being so. */
	void (*life_cycle_changed)(struct card *card, applet_id applet);
};

extern const struct card_part fs_part, pin_part, naa_part, channels_part, platform_part;
extern const struct card_part views_part, cat_part, gp_part, ota_part, usat_part;

/* In the order of their hooks. Ends with NULL. */
extern const struct card_part *const card_parts[];

/* These call the hook of that name in every part. */
int card_parts_create(struct card *card, struct error *err);
void card_parts_destroy(struct card *card);
int card_parts_load(struct card *card, struct record_source *source, struct error *err);
int card_parts_save(struct card *card, struct record_sink *sink, struct error *err);
void card_parts_keep_session(const struct card *card, struct writer *out);
void card_parts_resume_session(struct card *card, struct bytes kept);
void card_parts_reset(struct card *card);
int card_parts_install(struct card *card, const struct installation *installation,
		       struct error *err);
void card_parts_leave_channel(struct card *card, unsigned int channel);
void card_parts_remove(struct card *card, applet_id applet);
void card_parts_life_cycle_changed(struct card *card, applet_id applet);

void card_log(struct card *card, const char *format, ...) __printf(2, 3);

#endif
