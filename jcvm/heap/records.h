/* SPDX-License-Identifier: MIT */
/* The records of kind "object". Documentation/records/jcvm.rst has their layout. */
#ifndef JCVM_HEAP_RECORDS_H
#define JCVM_HEAP_RECORDS_H

#include "jcvm/jcvm.h"

/* The packages and applets are loaded already. Checks every reference. */
int heap_load(struct jcvm *vm, struct record_source *source, struct error *err);
void heap_save(struct jcvm *vm, struct record_sink *sink);

#endif
