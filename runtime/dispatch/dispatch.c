// SPDX-License-Identifier: MIT
/*
 * The course of one command: toolkit applets that its arrival triggers, then its handler or
 * the selected applet, then toolkit applets that it has triggered, then the response. Each
 * step calls the next, or returns to the front end with the port's phase saying where to go on.
 */
#include "runtime/cat/hooks.h"
#include "runtime/dispatch/channels.h"
#include "runtime/dispatch/port.h"
#include "runtime/dispatch/selection.h"
#include "runtime/gp/open.h"

/* The steps are many and short: calling them would cost a tenth of a typical command. */
#define STEPS_INLINED __attribute__((flatten))

/* Who takes a command: a row, the selected applet, or nobody, for the reason in sw. */
struct route {
	const struct command *row;
	bool to_applet;
	uint16_t sw;
};

static bool is_toolkit_command(const struct apdu *apdu)
{
	uint16_t ignored;

	return command_find_in(cat_part.commands, apdu, &ignored);
}

/*
 * What the card keeps for itself while an application has the channel. An applet may use the
 * toolkit's instruction bytes for its own ends, unless a toolkit session needs them on the basic
 * channel.
 */
static bool bypasses_application(const struct card_port *port, bool applet_selected)
{
	const struct apdu *apdu = &port->apdu;

	if (apdu->ins == INS_MANAGE_CHANNEL && command_class_of(apdu->cla) == CLASS_ISO)
		return true;
	if (!port_is_terminal(port) || !is_toolkit_command(apdu))
		return false;
	if (!applet_selected)
		return true;
	return !port->session->channel && apdu->ins != INS_TERMINAL_PROFILE &&
	       cat_session_is_open(port->card);
}

/* GlobalPlatform clause 5.1.1.4: enough for the owner to reach the security domain, also by SMS. */
static bool works_on_locked_card(const struct apdu *apdu)
{
	return apdu->ins == INS_MANAGE_CHANNEL || apdu->ins == INS_GET_RESPONSE ||
	       apdu->ins == INS_STATUS || is_toolkit_command(apdu);
}

static struct route find_route(struct card_port *port)
{
	const struct apdu *apdu = &port->apdu;
	struct session *session = port->session;
	struct route route = { 0 };
	bool applet_selected;

	if (!session) {
		route.sw = command_class_of(apdu->cla) == CLASS_UNKNOWN ? SW_CLA_NOT_SUPPORTED :
									  SW_CHANNEL_NOT_SUPPORTED;
		return route;
	}

	applet_selected = jcvm_selected(port->card->vm, session->channel);
	if ((applet_selected || channel_of(session)->isd_selected) &&
	    !bypasses_application(port, applet_selected)) {
		port->outbox.style = OUTBOX_STATUS_LAST;
		route.to_applet = applet_selected;
		if (!applet_selected)
			route.row = command_find_in(gp_isd_commands, apdu, &route.sw);
	} else if (!port_is_terminal(port) && is_toolkit_command(apdu)) {
		route.sw = SW_CONDITIONS_NOT_SATISFIED;
	} else if (!gp_card_is_usable(port->card) && !works_on_locked_card(apdu)) {
		route.sw = SW_FUNCTION_NOT_SUPPORTED;
	} else {
		route.row = command_find(apdu, &route.sw);
	}
	return route;
}

static enum card_progress respond(struct card_port *port, struct response *response)
{
	uint16_t sw = response_sw(response);

	if (port_is_terminal(port) && port->outbox.state != OUTBOX_AWAITS_RIGHT_LE)
		put_be16(response->bytes + response->len - sizeof(sw),
			 cat_announce(port->card, sw));
	port->phase = PORT_IDLE;
	return CARD_RESPONDS;
}

static enum card_progress run_toolkit_after(struct card_port *port, struct response *response)
{
	port->phase = PORT_TOOLKIT_AFTER;
	if (!cat_run_applets(port->card))
		return CARD_BUSY;
	if (port_is_terminal(port))
		port->sw = cat_complete_command(port->card, &port->apdu, &port->outbox.data,
						port->sw);

