// SPDX-License-Identifier: MIT
/* A platform with no applets, for as long as jcvm/ defines none of these. */
#include "jcvm/jcvm.h"
#include "runtime/fs/fs.h"

#define WEAK __attribute__((weak))
static char nothing;
WEAK struct jcvm_shared *jcvm_shared_new(const struct jcvm_offer *offers, size_t count)
{
	return (void *)&nothing;
}
WEAK void jcvm_shared_free(struct jcvm_shared *shared)
{
}
WEAK struct jcvm *jcvm_new(struct jcvm_shared *shared, const struct jcvm_config *config)
{
	return (void *)&nothing;
}
WEAK void jcvm_free(struct jcvm *vm)
{
}
WEAK int jcvm_load(struct jcvm *vm, struct record_source *source, struct error *err)
{
	return 0;
}
WEAK int jcvm_save(struct jcvm *vm, struct record_sink *sink, struct error *err)
{
	return 0;
}
WEAK bool jcvm_has_changes(const struct jcvm *vm)
{
	return false;
}
WEAK void jcvm_reset(struct jcvm *vm)
{
}
WEAK void jcvm_collect_if_requested(struct jcvm *vm)
{
}
WEAK bool jcvm_applet_at(const struct jcvm *vm, size_t index, struct jcvm_applet_info *info)
{
	return false;
}
WEAK applet_id jcvm_find_applet(const struct jcvm *vm, const struct aid *aid)
{
	return NO_APPLET;
}
WEAK applet_id jcvm_selected(const struct jcvm *vm, unsigned int channel)
{
	return NO_APPLET;
}
WEAK uint16_t jcvm_select(struct jcvm *vm, unsigned int channel, applet_id applet)
{
	return SW_APPLET_SELECT_FAILED;
}
WEAK void jcvm_deselect(struct jcvm *vm, unsigned int channel)
{
}
WEAK struct jcvm_thread *jcvm_start_process(struct jcvm *vm, unsigned int channel,
					    const struct apdu *apdu, bool header_only,
					    bool selecting, struct writer *response)
{
	return NULL;
}
WEAK void jcvm_supply_data(struct jcvm_thread *thread, struct bytes data)
{
}
WEAK uint16_t jcvm_process_status(const struct jcvm_thread *thread)
{
	return SW_TECHNICAL_PROBLEM;
}
WEAK enum jcvm_state jcvm_run(struct jcvm_thread *thread)
{
	return JCVM_THREW;
}
WEAK void jcvm_thread_free(struct jcvm_thread *thread)
{
}
WEAK void fs_context_init(struct card *card, struct fs_context *context, const struct file *adf,
			  struct access_rights rights)
{
	*context = (struct fs_context){ .rights = rights };
}
