/* SPDX-License-Identifier: MIT */
/* The registry in storage. Documentation/records/toolkit.rst has the layout. */
#ifndef TOOLKIT_RECORDS_H
#define TOOLKIT_RECORDS_H

#include "toolkit/registry.h"

/* Fills an empty registry. */
int registry_read_records(struct registry *registry, struct record_source *source,
			  struct error *err);
int registry_write_records(struct registry *registry, struct record_sink *sink, struct error *err);

#endif
