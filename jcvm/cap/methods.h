/* SPDX-License-Identifier: MIT */
/*
 * The methods of the Method component (JCVM 6.10), found without the Descriptor component.
 *
 * A method starts wherever another component says that one does. Its instructions are those
 * that can be reached from there, and all lie before the next method. So dead code, and
 * private methods that nothing calls, are never looked at.
 */
#ifndef JCVM_CAP_METHODS_H
#define JCVM_CAP_METHODS_H

#include "jcvm/cap/components.h"
#include "jcvm/cap/instruction.h"

/* Offsets count from the start of the component. */
struct cap_method {
	uint16_t offset;
	uint16_t code; /* the first instruction */
	uint16_t end;
	uint8_t max_stack;
	uint8_t nargs;
	uint8_t max_locals;
	bool is_abstract;
};

struct cap_handler {
	int start;
	int end;
	int handler;
	uint16_t catch_type_index; /* 0 for any */
};

enum cap_marks {
	MARK_METHOD = BIT(0),
	MARK_INSTRUCTION = BIT(1),
	MARK_OPERAND = BIT(2),
	MARK_TARGET = BIT(3), /* reached other than from the instruction before */
};

struct cap_methods {
	const struct cap *cap;
	struct cap_method *list; /* in ascending order */
	size_t count;
	uint8_t *marks; /* for each byte of the component */
};

/* Fails with -EBADMSG or -ENOMEM. The caller releases @methods in any case. */
int cap_methods_find(struct cap_methods *methods, const struct cap *cap, struct error *err);
void cap_methods_release(struct cap_methods *methods);

/* @offset has MARK_INSTRUCTION. */
struct instruction cap_instruction(const struct cap *cap, int offset);

size_t cap_handler_count(const struct cap *cap);
struct cap_handler cap_handler(const struct cap *cap, size_t index);

/* Whether @handler belongs to @method and can be reached. */
bool cap_handler_is_live(const struct cap_methods *methods, const struct cap_method *method,
			 const struct cap_handler *handler);

/* Puts the method, offset and mnemonic before the text of @err. */
void cap_blame_instruction(const struct cap *cap, const struct cap_method *method, int offset,
			   struct error *err);

#endif
