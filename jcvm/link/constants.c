// SPDX-License-Identifier: MIT
/* The constant pool of a CAP file (JCVM 6.8). */
#include "jcvm/link/linker.h"

static int no_such_member(struct linker *linker, const struct constant *constant, const char *what)
{
	const struct class *class = constant->class;

	return error_set(linker->err, class->package == linker->package ? -EBADMSG : -ENOENT,
			 "%s has no %s with token %u", CLASS_NAME(class), what, constant->token);
}

static int link_instance_field(struct linker *linker, struct constant *constant)
{
	const struct class *class = constant->class;

	if (class->first_field + constant->token >= class->cells)
		return no_such_member(linker, constant, "field");

	constant->offset = (class->first_field + constant->token) * CELL_SIZE;
	return 0;
}

static int link_virtual_method(struct linker *linker, struct constant *constant)
{
	const struct class *class = constant->class;

	if (constant->tag == CP_SUPER_METHOD && class->super)
		class = class->super;

	if (!class->is_interface)
		constant->method = class_virtual_method(class, class, constant->token);
	if (!constant->method ||
	    (constant->token & TOKEN_PACKAGE_VISIBLE && class->package != linker->package))
		return no_such_member(linker, constant, "virtual method");
	return 0;
}

static int link_imported_static(struct linker *linker, uint8_t class_token,
				struct constant *constant)
{
	const struct package *package = constant->class->package;
	struct cap_export export = { 0 };

	if (!package->declaration)
		cap_export(&package->cap, class_token, &export);
	constant->package = package;

	if (constant->tag == CP_STATIC_FIELD) {
		if (constant->token >= cap_table_count(export.static_field_offsets))
			return no_such_member(linker, constant, "static field");
		constant->offset = cap_table_entry(export.static_field_offsets, constant->token);
		return 0;
	}

	if (constant->token < cap_table_count(export.static_method_offsets))
		constant->method = package_find_method(
			package, cap_table_entry(export.static_method_offsets, constant->token));
	else
		constant->method = method_table_get(&constant->class->static_methods,
						    constant->token);
	return constant->method ? 0 : no_such_member(linker, constant, "static method");
}

static int link_constant(struct linker *linker, struct cap_constant info, struct constant *constant)
{
	bool is_static = info.tag == CP_STATIC_FIELD || info.tag == CP_STATIC_METHOD;
	int ret;

	if (info.tag < CP_CLASS || info.tag > CP_STATIC_METHOD)
		return error_set(linker->err, -EBADMSG, "tag %u is unknown", info.tag);

	constant->tag = info.tag;
	constant->token = info.token;

	if (is_static && !(info.class_ref & CLASS_REF_EXTERNAL)) {
		constant->package = linker->package;
		constant->offset = info.offset;
		if (info.tag == CP_STATIC_METHOD)
			constant->method = package_find_method(linker->package, info.offset);
		return 0;
	}

	ret = link_class_ref(linker, info.class_ref, &constant->class);
	if (ret || info.tag == CP_CLASS)
		return ret;
	if (is_static)
		return link_imported_static(linker, class_ref_token(info.class_ref), constant);
	if (info.tag == CP_INSTANCE_FIELD)
		return link_instance_field(linker, constant);
	return link_virtual_method(linker, constant);
}

int link_constants(struct linker *linker)
{
	linker->constant_count = cap_constant_count(linker->cap);
	linker->constants = region_alloc(&linker->scratch, linker->constant_count,
					 sizeof(*linker->constants));
	if (!linker->constants)
		return error_no_memory(linker->err);

	for (size_t i = 0; i < linker->constant_count; i++) {
		int ret = link_constant(linker, cap_constant(linker->cap, i),
					&linker->constants[i]);

		if (ret)
			return error_prefix(linker->err, ret, "constant %zu", i);
	}
	return 0;
}
