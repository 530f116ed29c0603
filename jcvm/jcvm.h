/* SPDX-License-Identifier: MIT */
/*
 * One card's Java Card platform, as its owner drives it: packages, applets and the threads
 * that run them. It does no I/O and knows nothing of SIMs. Native methods see it through
 * jcvm/native.h.
 *
 * process() and the calls made with jcvm_start_call() run on threads, in time slices, and
 * may be suspended. Every other entry to an applet (install, select, deselect, uninstall,
 * getShareableInterfaceObject) runs to its end within a fixed budget of instructions, and
 * fails if it exceeds it.
 */
#ifndef JCVM_JCVM_H
#define JCVM_JCVM_H

#include "jcvm/api.h"
#include "lib/apdu.h"
#include "lib/record.h"
#include "lib/tear.h"

struct jcvm;
struct jcvm_thread;
struct native_package;

/* An object's handle, stable for its life and across storage. */
typedef uint16_t jref;
#define JNULL 0

/* An applet instance, from 1; stable for its life and across storage. */
typedef uint16_t applet_id;
#define NO_APPLET 0

/*
 * What cards can share: the API's classes and the linked code of identical packages. It
 * outlives the machines made with it, and all of them run on one host thread.
 */
struct jcvm_shared;

/* A package beyond the Java Card ones, which are always offered. */
struct jcvm_offer {
	const struct native_package *package;
	unsigned int context; /* which of jcvm_config.contexts its natives get */
};

#define JCVM_CONTEXTS 2

/* In the log, this comes before the class of an exception that no applet has caught. */
#define JCVM_LOG_UNCAUGHT "uncaught "

struct jcvm_config {
	size_t persistent_memory; /* quotas, in bytes */
	size_t transient_memory;
	void *contexts[JCVM_CONTEXTS];
	/* Receives stack traces of uncaught exceptions. May be NULL. */
	void (*log)(void *log_context, const char *text);
	void *log_context;
	struct tear *tear; /* may be NULL */
};

struct jcvm_shared *jcvm_shared_new(const struct jcvm_offer *offers, size_t count);
void jcvm_shared_free(struct jcvm_shared *shared);

/* Prints a line for each offered method that has no implementation, and returns their number. */
size_t jcvm_report_unimplemented(const struct jcvm_shared *shared, FILE *out);

/* Returns NULL if memory runs out. */
struct jcvm *jcvm_new(struct jcvm_shared *shared, const struct jcvm_config *config);
void jcvm_free(struct jcvm *vm);

/* For a context that is made after the machine. */
void jcvm_set_context(struct jcvm *vm, unsigned int index, void *context);

/*
 * Loading fills a new machine. Saving hands over what changed since the last save or load,
 * and nothing while a transaction is in progress.
 */
int jcvm_load(struct jcvm *vm, struct record_source *source, struct error *err);
int jcvm_save(struct jcvm *vm, struct record_sink *sink, struct error *err);
bool jcvm_has_changes(const struct jcvm *vm);

/*
 * Aborts transactions, deselects without telling the applets, and clears transient memory.
 * Their owners free all threads first. After a tear, this lets applets run again.
 */
void jcvm_reset(struct jcvm *vm);

/*
 * For persistent state outside the heap: a change by a native method counts towards a tear.
 * @vm may be NULL.
 */
void jcvm_note_write(struct jcvm *vm);

/* Call before each command. Deletes unreachable objects if that was asked. */
void jcvm_collect_if_requested(struct jcvm *vm);

size_t jcvm_free_persistent_memory(const struct jcvm *vm);
size_t jcvm_free_transient_memory(const struct jcvm *vm);

/*
 * Packages and applets. A failure changes nothing, and its errno says which kind it is:
 *
 *	-EBADMSG	malformed, or fails verification
 *	-ENOENT		no such package, applet class or import
 *	-EEXIST		the AID is taken
 *	-ENOSPC		over a quota
 *	-EBUSY		selected, running, or needed by something else
 *	-ECANCELED	install() did not register, or did not end
 */

struct jcvm_package_info {
	struct aid aid;
	uint8_t major;
	uint8_t minor;
	const struct aid *applet_classes; /* owned by the package */
	size_t applet_class_count;
};

struct jcvm_applet_info {
	applet_id id;
	struct aid aid;
	struct aid class_aid;
	struct aid package_aid;
};

/* @load_file is the CAP's components one after another. If given, @aid must be the package's. */
int jcvm_load_package(struct jcvm *vm, struct bytes load_file, const struct aid *aid,
		      struct error *err);
int jcvm_delete_package(struct jcvm *vm, const struct aid *aid, bool with_applets,
			struct error *err);

/* The id that the next applet installed will have; NO_APPLET if the card is full. */
applet_id jcvm_next_applet_id(const struct jcvm *vm);

/* Runs install() with @parameters as its array. The applet is registered as info->aid. */
int jcvm_install(struct jcvm *vm, const struct jcvm_applet_info *info, struct bytes parameters,
		 struct error *err);
