// SPDX-License-Identifier: MIT
/* The methods that uicc.access.FileView and sim.access.SIMView have in common. */
#include "jcvm/api/java.lang.h"
#include "runtime/views/view.h"

bool arg_array_range(struct jcvm_call *call, unsigned int index, enum jcvm_array_type type)
{
	int offset = arg_short(call, index + 1);
	int count = arg_short(call, index + 2);
	int length;

	if (!jcvm_array_length(call, arg_ref(call, index), type, &length))
		return false;
	if (offset < 0 || count < 0 || offset + count > length)
		return jcvm_throw(call, ArrayIndexOutOfBoundsException_class, 0);
	return true;
}

/* Copies @data to the array and offset from argument @index on. */
static bool copy_out(struct jcvm_call *call, unsigned int index, struct bytes data)
{
	return jcvm_write_bytes(call, arg_ref(call, index), arg_short(call, index + 1), data,
				UPDATE_ATOMIC);
}

static void return_read(struct jcvm_call *call, unsigned int index, struct bytes data)
{
	if (copy_out(call, index, data))
		jcvm_return(call, arg_short(call, index + 1) + data.len);
}

/* As much of the FCP, or of the GSM status information, as was asked for. */
static void return_description(struct view *view, const struct file *file, unsigned int index)
{
	size_t wanted = arg_short(view->call, index + 2);
	uint8_t description[FCP_MAX];
	struct writer out = WRITER_OF_ARRAY(description);

	if (view->kind == VIEW_SIM)
		fs_write_gsm_status(view->user.card, file, &out);
	else
		fs_write_fcp(&view->user, file, &out);

	if (copy_out(view->call, index, bytes_of(description, MIN(wanted, out.len))))
		jcvm_return(view->call, MIN(wanted, out.len));
}

static bool open_and_select(struct view *view, struct jcvm_call *call)
{
	uint16_t fid = arg_short(call, 1);

	if (!view_open(view, call))
		return false;
	if (view->kind == VIEW_SIM)
		return view_close(view, fs_select_gsm(&view->user, fid));
	return view_select(view, fs_find_by_fid(&view->user, fid));
}

static void select_file(struct jcvm_call *call)
{
	struct view view;

	open_and_select(&view, call);
}

static void select_and_describe(struct jcvm_call *call)
{
	struct view view;

	if (arg_array_range(call, 2, ARRAY_OF_BYTE) && open_and_select(&view, call))
		return_description(&view, fs_current_file(&view.user), 2);
}

static void status(struct jcvm_call *call)
{
	const struct file *df;
	struct view view;

	if (!arg_array_range(call, 1, ARRAY_OF_BYTE) || !view_open(&view, call))
		return;

	df = fs_current_df(&view.user);
	if (df)
		return_description(&view, df, 1);
	else
		view_throw(&view, FS_FILE_NOT_FOUND);
}

static void read_binary(struct jcvm_call *call)
{
	size_t len = arg_short(call, 4);
	enum fs_result result;
	struct bytes rest;
	struct view view;

	if (!arg_array_range(call, 2, ARRAY_OF_BYTE) || !view_open(&view, call))
		return;

	result = fs_read_binary(&view.user, arg_short(call, 1), &rest);
	if (!result && len > rest.len)
		result = FS_OUT_OF_FILE;
	if (result)
		view_throw(&view, result);
	else
		return_read(call, 2, bytes_of(rest.data, len));
}

static void update_binary(struct jcvm_call *call)
{
	struct bytes data;
	struct view view;

	if (arg_bytes(call, 2, &data) && view_open(&view, call))
		view_close(&view, fs_update_binary(&view.user, arg_short(call, 1), data));
}

/* short recNumber, byte mode, short recOffset, byte[] array, short offset, short length */
static struct record_range arg_record_range(const struct jcvm_call *call)
{
	return (struct record_range){
		.number = arg_short(call, 1),
		.mode = arg_byte(call, 2),
		.offset = arg_short(call, 3),
		.len = arg_short(call, 6),
	};
}

static void read_record(struct jcvm_call *call)
{
	struct record_range range = arg_record_range(call);
	struct bytes data = NO_BYTES;
	struct view view;

	if (arg_array_range(call, 4, ARRAY_OF_BYTE) && view_open(&view, call) &&
	    view_close(&view, fs_read_record(&view.user, &range, &data)))
		return_read(call, 4, data);
}

static void update_record(struct jcvm_call *call)
{
	struct record_range range = arg_record_range(call);
	struct bytes data;
	struct view view;

	if (arg_bytes(call, 4, &data) && view_open(&view, call) &&
	    view_close(&view, fs_update_record(&view.user, &range, data)))
		view_share_newest_record(&view);
}

void view_increase(struct jcvm_call *call, struct bytes value, unsigned int index)
{
	int offset = arg_short(call, index + 1);
	enum fs_result result = FS_OUT_OF_RECORD;
	struct bytes record = NO_BYTES;
	struct view view;
	int length;

	if (!jcvm_array_length(call, arg_ref(call, index), ARRAY_OF_BYTE, &length) ||
	    !view_open(&view, call))
		return;

	if (offset >= 0 && offset <= length)
		result = fs_increase(&view.user, value, length - offset, &record);
	if (result == FS_OUT_OF_RECORD) {
		jcvm_throw(call, ArrayIndexOutOfBoundsException_class, 0);
		return;
	}
	if (!view_close(&view, result))
		return;

	view_share_newest_record(&view);
	if (copy_out(call, index, record))
		jcvm_return(call, record.len);
}

const struct native_method view_methods[] = {
	{ "select(S)", select_file },
	{ "select(S[BSS)", select_and_describe },
	{ "status", status },
	{ "readBinary", read_binary },
	{ "updateBinary", update_binary },
	{ "readRecord", read_record },
	{ "updateRecord", update_record },
	{ 0 },
};
