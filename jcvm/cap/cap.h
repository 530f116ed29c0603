/* SPDX-License-Identifier: MIT */
/*
 * A load file, split into its CAP components (JCVM chapter 6), and what the Header, Import
 * and Applet components say. Nothing is copied: a struct cap points into the load file.
 */
#ifndef JCVM_CAP_CAP_H
#define JCVM_CAP_CAP_H

#include "lib/aid.h"

/* JCVM table 6-1 */
enum cap_tag {
	COMPONENT_HEADER = 1,
	COMPONENT_DIRECTORY,
	COMPONENT_APPLET,
	COMPONENT_IMPORT,
	COMPONENT_CONSTANT_POOL,
	COMPONENT_CLASS,
	COMPONENT_METHOD,
	COMPONENT_STATIC_FIELD,
	COMPONENT_REFERENCE_LOCATION,
	COMPONENT_EXPORT,
	COMPONENT_DESCRIPTOR,
	COMPONENT_DEBUG,
	COMPONENT_TAGS
};

#define CAP_COMPONENT_HEADER_SIZE 3
#define CAP_COMPONENT_MAX	  (CAP_COMPONENT_HEADER_SIZE + UINT16_MAX)
#define CAP_IMPORTS_MAX		  128

/* JCVM table 6-3 */
enum header_flags {
	HEADER_INT = 0x01,
	HEADER_EXPORT = 0x02,
	HEADER_APPLET = 0x04,
};

struct cap_package_info {
	struct aid aid;
	uint8_t major;
	uint8_t minor;
};

struct cap_applet {
	struct aid aid;
	uint16_t install_method_offset;
};

struct cap {
	/* The info items, by tag. The data of an absent component is NULL. */
	struct bytes components[COMPONENT_TAGS];

	uint8_t format_minor; /* the major version is 2 */
	bool uses_int;
	struct cap_package_info package;
	size_t import_count;
	size_t applet_count;
};

/* The component's file name in an archive, without ".cap": "ConstantPool". */
const char *cap_component_name(enum cap_tag tag);

/* Fails with -EBADMSG. Custom components are skipped. */
int cap_open(struct cap *cap, struct bytes load_file, struct error *err);

/* @index is below import_count or applet_count. */
struct cap_package_info cap_import(const struct cap *cap, size_t index);
struct cap_applet cap_applet(const struct cap *cap, size_t index);

static inline struct reader cap_reader(const struct cap *cap, enum cap_tag tag)
{
	return reader_of(cap->components[tag]);
}

/* Fails with -EBADMSG unless @in has read all of the component, and no more. */
int cap_check_end(const struct reader *in, enum cap_tag tag, struct error *err);

#endif