int jcvm_delete_applet(struct jcvm *vm, applet_id applet, struct error *err);

/* In the order of loading or installation. False when @index is past the last. */
bool jcvm_package_at(const struct jcvm *vm, size_t index, struct jcvm_package_info *info);
bool jcvm_applet_at(const struct jcvm *vm, size_t index, struct jcvm_applet_info *info);

applet_id jcvm_find_applet(const struct jcvm *vm, const struct aid *aid);
/* NULL if there is no such applet. One that is being installed has its AID already. */
const struct aid *jcvm_applet_aid(const struct jcvm *vm, applet_id applet);
/* Whether the applet has called register(); false only during its install(). */
bool jcvm_applet_is_registered(const struct jcvm *vm, applet_id applet);

/* Selection (JCRE chapter 4). */

applet_id jcvm_selected(const struct jcvm *vm, unsigned int channel);

/*
 * Deselects the channel's applet, if any, and calls select(). Returns SW_OK,
 * SW_APPLET_SELECT_FAILED, or SW_CONDITIONS_NOT_SATISFIED if the context is active on
 * another channel and cannot be selected twice.
 */
uint16_t jcvm_select(struct jcvm *vm, unsigned int channel, applet_id applet);
void jcvm_deselect(struct jcvm *vm, unsigned int channel);

/*
 * Call before a MANAGE CHANNEL that came on @origin selects or deselects on another channel, and
 * with JCVM_OWN_CHANNEL afterwards.
 */
#define JCVM_OWN_CHANNEL (-1)
void jcvm_set_origin_channel(struct jcvm *vm, int origin);

/* Whether the channel's applet may have this much data in a command, and in a response. */
#define JCVM_EXTENDED_LENGTH_MAX INT16_MAX
bool jcvm_takes_extended_length(const struct jcvm *vm, unsigned int channel);

/* Threads. */

enum jcvm_state {
	JCVM_RETURNED,
	JCVM_THREW,	 /* an exception that nobody caught, already logged */
	JCVM_PREEMPTED,	 /* the time slice is over: run it again */
	JCVM_SUSPENDED,	 /* in jcvm_suspend(): run it again when the wait is over */
	JCVM_NEEDS_DATA, /* in setIncomingAndReceive(): call jcvm_supply_data(), run it again */
};

/*
 * Prepares process() of the applet selected on @channel. If @header_only, P3 bytes of data may
 * follow, and nobody knows until the applet asks. The applet appends its response to @response.
 * That and the command's data outlive the thread. Returns NULL if memory runs out.
 */
struct jcvm_thread *jcvm_start_process(struct jcvm *vm, unsigned int channel,
				       const struct apdu *apdu, bool header_only, bool selecting,
				       struct writer *response);
void jcvm_supply_data(struct jcvm_thread *thread, struct bytes data);

/* After process() has ended: SW_OK, an ISOException's reason or SW_TECHNICAL_PROBLEM. */
uint16_t jcvm_process_status(const struct jcvm_thread *thread);
bool jcvm_sent_without_chaining(const struct jcvm_thread *thread);

/* Prepares a call from the runtime's context to a shareable object. @args follow "this". */
struct jcvm_thread *jcvm_start_call(struct jcvm *vm, jref object, const struct api_class *interface,
				    uint8_t token, const uint16_t *args, size_t arg_count);

/* Runs one time slice. A transaction left open when the thread ends is aborted. */
enum jcvm_state jcvm_run(struct jcvm_thread *thread);

/* After JCVM_RETURNED: the result of the method, if that is no int. */
uint16_t jcvm_thread_result(const struct jcvm_thread *thread);

/* After JCVM_THREW: whether the exception is a @class, and if so its reason code. */
bool jcvm_thrown_is(const struct jcvm_thread *thread, const struct api_class *class,
		    uint16_t *reason);

/* Ends a thread in any state. @thread may be NULL. */
void jcvm_thread_free(struct jcvm_thread *thread);

/* getShareableInterfaceObject(), asked by the runtime or a native. @client may be NULL. */
jref jcvm_get_shareable(struct jcvm *vm, applet_id server, const struct aid *client,
			uint8_t parameter);

/* The instance of Applet that registered. */
jref jcvm_applet_object(const struct jcvm *vm, applet_id applet);

/* False for JNULL. */
bool jcvm_is_instance(const struct jcvm *vm, jref object, const struct api_class *class);

/*
 * Each applet has a few references that the runtime keeps for it: stored with it, safe from
 * object deletion and from aborted transactions, and gone when it goes. They start as JNULL.
 */
#define JCVM_APPLET_ROOTS 8

jref jcvm_applet_root(const struct jcvm *vm, applet_id applet, unsigned int index);
void jcvm_set_applet_root(struct jcvm *vm, applet_id applet, unsigned int index, jref object);

#endif
