// SPDX-License-Identifier: MIT
#include "jcvm/framework/apdu.h"

#include "jcvm/api/java.lang.h"
#include "jcvm/api/javacard.framework.h"
#include "jcvm/api/javacardx.apdu.h"
#include "jcvm/applets.h"
#include "jcvm/exec/calls.h"
#include "jcvm/exec/exceptions.h"
#include "jcvm/exec/objects.h"
#include "jcvm/framework/packages.h"

#define T0_IN_BLOCK_SIZE  1
#define T0_OUT_BLOCK_SIZE APDU_RESPONSE_MAX

/* ISO/IEC 7816-4 clause 5.4.1 */
#define CLA_CHAINING 0x10

static struct exchange *exchange_of(const struct jcvm_call *call)
{
	return &call->thread->exchange;
}

static uint8_t *buffer_of(const struct jcvm_thread *thread)
{
	return thread_object(thread, thread->exchange.buffer)->data;
}

static bool has_extended_lc(const struct exchange *exchange)
{
	return exchange->data.len > APDU_LC_MAX;
}

static size_t data_offset(const struct exchange *exchange)
{
	return has_extended_lc(exchange) ? APDU_EXTENDED_HEADER_SIZE : APDU_HEADER_SIZE;
}

/* The runtime's side. */

bool jcvm_takes_extended_length(const struct jcvm *vm, unsigned int channel)
{
	return jcvm_is_instance(vm, jcvm_applet_object(vm, vm->selected[channel]),
				ExtendedLength_class);
}

void jcvm_supply_data(struct jcvm_thread *thread, struct bytes data)
{
	thread->exchange.data = data;
	thread->exchange.header_only = false;
}

/* The data shows only after setIncomingAndReceive(), unless the runtime had to read it. */
static void fill_buffer(struct jcvm_thread *thread, const struct apdu *apdu)
{
	const uint8_t header[] = { apdu->cla, apdu->ins, apdu->p1, apdu->p2, apdu->p3 };
	struct writer out = writer_of(buffer_of(thread), APDU_BUFFER_SIZE);

	write_bytes(&out, BYTES_OF_ARRAY(header));
	if (has_extended_lc(&thread->exchange))
		write_u16(&out, apdu->data.len);
	if (thread->selecting)
		write_bytes(&out, apdu->data);
	write_fill(&out, 0, writer_room(&out));
}

struct jcvm_thread *jcvm_start_process(struct jcvm *vm, unsigned int channel,
				       const struct apdu *apdu, bool header_only, bool selecting,
				       struct writer *response)
{
	jref object = runtime_instance(vm, shared_api_class(vm->shared, APDU_class),
				       OBJECT_TEMPORARY);
	struct jcvm_thread *thread;
	jref buffer;

	if (!object || !jcvm_global_bytes(vm, &framework_apdu, APDU_BUFFER_SIZE, &buffer))
		return NULL;
	thread = thread_new(vm, vm->selected[channel]);
	if (!thread)
		return NULL;

	thread->channel = channel;
	thread->selecting = selecting;
	jcvm_supply_data(thread, apdu->data);
	thread->exchange.header_only = header_only && apdu->p3;
	thread->exchange.response = response;
	thread->exchange.response_start = response->len;
	thread->exchange.object = object;
	thread->exchange.buffer = buffer;
	thread->exchange.cla = apdu->cla;
	thread->exchange.p3 = apdu->p3;
	fill_buffer(thread, apdu);

	call_method(thread, jcvm_applet_object(vm, thread->applet), Applet_class,
		    TOKEN_APPLET_PROCESS, &object, 1);
	return thread;
}

/* JCRE 3.3. False if process() failed, rather than chose its status word. */
static bool chosen_status(const struct jcvm_thread *thread, uint16_t *sw)
{
	*sw = SW_OK;
	if (thread->state == JCVM_RETURNED)
		return !thread->left_transaction;
	return jcvm_thrown_is(thread, ISOException_class, sw);
}

uint16_t jcvm_process_status(const struct jcvm_thread *thread)
{
	uint16_t sw;

	return chosen_status(thread, &sw) ? sw : SW_TECHNICAL_PROBLEM;
}

