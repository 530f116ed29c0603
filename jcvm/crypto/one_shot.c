// SPDX-License-Identifier: MIT
#include "jcvm/crypto/one_shot.h"

#include "jcvm/api/java.lang.h"
#include "jcvm/crypto/packages.h"

#define CLOSED CONTEXT_JCRE

/* One for each of the five classes, so that a loop of open() and close() takes no more memory. */
#define POOL_SIZE 5

/* Holds closed instances. */
const struct native_class security_one_shot_pool = {
	.name = "javacard.security.OneShotPool",
	.token = TOKEN_ONE_SHOT_POOL,
	.references = POOL_SIZE,
	.flags = NATIVE_ENTRY_POINT | NATIVE_TEMPORARY,
};

static uint16_t active_context(const struct jcvm_call *call)
{
	return call->thread->frame->identity.context;
}

static uint16_t opener(const struct jcvm_call *call, jref object)
{
	return jcvm_word(call->vm, object, ONE_SHOT_WORD_OPENER);
}

static bool set_opener(struct jcvm_call *call, jref object, uint16_t context)
{
	return jcvm_set_word(call, object, ONE_SHOT_WORD_OPENER, context, UPDATE_NON_ATOMIC);
}

/* The place that holds an instance of @class, or else an empty one. */
static unsigned int place_for(const struct jcvm_call *call, jref pool,
			      const struct native_class *class)
{
	unsigned int empty = 0;

	for (unsigned int place = 0; place < POOL_SIZE; place++) {
		jref held = jcvm_reference(call->vm, pool, place);

		if (!held)
			empty = place;
		else if (jcvm_native_class(call->vm, held) == class)
			return place;
	}
	return empty;
}

static jref take_instance(struct jcvm_call *call, const struct native_class *class)
{
	jref pool = jcvm_singleton(call, &security_one_shot_pool);
	unsigned int place;
	jref held;

	if (!pool)
		return JNULL;

	place = place_for(call, pool, class);
	held = jcvm_reference(call->vm, pool, place);
	if (!held)
		return jcvm_new_object(call, class);
	return jcvm_set_reference(call, pool, place, JNULL) ? held : JNULL;
}

jref one_shot_open(struct jcvm_call *call, const struct native_class *class)
{
	jref object = take_instance(call, class);

	return object && set_opener(call, object, active_context(call)) ? object : JNULL;
}

bool one_shot_check_use(struct jcvm_call *call, jref object)
{
	if (!is_one_shot(jcvm_native_class(call->vm, object)))
		return true;

	if (opener(call, object) == CLOSED)
		return illegal_use(call, "the OneShot has been closed");
	return opener(call, object) == active_context(call) ||
	       throw_because(call->thread, SecurityException_class, 0,
			     "the OneShot was opened in another context");
}

static void one_shot_close(struct jcvm_call *call)
{
	const struct operation without_key = { .call = call, .object = arg_this(call) };
	jref object = arg_this(call);
	jref pool;

	if (opener(call, object) == CLOSED || !one_shot_check_use(call, object) ||
	    !operation_commit(&without_key) || !set_opener(call, object, CLOSED))
		return;

	pool = jcvm_singleton(call, &security_one_shot_pool);
	if (pool)
		jcvm_set_reference(call, pool,
				   place_for(call, pool, jcvm_native_class(call->vm, object)),
				   object);
}

static void one_shot_update(struct jcvm_call *call)
{
	illegal_use(call, "a OneShot takes its message in one call");
}

const struct native_method one_shot_methods[] = {
	{ "close", one_shot_close },
	{ "update", one_shot_update },
	{ 0 },
};
