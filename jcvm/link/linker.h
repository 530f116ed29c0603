/* SPDX-License-Identifier: MIT */
/* Turns a load file into a package: links its classes and constants, and translates its methods. */
#ifndef JCVM_LINK_LINKER_H
#define JCVM_LINK_LINKER_H

#include "jcvm/cap/methods.h"
#include "jcvm/link/shared.h"

/* An entry of the constant pool, resolved. */
struct constant {
	enum cap_constant_tag tag;
	const struct class *class;
	const struct method *method;   /* NULL for a field or class */
	const struct package *package; /* that has the static field */
	uint16_t offset;	       /* of a field, in bytes */
	uint8_t token;
};

struct linker {
	const struct jcvm_shared *shared;
	struct package *package;
	const struct cap *cap;
	struct cap_methods methods;
	struct constant *constants;
	size_t constant_count;
	struct region scratch;
	size_t work_left; /* bounds the time and memory that a hostile package can take */
	struct error *err;
};

/* @package starts as zeros. Its region is the caller's to release, also after a failure. */
int link_package(struct package *package, const struct jcvm_shared *shared, struct bytes load_file,
		 struct package *const *imports, struct error *err);

/* The steps of linking, in their order. */
int link_classes(struct linker *linker);
int link_constants(struct linker *linker);

/* An internal reference resolves only to a class that is linked already. */
int link_class_ref(struct linker *linker, uint16_t class_ref, const struct class **class);

/* Whether bytecode may make or extend instances of a class; of the API's, only some. */
bool class_is_constructible(const struct class *class);

static inline int link_spend(struct linker *linker, size_t work)
{
	if (work > linker->work_left)
		return error_set(linker->err, -EBADMSG, "the package is too complex to verify");
	linker->work_left -= work;
	return 0;
}

#endif
