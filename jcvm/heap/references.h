/* SPDX-License-Identifier: MIT */
/* Following references: what can be reached, and what must be forgotten once it is gone. */
#ifndef JCVM_HEAP_REFERENCES_H
#define JCVM_HEAP_REFERENCES_H

#include "jcvm/heap/heap.h"

/* Finds the references in an object one after another. Starts as { object, object->class }. */
struct reference_walk {
	const struct object *object;
	const struct class *class; /* whose fields come next */
	size_t next;
	size_t end;
};

/* Gives the byte offset of the next reference. False at the end. */
bool references_next(struct reference_walk *walk, size_t *offset);

/* Turns each reference to a deleted object into null: in objects, applets and threads. */
void references_clear_dangling(struct jcvm *vm);

/* What is about to be deleted: one applet, or a package and its applets, or nothing. */
struct doomed {
	applet_id applet;
	const struct package *package;
	uint16_t context; /* of the package */
};

/*
 * Deletes the doomed objects and all that are then unreachable. Fails with -EBUSY, and
 * changes nothing, if something that stays refers to a doomed object (JCRE 11.3.4).
 */
int references_collect(struct jcvm *vm, const struct doomed *doomed, struct error *err);

#endif
