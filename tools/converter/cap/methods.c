// SPDX-License-Identifier: MIT
/* The Method component (JCVM 6.10), and the Reference Location component (6.12) that indexes it. */
#include "tools/converter/cap/format.h"
#include "tools/converter/code/bytecode.h"

#define HANDLER_SIZE	     8
#define HANDLER_CATCH_OFFSET 6
#define STOP_BIT	     0x8000
#define NIBBLE_MAX	     0x0f
#define HEADER_SIZE	     2
#define EXTENDED_HEADER_SIZE 4

/* JCVM table 6-12 */
#define METHOD_EXTENDED 0x80
#define METHOD_ABSTRACT 0x40

size_t format_method_header_size(const struct java_method *method)
{
	const struct bytecode *bytecode = method->bytecode;

	if (MAX(bytecode->max_stack, MAX(bytecode->nargs, bytecode->max_locals)) > NIBBLE_MAX)
		return EXTENDED_HEADER_SIZE;
	return HEADER_SIZE;
}

static size_t body_offset(const struct java_method *method)
{
	return method->offset + format_method_header_size(method);
}

static void place_methods(struct cap_builder *cap)
{
	size_t offset;

	for (size_t i = 0; i < cap->method_count; i++)
		cap->handler_count += cap->methods[i]->bytecode->handler_count;

	offset = 1 + cap->handler_count * HANDLER_SIZE;
	for (size_t i = 0; i < cap->method_count; i++) {
		struct java_method *method = cap->methods[i];

		method->offset = offset;
		offset += format_method_header_size(method) + method->bytecode->body.len;
	}
}

/* JCVM 6.10.2: set if no later handler covers any of the same code. */
static bool ends_search(const struct bytecode *bytecode, size_t index)
{
	const struct card_handler *handler = &bytecode->handlers[index];

	for (size_t i = index + 1; i < bytecode->handler_count; i++) {
		if (bytecode->handlers[i].start < handler->end &&
		    handler->start < bytecode->handlers[i].end)
			return false;
	}
	return true;
}

static void write_handlers(struct writer *out, const struct java_method *method)
{
	const struct bytecode *bytecode = method->bytecode;

	for (size_t i = 0; i < bytecode->handler_count; i++) {
		const struct card_handler *handler = &bytecode->handlers[i];

		write_u16(out, body_offset(method) + handler->start);
		write_u16(out, (ends_search(bytecode, i) ? STOP_BIT : 0) |
				       (handler->end - handler->start));
		write_u16(out, body_offset(method) + handler->target);
		write_u16(out, handler->catch_type_index);
	}
}

static void write_method(struct writer *out, const struct java_method *method)
{
	const struct bytecode *bytecode = method->bytecode;
	uint8_t flags = method->flags & JAVA_ABSTRACT ? METHOD_ABSTRACT : 0;

	if (format_method_header_size(method) == EXTENDED_HEADER_SIZE) {
		write_u8(out, flags | METHOD_EXTENDED);
		write_u8(out, bytecode->max_stack);
		write_u8(out, bytecode->nargs);
		write_u8(out, bytecode->max_locals);
	} else {
		write_u8(out, flags | bytecode->max_stack);
		write_u8(out, bytecode->nargs << 4 | bytecode->max_locals);
	}
	write_bytes(out, bytecode->body);
}

void format_methods(struct cap_builder *cap, struct writer *out)
{
	place_methods(cap);

	write_u8(out, cap->handler_count);
	for (size_t i = 0; i < cap->method_count; i++)
		write_handlers(out, cap->methods[i]);
	for (size_t i = 0; i < cap->method_count; i++)
		write_method(out, cap->methods[i]);
}

static void write_location(struct writer *out, size_t *previous, size_t offset)
{
	size_t jump = (uint16_t)(offset - *previous);

	write_fill(out, UINT8_MAX, jump / UINT8_MAX);
	write_u8(out, jump % UINT8_MAX);
	*previous = offset;
}

static void write_catch_locations(struct cap_builder *cap, struct writer *out, size_t *previous)
{
	size_t offset = 1 + HANDLER_CATCH_OFFSET;

	for (size_t i = 0; i < cap->method_count; i++) {
		const struct bytecode *bytecode = cap->methods[i]->bytecode;

		for (size_t j = 0; j < bytecode->handler_count; j++, offset += HANDLER_SIZE) {
			if (bytecode->handlers[j].catch_type_index)
				write_location(out, previous, offset);
		}
	}
}

static void write_locations(struct cap_builder *cap, struct writer *out, size_t index_len)
{
	uint8_t *count_at = write_space(out, sizeof(uint16_t));
	size_t start = out->len;
	size_t previous = 0;

	if (index_len == sizeof(uint16_t))
		write_catch_locations(cap, out, &previous);

	for (size_t i = 0; i < cap->method_count; i++) {
		const struct java_method *method = cap->methods[i];

		for (size_t j = 0; j < method->bytecode->reference_count; j++) {
			const struct pool_reference *reference = &method->bytecode->references[j];

			if (reference->len == index_len)
				write_location(out, &previous,
					       body_offset(method) + reference->offset);
		}
	}

	if (count_at)
		put_be16(count_at, out->len - start);
}

void format_reference_locations(struct cap_builder *cap, struct writer *out)
{
	write_locations(cap, out, sizeof(uint8_t));
	write_locations(cap, out, sizeof(uint16_t));
}
