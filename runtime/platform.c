// SPDX-License-Identifier: MIT
#include "runtime/platform.h"

#include <assert.h>

#define OFFERS_MAX 32

int platform_share(struct card_shared *shared)
{
	struct jcvm_offer offers[OFFERS_MAX];
	size_t count = 0;

	for (size_t i = 0; card_parts[i]; i++) {
		const struct jcvm_offer *offer = card_parts[i]->packages;

		for (; offer && offer->package; offer++) {
			assert(count < OFFERS_MAX);
			offers[count++] = *offer;
		}
	}
	shared->jcvm = jcvm_shared_new(offers, count);
	return shared->jcvm ? 0 : -ENOMEM;
}

void platform_unshare(struct card_shared *shared)
{
	if (shared->jcvm)
		jcvm_shared_free(shared->jcvm);
}

static void log_stack_trace(void *context, const char *text)
{
	struct card *card = context;

	if (card->log)
		card->log(card->log_context, text);
}

static int platform_create(struct card *card)
{
	const struct jcvm_config config = {
		.persistent_memory = card->settings.persistent_memory,
		.transient_memory = card->settings.transient_memory,
		.contexts = { [CONTEXT_CARD] = card },
		.log = log_stack_trace,
		.log_context = card,
		.tear = &card->tear,
	};

	card->vm = jcvm_new(card->shared->jcvm, &config);
	return card->vm ? 0 : -ENOMEM;
}

static void platform_destroy(struct card *card)
{
	if (card->vm)
		jcvm_free(card->vm);
}

static int platform_load(struct card *card, struct record_source *source, struct error *err)
{
	return jcvm_load(card->vm, source, err);
}

static int platform_save(struct card *card, struct record_sink *sink, struct error *err)
{
	return jcvm_has_changes(card->vm) ? jcvm_save(card->vm, sink, err) : 0;
}

static void platform_reset(struct card *card)
{
	jcvm_reset(card->vm);
}

const struct card_part platform_part = {
	.create = platform_create,
	.destroy = platform_destroy,
	.load = platform_load,
	.save = platform_save,
	.reset = platform_reset,
};
