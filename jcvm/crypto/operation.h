/* SPDX-License-Identifier: MIT */
/*
 * What ciphers, signatures, digests, checksums, generators and key agreements have in common.
 *
 * What getInstance() and init() choose is in hidden fields, and lasts. The state of a message in
 * progress, its "work", is host memory: no transaction undoes it, and a reset drops it. The key is
 * read afresh in every call, so that clearing it takes effect at once.
 *
 * Functions that return false or NULL have thrown, unless they say otherwise.
 */
#ifndef JCVM_CRYPTO_OPERATION_H
#define JCVM_CRYPTO_OPERATION_H

#include "jcvm/crypto/algorithm.h"
#include "jcvm/crypto/keys/key.h"

enum {
	OPERATION_WORD_CODE,
	OPERATION_WORD_PADDING,
	OPERATION_WORD_DIGEST,
	OPERATION_WORD_MODE,
	OPERATION_WORD_PARAMETER,
	OPERATION_WORDS
};

enum {
	OPERATION_REFERENCE_KEY,
	OPERATION_REFERENCES
};

/* The fields of a native_class. */
#define OPERATION_FIELDS .words = OPERATION_WORDS, .references = OPERATION_REFERENCES

/* An instance as it is during one call. */
struct operation {
	struct jcvm_call *call;
	jref object;
	struct algorithm algorithm;
	uint8_t mode;	    /* MODE_*, or 0 before init() */
	uint16_t parameter; /* of init(), where it outlasts a message */
	struct key key;
};

/* For getInstance() and OneShot.open(): returns an instance of @class to the caller. */
void operation_return_new(struct jcvm_call *call, const struct native_class *class,
			  struct algorithm algorithm);

/* Reads all but the key. Fails for a OneShot that is closed, or open for another context. */
bool operation_open(struct jcvm_call *call, jref object, struct operation *op);

/* Natives that return a part of the algorithm. */
void operation_get_code(struct jcvm_call *call);
void operation_get_padding(struct jcvm_call *call);
void operation_get_digest(struct jcvm_call *call);

/* Reads the key: INVALID_INIT before init(), and UNINITIALIZED_KEY if it has been cleared. */
bool operation_read_key(struct operation *op);

/* For init(): puts its initialized key and its mode in @op, and leaves the instance alone. */
bool operation_take_key(struct operation *op, jref key, uint8_t mode);

/* @type is an ALG_TYPE_* constant, or one of these two. */
bool operation_check_key_type(const struct operation *op, uint8_t type);

#define ANY_RSA_KEY KeyBuilder_ALG_TYPE_RSA_PUBLIC
#define ANY_EC_KEY  KeyBuilder_ALG_TYPE_EC_FP_PUBLIC

/* For init(), once nothing can be refused: keeps what is in @op, and drops the work. */
bool operation_commit(const struct operation *op);

/* For init(): ILLEGAL_VALUE unless @parameters is NULL or has @len bytes. 0 allows only NULL. */
bool operation_check_parameters(const struct operation *op, const struct bytes *parameters,
				size_t len);

/* Counts the symmetric processing of @len bytes against the time slice. */
void operation_charge(const struct operation *op, size_t len);

/* Returns @data to the caller, and its length as the result. @index is that of the array. */
bool operation_output(const struct operation *op, unsigned int index, struct bytes data);

/* Whether the array and offset at @index have room for @len bytes. */
bool operation_check_output(const struct operation *op, unsigned int index, size_t len);

struct work_type {
	size_t size;
	void (*release)(void *work); /* frees what it owns; may be NULL */
};

/* The work in progress. NULL, with nothing thrown, if there is none. */
void *operation_find_work(const struct operation *op, const struct work_type *type);

/* The same, begun as zeros if there is none. */
void *operation_work(const struct operation *op, const struct work_type *type);

/* Wipes the work, and so returns to the state after init(). */
void operation_end(const struct operation *op);

#endif
