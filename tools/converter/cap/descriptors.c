// SPDX-License-Identifier: MIT
/* The Descriptor component (JCVM 6.14), which a verifier needs and a card does not. */
#include "tools/converter/cap/format.h"
#include "tools/converter/code/bytecode.h"

#define NO_TYPE		  0xffff
#define PRIMITIVE_TYPE	  0x8000
#define CLASS_REF_NIBBLES 4

/* JCVM tables 6-17, 6-18 and 6-20, where they differ from a class file */
enum descriptor_flags {
	DESCRIBED_INTERFACE = 0x40,
	DESCRIBED_ABSTRACT_CLASS = 0x80,
	DESCRIBED_ABSTRACT_METHOD = 0x40,
	DESCRIBED_INIT = 0x80,
};

struct nibbles {
	uint8_t packed[DIV_ROUND_UP(UINT8_MAX, 2)];
	size_t count;
};

struct describer {
	struct cap_builder *cap;
	struct writer *out;
	struct nibbles *types; /* the type_descriptors, each once */
	size_t type_count;
	size_t handler_index;
};

static struct bytes packed(const struct nibbles *nibbles)
{
	return bytes_of(nibbles->packed, DIV_ROUND_UP(nibbles->count, 2));
}

static void add_nibble(struct nibbles *nibbles, uint8_t value)
{
	if (nibbles->count < UINT8_MAX)
		nibbles->packed[nibbles->count / 2] |= nibbles->count % 2 ? value : value << 4;
	nibbles->count++;
}

/* JCVM 6.9.1 */
static void add_type(struct cap_builder *cap, struct nibbles *nibbles, const struct java_type *type)
{
	add_nibble(nibbles, format_type_code(type));
	for (int i = CLASS_REF_NIBBLES - 1; type->cls && i >= 0; i--)
		add_nibble(nibbles, format_class_ref(cap, type->cls) >> 4 * i & 0x0f);
}

/* The offset in type_descriptor_info, where the descriptors follow one for each constant. */
static uint16_t offset_of(struct describer *describer, const struct nibbles *nibbles)
{
	size_t offset = sizeof(uint16_t) * (1 + describer->cap->pool.count);

	if (nibbles->count > UINT8_MAX) {
		describer->out->overflow = true;
		return NO_TYPE;
	}

	for (size_t i = 0; i < describer->type_count; i++) {
		const struct nibbles *type = &describer->types[i];

		if (type->count == nibbles->count && bytes_equal(packed(type), packed(nibbles)))
			return offset;
		offset += 1 + packed(type).len;
	}

	*ARENA_APPEND(describer->cap->conv->arena, describer->types,
		      describer->type_count) = *nibbles;
	return offset;
}

static uint16_t field_type(struct describer *describer, const struct java_field *field)
{
	struct nibbles nibbles = { 0 };

	add_type(describer->cap, &nibbles, &field->type);
	return offset_of(describer, &nibbles);
}

static uint16_t method_type(struct describer *describer, const struct java_method *method)
{
	struct nibbles nibbles = { 0 };

	for (size_t i = 0; i < method->signature.parameter_count; i++)
		add_type(describer->cap, &nibbles, &method->signature.parameters[i]);
	add_type(describer->cap, &nibbles, &method->signature.result);
	return offset_of(describer, &nibbles);
}

static void describe_field(struct describer *describer, const struct java_field *field)
{
	struct writer *out = describer->out;

	write_u8(out, field->token);
	write_u8(out, field->flags & JAVA_FIELD_FLAGS);

	if (field->flags & JAVA_STATIC) {
		format_static_ref(describer->cap, out, field->owner, field->token, field->offset);
	} else {
		write_u16(out, field->owner->offset);
		write_u8(out, field->token);
	}

	if (is_reference(&field->type))
		write_u16(out, field_type(describer, field));
	else
		write_u16(out, PRIMITIVE_TYPE | format_type_code(&field->type));
}

static void describe_method(struct describer *describer, const struct java_method *method)
{
	static const struct bytecode none;
	const struct bytecode *bytecode = method->bytecode ? method->bytecode : &none;
	struct writer *out = describer->out;

	write_u8(out, method->token);
	write_u8(out, (method->flags & JAVA_FIELD_FLAGS) |
			      (method->flags & JAVA_ABSTRACT ? DESCRIBED_ABSTRACT_METHOD : 0) |
			      (is_constructor(method) ? DESCRIBED_INIT : 0));
	write_u16(out, method->offset);
	write_u16(out, method_type(describer, method));
	write_u16(out, bytecode->body.len);
	write_u16(out, bytecode->handler_count);
	write_u16(out, bytecode->handler_count ? describer->handler_index : 0);
	describer->handler_index += bytecode->handler_count;
}

static void describe_class(struct describer *describer, const struct java_class *cls)
{
	size_t interface_count = is_interface(cls) ? 0 : cls->interfaces.count;
	struct writer *out = describer->out;
	size_t field_count = 0;
	size_t method_count = 0;

	for (struct java_field *field = cls->fields; field; field = field->next)
		field_count += !field->constant;
	for (struct java_method *method = cls->methods; method; method = method->next)
		method_count++;

	write_u8(out, cls->token);
	write_u8(out, (cls->flags & (JAVA_PUBLIC | JAVA_FINAL)) |
			      (is_interface(cls) ? DESCRIBED_INTERFACE : 0) |
			      (cls->flags & JAVA_ABSTRACT ? DESCRIBED_ABSTRACT_CLASS : 0));
	write_u16(out, cls->offset);
	write_u8(out, interface_count);
	write_u16(out, field_count);
	write_u16(out, method_count);

	for (size_t i = 0; i < interface_count; i++)
		write_u16(out, format_class_ref(describer->cap, cls->interfaces.classes[i]));
	for (struct java_field *field = cls->fields; field; field = field->next) {
		if (!field->constant)
			describe_field(describer, field);
	}
	for (struct java_method *method = cls->methods; method; method = method->next)
		describe_method(describer, method);
}

void format_descriptors(struct cap_builder *cap, struct writer *out)
{
	struct describer describer = { .cap = cap, .out = out };
	const struct class_set *set = &cap->conv->classes;

	write_u8(out, set->count);
	for (size_t i = 0; i < set->count; i++)
		describe_class(&describer, set->classes[i]);

	write_u16(out, cap->pool.count);
	for (size_t i = 0; i < cap->pool.count; i++) {
		const struct constant *constant = &cap->pool.constants[i];

		if (constant->field)
			write_u16(out, field_type(&describer, constant->field));
		else if (constant->method)
			write_u16(out, method_type(&describer, constant->method));
		else
			write_u16(out, NO_TYPE);
	}

	for (size_t i = 0; i < describer.type_count; i++) {
		write_u8(out, describer.types[i].count);
		write_bytes(out, packed(&describer.types[i]));
	}
}
