/* SPDX-License-Identifier: MIT */
/* Whether the operands of an instruction make sense, wherever it stands in its method. */
#ifndef JCVM_LINK_OPERANDS_H
#define JCVM_LINK_OPERANDS_H

#include "jcvm/link/linker.h"

/* Fails with -EBADMSG. After a success the instruction's constant, if any, is of the right kind. */
int operands_check(struct linker *linker, const struct method *method,
		   const struct instruction *insn);

/* The class of the constant at @index, which must be one. */
int operands_class(struct linker *linker, uint16_t index, const struct class **class);

struct signature {
	uint8_t nargs;
	uint8_t result;
	const struct method *declared; /* if the API gives the types */
};

/* For a call whose operands have been checked. */
int operands_signature(struct linker *linker, const struct instruction *insn,
		       struct signature *signature);

#endif
