// SPDX-License-Identifier: MIT
/* Installing applets, and deleting applets and packages (JCRE chapter 11). */
#include "jcvm/api/javacard.framework.h"
#include "jcvm/applets.h"
#include "jcvm/exec/calls.h"
#include "jcvm/exec/tearing.h"
#include "jcvm/framework/aid.h"
#include "jcvm/heap/references.h"

#define APPLETS_MAX 255

applet_id jcvm_next_applet_id(const struct jcvm *vm)
{
	if (vm->applet_count == APPLETS_MAX)
		return NO_APPLET;
	return vm->applet_count ? vm->applets[vm->applet_count - 1].id + 1 : 1;
}

static int check_idle(const struct jcvm *vm, struct error *err)
{
	if (journal_is_open(&vm->journal) || vm->running)
		return error_set(err, -EBUSY, "an applet is in the middle of its work");
	return 0;
}

static int check_installable(const struct jcvm *vm, const struct jcvm_applet_info *info,
			     const struct loaded_package *loaded, struct error *err)
{
	applet_id active;

	if (!loaded)
		return error_set(err, -ENOENT, "package %s is not on the card",
				 AID_TEXT(&info->package_aid));
	if (package_applet_index(loaded->package, &info->class_aid) < 0)
		return error_set(err, -ENOENT, "package %s has no applet %s",
				 AID_TEXT(&info->package_aid), AID_TEXT(&info->class_aid));
	if (jcvm_find_applet(vm, &info->aid) || machine_find_package(vm, &info->aid))
		return error_set(err, -EEXIST, "%s is already on the card", AID_TEXT(&info->aid));
	if (!jcvm_next_applet_id(vm))
		return error_set(err, -ENOSPC, "the card cannot hold another applet");

	active = context_active_applet(vm, loaded->context);
	if (active && !jcvm_is_instance(vm, jcvm_applet_object(vm, active), MultiSelectable_class))
		return error_set(err, -EBUSY, "applet %s of the same package is selected",
				 AID_TEXT(jcvm_applet_aid(vm, active)));
	return check_idle(vm, err);
}

/* JCRE 3.1: once register() has returned, an exception no longer undoes the installation. */
static int judge_install(const struct jcvm_thread *thread, const struct applet *applet,
			 struct error *err)
{
	bool halted = thread->state == JCVM_THREW && !thread->thrown;
	uint16_t reason;
	int ret = -ECANCELED;

	if (applet->object && !halted)
		return 0;

	if (jcvm_thrown_is(thread, SystemException_class, &reason) &&
	    (reason == SystemException_NO_RESOURCE || reason == SystemException_NO_TRANSIENT_SPACE))
		ret = -ENOSPC;
	return error_set(err, ret, "install() of %s failed: %s", AID_TEXT(&applet->class_aid),
			 thread->failure[0] ? thread->failure : "it did not call register()");
}

/* The parameters stand in an array as long as the APDU buffer, which is where cards put them. */
static int run_install(struct jcvm *vm, const struct package *package, struct applet *applet,
		       struct bytes parameters, struct error *err)
{
	static const char key;
	int index = package_applet_index(package, &applet->class_aid);
	uint16_t install = cap_applet(&package->cap, index).install_method_offset;
	struct jcvm_thread *thread;
	uint8_t *buffer;
	jref array;
	int ret;

	applet->aid_object = aid_object_new(vm, &applet->aid);
	if (!applet->aid_object)
		return error_no_memory(err);
	journal_note_new(vm, applet->aid_object);

	buffer = jcvm_global_bytes(vm, &key, APDU_BUFFER_SIZE, &array);
	thread = buffer ? thread_new(vm, applet->id) : NULL;
	if (!thread)
		return error_no_memory(err);

	heap_write(vm, array, 0, parameters, UPDATE_NON_ATOMIC);
	call_install(thread, package_find_method(package, install), array, parameters.len);
	thread_run_to_end(thread);
	memset(buffer, 0, APDU_BUFFER_SIZE);

	ret = judge_install(thread, applet, err);
	jcvm_thread_free(thread);
	return ret;
}

int jcvm_install(struct jcvm *vm, const struct jcvm_applet_info *info, struct bytes parameters,
		 struct error *err)
{
	const struct loaded_package *loaded = machine_find_package(vm, &info->package_aid);
	struct applet *applet;
	int ret;

	ret = check_installable(vm, info, loaded, err);
	if (ret)
		return ret;
	if (parameters.len > UINT8_MAX)
		return error_set(err, -EBADMSG,
				 "%zu bytes of parameters are too many for install()",
				 parameters.len);

	applet = machine_add_applet(vm, &(struct applet){
						.id = jcvm_next_applet_id(vm),
						.context = loaded->context,
						.aid = info->aid,
						.class_aid = info->class_aid,
						.unsaved = true,
					});
	if (!applet)
		return error_no_memory(err);