bool jcvm_sent_without_chaining(const struct jcvm_thread *thread)
{
	return thread->exchange.no_chaining;
}

void exchange_end(struct jcvm_thread *thread)
{
	struct exchange *exchange = &thread->exchange;
	uint16_t sw;

	if (!exchange->response)
		return;

	if (!chosen_status(thread, &sw))
		exchange->response->len = exchange->response_start;
	else if (exchange->no_chaining)
		write_fill(exchange->response, 0, exchange->left_to_send); /* JCRE 9.4.1.1 */
	memset(buffer_of(thread), 0, APDU_BUFFER_SIZE);
}

jref jcvm_current_apdu(const struct jcvm_call *call)
{
	return exchange_of(call)->object;
}

jref jcvm_apdu_buffer(struct jcvm_call *call)
{
	return exchange_of(call)->buffer;
}

unsigned int jcvm_current_channel(const struct jcvm_call *call)
{
	return call->thread->channel;
}

/* The state machine. */

static bool illegal_use(struct jcvm_call *call, const char *why)
{
	return throw_because(call->thread, APDUException_class, APDUException_ILLEGAL_USE, "%s",
			     why);
}

/* Whether the state is one of those from @first to @last. */
static bool check_state(struct jcvm_call *call, int first, int last)
{
	static const char *const too_early[] = {
		[APDU_STATE_PARTIAL_INCOMING] = "setIncomingAndReceive() must come first",
		[APDU_STATE_OUTGOING] = "setOutgoing() must come first",
		[APDU_STATE_OUTGOING_LENGTH_KNOWN] = "setOutgoingLength() must come first",
	};
	const struct exchange *exchange = exchange_of(call);

	if (!exchange->response)
		return illegal_use(call, "no command is being processed");
	if (exchange->state < first)
		return illegal_use(call, too_early[first]);
	if (exchange->state > last || exchange->sent_at_once)
		return illegal_use(call, "the exchange is past that step");
	return true;
}

static bool check_buffer_range(struct jcvm_call *call, int offset, int len)
{
	return (offset >= 0 && len >= 0 && offset + len <= APDU_BUFFER_SIZE) ||
	       jcvm_throw(call, APDUException_class, APDUException_BUFFER_BOUNDS);
}

/* Receiving. */

/* Puts as much data at @offset as fits. */
static void receive_at(struct jcvm_call *call, size_t offset)
{
	struct exchange *exchange = exchange_of(call);
	size_t len = MIN(exchange->data.len - exchange->received, APDU_BUFFER_SIZE - offset);

	if (len)
		memcpy(buffer_of(call->thread) + offset, exchange->data.data + exchange->received,
		       len);
	exchange->received += len;
	exchange->state = exchange->received < exchange->data.len ? APDU_STATE_PARTIAL_INCOMING :
								    APDU_STATE_FULL_INCOMING;
}

static void receive(struct jcvm_call *call)
{
	struct exchange *exchange = exchange_of(call);

	if (exchange->header_only) {
		jcvm_suspend(call, receive);
		call->thread->state = JCVM_NEEDS_DATA;
		return;
	}

	receive_at(call, data_offset(exchange));
	exchange->on_receipt(call);
}

void jcvm_receive_command(struct jcvm_call *call, native_function *resume)
{
	struct exchange *exchange = exchange_of(call);

	exchange->on_receipt = resume;
	if (exchange->response && exchange->state == APDU_STATE_INITIAL)
		receive(call);
	else
		resume(call);
}

static bool check_received(struct jcvm_call *call)
{
	return check_state(call, APDU_STATE_PARTIAL_INCOMING, APDU_STATE_FULL_INCOMING);
}

static void apdu_get_incoming_length(struct jcvm_call *call)
{
	if (check_received(call))
		jcvm_return(call, exchange_of(call)->data.len);
}

static void return_received(struct jcvm_call *call)
{
	jcvm_return(call, exchange_of(call)->received);
}

static void apdu_set_incoming_and_receive(struct jcvm_call *call)
{
	if (check_state(call, APDU_STATE_INITIAL, APDU_STATE_INITIAL))
		jcvm_receive_command(call, return_received);
}

