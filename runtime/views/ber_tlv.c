// SPDX-License-Identifier: MIT
/* The methods that uicc.access.bertlvfile.BERTLVFileView adds. A tag is the number it spells. */
#include <stdlib.h>

#include "lib/tlv.h"
#include "runtime/api/uicc.access.h"
#include "runtime/views/view.h"

#define MODE_FIRST ((uint8_t)UICCConstants_BER_TLV_ACC_MODE_FIRST)
#define MODE_NEXT  ((uint8_t)UICCConstants_BER_TLV_ACC_MODE_NEXT)

/* Only a setData() that is not complete leaves the tag pointer set. */
static bool close_and_release(struct view *view, enum fs_result result)
{
	if (!result)
		fs_release_object(&view->user);
	return view_close(view, result);
}

/* int tag, int dataObjectOffset, byte[] buffer, short offset, short length */
static void retrieve_data(struct jcvm_call *call)
{
	uint32_t offset = arg_int(call, 3);
	struct bytes object, part = NO_BYTES;
	struct reader value = { 0 };
	enum fs_result result;
	struct view view;
	struct tlv tlv;

	if (!arg_array_range(call, 5, ARRAY_OF_BYTE) || !view_open(&view, call))
		return;

	result = fs_find_object(&view.user, arg_int(call, 1), &object);
	if (!result && tlv_find(object, TLV_BER, arg_int(call, 1), &tlv)) {
		value = reader_of(tlv.value);
		read_bytes(&value, offset);
		part = read_bytes(&value, arg_short(call, 7));
	}

	if (close_and_release(&view, value.overrun ? FS_OUT_OF_OBJECT : result) &&
	    jcvm_write_bytes(call, arg_ref(call, 5), arg_short(call, 6), part, UPDATE_ATOMIC))
		jcvm_return(call, value.left);
}

static size_t count_tags(struct bytes tags)
{
	struct reader in = reader_of(tags);
	size_t count = 0;
	uint32_t tag;

	while (in.left && tlv_read_tag(&in, TLV_BER, &tag))
		count++;
	return count;
}

/* Copies @count tags after the first @skipped to the int array of getTAGList(). */
static bool copy_tags(struct jcvm_call *call, struct bytes tags, size_t skipped, size_t count)
{
	struct reader in = reader_of(tags);
	uint32_t tag;

	for (size_t i = 0; i < skipped + count && tlv_read_tag(&in, TLV_BER, &tag); i++)
		if (i >= skipped &&
		    !jcvm_write_int(call, arg_ref(call, 2), arg_short(call, 3) + i - skipped, tag,
				    UPDATE_ATOMIC))
			return false;
	return true;
}

static void return_tags(struct view *view, struct bytes tags)
{
	struct jcvm_call *call = view->call;
	uint8_t mode = arg_byte(call, 1);
	size_t skipped = mode == MODE_FIRST ? 0 : view->next_tag - 1;
	size_t count = arg_short(call, 4);
	size_t total = count_tags(tags);

	if (mode != MODE_FIRST && (mode != MODE_NEXT || !view->next_tag)) {
		view_throw(view, FS_INVALID_MODE);
	} else if (skipped + count > total) {
		view_throw(view, FS_OUT_OF_OBJECT);
	} else {
		view->next_tag = skipped + count + 1;
		if (close_and_release(view, FS_OK) && copy_tags(call, tags, skipped, count))
			jcvm_return(call, total - skipped - count);
	}
}

/* byte mode, int[] buffer, short offset, short length */
static void get_tag_list(struct jcvm_call *call)
{
	enum fs_result result;
	struct writer tags;
	struct view view;

	if (!arg_array_range(call, 2, ARRAY_OF_INT) || !view_open(&view, call))
		return;

	tags = writer_of(malloc(TAG_LIST_MAX), TAG_LIST_MAX);
	result = tags.data ? fs_list_tags(&view.user, &tags) : FS_MEMORY_PROBLEM;
	if (result)
		view_throw(&view, result);
	else
		return_tags(&view, writer_bytes(&tags));
	free(tags.data);
}

/* int tag, byte mode, int dataLength, byte[] data, short offset, short length */
static void set_data(struct jcvm_call *call)
{
	enum fs_result result = FS_INVALID_MODE;
	int32_t len = arg_int(call, 4);
	size_t missing = 0;
	struct bytes data;
	struct view view;

	if (!arg_bytes(call, 6, &data) || !view_open(&view, call))
		return;

	if (arg_byte(call, 3) == MODE_NEXT)
		result = fs_set_next_block(&view.user, data, false, &missing);
	else if (arg_byte(call, 3) == MODE_FIRST && len < 0)
		result = FS_OUT_OF_OBJECT;
	else if (arg_byte(call, 3) == MODE_FIRST)
		result = fs_set_object(&view.user, arg_int(call, 1), len, data, &missing);

	if (missing ? view_close(&view, result) : close_and_release(&view, result))
		jcvm_return(call, missing);
}

static void delete_data(struct jcvm_call *call)
{
	struct view view;

	if (view_open(&view, call))
		view_close(&view, fs_delete_object(&view.user, arg_int(call, 1)));
}

const struct native_method ber_tlv_view_methods[] = {
	{ "retrieveData", retrieve_data },
	{ "getTAGList", get_tag_list },
	{ "setData", set_data },
	{ "deleteData", delete_data },
	{ 0 },
};
