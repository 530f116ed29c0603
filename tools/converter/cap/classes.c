// SPDX-License-Identifier: MIT
/* The Class component (JCVM 6.9). */
#include "tools/converter/cap/format.h"

#define IMPORTED_METHOD 0xffff

/* JCVM table 6-11 */
#define CLASS_INTERFACE 0x80
#define CLASS_SHAREABLE 0x40

static void write_flags(struct writer *out, struct java_class *cls)
{
	cls->offset = out->len;
	write_u8(out, (is_interface(cls) ? CLASS_INTERFACE : 0) |
			      (cls->flags & JAVA_SHAREABLE ? CLASS_SHAREABLE : 0) |
			      cls->interfaces.count);
}

static void write_interface_info(struct cap_builder *cap, struct writer *out,
				 struct java_class *cls)
{
	write_flags(out, cls);
	for (size_t i = 0; i < cls->interfaces.count; i++)
		write_u16(out, format_class_ref(cap, cls->interfaces.classes[i]));
}

static void write_instance_layout(struct writer *out, const struct java_class *cls)
{
	uint8_t first_reference_token = TOKEN_NONE;
	uint8_t reference_count = 0;

	for (struct java_field *field = cls->fields; field; field = field->next) {
		if (!(field->flags & JAVA_STATIC) && is_reference(&field->type)) {
			first_reference_token = MIN(first_reference_token, field->token);
			reference_count++;
		}
	}

	write_u8(out, cls->instance_size);
	write_u8(out, first_reference_token);
	write_u8(out, reference_count);
}

static uint16_t virtual_method_offset(const struct converter *conv, const struct java_class *cls,
				      uint8_t token)
{
	for (; is_own(conv, cls); cls = cls->super) {
		for (struct java_method *method = cls->methods; method; method = method->next) {
			if (is_virtual(method) && method->token == token)
				return method->offset;
		}
	}
	return IMPORTED_METHOD;
}

static void write_method_tables(struct cap_builder *cap, struct writer *out,
				const struct java_class *cls)
{
	struct token_span public = cls->public_table;
	struct token_span package = cls->package_table;

	write_u8(out, public.base);
	write_u8(out, public.end - public.base);
	write_u8(out, package.base);
	write_u8(out, package.end - package.base);

	for (unsigned int token = public.base; token < public.end; token++)
		write_u16(out, virtual_method_offset(cap->conv, cls, token));
	for (unsigned int token = package.base; token < package.end; token++)
		write_u16(out,
			  virtual_method_offset(cap->conv, cls, token | TOKEN_PACKAGE_VISIBLE));
}

static void write_implemented_interface(struct cap_builder *cap, struct writer *out,
					const struct java_class *cls,
					const struct java_class *interface)
{
	uint8_t index[UINT8_MAX + 1] = { 0 };
	size_t count = 0;

	for (struct java_method *method = interface->methods; method; method = method->next) {
		if (is_virtual(method) && on_target(interface, method->since)) {
			index[method->token] = converter_find_virtual(cls, method)->token;
			count = MAX(count, method->token + 1U);
		}
	}

	write_u16(out, format_class_ref(cap, interface));
	write_lv(out, bytes_of(index, count));
}

static void write_class_info(struct cap_builder *cap, struct writer *out, struct java_class *cls)
{
	write_flags(out, cls);
	write_u16(out, format_class_ref(cap, cls->super));
	write_instance_layout(out, cls);
	write_method_tables(cap, out, cls);
	for (size_t i = 0; i < cls->interfaces.count; i++)
		write_implemented_interface(cap, out, cls, cls->interfaces.classes[i]);
}

/* Interfaces first, and each after those it inherits from: so every reference points backwards. */
void format_classes(struct cap_builder *cap, struct writer *out)
{
	const struct class_set *set = &cap->conv->classes;

	if (format_is_2_2(cap))
		write_u16(out, 0); /* signature_pool_length */

	for (size_t i = 0; i < set->count; i++) {
		if (is_interface(set->classes[i]))
			write_interface_info(cap, out, set->classes[i]);
	}
	for (size_t i = 0; i < set->count; i++) {
		if (!is_interface(set->classes[i]))
			write_class_info(cap, out, set->classes[i]);
	}
}
