/* SPDX-License-Identifier: MIT */
/*
 * How a card's state leaves and enters memory. The state is a set of records, each named by
 * a kind ("file", "object") and a number. Each part of the card owns its kinds, codes their
 * values portably, and hands over only those that changed. What lies behind a sink or a
 * source is the front end's business.
 */
#ifndef LIB_RECORD_H
#define LIB_RECORD_H

#include "lib/bytes.h"
#include "lib/error.h"

/* A sink cannot fail a call: it keeps its first error for whoever commits. */
struct record_sink {
	void (*put)(struct record_sink *sink, const char *kind, int64_t id, struct bytes value);
	/* Removes the records from @first to @last, where they exist. */
	void (*erase)(struct record_sink *sink, const char *kind, int64_t first, int64_t last);
};

/* @value is valid during the call. A value that makes no sense is -EBADMSG. */
typedef int record_visitor(void *context, int64_t id, struct bytes value, struct error *err);

struct record_source {
	/*
	 * Visits the records of one kind in ascending order, and stops at the first failure,
	 * adding the record's name to @err. A visitor may not call it again.
	 */
	int (*each)(struct record_source *source, const char *kind, record_visitor *visit,
		    void *context, struct error *err);
};

#endif
