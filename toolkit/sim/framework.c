// SPDX-License-Identifier: MIT
/* Where the SIM Toolkit Framework differs from the runtime environment of TS 102 241. */
#include "toolkit/sim/framework.h"

#include "toolkit/api/sim.toolkit.h"
#include "toolkit/face.h"
#include "toolkit/toolkit.h"

#define PROCESS_TOOLKIT_TOKEN 0

/* Clause 7.2 */
#define TOOLKIT_INTERFACE_PARAMETER 0x00

/* TS 101 220 annex A: ETSI's RID, the code of GSM, and no country or provider. */
const struct aid gsm_application_aid = {
	.len = 12,
	.data = { 0xa0, 0x00, 0x00, 0x00, 0x09, 0x00, 0x01, 0xff, 0xff, 0xff, 0xff, 0x89 },
};

static uint16_t reason(enum toolkit_error error)
{
	return error == TAR_NOT_DEFINED ? sim_ToolkitException_TAR_NOT_DEFINED : error;
}

/* It shares -1, and 1 to 24, with the later APIs. */
static enum toolkit_event event_of(int number)
{
	if (number == sim_ToolkitConstants_EVENT_FIRST_COMMAND_AFTER_SELECT)
		return EVENT_FIRST_COMMAND_AFTER_SELECT;
	if (number < EVENT_UNRECOGNIZED_ENVELOPE || number > EVENT_FORMATTED_SMS_CB)
		return NO_EVENT;
	return number;
}

/* Deployed cards also trigger an applet that implements the interface and does not share it. */
static jref find_interface(struct jcvm *vm, applet_id applet)
{
	jref shared = jcvm_get_shareable(vm, applet, &gsm_application_aid,
					 TOOLKIT_INTERFACE_PARAMETER);

	if (jcvm_is_instance(vm, shared, sim_ToolkitInterface_class))
		return shared;
	return jcvm_applet_object(vm, applet);
}

const struct toolkit_face sim_face = {
	.package = "sim.toolkit",
	.exception = sim_ToolkitException_class,
	.reason = reason,
	.event_of = event_of,
	.registry_root = ROOT_SIM_REGISTRY,
	.toolkit_interface = sim_ToolkitInterface_class,
	.process_toolkit_token = PROCESS_TOOLKIT_TOKEN,
	.find_interface = find_interface,
	.rules = FACE_COUNTS_ON_PROACTIVE_HANDLER | FACE_CHOOSES_EVERY_STATUS |
		 FACE_KEEPS_EXCEPTIONS | FACE_LOSES_DROPPED_LINKS,
};

void sim_gsm_application_deselected(struct toolkit *toolkit)
{
	struct occurrence *suspended = toolkit->triggering.suspended;

	if (!suspended || !suspended->thread || suspended->face != &sim_face)
		return;

	toolkit_log(toolkit, suspended->applet,
		    "ended in send(), because the terminal has left the GSM application");
	jcvm_thread_free(suspended->thread);
	suspended->thread = NULL;

	/* It can be deleted from now on, so a channel that its command opens is nobody's. */
	toolkit->proactive.sender = NO_APPLET;
}

struct toolkit_trigger sim_unrecognized_envelope(uint8_t tag, struct bytes content,
						 struct toolkit_outcome *outcome)
{
	return (struct toolkit_trigger){
		.event = EVENT_UNRECOGNIZED_ENVELOPE,
		.face = &sim_face,
		.tag = tag,
		.content = content,
		.outcome = outcome,
	};
}
