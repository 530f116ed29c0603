/* SPDX-License-Identifier: MIT */
/*
 * One card's CAT Runtime Environment (TS 102 241 clause 6). It knows applets through the
 * virtual machine, and everything else about the card through its host.
 *
 *	registry.h		what each applet has registered for
 *	trigger.h		the events that wait, and the applets that handle them
 *	envelope.h		which event an ENVELOPE is, and whose
 *	proactive.h		send(), FETCH and TERMINAL RESPONSE
 *	system_commands.h	the proactive commands that the toolkit sends by itself
 *	face.h, natives/	what the APIs have in common
 *	uicc/, usat/, sim/	the APIs of TS 102 241, TS 31.130 and TS 43.019
 */
#ifndef TOOLKIT_TOOLKIT_H
#define TOOLKIT_TOOLKIT_H

#include "toolkit/proactive.h"
#include "toolkit/registry.h"
#include "toolkit/system_commands.h"
#include "toolkit/trigger.h"

struct file_path;
struct jcvm_call;

struct toolkit_host {
	/* Whether the life cycles of the card and of the applet let it be triggered. */
	bool (*is_selectable)(const struct toolkit *toolkit, applet_id applet);

	/* The content of EF.SUME, valid until a file changes; empty if there is none. */
	struct bytes (*menu_title)(const struct toolkit *toolkit);

	/* For file events. Each returns false after throwing. */
	bool (*path_of_view)(struct jcvm_call *call, jref view, struct file_path *path);
	bool (*may_watch)(struct jcvm_call *call, const struct file_path *path);

	/* Tells the applet's developer why something did not happen. */
	void (*log)(const struct toolkit *toolkit, const char *text);
};

/* What the terminal has said about itself since the last reset. */
struct terminal_info {
	bool has_profile; /* which opens the CAT session */
	uint8_t profile_len;
	uint8_t profile[APDU_LC_MAX];

	bool has_capability;
	struct tlv_list capability;
	uint8_t capability_buffer[APDU_LC_MAX];
};

/* The context of the toolkit's native packages. */
struct toolkit {
	struct jcvm *vm;
	const struct toolkit_host *host;
	struct registry registry;

	/* All zero after a reset. */
	struct terminal_info terminal;
	struct triggering triggering;
	struct proactive proactive;
	struct system_commands system;
};

/* Both outlive the toolkit. */
void toolkit_init(struct toolkit *toolkit, struct jcvm *vm, const struct toolkit_host *host);
void toolkit_release(struct toolkit *toolkit);

/* Ends the CAT session and the applets in it. Call before jcvm_reset(). */
void toolkit_reset(struct toolkit *toolkit);

/*
 * Before the applet's install() runs. An applet without toolkit parameters in
 * @install_parameters is no toolkit applet, and no error. Returns 0, -EINVAL or -ENOMEM.
 */
int toolkit_install(struct toolkit *toolkit, applet_id applet, const struct aid *aid,
		    struct bytes install_parameters, struct error *err);

/* Both take any applet. */
void toolkit_remove(struct toolkit *toolkit, applet_id applet);
void toolkit_life_cycle_changed(struct toolkit *toolkit, applet_id applet);

/* Each keeps a copy of at most APDU_LC_MAX bytes, and raises its event. */
void toolkit_terminal_profile(struct toolkit *toolkit, struct bytes profile);
void toolkit_terminal_capability(struct toolkit *toolkit, struct bytes capability);

/* One bit of the terminal profile, counted from bit 1 of the first byte; false past its end. */
bool toolkit_terminal_supports(const struct toolkit *toolkit, unsigned int facility);

void toolkit_application_deselected(struct toolkit *toolkit, const struct aid *aid);

/* True if toolkit_run_until_idle() can have nothing to do: the quick way through most commands. */
static inline bool toolkit_is_unused(const struct toolkit *toolkit)
{
	return !toolkit->registry.first && !toolkit->triggering.queue;
}

static inline bool toolkit_is_selectable(const struct toolkit *toolkit,
					 const struct registry_entry *entry)
{
	return toolkit->host->is_selectable(toolkit, entry->applet);
}

/* The text starts with the AID of @applet, unless that is NO_APPLET. */
void toolkit_log(const struct toolkit *toolkit, applet_id applet, const char *format, ...)
	__printf(3, 4);

#endif
