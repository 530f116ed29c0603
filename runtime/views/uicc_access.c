// SPDX-License-Identifier: MIT
/* uicc.access: UICCSystem, and the methods of FileView that SIMView does not have. */
#include "runtime/api/uicc.access.h"

#include "runtime/api/uicc.access.bertlvfile.h"
#include "runtime/views/view.h"

static void select_by_sfi(struct jcvm_call *call)
{
	struct view view;

	if (view_open(&view, call))
		view_select(&view, fs_find_by_sfi(&view.user, arg_byte(call, 1)));
}

static void search_record(struct jcvm_call *call)
{
	struct search search = {
		.mode = arg_byte(call, 1),
		.record = arg_short(call, 2),
		.indication = arg_short(call, 3),
	};
	uint8_t numbers[RECORDS_MAX];
	struct writer found = WRITER_OF_ARRAY(numbers);
	enum fs_result result;
	struct view view;
	int count;

	if (!arg_bytes(call, 4, &search.pattern) || !arg_array_range(call, 7, ARRAY_OF_SHORT) ||
	    !view_open(&view, call))
		return;

	result = fs_search(&view.user, &search, &found);
	if (!view_close(&view, result == FS_PATTERN_NOT_FOUND ? FS_OK : result))
		return;

	count = MIN((int)found.len, arg_short(call, 9));
	for (int i = 0; i < count; i++)
		if (!jcvm_write_short(call, arg_ref(call, 7), arg_short(call, 8) + i, numbers[i],
				      UPDATE_ATOMIC))
			return;
	jcvm_return(call, count);
}

static void increase(struct jcvm_call *call)
{
	struct bytes value;

	if (arg_bytes(call, 1, &value))
		view_increase(call, value, 4);
}

static void set_activated(struct jcvm_call *call, bool activated)
{
	struct view view;
	struct file *ef;

	if (!view_open(&view, call))
		return;

	ef = fs_current_ef(&view.user);
	view_close(&view, ef ? fs_set_activated(&view.user, ef, activated) : FS_NO_EF_SELECTED);
}

static void activate_file(struct jcvm_call *call)
{
	set_activated(call, true);
}

static void deactivate_file(struct jcvm_call *call)
{
	set_activated(call, false);
}

const struct native_method file_view_methods[] = {
	{ "select(B)", select_by_sfi },
	{ "searchRecord", search_record },
	{ "increase", increase },
	{ "activateFile", activate_file },
	{ "deactivateFile", deactivate_file },
	{ 0 },
};

/* TS 102 241 clause 5.3: on a card with BER-TLV files, every view is a BERTLVFileView. */
const struct native_class file_view_class = {
	.name = "FileViewImpl",
	.token = 128,
	.interfaces = { BERTLVFileView_class },
	.methods = { view_methods, file_view_methods, ber_tlv_view_methods },
	.words = VIEW_WORDS,
	.references = VIEW_REFERENCES,
	.flags = NATIVE_ENTRY_POINT,
};

static void get_the_uicc_view(struct jcvm_call *call)
{
	factory_uicc_view(call, &file_view_class);
}

static void get_view_by_aid(struct jcvm_call *call)
{
	factory_view_by_aid(call, &file_view_class);
}

static void get_view_by_bytes(struct jcvm_call *call)
{
	factory_view_by_bytes(call, &file_view_class);
}

static const struct native_method system_methods[] = {
	{ "getTheUICCView", get_the_uicc_view },
	{ "getTheFileView(Ljavacard/framework/AID;B)", get_view_by_aid },
	{ "getTheFileView([BSBB)", get_view_by_bytes },
	{ 0 },
};

static const struct native_class system_class = {
	.declaration = UICCSystem_class,
	.methods = { system_methods },
};

static const struct native_class *const classes[] = { &system_class, &file_view_class, NULL };

const struct native_package uicc_access_package = { &api_uicc_access, classes };
