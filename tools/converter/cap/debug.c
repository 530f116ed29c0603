// SPDX-License-Identifier: MIT
/* The Debug component (JCVM 6.15). */
#include "tools/converter/cap/format.h"
#include "tools/converter/class_file.h"
#include "tools/converter/code/bytecode.h"
#include "tools/converter/link.h"

struct debug {
	struct converter *conv;
	struct class_pool strings; /* a utf8_info is a CONSTANT_Utf8 without its tag */
	struct writer out;
};

static void write_string(struct debug *debug, const char *text)
{
	write_u16(&debug->out, class_pool_add_text(&debug->strings, debug->conv->arena, text));
}

/* Fills in a count that write_space() made room for, unless there was none. */
static void put_count(uint8_t *counts, size_t index, size_t count)
{
	if (counts)
		put_be16(counts + index * sizeof(uint16_t), count);
}

static void write_field(struct debug *debug, const struct java_field *field)
{
	write_string(debug, field->name);
	write_string(debug, field->descriptor);
	write_u16(&debug->out, field->flags & JAVA_FIELD_FLAGS);

	if (field->constant)
		write_u32(&debug->out, field->value);
	else
		write_u32(&debug->out, field->flags & JAVA_STATIC ? field->offset : field->token);
}

/* An int variable that was narrowed is described as the short that a debugger will find. */
static const char *descriptor_on_card(const struct code *code,
				      const struct source_variable *variable,
				      const struct instruction *start,
				      const struct instruction *end)
{
	if (strcmp(variable->descriptor, "I") != 0 || variable->index < code->parameter_count)
		return variable->descriptor;

	for (const struct instruction *insn = start; insn < end; insn++) {
		if (insn->variable && insn->local == variable->index && insn->wide)
			return "I";
	}
	return "S";
}

static size_t write_variables(struct debug *debug, const struct java_method *method)
{
	const struct code_attribute *attribute = method->attribute;
	size_t count = 0;

	for (size_t i = 0; i < attribute->variable_count; i++) {
		const struct source_variable *variable = &attribute->variables[i];
		const struct instruction *start = code_at(method->code, variable->start_pc);
		const struct instruction *end = code_at(method->code,
							variable->start_pc + variable->length);

		if (!start || !end || variable->index >= attribute->max_locals)
			continue;
		write_u8(&debug->out, method->bytecode->homes[variable->index]);
		write_string(debug, variable->name);
		write_string(debug, descriptor_on_card(method->code, variable, start, end));
		write_u16(&debug->out, start->offset);
		write_u16(&debug->out, end->offset - start->offset);
		count++;
	}
	return count;
}

static size_t write_lines(struct debug *debug, const struct code *code)
{
	const struct instruction *first = code->instructions;
	size_t count = 0;

	/* The end mark has line 0, and so ends the last run. */
	for (const struct instruction *insn = first; insn <= code->instructions + code->count;
	     insn++) {
		if (insn->line == first->line)
			continue;
		if (first->line && insn->offset > first->offset) {
			write_u16(&debug->out, first->offset);
			write_u16(&debug->out, insn->offset - 1);
			write_u16(&debug->out, first->line);
			count++;
		}
		first = insn;
	}
	return count;
}

static void write_method(struct debug *debug, const struct java_method *method)
{
	struct writer *out = &debug->out;
	uint8_t *counts;

	write_string(debug, method->name);
	write_string(debug, method->descriptor);
	write_u16(out, method->flags & JAVA_METHOD_FLAGS);
	write_u16(out, method->code ? method->offset : 0);
	write_u8(out, method->code ? format_method_header_size(method) : 0);
	write_u16(out, method->code ? method->bytecode->body.len : 0);

	counts = write_space(out, 2 * sizeof(uint16_t));
	if (method->code) {
		put_count(counts, 0, write_variables(debug, method));
		put_count(counts, 1, write_lines(debug, method->code));
	}
}

static void write_class(struct debug *debug, const struct java_class *cls)
{
	struct class_set interfaces = link_all_interfaces(debug->conv, cls);
	struct writer *out = &debug->out;
	size_t field_count = 0;
	size_t method_count = 0;
	uint8_t *counts;

	write_string(debug, cls->name);
	write_u16(out, cls->flags & (JAVA_CLASS_FLAGS | JAVA_SHAREABLE));
	write_u16(out, cls->offset);
	write_string(debug, cls->super->name);
	write_string(debug, cls->source_file ? cls->source_file : "");
	write_u8(out, interfaces.count);
	counts = write_space(out, 2 * sizeof(uint16_t));

	for (size_t i = 0; i < interfaces.count; i++)
		write_string(debug, interfaces.classes[i]->name);
	for (struct java_field *field = cls->fields; field; field = field->next, field_count++)
		write_field(debug, field);
	for (struct java_method *method = cls->methods; method;
	     method = method->next, method_count++)
		write_method(debug, method);

	put_count(counts, 0, field_count);
	put_count(counts, 1, method_count);
}

void format_debug(struct cap_builder *cap, struct writer *out)
{
	struct converter *conv = cap->conv;
	struct debug debug = { .conv = conv };

	if (!conv->request->debug)
		return;

	debug.out = arena_writer(conv->arena, UINT16_MAX);
	write_string(&debug, conv->package.name);
	write_u16(&debug.out, conv->classes.count);
	for (size_t i = 0; i < conv->classes.count; i++)
		write_class(&debug, conv->classes.classes[i]);

	write_u16(out, debug.strings.count);
	for (size_t i = 0; i < debug.strings.count; i++)
		write_bytes(out, debug.strings.entries[i].info);
	write_bytes(out, writer_bytes(&debug.out));
	out->overflow |= debug.out.overflow;
}
