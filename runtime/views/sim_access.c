// SPDX-License-Identifier: MIT
/* sim.access (TS 43.019): SIMSystem, and the methods of SIMView that FileView does not have. */
#include "runtime/api/sim.access.h"

#include "runtime/views/view.h"

#define INCREASE_SIZE 3

static void seek(struct jcvm_call *call)
{
	struct bytes pattern;
	struct view view;

	if (arg_bytes(call, 2, &pattern) && view_open(&view, call) &&
	    view_close(&view, fs_seek(&view.user, arg_byte(call, 1), pattern)))
		jcvm_return(call, view.context.record);
}

static void increase(struct jcvm_call *call)
{
	struct bytes value;

	if (jcvm_read_bytes(call, arg_ref(call, 1), arg_short(call, 2), INCREASE_SIZE, &value))
		view_increase(call, value, 3);
}

static void invalidate(struct jcvm_call *call)
{
	struct view view;

	if (view_open(&view, call))
		view_close(&view, fs_set_valid(&view.user, false));
}

static void rehabilitate(struct jcvm_call *call)
{
	struct view view;

	if (view_open(&view, call))
		view_close(&view, fs_set_valid(&view.user, true));
}

static const struct native_method sim_view_methods[] = {
	{ "seek", seek },
	{ "increase", increase },
	{ "invalidate", invalidate },
	{ "rehabilitate", rehabilitate },
	{ 0 },
};

const struct native_class sim_view_class = {
	.name = "SIMViewImpl",
	.token = 128,
	.interfaces = { sim_SIMView_class },
	.methods = { view_methods, sim_view_methods },
	.flags = NATIVE_ENTRY_POINT,
};

static void get_the_sim_view(struct jcvm_call *call)
{
	jcvm_return(call, jcvm_singleton(call, &sim_view_class));
}

static const struct native_method system_methods[] = {
	{ "getTheSIMView", get_the_sim_view },
	{ 0 },
};

static const struct native_class system_class = {
	.declaration = sim_SIMSystem_class,
	.methods = { system_methods },
};

static const struct native_class *const classes[] = { &system_class, &sim_view_class, NULL };

const struct native_package sim_access_package = { &api_sim_access, classes };