static void apdu_receive_bytes(struct jcvm_call *call)
{
	size_t before = exchange_of(call)->received;
	int offset = arg_short(call, 1);

	if (!check_received(call) || !check_buffer_range(call, offset, T0_IN_BLOCK_SIZE))
		return;

	receive_at(call, offset);
	jcvm_return(call, exchange_of(call)->received - before);
}

static void apdu_get_offset_cdata(struct jcvm_call *call)
{
	if (check_received(call))
		jcvm_return(call, data_offset(exchange_of(call)));
}

/* Sending. */

static int longest_response(const struct jcvm_call *call)
{
	if (exchange_of(call)->no_chaining ||
	    !jcvm_takes_extended_length(call->vm, call->thread->channel))
		return APDU_LE_MAX;
	return JCVM_EXTENDED_LENGTH_MAX;
}

/* JCRE 9.4.1: P3 is Le unless the command has data. */
static bool set_outgoing(struct jcvm_call *call, bool no_chaining)
{
	struct exchange *exchange = exchange_of(call);

	if (!check_state(call, APDU_STATE_INITIAL, APDU_STATE_FULL_INCOMING))
		return false;

	exchange->state = APDU_STATE_OUTGOING;
	exchange->no_chaining = no_chaining;
	jcvm_return(call,
		    exchange->p3 && !exchange->data.len ? exchange->p3 : longest_response(call));
	return true;
}

static bool set_outgoing_length(struct jcvm_call *call, int len)
{
	struct exchange *exchange = exchange_of(call);

	if (!check_state(call, APDU_STATE_OUTGOING, APDU_STATE_OUTGOING))
		return false;
	if (len < 0 || (size_t)len > writer_room(exchange->response) ||
	    (len > APDU_LE_MAX && len > longest_response(call)))
		return jcvm_throw(call, APDUException_class, APDUException_BAD_LENGTH);

	exchange->state = APDU_STATE_OUTGOING_LENGTH_KNOWN;
	exchange->left_to_send = len;
	return true;
}

static bool check_sending(struct jcvm_call *call)
{
	return check_state(call, APDU_STATE_OUTGOING_LENGTH_KNOWN, APDU_STATE_FULL_OUTGOING);
}

static bool send_bytes(struct jcvm_call *call, struct bytes bytes)
{
	struct exchange *exchange = exchange_of(call);

	if (bytes.len > exchange->left_to_send)
		return illegal_use(call, "more bytes than setOutgoingLength() announced");

	write_bytes(exchange->response, bytes);
	exchange->left_to_send -= bytes.len;
	exchange->state = exchange->left_to_send ? APDU_STATE_PARTIAL_OUTGOING :
						   APDU_STATE_FULL_OUTGOING;
	return true;
}

static bool send_from_buffer(struct jcvm_call *call, int offset, int len)
{
	return check_sending(call) && check_buffer_range(call, offset, len) &&
	       send_bytes(call, bytes_of(buffer_of(call->thread) + offset, len));
}

static void apdu_set_outgoing(struct jcvm_call *call)
{
	set_outgoing(call, false);
}

static void apdu_set_outgoing_no_chaining(struct jcvm_call *call)
{
	set_outgoing(call, true);
}

static void apdu_set_outgoing_length(struct jcvm_call *call)
{
	set_outgoing_length(call, arg_short(call, 1));
}

static void apdu_send_bytes(struct jcvm_call *call)
{
	send_from_buffer(call, arg_short(call, 1), arg_short(call, 2));
}

static void apdu_send_bytes_long(struct jcvm_call *call)
{
	struct bytes bytes;

	if (check_sending(call) && arg_bytes(call, 1, &bytes))
		send_bytes(call, bytes);
}

static void apdu_set_outgoing_and_send(struct jcvm_call *call)
{
	int len = arg_short(call, 2);

	if (set_outgoing(call, false) && set_outgoing_length(call, len) &&
	    send_from_buffer(call, arg_short(call, 1), len))
		exchange_of(call)->sent_at_once = true;
}

/* The line's timing is kept elsewhere, so this only checks that it may be called. */
static void apdu_wait_extension(struct jcvm_call *call)
{
	if (exchange_of(call)->no_chaining)
		illegal_use(call, "setOutgoingNoChaining() rules it out");
}

/* What describes the command and the protocol. */

