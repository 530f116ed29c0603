/* SPDX-License-Identifier: MIT */
/* The packages that the machines of one host thread share. */
#ifndef JCVM_LINK_SHARED_H
#define JCVM_LINK_SHARED_H

#include "jcvm/link/package.h"

struct jcvm_shared {
	struct package *api;
	size_t api_count;

	/* By their index, with NULL where one was freed. */
	struct package **linked;
	size_t linked_count;
};

/* Each returns NULL if it is not offered. */
struct package *shared_api_package(const struct jcvm_shared *shared, const struct aid *aid);
const struct class *shared_api_class(const struct jcvm_shared *shared,
				     const struct api_class *declaration);
const struct class *shared_native_class(const struct jcvm_shared *shared,
					const struct native_class *behaviour);

/*
 * Gives the package for @load_file, linked with @imports, which are in the order of its
 * Import component. It is linked now unless a machine has it already. Fails with -EBADMSG,
 * -ENOENT or -ENOMEM. The caller keeps the imports until it has put the package.
 */
int shared_get_package(struct jcvm_shared *shared, struct bytes load_file,
		       struct package *const *imports, struct package **package, struct error *err);
void shared_put_package(struct jcvm_shared *shared, struct package *package);

#endif
