/* SPDX-License-Identifier: MIT */
/* What every target includes: libFuzzer's entry points, checks, and files that hold an input. */
#ifndef TESTS_FUZZ_SUPPORT_FUZZ_H
#define TESTS_FUZZ_SUPPORT_FUZZ_H

#include <stdio.h>
#include <stdlib.h>

#include "lib/bytes.h"
#include "lib/error.h"

/* Each target has these two. Every input starts from the same state and random numbers. */
void fuzz_set_up(void);
void fuzz_one(struct bytes input);

/* For the targets that have a mutator of their own. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned int seed);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t max_size);

/* Reports a finding, and ends the run. */
_Noreturn void fuzz_fail(const char *file, int line, const char *text);

#define check(condition) ((condition) ? (void)0 : fuzz_fail(__FILE__, __LINE__, #condition))

/* For a call that may not fail. */
#define check_ok(ret, err) ((ret) ? fuzz_fail(__FILE__, __LINE__, (err)->text) : (void)0)

/* Whether a call that may fail succeeded. A failure must come with its reason. */
bool succeeded(int ret, struct error *err);

/* Takes the part of the input up to the next FUZZ_SEPARATOR. False if nothing is left. */
#define FUZZ_SEPARATOR "\n>"
bool next_part(struct reader *input, struct bytes *part);

/* Copies of exactly this size, so that a read past the end shows. The caller frees them. */
uint8_t *copy_bytes(struct bytes bytes);
char *copy_text(struct bytes bytes);

/* Writes a file in the working directory, which is a temporary folder. Gives @name. */
const char *write_file(const char *name, struct bytes content);

/* The CAP file that is built from tests/applets/@name. Valid until exit. */
const char *applet_path(const char *name);

/* A stream that drops what is written to it. */
extern FILE *discard;

#endif
