// SPDX-License-Identifier: MIT
/* References between components, the small components, and the order in which all are written. */
#include "tools/converter/cap/format.h"

#define CAP_MAGIC 0xdecaffed
#define EXTERNAL  0x80 /* in a package token */

#define HANDLERS_MAX	  UINT8_MAX
#define CLASS_OFFSETS_MAX INT16_MAX

uint8_t format_type_code(const struct java_type *type)
{
	static const char letters[] = "VZBSIL";
	const uint8_t array_bit = 0x08;

	return (strchr(letters, type->letter) - letters + 1) | (type->array ? array_bit : 0);
}

static uint8_t package_token(struct cap_builder *cap, const struct java_package *package)
{
	for (size_t i = 0; i < cap->import_count; i++) {
		if (cap->imports[i] == package)
			return i;
	}
	*ARENA_APPEND(cap->conv->arena, cap->imports, cap->import_count) = package;
	return cap->import_count - 1;
}

uint16_t format_class_ref(struct cap_builder *cap, const struct java_class *cls)
{
	if (is_own(cap->conv, cls))
		return cls->offset;
	return (EXTERNAL | package_token(cap, cls->package)) << 8 | cls->token;
}

void format_static_ref(struct cap_builder *cap, struct writer *out, const struct java_class *owner,
		       uint8_t token, uint16_t offset)
{
	if (is_own(cap->conv, owner)) {
		write_u8(out, 0);
		write_u16(out, offset);
	} else {
		write_u16(out, format_class_ref(cap, owner));
		write_u8(out, token);
	}
}

static void format_constant_pool(struct cap_builder *cap, struct writer *out)
{
	write_u16(out, cap->pool.count);

	for (size_t i = 0; i < cap->pool.count; i++) {
		const struct constant *constant = &cap->pool.constants[i];
		uint16_t offset = 0;
		uint8_t token = 0;

		if (constant->field) {
			token = constant->field->token;
			offset = constant->field->offset;
		} else if (constant->method) {
			token = constant->method->token;
			offset = constant->method->offset;
		}

		write_u8(out, constant->tag);
		if (constant->tag >= CONSTANT_STATIC_FIELDREF) {
			format_static_ref(cap, out, constant->cls, token, offset);
		} else {
			write_u16(out, format_class_ref(cap, constant->cls));
			write_u8(out, token);
		}
	}
}

/* Static members have their tokens in the order of their declarations. */
static void write_class_export(struct writer *out, const struct java_class *cls)
{
	uint8_t *counts;

	write_u16(out, cls->offset);
	counts = write_space(out, 2);
	if (!counts)
		return;

	for (struct java_field *field = cls->fields; field; field = field->next) {
		if ((field->flags & JAVA_STATIC) && field->token != TOKEN_NONE) {
			write_u16(out, field->offset);
			counts[0]++;
		}
	}
	for (struct java_method *method = cls->methods; method; method = method->next) {
		if (!is_virtual(method) && method->token != TOKEN_NONE) {
			write_u16(out, method->offset);
			counts[1]++;
		}
	}
}

static void format_exports(struct cap_builder *cap, struct writer *out)
{
	struct class_set exported = converter_exported_classes(cap->conv);

	if (exported.count)
		write_u8(out, exported.count);
	for (size_t i = 0; i < exported.count; i++)
		write_class_export(out, exported.classes[i]);
}

static void format_applets(struct cap_builder *cap, struct writer *out)
{
	const struct build_request *request = cap->conv->request;

	if (request->applet_count)
		write_u8(out, request->applet_count);
	for (size_t i = 0; i < request->applet_count; i++) {
		write_lv(out, aid_bytes(&request->applets[i].aid));
		write_u16(out, cap->conv->applets[i].install->offset);
	}
}

static void write_package_info(struct writer *out, const struct java_package *package,
			       uint8_t minor)
{
	write_u8(out, minor);
	write_u8(out, package->major);
	write_lv(out, aid_bytes(&package->aid));
}