static bool check_current(struct jcvm_call *call)
{
	if (exchange_of(call)->response && jcvm_caller_was_entered(call))
		return true;
	return throw_because(call->thread, SecurityException_class, 0,
			     "only process() of the selected applet has an APDU");
}

static void apdu_get_current(struct jcvm_call *call)
{
	if (check_current(call))
		jcvm_return(call, exchange_of(call)->object);
}

static void apdu_get_current_buffer(struct jcvm_call *call)
{
	if (check_current(call))
		jcvm_return(call, exchange_of(call)->buffer);
}

static void apdu_get_buffer(struct jcvm_call *call)
{
	jcvm_return(call, exchange_of(call)->buffer);
}

static void apdu_get_current_state(struct jcvm_call *call)
{
	jcvm_return(call, exchange_of(call)->state);
}

static bool has_valid_cla(const struct jcvm_call *call)
{
	return cla_is_valid(exchange_of(call)->cla);
}

static void apdu_is_valid_cla(struct jcvm_call *call)
{
	jcvm_return(call, has_valid_cla(call));
}

static void apdu_get_cla_channel(struct jcvm_call *call)
{
	if (call->vm->origin_channel != JCVM_OWN_CHANNEL)
		jcvm_return(call, call->vm->origin_channel);
	else
		jcvm_return(call, has_valid_cla(call) ? call->thread->channel : 0);
}

static void apdu_is_command_chaining(struct jcvm_call *call)
{
	jcvm_return(call, has_valid_cla(call) && exchange_of(call)->cla & CLA_CHAINING);
}

static void apdu_is_secure_messaging(struct jcvm_call *call)
{
	jcvm_return(call, has_valid_cla(call) && cla_has_secure_messaging(exchange_of(call)->cla));
}

static void apdu_is_interindustry(struct jcvm_call *call)
{
	jcvm_return(call, !(exchange_of(call)->cla & CLA_PROPRIETARY));
}

static void apdu_get_in_block_size(struct jcvm_call *call)
{
	jcvm_return(call, T0_IN_BLOCK_SIZE);
}

static void apdu_get_out_block_size(struct jcvm_call *call)
{
	jcvm_return(call, T0_OUT_BLOCK_SIZE);
}

static void apdu_get_protocol(struct jcvm_call *call)
{
	jcvm_return(call, APDU_PROTOCOL_T0 | APDU_PROTOCOL_MEDIA_DEFAULT);
}

/* T=0 has no node addresses. */
static void apdu_get_nad(struct jcvm_call *call)
{
	jcvm_return(call, 0);
}

static const struct native_method methods[] = {
	{ "getBuffer", apdu_get_buffer },
	{ "getCLAChannel", apdu_get_cla_channel },
	{ "getCurrentAPDU", apdu_get_current },
	{ "getCurrentAPDUBuffer", apdu_get_current_buffer },
	{ "getCurrentState", apdu_get_current_state },
	{ "getInBlockSize", apdu_get_in_block_size },
	{ "getIncomingLength", apdu_get_incoming_length },
	{ "getNAD", apdu_get_nad },
	{ "getOffsetCdata", apdu_get_offset_cdata },
	{ "getOutBlockSize", apdu_get_out_block_size },
	{ "getProtocol", apdu_get_protocol },
	{ "isCommandChainingCLA", apdu_is_command_chaining },
	{ "isISOInterindustryCLA", apdu_is_interindustry },
	{ "isSecureMessagingCLA", apdu_is_secure_messaging },
	{ "isValidCLA", apdu_is_valid_cla },
	{ "receiveBytes", apdu_receive_bytes },
	{ "sendBytes", apdu_send_bytes },
	{ "sendBytesLong", apdu_send_bytes_long },
	{ "setIncomingAndReceive", apdu_set_incoming_and_receive },
	{ "setOutgoing", apdu_set_outgoing },
	{ "setOutgoingAndSend", apdu_set_outgoing_and_send },
	{ "setOutgoingLength", apdu_set_outgoing_length },
	{ "setOutgoingNoChaining", apdu_set_outgoing_no_chaining },
	{ "waitExtension", apdu_wait_extension },
	{ 0 },
};

const struct native_class framework_apdu = {
	.declaration = APDU_class,
	.methods = { methods },
};
