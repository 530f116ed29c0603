/* SPDX-License-Identifier: MIT */
/*
 * One call on a FileView or SIMView. A method checks its arrays, opens the view, runs one
 * operation of the file system, and closes the view with the result.
 *
 * A FileView keeps its context in a byte array, which is as transient as the applet asked. The
 * one SIMView keeps each applet's with the thread, so that each triggering starts at the MF.
 */
#ifndef RUNTIME_VIEWS_VIEW_H
#define RUNTIME_VIEWS_VIEW_H

#include "jcvm/native.h"
#include "runtime/fs/operations.h"
#include "runtime/views/rights.h"

/* The hidden fields of a FileView. Documentation/records/files.rst describes them. */
enum {
	VIEW_ADF_HIGH,
	VIEW_ADF_LOW,
	VIEW_MEMORY, /* an enum jcvm_memory */
	VIEW_WORDS
};

enum {
	VIEW_CONTEXT,
	VIEW_REFERENCES
};

struct view {
	struct jcvm_call *call;
	jref object;
	enum view_kind kind;
	struct fs_user user;
	struct fs_context context;
	uint16_t next_tag; /* where getTAGList() goes on, from 1; 0 if it has not begun */
};

extern const struct native_class file_view_class, admin_view_class, sim_view_class;
extern const struct native_package uicc_access_package, administration_package, sim_access_package;

/* What all views have, what every FileView adds, and what a BERTLVFileView adds to that. */
extern const struct native_method view_methods[], file_view_methods[], ber_tlv_view_methods[];

/* A new FileView of @class on @adf, or on the MF if that is NULL. */
jref view_new(struct jcvm_call *call, const struct native_class *class, const struct file *adf,
	      enum jcvm_memory memory);

/* Opens "this". Returns false after throwing. */
bool view_open(struct view *view, struct jcvm_call *call);

/* Keeps the context. Unless @result is FS_OK, throws what the view's API has for it. */
bool view_close(struct view *view, enum fs_result result);

/* Selects @file, which may be NULL, and closes the view. */
bool view_select(struct view *view, const struct file *file);

/*
 * After a record has been written. If a SIMView did that to a cyclic file, the terminal and the
 * SIMViews of other applets get its record pointer too (TS 43.019 clause 5.2).
 */
void view_share_newest_record(const struct view *view);

/* Before @views is freed: the machine releases its attachments only after that. */
void views_disown_contexts(struct views *views);

/* The hook of struct card_part. */
void views_leave_channel(struct card *card, unsigned int channel);

/* exceptions.c. Returns false. */
bool view_throw(const struct view *view, enum fs_result result);

/* factory.c: the three forms of UICCSystem's and AdminFileViewBuilder's methods. */
void factory_uicc_view(struct jcvm_call *call, const struct native_class *class);
void factory_view_by_aid(struct jcvm_call *call, const struct native_class *class);
void factory_view_by_bytes(struct jcvm_call *call, const struct native_class *class);

/* methods.c. Checks "short offset, short length" from @index + 1 on against the array at @index. */
bool arg_array_range(struct jcvm_call *call, unsigned int index, enum jcvm_array_type type);

/* The end of both forms of increase(). The arguments at @index are the array and its offset. */
void view_increase(struct jcvm_call *call, struct bytes value, unsigned int index);

#endif