static void format_imports(struct cap_builder *cap, struct writer *out)
{
	write_u8(out, cap->import_count);
	for (size_t i = 0; i < cap->import_count; i++)
		write_package_info(out, cap->imports[i], cap->imports[i]->needed_minor);
}

static void format_header(struct cap_builder *cap, struct writer *out)
{
	const struct converter *conv = cap->conv;

	write_u32(out, CAP_MAGIC);
	write_u8(out, format_minor(cap));
	write_u8(out, FORMAT_MAJOR);
	write_u8(out, (conv->uses_int ? HEADER_INT : 0) |
			      (cap->components[COMPONENT_EXPORT].len ? HEADER_EXPORT : 0) |
			      (is_library(conv) ? 0 : HEADER_APPLET));
	write_package_info(out, &conv->package, conv->package.minor);
	if (format_is_2_2(cap))
		write_lv(out, bytes_of(conv->package.name, strlen(conv->package.name)));
}

static void format_directory(struct cap_builder *cap, struct writer *out)
{
	int last = format_is_2_2(cap) ? COMPONENT_DEBUG : COMPONENT_DESCRIPTOR;
	uint8_t *sizes = write_space(out, last * sizeof(uint16_t));

	write_u16(out, cap->image_size);
	write_u16(out, cap->array_init_count);
	write_u16(out, cap->array_init_size);
	write_u8(out, cap->import_count);
	write_u8(out, cap->conv->request->applet_count);
	write_u8(out, 0); /* custom components */

	for (int tag = COMPONENT_HEADER; tag <= last; tag++)
		put_be16(sizes + (tag - 1) * sizeof(uint16_t), cap->components[tag].len);
}

static int check_limits(const struct cap_builder *cap, struct error *err)
{
	for (int tag = COMPONENT_HEADER; tag < COMPONENT_TAGS; tag++) {
		if (cap->components[tag].overflow)
			return error_set(err, -EFBIG,
					 "the %s component is too large for a CAP file; %s",
					 cap_component_name(tag),
					 tag == COMPONENT_DEBUG ? "build without --debug" :
								  "move some classes to a library");
	}
	if (cap->handler_count > HANDLERS_MAX)
		return error_set(
			err, -EFBIG,
			"the package has %zu exception handlers, and a card allows %d; move some classes to a library",
			cap->handler_count, HANDLERS_MAX);
	if (cap->import_count > CAP_IMPORTS_MAX)
		return error_set(err, -EFBIG,
				 "the package imports %zu others, and a card allows %d",
				 cap->import_count, CAP_IMPORTS_MAX);
	return 0;
}

int format_components(struct cap_builder *cap, struct error *err)
{
	/* Imports are known only when every reference is written, and sizes only at the end. */
	static const struct {
		enum cap_tag tag;
		void (*format)(struct cap_builder *cap, struct writer *out);
		size_t size_max;
	} steps[] = {
		{ COMPONENT_METHOD, format_methods, UINT16_MAX },
		{ COMPONENT_REFERENCE_LOCATION, format_reference_locations, UINT16_MAX },
		{ COMPONENT_STATIC_FIELD, format_static_fields, UINT16_MAX },
		{ COMPONENT_CLASS, format_classes, CLASS_OFFSETS_MAX },
		{ COMPONENT_CONSTANT_POOL, format_constant_pool, UINT16_MAX },
		{ COMPONENT_DESCRIPTOR, format_descriptors, UINT16_MAX },
		{ COMPONENT_DEBUG, format_debug, UINT16_MAX },
		{ COMPONENT_EXPORT, format_exports, UINT16_MAX },
		{ COMPONENT_APPLET, format_applets, UINT16_MAX },
		{ COMPONENT_IMPORT, format_imports, UINT16_MAX },
		{ COMPONENT_HEADER, format_header, UINT16_MAX },
		{ COMPONENT_DIRECTORY, format_directory, UINT16_MAX },
	};

	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		struct writer *out = &cap->components[steps[i].tag];

		*out = arena_writer(cap->conv->arena, steps[i].size_max);
		steps[i].format(cap, out);
	}
	return check_limits(cap, err);
}