	if (port->announces || port->apdu.data.len)
		outbox_announce(&port->outbox, &port->apdu, port->sw, response);
	else
		outbox_send(&port->outbox, &port->apdu, port->sw, response);

	/* It may have been a PIN. */
	if (port->apdu.data.len)
		explicit_bzero(port->data, port->apdu.data.len);
	return respond(port, response);
}

static enum card_progress conclude(struct card_port *port, uint16_t sw, struct response *response)
{
	port->sw = sw;
	return run_toolkit_after(port, response);
}

static enum card_progress run_applet(struct card_port *port, struct response *response)
{
	uint16_t sw;

	port->phase = PORT_APPLET_RUNS;
	switch (jcvm_run(port->thread)) {
	case JCVM_PREEMPTED:
		return CARD_BUSY;
	case JCVM_NEEDS_DATA:
		port->phase = PORT_APPLET_AWAITS_DATA;
		return CARD_NEEDS_DATA;
	case JCVM_SUSPENDED: /* only the toolkit suspends, and its handlers are not available here */
		sw = SW_TECHNICAL_PROBLEM;
		break;
	default:
		sw = jcvm_process_status(port->thread);
		/* JCRE clause 9.4.1.1.2: such an applet's terminal does not know 6Cxx. */
		if (jcvm_sent_without_chaining(port->thread) &&
		    port->outbox.data.len < apdu_le(&port->apdu))
			port->announces = true;
	}
	jcvm_thread_free(port->thread);
	port->thread = NULL;
	if (port->long_command.is_whole)
		long_command_drop(&port->long_command);
	return conclude(port, sw, response);
}

static enum card_progress start_applet(struct card_port *port, const struct apdu *apdu,
				       bool selecting, struct response *response)
{
	unsigned int channel = port->session->channel;
	struct jcvm *vm = port->card->vm;

	if (!jcvm_takes_extended_length(vm, channel) ||
	    outbox_enlarge(&port->outbox, JCVM_EXTENDED_LENGTH_MAX))
		port->thread = jcvm_start_process(vm, channel, apdu, port->header_only, selecting,
						  &port->outbox.data);
	if (!port->thread)
		return conclude(port, SW_NOT_ENOUGH_MEMORY, response);
	return run_applet(port, response);
}

/* A long command may be interrupted on other channels, as a modem does when it polls the card. */
static enum card_progress give_to_applet(struct card_port *port, bool selecting,
					 struct response *response)
{
	struct long_command *long_command = &port->long_command;
	struct apdu enclosed;
	uint16_t sw;

	if (!long_command_takes(port->session, &port->apdu)) {
		if (cla_channel(long_command->cla) == cla_channel(port->apdu.cla))
			long_command_drop(long_command);
		return start_applet(port, &port->apdu, selecting, response);
	}

	sw = long_command_add(long_command, &port->apdu, &enclosed);
	if (!long_command->is_whole)
		return conclude(port, sw, response);
	port->announces = true;
	return start_applet(port, &enclosed, false, response);
}

static uint16_t run_row(struct card_port *port, const struct command *row)
{
	const struct apdu *apdu = &port->apdu;
	size_t lc = command_takes_data(row) ? apdu->p3 : 0;

	if (apdu->data.len != lc || (row->command_case == CASE_1 && apdu->p3))
		return SW_WRONG_LENGTH;
	port->announces = row->command_case == CASE_4;
	return row->handler(port->session, apdu, &port->outbox.data);
}

static enum card_progress execute(struct card_port *port, struct response *response)
{
	enum selection selection = SELECTION_ROUTED;
	struct route route;

	if (!port->session && is_select_by_name(&port->apdu))
		port->session = selection_open_channel(port, &port->apdu);
	if (port->session && is_select_by_name(&port->apdu)) {
		uint16_t sw = port->apdu.data.len == port->apdu.p3 ?
				      selection_by_name(port->session, &port->apdu, &selection) :
				      SW_WRONG_LENGTH;

		if (sw != SW_OK || selection == SELECTION_GSM)
			return conclude(port, sw, response);
	}

