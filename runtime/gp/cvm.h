/* SPDX-License-Identifier: MIT */
/* The global PIN (GlobalPlatform 2.3 clause 8.2). No transaction undoes a change to it. */
#ifndef RUNTIME_GP_CVM_H
#define RUNTIME_GP_CVM_H

#include "lib/record.h"

#define CVM_VALUE_MAX 64

/* Clause 8.2.2.3. A value in BCD is held as its digits in ASCII. */
struct cvm_value {
	bool is_text; /* otherwise the format is HEX, which converts to no other */
	uint8_t len;
	uint8_t bytes[CVM_VALUE_MAX];
};

struct cvm {
	struct cvm_value value; /* of length 0 until it is set */
	uint8_t try_limit;	/* 0 until it is set */
	uint8_t tries_left;
	bool changed;

	/* In this card session. */
	bool submitted;
	bool verified;
};

/* @format is a constant of org.globalplatform.CVM. Returns false if @coded is not in it. */
bool cvm_value_parse(struct cvm_value *value, struct bytes coded, uint8_t format);

static inline bool cvm_is_active(const struct cvm *cvm)
{
	return cvm->value.len && cvm->try_limit;
}

static inline bool cvm_is_blocked(const struct cvm *cvm)
{
	return cvm_is_active(cvm) && !cvm->tries_left;
}

/* @value is NULL for one that was malformed, which costs a try like any wrong one. */
bool cvm_verify(struct cvm *cvm, const struct cvm_value *value);

void cvm_forget_submission(struct cvm *cvm);

/* Also forgets the submission. 0 blocks. */
void cvm_set_tries(struct cvm *cvm, uint8_t tries);

int cvm_load(struct cvm *cvm, struct record_source *source, struct error *err);
void cvm_save(struct cvm *cvm, struct record_sink *sink);

#endif
