// SPDX-License-Identifier: MIT
/* Where the file contexts of views are kept between calls. */
#include "runtime/views/view.h"

#include <stdlib.h>

#include "jcvm/api/java.lang.h"
#include "jcvm/api/javacard.framework.h"
#include "runtime/views/views.h"

/* The current DF, the current EF, the record pointer and the next tag. All zeros is the root. */
#define STORED_CONTEXT_SIZE 11

/*
 * A context in host memory, attached to a thread or a FileView so that its claim goes when they
 * do. A FileView has one only once it has claimed something, and only the claim counts.
 */
struct kept_context {
	struct kept_context *next;
	struct card *card;
	struct fs_context context;
	applet_id until_deselected; /* the owner of a CLEAR_ON_DESELECT view */

	/* A thread has one for each applet that uses the SIMView in it. */
	applet_id sim_view_user;
	struct kept_context *next_in_thread;
};

static void free_kept(void *data)
{
	struct kept_context *kept = data;

	if (kept->card) {
		struct kept_context **link = &kept->card->views->kept;

		while (*link != kept)
			link = &(*link)->next;
		*link = kept->next;
		fs_context_release(kept->card, &kept->context);
	}
	free(kept);
}

static void free_kept_in_thread(void *data)
{
	struct kept_context *next;

	for (struct kept_context *kept = data; kept; kept = next) {
		next = kept->next_in_thread;
		free_kept(kept);
	}
}

void views_disown_contexts(struct views *views)
{
	for (struct kept_context *kept = views->kept; kept; kept = kept->next)
		kept->card = NULL;
}

static bool is_selected(const struct card *card, applet_id applet)
{
	for (unsigned int channel = 0; channel < LOGICAL_CHANNELS; channel++)
		if (jcvm_selected(card->vm, channel) == applet)
			return true;
	return false;
}

void views_leave_channel(struct card *card, unsigned int channel)
{
	for (struct kept_context *kept = card->views->kept; kept; kept = kept->next)
		if (kept->until_deselected && !is_selected(card, kept->until_deselected))
			fs_context_release(card, &kept->context);
}

/* If memory runs out, throws and drops the view's claim. */
static struct kept_context *keep(struct view *view)
{
	struct kept_context *kept = calloc(1, sizeof(*kept));
	struct card *card = view->user.card;

	if (!kept) {
		fs_context_release(card, &view->context);
		jcvm_throw(view->call, SystemException_class, SystemException_NO_RESOURCE);
		return NULL;
	}

	*kept = (struct kept_context){ .next = card->views->kept,
				       .card = card,
				       .context = view->context };
	card->views->kept = kept;
	return kept;
}

jref view_new(struct jcvm_call *call, const struct native_class *class, const struct file *adf,
	      enum jcvm_memory memory)
{
	jref context = jcvm_new_array(call, ARRAY_OF_BYTE, STORED_CONTEXT_SIZE, memory);
	jref view = context ? jcvm_new_object(call, class) : JNULL;
	file_id id = adf ? file_id_of(adf) : 0;

	if (view && jcvm_set_word(call, view, VIEW_ADF_HIGH, id >> 16, UPDATE_NON_ATOMIC) &&
	    jcvm_set_word(call, view, VIEW_ADF_LOW, id, UPDATE_NON_ATOMIC) &&
	    jcvm_set_word(call, view, VIEW_MEMORY, memory, UPDATE_NON_ATOMIC) &&
	    jcvm_set_reference(call, view, VIEW_CONTEXT, context))
		return view;
	return JNULL;
}

static bool open_file_view(struct view *view)
{
	const struct jcvm *vm = view->call->vm;
	const struct kept_context *kept = jcvm_attachment(vm, view->object);
	struct fs_context *context = &view->context;
	struct card *card = view->user.card;
	const struct file *adf;
	struct bytes stored;
	struct reader in;

	if (!jcvm_state_read(view->call, view->object, VIEW_CONTEXT, &stored))
		return false;
	in = reader_of(stored);
	context->df = read_u32(&in);
	context->ef = read_u32(&in);
	context->record = read_u8(&in);
	view->next_tag = read_u16(&in);

	context->claim = kept ? kept->context.claim : 0;
	context->adf = (file_id)jcvm_word(vm, view->object, VIEW_ADF_HIGH) << 16 |
		       jcvm_word(vm, view->object, VIEW_ADF_LOW);
	context->confined = context->adf;

	adf = fs_file(card, context->adf);
	if (adf || !context->confined)
		context->rights = rights_of(card, jcvm_owner(vm, view->object), view->kind, adf);
	return true;
}

