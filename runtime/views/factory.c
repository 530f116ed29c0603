// SPDX-License-Identifier: MIT
/* Getting a FileView or an AdminFileView (TS 102 241 clauses 5.1 and 8.1). */
#include "jcvm/api/javacard.framework.h"
#include "runtime/views/view.h"

/* @aid is NULL for the UICC file system. The result is null before register(), or with no ADF. */
static void return_view(struct jcvm_call *call, const struct native_class *class,
			const struct aid *aid, uint8_t event)
{
	const struct file *adf = aid ? fs_find_adf(call->context, aid) : NULL;

	if (event > MEMORY_CLEAR_ON_DESELECT)
		jcvm_throw(call, SystemException_class, SystemException_ILLEGAL_VALUE);
	else if (jcvm_applet_is_registered(call->vm, jcvm_caller(call)) && (adf || !aid))
		jcvm_return(call, view_new(call, class, adf, event));
}

void factory_uicc_view(struct jcvm_call *call, const struct native_class *class)
{
	return_view(call, class, NULL, arg_byte(call, 0));
}

void factory_view_by_aid(struct jcvm_call *call, const struct native_class *class)
{
	struct aid aid;

	if (jcvm_read_aid(call, arg_ref(call, 0), &aid))
		return_view(call, class, &aid, arg_byte(call, 1));
}

void factory_view_by_bytes(struct jcvm_call *call, const struct native_class *class)
{
	struct bytes bytes;
	struct aid aid;

	if (!jcvm_read_bytes(call, arg_ref(call, 0), arg_short(call, 1), (int8_t)arg_byte(call, 2),
			     &bytes))
		return;

	if (aid_set(&aid, bytes))
		return_view(call, class, &aid, arg_byte(call, 3));
	else
		jcvm_throw(call, SystemException_class, SystemException_ILLEGAL_VALUE);
}