	installation_begin(vm, applet->id);
	ret = run_install(vm, loaded->package, applet, parameters, err);
	if (ret)
		machine_remove_applet(vm, applet);
	installation_end(vm, !ret);

	context_leave(vm, loaded->context);
	vm->registry_changed |= !ret;
	return ret;
}

/* Deletion. */

static bool thread_uses(const struct jcvm_thread *thread, uint16_t context,
			const struct package *package)
{
	for (const struct frame *frame = thread->frame; frame > thread->frames; frame--)
		if (frame->identity.context == context || frame->method->package == package)
			return true;
	return false;
}

/* JCRE 11.3.4.1 */
static int check_inactive(const struct jcvm *vm, const struct loaded_package *loaded,
			  struct error *err)
{
	applet_id active = context_active_applet(vm, loaded->context);

	if (active)
		return error_set(err, -EBUSY, "applet %s is selected",
				 AID_TEXT(jcvm_applet_aid(vm, active)));

	for (const struct jcvm_thread *thread = vm->threads; thread; thread = thread->next)
		if (thread_uses(thread, loaded->context, loaded->package))
			return error_set(err, -EBUSY, "%s is running",
					 PACKAGE_NAME(loaded->package));
	return check_idle(vm, err);
}

/* How the applet ends makes no difference, as long as the card has power. */
static int call_uninstall(struct jcvm *vm, const struct applet *applet, struct error *err)
{
	struct jcvm_thread *thread;

	if (!jcvm_is_instance(vm, applet->object, AppletEvent_class))
		return 0;

	thread = thread_new(vm, applet->id);
	if (!thread)
		return error_no_memory(err);

	call_method(thread, applet->object, AppletEvent_class, TOKEN_APPLET_EVENT_UNINSTALL, NULL,
		    0);
	thread_run_to_end(thread);
	jcvm_thread_free(thread);
	context_leave(vm, applet->context);
	return tearing_has_happened(vm) ? error_set(err, -ECANCELED, "the card was torn") : 0;
}

static void note_deletion(struct jcvm *vm)
{
	vm->registry_changed = true;
	vm->registry_shrank = true;

	/* Their traces may name methods that are gone. */
	for (struct jcvm_thread *thread = vm->threads; thread; thread = thread->next)
		thread->trace.caught = JNULL;
}

int jcvm_delete_applet(struct jcvm *vm, applet_id applet, struct error *err)
{
	struct applet *found = machine_applet(vm, applet);
	int ret;

	if (!found)
		return error_set(err, -ENOENT, "there is no such applet");

	ret = check_inactive(vm, machine_package(vm, found->context), err);
	if (!ret)
		ret = call_uninstall(vm, found, err);
	if (!ret)
		ret = references_collect(vm, &(struct doomed){ .applet = applet }, err);
	if (ret)
		return ret;

	machine_remove_applet(vm, found);
	note_deletion(vm);
	return 0;
}

static int check_unneeded(const struct jcvm *vm, const struct loaded_package *loaded,
			  bool with_applets, struct error *err)
{
	for (size_t i = 0; i < vm->package_count; i++) {
		const struct package *other = vm->packages[i].package;

		for (size_t j = 0; j < other->cap.import_count; j++)
			if (other->imports[j] == loaded->package)
				return error_set(err, -EBUSY, "%s imports it; delete that first",
						 PACKAGE_NAME(other));
	}

	for (size_t i = 0; !with_applets && i < vm->applet_count; i++)
		if (vm->applets[i].context == loaded->context)
			return error_set(err, -EBUSY,
					 "applet %s is an instance of it; delete that first",
					 AID_TEXT(&vm->applets[i].aid));
	return check_inactive(vm, loaded, err);
}

int jcvm_delete_package(struct jcvm *vm, const struct aid *aid, bool with_applets,
			struct error *err)
{
	struct loaded_package *loaded = machine_find_package(vm, aid);
	struct doomed doomed;
	int ret;

	if (!loaded)
		return error_set(err, -ENOENT, "package %s is not on the card", AID_TEXT(aid));

	doomed = (struct doomed){ .package = loaded->package, .context = loaded->context };
	ret = check_unneeded(vm, loaded, with_applets, err);
	for (size_t i = 0; !ret && i < vm->applet_count; i++)
		if (vm->applets[i].context == doomed.context)
			ret = call_uninstall(vm, &vm->applets[i], err);
	if (!ret)
		ret = references_collect(vm, &doomed, err);
	if (ret)
		return ret;

	for (size_t i = vm->applet_count; i--;)
		if (vm->applets[i].context == doomed.context)
			machine_remove_applet(vm, &vm->applets[i]);
	machine_remove_package(vm, loaded);
	note_deletion(vm);
	return 0;
}
