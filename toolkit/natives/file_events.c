// SPDX-License-Identifier: MIT
/* registerFileEvent() and deregisterFileEvent(), by file list and by FileView. */
#include "toolkit/file_events.h"
#include "jcvm/api/javacard.framework.h"
#include "toolkit/natives/registry.h"
#include "toolkit/toolkit.h"

typedef enum toolkit_error file_event_change(struct registry *registry,
					     struct registry_entry *entry, int event,
					     const struct file_path *paths, size_t count);

/* The event is the first argument. */
static struct registry_entry *open_for_file_event(struct jcvm_call *call)
{
	struct registry_entry *entry = registry_open(call);

	return entry && toolkit_check(call, file_event_check(arg_short(call, 1))) ? entry : NULL;
}

static void apply(struct jcvm_call *call, struct registry_entry *entry, file_event_change *change,
		  const struct file_path *paths, size_t count)
{
	struct toolkit *toolkit = toolkit_of(call);

	for (size_t i = 0; i < count; i++)
		if (!toolkit->host->may_watch(call, &paths[i]))
			return;
	toolkit_check(call, change(&toolkit->registry, entry, arg_short(call, 1), paths, count));
}

/* From @index on: byte[] aid, short offset, byte length. A null array names no ADF. */
static bool arg_adf(struct jcvm_call *call, unsigned int index, struct aid *adf)
{
	uint8_t len = arg_byte(call, index + 2);
	struct bytes bytes;

	*adf = (struct aid){ 0 };
	if (!arg_ref(call, index))
		return true;
	if (len < AID_MIN || len > AID_MAX)
		return jcvm_throw(call, SystemException_class, SystemException_ILLEGAL_VALUE);
	return arg_bytes(call, index, &bytes) && aid_set(adf, bytes);
}

/* (short fileEvent, byte[] fileList, short offset, short length, the ADF) */
static void change_by_list(struct jcvm_call *call, file_event_change *change)
{
	struct registry_entry *entry = open_for_file_event(call);
	struct file_path paths[FILE_WATCHES_MAX];
	struct bytes list;
	struct aid adf;
	size_t count = 0;

	if (entry && arg_bytes(call, 2, &list) && arg_adf(call, 5, &adf) &&
	    toolkit_check(call, file_list_parse(list, &adf, paths, &count)))
		apply(call, entry, change, paths, count);
}

/* (short fileEvent, FileView view) */
static void change_by_view(struct jcvm_call *call, file_event_change *change)
{
	struct registry_entry *entry = open_for_file_event(call);
	struct file_path path;

	if (entry && toolkit_of(call)->host->path_of_view(call, arg_ref(call, 2), &path))
		apply(call, entry, change, &path, 1);
}

static void register_list(struct jcvm_call *call)
{
	change_by_list(call, file_event_register);
}

static void deregister_list(struct jcvm_call *call)
{
	change_by_list(call, file_event_deregister);
}

static void register_view(struct jcvm_call *call)
{
	change_by_view(call, file_event_register);
}

static void deregister_view(struct jcvm_call *call)
{
	change_by_view(call, file_event_deregister);
}

const struct native_method file_event_methods[] = {
	{ "registerFileEvent(S[BSS[BSB)", register_list },
	{ "deregisterFileEvent(S[BSS[BSB)", deregister_list },
	{ "registerFileEvent(SLuicc/access/FileView;)", register_view },
	{ "deregisterFileEvent(SLuicc/access/FileView;)", deregister_view },
	{ 0 },
};
