// SPDX-License-Identifier: MIT
/* Offsets are printed from the first instruction of the method, as in stack traces. */
#include "jcvm/cap/methods.h"
#include "tools/cap/listing.h"
#include "tools/cap/names.h"

static void print_array_type(const struct cap *cap, const struct instruction *insn, FILE *out)
{
	static const char *const primitives[] = { "boolean", "byte", "short", "int" };

	if (insn->value >= ATYPE_BOOLEAN && insn->value <= ATYPE_INT)
		fprintf(out, " %s[]", primitives[insn->value - ATYPE_BOOLEAN]);
	else if (insn->opcode == JC_NEWARRAY)
		fprintf(out, " %d", insn->value);
	else
		fprintf(out, " %s%s", cap_name_constant(cap, insn->index, CAP_TEXT),
			insn->value == ATYPE_REFERENCE ? "[]" : "");
}

static void print_cases(const struct cap_method *method, const struct instruction *insn, FILE *out)
{
	for (size_t i = 0; i < insn->case_count; i++) {
		struct switch_case entry = instruction_case(insn, i);

		fprintf(out, "\n%10scase %d: %d", "", entry.match, entry.target - method->code);
	}
	fprintf(out, "\n%10sdefault: %d", "", insn->target - method->code);
}

static void print_plain_operands(const struct cap *cap, const struct cap_method *method,
				 const struct instruction *insn, FILE *out)
{
	for (const char *operand = insn->info->operands; *operand; operand++) {
		if (*operand == 'l')
			fprintf(out, " %u", insn->local);
		else if (*operand == 'x' || *operand == 'X')
			fprintf(out, " %s", cap_name_constant(cap, insn->index, CAP_TEXT));
		else if (*operand == 'j' || *operand == 'J')
			fprintf(out, " %d", insn->target - method->code);
		else if (*operand == 'u')
			fprintf(out, " %u %u", instruction_m(insn), instruction_n(insn));
		else
			fprintf(out, " %d", insn->value);
	}
}

static void print_instruction(const struct cap *cap, const struct cap_method *method,
			      const struct instruction *insn, FILE *out)
{
	fprintf(out, "%6d  %s", insn->offset - method->code, insn->info->name);

	if (insn->opcode == JC_INVOKEINTERFACE)
		fprintf(out, " %s",
			cap_name_interface_method(cap, insn->index, insn->token, CAP_TEXT));
	else if (insn->info->family == FAMILY_OBJECT && insn->info->operands[0] == 'u')
		print_array_type(cap, insn, out);
	else if (insn->info->family == FAMILY_SWITCH)
		print_cases(method, insn, out);
	else
		print_plain_operands(cap, method, insn, out);
	fputc('\n', out);
}

static void print_handlers(const struct cap_methods *methods, const struct cap_method *method,
			   FILE *out)
{
	for (size_t i = 0; i < cap_handler_count(methods->cap); i++) {
		struct cap_handler handler = cap_handler(methods->cap, i);
		uint16_t type = handler.catch_type_index;

		if (cap_handler_is_live(methods, method, &handler))
			fprintf(out, "  catch %s from %d to %d at %d\n",
				type ? cap_name_constant(methods->cap, type, CAP_TEXT) : "any",
				handler.start - method->code, handler.end - method->code,
				handler.handler - method->code);
	}
}

static void print_method(const struct cap_methods *methods, const struct cap_method *method,
			 FILE *out)
{
	const struct cap *cap = methods->cap;
	struct cap_source source;
	unsigned int line = 0;

	cap_find_source(cap, method->offset, 0, &source);
	fprintf(out, "\n%s: %snargs %u, max_locals %u, max_stack %u\n", source.method,
		method->is_abstract ? "abstract, " : "", method->nargs, method->max_locals,
		method->max_stack);

	for (int offset = method->code; offset < method->end; offset++) {
		struct instruction insn;

		if (!(methods->marks[offset] & MARK_INSTRUCTION))
			continue;

		cap_find_source(cap, method->offset, offset - method->code, &source);
		if (source.line && source.line != line)
			fprintf(out, "  %s:%u\n", source.file, source.line);
		line = source.line;

		insn = cap_instruction(cap, offset);
		print_instruction(cap, method, &insn, out);
	}
	print_handlers(methods, method, out);
}

int cap_disassemble(const struct cap *cap, FILE *out, struct error *err)
{
	struct cap_methods methods;
	int ret = cap_methods_find(&methods, cap, err);

	for (size_t i = 0; methods.list && i < methods.count; i++) {
		const struct cap_method *method = &methods.list[i];

		if (method->is_abstract || methods.marks[method->code] & MARK_INSTRUCTION)
			print_method(&methods, method, out);
	}
	cap_methods_release(&methods);
	return ret;
}
