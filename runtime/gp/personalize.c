// SPDX-License-Identifier: MIT
/* STORE DATA for an applet, after INSTALL [for personalization] (GlobalPlatform 2.3 clause 7.3.2). */
#include "jcvm/api/javacard.framework.h"
#include "jcvm/native.h"
#include "runtime/api/org.globalplatform.h"
#include "runtime/gp/open.h"
#include "runtime/gp/request.h"

#define TOKEN_PROCESS_DATA 0

/* The card answers nothing meanwhile, so the applet gets only so many time slices. */
#define TIME_SLICES_MAX 1000

/* Their addresses name the two global arrays. */
static const char command_array, response_array;

/* The applet may hand out an object for this, or implement the interface itself. */
static jref find_receiver(struct card *card, applet_id applet, const struct api_class **interface)
{
	const jref objects[] = {
		jcvm_get_shareable(card->vm, applet, NULL, 0),
		jcvm_applet_object(card->vm, applet),
	};
	const struct api_class *const interfaces[] = { Personalization_class, Application_class };

	for (size_t i = 0; i < ARRAY_SIZE(objects); i++) {
		for (size_t j = 0; j < ARRAY_SIZE(interfaces); j++) {
			*interface = interfaces[j];
			if (jcvm_is_instance(card->vm, objects[i], *interface))
				return objects[i];
		}
	}
	return JNULL;
}

static int run_to_end(struct isd_request *request, struct jcvm_thread *thread, struct error *err)
{
	enum jcvm_state state = JCVM_PREEMPTED;

	request->card->gp->personalizing = request->session;
	for (int slices = 0; state == JCVM_PREEMPTED && slices < TIME_SLICES_MAX; slices++)
		state = jcvm_run(thread);
	request->card->gp->personalizing = NULL;

	if (state == JCVM_RETURNED)
		return 0;
	if (state != JCVM_THREW || !jcvm_thrown_is(thread, ISOException_class, &request->sw))
		request->sw = SW_TECHNICAL_PROBLEM;
	return error_set(err, -ECANCELED, "the applet's processData() %s",
			 state == JCVM_THREW ? "threw an exception" : "did not return");
}

static int call_receiver(struct isd_request *request, jref receiver,
			 const struct api_class *interface, struct error *err)
{
	struct jcvm *vm = request->card->vm;
	bool responds = interface == Personalization_class;
	struct jcvm_thread *thread;
	struct writer command;
	jref in;
	jref out;
	int ret;

	command = writer_of(jcvm_global_bytes(vm, &command_array, APDU_COMMAND_MAX, &in),
			    APDU_COMMAND_MAX);
	if (!command.data || !jcvm_global_bytes(vm, &response_array, APDU_LE_MAX, &out))
		return error_no_memory(err);
	apdu_write(&command, &request->apdu);

	thread = jcvm_start_call(vm, receiver, interface, TOKEN_PROCESS_DATA,
				 (const uint16_t[]){ in, 0, command.len, out, 0 },
				 responds ? 5 : 3);
	if (!thread)
		return error_no_memory(err);

	ret = run_to_end(request, thread, err);
	if (!ret && responds)
		write_bytes(request->out,
			    bytes_of(jcvm_global_bytes(vm, &response_array, APDU_LE_MAX, &out),
				     MIN(jcvm_thread_result(thread), APDU_LE_MAX)));
	jcvm_thread_free(thread);

	/* The next applet gets the same arrays, and they have held secrets. */
	memset(jcvm_global_bytes(vm, &response_array, APDU_LE_MAX, &out), 0, APDU_LE_MAX);
	memset(jcvm_global_bytes(vm, &command_array, APDU_COMMAND_MAX, &in), 0, APDU_COMMAND_MAX);
	return ret;
}

int isd_store_for_applet(struct isd_request *request, struct error *err)
{
	struct sequence *sequence = &request->session->sequence;
	const struct api_class *interface;
	applet_id applet;
	jref receiver;
	int ret = isd_find_applet(request->card, aid_bytes(&sequence->aid), &applet, err);

	if (!ret)
		ret = sequence_count_block(sequence, &request->apdu, err);
	if (ret)
		return ret;
	if (gp_registry_state(request->card, applet) & GP_LOCKED)
		return error_set(err, -EPERM, "the applet is locked");

	receiver = find_receiver(request->card, applet, &interface);
	if (!receiver)
		return error_set(err, -EPERM,
				 "the applet implements neither Personalization nor Application");
	return call_receiver(request, receiver, interface, err);
}