	route = find_route(port);
	if (route.to_applet)
		return give_to_applet(port, selection == SELECTION_APPLET, response);
	if (port->session == port->card->channels[0] && selection_is_file_system(port->session))
		cat_before_gsm_command(port->card);
	return conclude(port, route.row ? run_row(port, route.row) : route.sw, response);
}

static enum card_progress run_toolkit_before(struct card_port *port, struct response *response)
{
	port->phase = PORT_TOOLKIT_BEFORE;
	return cat_run_applets(port->card) ? execute(port, response) : CARD_BUSY;
}

static enum card_progress begin(struct card_port *port, struct response *response)
{
	jcvm_collect_if_requested(port->card->vm);
	if (port_is_terminal(port) && cat_before_command(port->card, &port->apdu))
		return run_toolkit_before(port, response);
	return execute(port, response);
}

static enum card_progress refuse(struct card_port *port, uint16_t sw, struct response *response)
{
	port_abandon_command(port);
	response_set(response, NO_BYTES, sw);
	return CARD_RESPONDS;
}

/* The command may outlast the front end's buffer. */
static void keep_data(struct card_port *port, struct bytes data)
{
	if (data.len)
		memcpy(port->data, data.data, data.len);
	port->apdu.data = bytes_of(port->data, data.len);
}

/* Whether data follows a header is known here, unless only the selected applet can tell. */
static bool awaits_data(struct card_port *port)
{
	struct route route;

	if (is_select_by_name(&port->apdu) || long_command_takes(port->session, &port->apdu))
		return true;
	route = find_route(port);
	return route.row && command_takes_data(route.row);
}

static enum card_progress arrive(struct card_port *port, const struct apdu *apdu, bool header_only,
				 struct response *response)
{
	if (port->card->out_of_order)
		return refuse(port, SW_MEMORY_PROBLEM, response);
	if (fs_card_is_terminated(port->card) && apdu->ins != INS_STATUS)
		return refuse(port, SW_INS_NOT_SUPPORTED, response);
	if (port->phase == PORT_IDLE && outbox_collect(&port->outbox, apdu, response))
		return respond(port, response);

	port_abandon_command(port);
	port->apdu = *apdu;
	keep_data(port, apdu->data);
	port->header_only = header_only;
	port->session = channel_find(port, apdu->cla);
	port->announces = false;

	if (header_only && awaits_data(port)) {
		port->phase = PORT_AWAITS_DATA;
		return CARD_NEEDS_DATA;
	}
	return begin(port, response);
}

STEPS_INLINED enum card_progress card_command(struct card_port *port, struct bytes command,
					      struct response *response)
{
	struct apdu apdu;

	if (!apdu_parse(&apdu, command))
		return refuse(port, SW_WRONG_LENGTH, response);
	return arrive(port, &apdu, false, response);
}

enum card_progress card_header(struct card_port *port, const uint8_t header[APDU_HEADER_SIZE],
			       struct response *response)
{
	struct apdu apdu;

	apdu_parse(&apdu, bytes_of(header, APDU_HEADER_SIZE));
	return arrive(port, &apdu, apdu.p3, response);
}

enum card_progress card_data(struct card_port *port, struct bytes data, struct response *response)
{
	if (port->phase != PORT_AWAITS_DATA && port->phase != PORT_APPLET_AWAITS_DATA)
		return refuse(port, SW_TECHNICAL_PROBLEM, response);
	if (data.len != port->apdu.p3)
		return refuse(port, SW_WRONG_LENGTH, response);

	keep_data(port, data);
	port->header_only = false;
	if (port->phase == PORT_AWAITS_DATA)
		return begin(port, response);
	jcvm_supply_data(port->thread, port->apdu.data);
	return run_applet(port, response);
}

enum card_progress card_continue(struct card_port *port, struct response *response)
{
	switch (port->phase) {
	case PORT_TOOLKIT_BEFORE:
		return run_toolkit_before(port, response);
	case PORT_APPLET_RUNS:
		return run_applet(port, response);
	case PORT_TOOLKIT_AFTER:
		return run_toolkit_after(port, response);
	default: /* a reset through another port has ended the command */
		return refuse(port, SW_TECHNICAL_PROBLEM, response);
	}
}
