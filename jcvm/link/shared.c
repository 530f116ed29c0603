// SPDX-License-Identifier: MIT
#include "jcvm/link/shared.h"

#include <stdlib.h>

#include "jcvm/builtin.h"
#include "jcvm/link/bind.h"
#include "jcvm/link/linker.h"

struct jcvm_shared *jcvm_shared_new(const struct jcvm_offer *offers, size_t count)
{
	struct jcvm_shared *shared = calloc(1, sizeof(*shared));
	bool ok;

	if (!shared)
		return NULL;

	shared->api = calloc(jcvm_builtin_count + count, sizeof(*shared->api));
	ok = shared->api;
	for (size_t i = 0; ok && i < jcvm_builtin_count; i++)
		ok = bind_declare(&shared->api[shared->api_count++], jcvm_builtin[i], 0);
	for (size_t i = 0; ok && i < count; i++)
		ok = bind_declare(&shared->api[shared->api_count++], offers[i].package,
				  offers[i].context);

	if (!ok || !bind_classes(shared)) {
		jcvm_shared_free(shared);
		return NULL;
	}
	return shared;
}

void jcvm_shared_free(struct jcvm_shared *shared)
{
	if (!shared)
		return;

	for (size_t i = 0; i < shared->api_count; i++)
		region_release(&shared->api[i].region);
	free(shared->api);
	free(shared->linked);
	free(shared);
}

struct package *shared_api_package(const struct jcvm_shared *shared, const struct aid *aid)
{
	for (size_t i = 0; i < shared->api_count; i++)
		if (aid_equal(&shared->api[i].info.aid, aid))
			return &shared->api[i];
	return NULL;
}

const struct class *shared_api_class(const struct jcvm_shared *shared,
				     const struct api_class *declaration)
{
	for (size_t i = 0; i < shared->api_count; i++)
		if (shared->api[i].declaration == declaration->package)
			return &shared->api[i].classes[declaration->token];
	return NULL;
}

const struct class *shared_native_class(const struct jcvm_shared *shared,
					const struct native_class *behaviour)
{
	if (behaviour->declaration)
		return shared_api_class(shared, behaviour->declaration);

	for (size_t i = 0; i < shared->api_count; i++) {
		const struct package *package = &shared->api[i];

		for (size_t j = package->declaration->class_count; j < package->class_count; j++)
			if (package->classes[j].behaviour == behaviour)
				return &package->classes[j];
	}
	return NULL;
}

static struct package *find_linked(const struct jcvm_shared *shared, struct bytes load_file,
				   struct package *const *imports)
{
	for (size_t i = 0; i < shared->linked_count; i++) {
		struct package *package = shared->linked[i];

		if (package && bytes_equal(package->load_file, load_file) &&
		    !memcmp(package->imports, imports,
			    package->cap.import_count * sizeof(*imports)))
			return package;
	}
	return NULL;
}

/* Gives @package the lowest free index, so that the machines' tables stay short. */
static bool add_linked(struct jcvm_shared *shared, struct package *package)
{
	while (package->index < shared->linked_count && shared->linked[package->index])
		package->index++;

	if (package->index == shared->linked_count) {
		struct package **linked = reallocarray(shared->linked, shared->linked_count + 1,
						       sizeof(*linked));

		if (!linked)
			return false;
		shared->linked = linked;
		shared->linked_count++;
	}
	shared->linked[package->index] = package;
	return true;
}

static void free_package(struct package *package)
{
	region_release(&package->region);
	free(package);
}

int shared_get_package(struct jcvm_shared *shared, struct bytes load_file,
		       struct package *const *imports, struct package **package, struct error *err)
{
	struct package *found = find_linked(shared, load_file, imports);
	int ret;

	if (!found) {
		found = calloc(1, sizeof(*found));
		if (!found)
			return error_no_memory(err);

		ret = link_package(found, shared, load_file, imports, err);
		if (!ret && !add_linked(shared, found))
			ret = error_no_memory(err);
		if (ret) {
			free_package(found);
			return ret;
		}
	}

	found->users++;
	*package = found;
	return 0;
}

void shared_put_package(struct jcvm_shared *shared, struct package *package)
{
	if (--package->users)
		return;

	shared->linked[package->index] = NULL;
	free_package(package);
}
