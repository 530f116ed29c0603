/* SPDX-License-Identifier: MIT */
/* The inside of one card's machine, for the code in jcvm/. */
#ifndef JCVM_MACHINE_H
#define JCVM_MACHINE_H

#include "jcvm/heap/heap.h"
#include "jcvm/heap/journal.h"
#include "jcvm/link/shared.h"

struct loaded_package {
	struct package *package;
	uint16_t context; /* of its applets; also the id of its record */
	bool unsaved;
	struct handle_range clear_on_deselect; /* has all such arrays of the context */
};

struct applet {
	applet_id id;
	uint16_t context;
	struct aid aid;
	struct aid class_aid;
	jref object; /* JNULL until it registers */
	jref aid_object;
	jref roots[JCVM_APPLET_ROOTS];
	bool unsaved;
};

struct jcvm {
	struct jcvm_shared *shared;
	struct jcvm_config config;

	struct heap heap;
	struct journal journal;
	bool collection_requested;
	bool has_uncounted_write; /* by the op that is running */

	/* Both by ascending id. */
	struct loaded_package *packages;
	size_t package_count;
	struct applet *applets;
	size_t applet_count;
	bool registry_changed;
	bool registry_shrank;

	/* The static field image of each package, by the package's index. */
	jref *statics;
	size_t statics_count;

	applet_id selected[LOGICAL_CHANNELS];
	int origin_channel; /* of a command that is for another channel, or JCVM_OWN_CHANNEL */
	bool reselecting;   /* the last selection was of the applet that the channel had */

	struct jcvm_thread *threads;
	struct jcvm_thread *running; /* the innermost, if a native has started another */
};

/* Each returns NULL if there is none. The pointers last until something is added or removed. */
struct loaded_package *machine_package(const struct jcvm *vm, uint16_t context);
struct loaded_package *machine_find_package(const struct jcvm *vm, const struct aid *aid);
struct applet *machine_applet(const struct jcvm *vm, applet_id id);

/* The same for a loaded package or one of the API. */
struct package *machine_resolve_package(const struct jcvm *vm, const struct aid *aid);

/* Links a package and appends it, as yet without static fields. */
int machine_add_package(struct jcvm *vm, uint16_t context, struct bytes load_file,
			struct error *err);
void machine_remove_package(struct jcvm *vm, struct loaded_package *loaded);

/* Appends a copy. NULL if memory runs out. */
struct applet *machine_add_applet(struct jcvm *vm, const struct applet *applet);
void machine_remove_applet(struct jcvm *vm, struct applet *applet);

/* What @package takes of the persistent memory, apart from its objects. */
size_t package_charge(const struct package *package);

/* The position of an applet class in the Applet component, or -1. */
int package_applet_index(const struct package *package, const struct aid *class_aid);

#endif