static bool keep_claim(struct view *view)
{
	struct kept_context *kept = jcvm_attachment(view->call->vm, view->object);

	if (kept)
		kept->context = view->context;
	if (kept || !view->context.claim)
		return true;

	kept = keep(view);
	if (kept &&
	    jcvm_word(view->call->vm, view->object, VIEW_MEMORY) == MEMORY_CLEAR_ON_DESELECT)
		kept->until_deselected = jcvm_owner(view->call->vm, view->object);
	return kept && jcvm_attach(view->call, view->object, kept, free_kept);
}

/* A persistent context is written only if it has changed, so that reading stores nothing. */
static bool close_file_view(struct view *view)
{
	uint8_t context[STORED_CONTEXT_SIZE];
	struct writer out = WRITER_OF_ARRAY(context);
	struct bytes stored;

	write_u32(&out, view->context.df);
	write_u32(&out, view->context.ef);
	write_u8(&out, view->context.record);
	write_u16(&out, view->next_tag);

	if (!keep_claim(view) || !jcvm_state_read(view->call, view->object, VIEW_CONTEXT, &stored))
		return false;
	return bytes_equal(stored, writer_bytes(&out)) ||
	       jcvm_state_write(view->call, view->object, VIEW_CONTEXT, 0, writer_bytes(&out),
				UPDATE_NON_ATOMIC);
}

/* NULL until the calling applet has used the SIMView in this thread. */
static struct kept_context *find_sim_context(const struct jcvm_call *call)
{
	struct kept_context *kept = jcvm_thread_attachment(call);

	while (kept && kept->sim_view_user != jcvm_caller(call))
		kept = kept->next_in_thread;
	return kept;
}

static void open_sim_view(struct view *view)
{
	const struct kept_context *kept = find_sim_context(view->call);

	if (kept)
		view->context = kept->context;
	view->context.rights = rights_of(view->user.card, jcvm_caller(view->call), VIEW_SIM, NULL);
}

static bool close_sim_view(struct view *view)
{
	struct kept_context *first = jcvm_thread_attachment(view->call);
	struct kept_context *kept = find_sim_context(view->call);

	if (kept) {
		kept->context = view->context;
		return true;
	}

	kept = keep(view);
	if (!kept)
		return false;
	kept->sim_view_user = jcvm_caller(view->call);
	if (!first)
		return jcvm_attach_to_thread(view->call, kept, free_kept_in_thread);

	kept->next_in_thread = first->next_in_thread;
	first->next_in_thread = kept;
	return true;
}

/* The EF that holds the content of the context's EF; NULL if it has none. */
static const struct file *content_holder(const struct card *card, const struct fs_context *context)
{
	const struct file *ef = fs_file(card, context->ef);

	return ef ? file_attributes(ef)->link ?: ef : NULL;
}

void view_share_newest_record(const struct view *view)
{
	struct card *card = view->user.card;
	const struct file *ef = content_holder(card, &view->context);

	if (view->kind != VIEW_SIM || file_attributes(ef)->type != FILE_CYCLIC)
		return;

	for (struct kept_context *kept = card->views->kept; kept; kept = kept->next)
		if (kept->sim_view_user && content_holder(card, &kept->context) == ef)
			kept->context.record = 1;
	for (unsigned int channel = 0; channel < LOGICAL_CHANNELS; channel++) {
		struct session *session = card->channels[channel];

		if (session && content_holder(card, &session->files) == ef)
			session->files.record = 1;
	}
}

static bool open_object(struct view *view, struct card *card, struct jcvm_call *call, jref object)
{
	const struct native_class *class = jcvm_native_class(call->vm, object);

	*view = (struct view){ .call = call,
			       .object = object,
			       .user = { card, &view->context, NULL } };
	if (class == &sim_view_class) {
		view->kind = VIEW_SIM;
		open_sim_view(view);
		return true;
	}
	if (class != &file_view_class && class != &admin_view_class)
		return jcvm_throw(call, SecurityException_class, 0);

	view->kind = class == &admin_view_class ? VIEW_ADMIN : VIEW_FILE;
	return open_file_view(view);
}

bool view_open(struct view *view, struct jcvm_call *call)
{
	return open_object(view, call->context, call, arg_this(call));
}

bool view_close(struct view *view, enum fs_result result)
{
	if (!(view->kind == VIEW_SIM ? close_sim_view(view) : close_file_view(view)))
		return false;
	return !result || view_throw(view, result);
}

bool view_select(struct view *view, const struct file *file)
{
	enum fs_result result = fs_select(&view->user, file);

	if (!result)
		view->next_tag = 0;
	return view_close(view, result);
}

const struct file *views_current_file(struct card *card, struct jcvm_call *call, jref view)
{
	const struct file *file;
	struct view open;

	if (!jcvm_check_access(call, view) || !open_object(&open, card, call, view))
		return NULL;

	file = fs_current_file(&open.user);
	if (!file)
		view_throw(&open, FS_FILE_NOT_FOUND);
	return file;
}
