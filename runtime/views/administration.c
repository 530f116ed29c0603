// SPDX-License-Identifier: MIT
/* uicc.access.fileadministration: AdminFileViewBuilder, and what AdminFileView adds. */
#include "runtime/api/uicc.access.bertlvfile.h"
#include "runtime/api/uicc.access.fileadministration.h"
#include "runtime/cat/hooks.h"
#include "runtime/views/view.h"

/* The results of createFile() and resizeFile() that are no UICCException. */
static const uint8_t admin_reasons[FS_RESULTS] = {
	[FS_WRONG_TEMPLATE] = AdminException_INCORRECT_PARAMETERS,
	[FS_FILE_EXISTS] = AdminException_FILE_ALREADY_EXISTS,
	[FS_DF_NAME_EXISTS] = AdminException_DF_NAME_ALREADY_EXISTS,
	[FS_NO_SPACE] = AdminException_NOT_ENOUGH_MEMORY_SPACE,
	[FS_NOT_POSSIBLE] = AdminException_CONDITIONS_OF_USE_NOT_SATISFIED,
};

static bool open_with_template(struct view *view, struct jcvm_call *call, struct bytes *parameters)
{
	return cat_handler_bytes(call->context, call, arg_ref(call, 1), parameters) &&
	       view_open(view, call);
}

static void close_after_change(struct view *view, enum fs_result result)
{
	if (!result)
		view->next_tag = 0;

	if (admin_reasons[result])
		jcvm_throw(view->call, AdminException_class, admin_reasons[result]);
	else
		view_close(view, result);
}

static void create_file(struct jcvm_call *call)
{
	struct bytes parameters;
	struct view view;

	if (open_with_template(&view, call, &parameters))
		close_after_change(&view, fs_create_file(&view.user, parameters));
}

static void resize_file(struct jcvm_call *call)
{
	struct bytes parameters;
	struct view view;

	if (open_with_template(&view, call, &parameters))
		close_after_change(&view, fs_resize_file(&view.user, parameters, false));
}

static void delete_file(struct jcvm_call *call)
{
	struct view view;
	struct file *file;

	if (!view_open(&view, call))
		return;

	file = fs_find_to_administer(&view.user, arg_short(call, 1));
	view_close(&view, fs_delete_file(&view.user, file));
}

static const struct native_method admin_view_methods[] = {
	{ "createFile", create_file },
	{ "resizeFile", resize_file },
	{ "deleteFile", delete_file },
	{ 0 },
};

const struct native_class admin_view_class = {
	.name = "AdminFileViewImpl",
	.token = 128,
	.interfaces = { AdminBERTLVFileView_class },
	.methods = { view_methods, file_view_methods, ber_tlv_view_methods, admin_view_methods },
	.words = VIEW_WORDS,
	.references = VIEW_REFERENCES,
	.flags = NATIVE_ENTRY_POINT,
};

static void get_the_uicc_view(struct jcvm_call *call)
{
	factory_uicc_view(call, &admin_view_class);
}

static void get_view_by_aid(struct jcvm_call *call)
{
	factory_view_by_aid(call, &admin_view_class);
}

static void get_view_by_bytes(struct jcvm_call *call)
{
	factory_view_by_bytes(call, &admin_view_class);
}

static const struct native_method builder_methods[] = {
	{ "getTheUICCAdminFileView", get_the_uicc_view },
	{ "getTheAdminFileView(Ljavacard/framework/AID;B)", get_view_by_aid },
	{ "getTheAdminFileView([BSBB)", get_view_by_bytes },
	{ 0 },
};

static const struct native_class builder_class = {
	.declaration = AdminFileViewBuilder_class,
	.methods = { builder_methods },
};

static const struct native_class *const classes[] = { &builder_class, &admin_view_class, NULL };

const struct native_package administration_package = { &api_uicc_access_fileadministration,
						       classes };
