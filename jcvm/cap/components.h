/* SPDX-License-Identifier: MIT */
/*
 * The entries of the ConstantPool, Class, StaticField and Export components, as they stand in
 * the load file. What they refer to is not checked here.
 */
#ifndef JCVM_CAP_COMPONENTS_H
#define JCVM_CAP_COMPONENTS_H

#include "jcvm/cap/cap.h"

/* The other functions expect that this has succeeded. Fails with -EBADMSG. */
int cap_check_components(const struct cap *cap, struct error *err);

/* A class_ref is an offset in the Class component, or a package token and a class token. */
#define CLASS_REF_EXTERNAL 0x8000

static inline unsigned int class_ref_package(uint16_t class_ref)
{
	return (class_ref & ~CLASS_REF_EXTERNAL) >> 8;
}

static inline uint8_t class_ref_token(uint16_t class_ref)
{
	return class_ref;
}

/* Tables of offsets and of class_refs have entries of two bytes. */
static inline size_t cap_table_count(struct bytes table)
{
	return table.len / 2;
}

static inline uint16_t cap_table_entry(struct bytes table, size_t index)
{
	return get_be16(table.data + 2 * index);
}

/* JCVM table 6-4 */
enum cap_constant_tag {
	CP_CLASS = 1,
	CP_INSTANCE_FIELD,
	CP_VIRTUAL_METHOD,
	CP_SUPER_METHOD,
	CP_STATIC_FIELD,
	CP_STATIC_METHOD,
};

struct cap_constant {
	uint8_t tag;
	uint16_t class_ref;
	uint8_t token;
	uint16_t offset; /* instead of those two, for a static member of this package */
};

size_t cap_constant_count(const struct cap *cap);
struct cap_constant cap_constant(const struct cap *cap, size_t index);

/* JCVM table 6-11 */
enum cap_class_flags {
	CAP_CLASS_REMOTE = 0x2,
	CAP_CLASS_SHAREABLE = 0x4,
	CAP_CLASS_INTERFACE = 0x8,
};

#define CAP_METHOD_INHERITED 0xffff

struct cap_method_table {
	uint8_t base;
	struct bytes offsets;
};

/* An interface_info or class_info. */
struct cap_class {
	uint16_t offset;
	uint8_t flags;
	uint8_t interface_count;
	struct bytes interfaces; /* for cap_read_interface() */

	uint16_t super_class_ref;
	uint8_t declared_instance_size;
	uint8_t first_reference_token;
	uint8_t reference_count;
	struct cap_method_table public_methods;
	struct cap_method_table package_methods;
};

struct cap_interface {
	uint16_t class_ref;
	struct bytes index; /* the virtual method token for each of the interface's tokens */
};

/* cap_next_class() returns false at the end. */
struct reader cap_classes(const struct cap *cap);
bool cap_next_class(const struct cap *cap, struct reader *in, struct cap_class *class);
struct cap_interface cap_read_interface(const struct cap_class *class, struct reader *in);

/* JCVM table 6-15 */
enum {
	ARRAY_INIT_BOOLEAN = 2,
	ARRAY_INIT_BYTE,
	ARRAY_INIT_SHORT,
	ARRAY_INIT_INT,
};

struct cap_statics {
	uint16_t image_size;
	uint16_t reference_count;
	uint16_t array_init_count;
	struct bytes array_init; /* for cap_read_array_init() */
	struct bytes non_default_values;
};

struct cap_array_init {
	uint8_t type;
	struct bytes values;
};

struct cap_statics cap_statics(const struct cap *cap);
struct cap_array_init cap_read_array_init(struct reader *in);

struct cap_export {
	uint16_t class_offset;
	struct bytes static_field_offsets;
	struct bytes static_method_offsets;
};

/* False if no class is exported with @token. */
bool cap_export(const struct cap *cap, unsigned int token, struct cap_export *export);

#endif
