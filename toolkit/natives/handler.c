// SPDX-License-Identifier: MIT
#include "toolkit/natives/handler.h"

#include "jcvm/api/javacard.framework.h"
#include "toolkit/toolkit.h"

/* TS 102 241 clause 6.6. NULL if the handler is not available. */
static struct tlv_list *system_list(struct toolkit *toolkit, const struct jcvm_call *call,
				    enum handler_kind kind)
{
	struct occurrence *occurrence = toolkit_occurrence_of(toolkit, call->thread);
	bool has_envelope = occurrence && (occurrence->rules->flags & HAS_ENVELOPE);
	bool has_proactive = occurrence && occurrence->has_proactive;
	bool has_response = occurrence && occurrence_may_respond(occurrence);

	switch (kind) {
	case HANDLER_ENVELOPE:
		return has_envelope ? &occurrence->envelope : NULL;
	case HANDLER_USAT_ENVELOPE:
		return has_envelope ? &occurrence->usat_envelope : NULL;
	case HANDLER_ENVELOPE_RESPONSE:
		return has_response ? &occurrence->response : NULL;
	case HANDLER_PROACTIVE:
		return has_proactive ? &toolkit->proactive.command : NULL;
	case HANDLER_PROACTIVE_RESPONSE:
		return has_proactive ? &toolkit->proactive.response : NULL;
	case HANDLER_TERMINAL_CAPABILITY:
		return toolkit->terminal.has_capability ? &toolkit->terminal.capability : NULL;
	default:
		return NULL;
	}
}

void handler_return_system(struct jcvm_call *call, const struct toolkit_class *class)
{
	if (system_list(toolkit_of(call), call, class->handler))
		jcvm_return(call, jcvm_singleton(call, &class->native));
	else
		face_check(call, class->face, HANDLER_NOT_AVAILABLE);
}

static bool open_built(struct handler *handler)
{
	struct jcvm *vm = handler->call->vm;
	struct bytes buffer;

	if (!jcvm_state_read(handler->call, handler->object, BUILT_BUFFER, &buffer))
		return false;

	handler->list = bytes_of(buffer.data,
				 MIN(buffer.len, jcvm_word(vm, handler->object, BUILT_LENGTH)));
	handler->capacity = buffer.len;
	handler->selection = jcvm_word(vm, handler->object, BUILT_SELECTION);
	handler->tag = jcvm_word(vm, handler->object, BUILT_TAG);
	return true;
}

static bool open_object(struct toolkit *toolkit, struct jcvm_call *call, jref object,
			struct handler *handler)
{
	const struct toolkit_class *class = toolkit_class_of(call->vm, object);

	*handler = (struct handler){ .call = call, .object = object };
	if (class->handler == HANDLER_BUILT)
		return open_built(handler);

	handler->system = system_list(toolkit, call, class->handler);
	if (!handler->system)
		return face_check(call, class->face, HANDLER_NOT_AVAILABLE);

	handler->list = writer_bytes(&handler->system->content);
	handler->capacity = handler->system->content.size;
	handler->selection = handler->system->selection;
	handler->tag = handler->system->tag;
	return true;
}

bool handler_open(struct jcvm_call *call, struct handler *handler)
{
	return open_object(toolkit_of(call), call, arg_this(call), handler);
}

bool handler_argument(struct toolkit *toolkit, struct jcvm_call *call, jref object,
		      struct bytes *list)
{
	const struct native_class *class;
	struct handler handler;

	if (!jcvm_check_access(call, object))
		return false;

	/* An applet's own implementation of the interface has no list to give. */
	class = jcvm_native_class(call->vm, object);
	if (!class || class->methods[0] != view_handler_methods)
		return face_check(call, &uicc_face, BAD_INPUT_PARAMETER);
	if (!open_object(toolkit, call, object, &handler))
		return false;

	*list = handler.list;
	return true;
}

static void set_selection(struct handler *handler, uint16_t selection)
{
	if (handler->system)
		handler->system->selection = selection;
	else if (selection != handler->selection)
		jcvm_set_word(handler->call, handler->object, BUILT_SELECTION, selection,
			      UPDATE_NON_ATOMIC);
	handler->selection = selection;
}

void handler_select(struct handler *handler, uint8_t tag, unsigned int occurrence)
{
	set_selection(handler, tlv_list_find(handler->list, tag, occurrence));
}

void handler_select_none(struct handler *handler)
{
	set_selection(handler, 0);
}

bool handler_value(struct handler *handler, struct bytes *value)
{
	struct tlv element;

	if (!tlv_list_element(handler->list, handler->selection, &element))
		return toolkit_check(handler->call, UNAVAILABLE_ELEMENT);

	*value = element.value;
	return true;
}

bool handler_first_value(struct jcvm_call *call, uint8_t tag, struct bytes *value)
{
	struct handler handler;

	if (!handler_open(call, &handler))
		return false;

	handler_select(&handler, tag, 1);
	return handler_value(&handler, value);
}

bool handler_write(struct handler *handler, size_t offset, struct bytes bytes)
{
	struct jcvm_call *call = handler->call;

	if (offset + bytes.len > handler->capacity)
		return toolkit_check(call, HANDLER_OVERFLOW);

	handler->list.len = offset + bytes.len;
	if (handler->system) {
		handler->system->content.len = offset;
		write_bytes(&handler->system->content, bytes);
		return true;
	}
	return jcvm_state_write(call, handler->object, BUILT_BUFFER, offset, bytes,
				UPDATE_NON_ATOMIC) &&
	       jcvm_set_word(call, handler->object, BUILT_LENGTH, handler->list.len,
			     UPDATE_NON_ATOMIC);
}

bool handler_slice(struct jcvm_call *call, struct bytes whole, int offset, int len,
		   struct bytes *part)
{
	struct reader in = reader_of(whole);

	if (offset < 0 || len < 0 || offset + len > (int)whole.len)
		return toolkit_check(call, OUT_OF_TLV_BOUNDARIES);

	read_bytes(&in, offset);
	*part = read_bytes(&in, len);
	return true;
}

void handler_copy_out(struct jcvm_call *call, unsigned int index, struct bytes bytes)
{
	int offset = arg_short(call, index + 1);

	if (jcvm_write_bytes(call, arg_ref(call, index), offset, bytes, UPDATE_ATOMIC))
		jcvm_return(call, offset + bytes.len);
}

void handler_return_number(struct jcvm_call *call, struct bytes value, int offset, int size)
{
	struct bytes number;
	struct reader in;

	if (!handler_slice(call, value, offset, size, &number))
		return;

	in = reader_of(number);
	jcvm_return(call, read_number(&in, size));
}

void handler_post(struct jcvm_call *call, bool success, const uint8_t *tag)
{
	struct handler handler;

	if (handler_open(call, &handler) &&
	    !occurrence_post(toolkit_occurrence_of(toolkit_of(call), call->thread), success, tag))
		jcvm_throw(call, APDUException_class, APDUException_BAD_LENGTH);
}
