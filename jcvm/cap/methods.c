// SPDX-License-Identifier: MIT
#include "jcvm/cap/methods.h"

#include <stdlib.h>

#include "jcvm/cap/debug.h"

#define HANDLER_SIZE	   8
#define ACTIVE_LENGTH_MASK 0x7fff
#define METHOD_CODE_MAX	   32767

/* JCVM table 6-12 */
#define ACC_EXTENDED 0x8
#define ACC_ABSTRACT 0x4

/* The search through one method. */
struct scan {
	struct cap_methods *methods;
	const struct cap_method *method;
	uint16_t *pending; /* targets that have not been followed */
	size_t pending_count;
	struct cap_handler handlers[UINT8_MAX];
	size_t handler_count;
	struct error *err;
};

static struct bytes component_of(const struct cap *cap)
{
	return cap->components[COMPONENT_METHOD];
}

size_t cap_handler_count(const struct cap *cap)
{
	struct reader in = cap_reader(cap, COMPONENT_METHOD);

	return read_u8(&in);
}

struct cap_handler cap_handler(const struct cap *cap, size_t index)
{
	struct reader in = cap_reader(cap, COMPONENT_METHOD);
	struct cap_handler handler;

	read_bytes(&in, 1 + index * HANDLER_SIZE);
	handler.start = read_u16(&in);
	handler.end = handler.start + (read_u16(&in) & ACTIVE_LENGTH_MASK);
	handler.handler = read_u16(&in);
	handler.catch_type_index = read_u16(&in);
	return handler;
}

static bool contains(const struct cap_method *method, int offset)
{
	return offset >= method->code && offset < method->end;
}

bool cap_handler_is_live(const struct cap_methods *methods, const struct cap_method *method,
			 const struct cap_handler *handler)
{
	return handler->start < handler->end && contains(method, handler->start) &&
	       contains(method, handler->handler) && methods->marks[handler->handler] & MARK_TARGET;
}

struct instruction cap_instruction(const struct cap *cap, int offset)
{
	struct instruction insn;

	instruction_read(&insn, component_of(cap), offset, component_of(cap).len);
	return insn;
}

void cap_blame_instruction(const struct cap *cap, const struct cap_method *method, int offset,
			   struct error *err)
{
	uint8_t opcode = component_of(cap).data[offset];
	struct cap_source source;

	cap_find_source(cap, method->offset, offset - method->code, &source);
	error_format_prefix(err, "%s, %s at offset %d", source.method,
			    opcode < JC_OPCODES ? opcode_table[opcode].name : "bytecode",
			    offset - method->code);
}

/* Finding where methods start. */

static int mark_method(struct cap_methods *methods, uint16_t offset, enum cap_tag referrer,
		       struct error *err)
{
	const struct cap *cap = methods->cap;

	if (offset <= cap_handler_count(cap) * HANDLER_SIZE || offset >= component_of(cap).len)
		return error_set(err, -EBADMSG,
				 "the %s component refers to a method at %04X, where none can be",
				 cap_component_name(referrer), offset);

	methods->count += !methods->marks[offset];
	methods->marks[offset] = MARK_METHOD;
	return 0;
}

static int mark_table(struct cap_methods *methods, struct bytes table, enum cap_tag referrer,
		      struct error *err)
{
	int ret = 0;

	for (size_t i = 0; !ret && i < cap_table_count(table); i++)
		if (cap_table_entry(table, i) != CAP_METHOD_INHERITED)
			ret = mark_method(methods, cap_table_entry(table, i), referrer, err);
	return ret;
}

static int mark_methods(struct cap_methods *methods, struct error *err)
{
	const struct cap *cap = methods->cap;
	struct reader classes = cap_classes(cap);
	struct cap_export export;
	struct cap_class class;
	int ret = 0;

	for (size_t i = 0; !ret && i < cap->applet_count; i++)
		ret = mark_method(methods, cap_applet(cap, i).install_method_offset,
				  COMPONENT_APPLET, err);

	for (size_t i = 0; !ret && i < cap_constant_count(cap); i++) {
		struct cap_constant constant = cap_constant(cap, i);

		if (constant.tag == CP_STATIC_METHOD && !(constant.class_ref & CLASS_REF_EXTERNAL))
			ret = mark_method(methods, constant.offset, COMPONENT_CONSTANT_POOL, err);
	}

	while (!ret && cap_next_class(cap, &classes, &class)) {
		ret = mark_table(methods, class.public_methods.offsets, COMPONENT_CLASS, err);
		if (!ret)
			ret = mark_table(methods, class.package_methods.offsets, COMPONENT_CLASS,
					 err);
	}

	for (unsigned int token = 0; !ret && cap_export(cap, token, &export); token++)
		ret = mark_table(methods, export.static_method_offsets, COMPONENT_EXPORT, err);
	return ret;
}

/* JCVM 6.10.3 */
static int read_header(const struct cap_methods *methods, uint16_t offset,
		       struct cap_method *method, struct error *err)
{
	struct bytes component = component_of(methods->cap);
	size_t end = offset + 1;
	uint8_t first, flags;
	struct reader in;

	while (end < component.len && !methods->marks[end])
		end++;

	in = reader_of(bytes_of(component.data + offset, end - offset));
	first = read_u8(&in);
	flags = first >> 4;
	if (flags & ACC_EXTENDED) {
		method->max_stack = read_u8(&in);
		method->nargs = read_u8(&in);
		method->max_locals = read_u8(&in);
	} else {
		uint8_t second = read_u8(&in);

		method->max_stack = first & 0xf;
		method->nargs = second >> 4;
		method->max_locals = second & 0xf;
	}

	method->offset = offset;
	method->code = end - in.left;
	method->is_abstract = flags & ACC_ABSTRACT;
	method->end = method->code + (method->is_abstract ? 0 : MIN(in.left, METHOD_CODE_MAX));

	if (in.overrun || flags & ~(ACC_EXTENDED | ACC_ABSTRACT) ||
	    (!method->is_abstract && !in.left))
		return error_set(err, -EBADMSG, "the method at %04X has a malformed header",
				 offset);
	return 0;
}

/* Finding the instructions of a method. */

static int add_target(struct scan *scan, int target)
{
	uint8_t *marks = scan->methods->marks;

	if (!contains(scan->method, target))
		return error_set(scan->err, -EBADMSG, "control leaves the method");

	if (!(marks[target] & MARK_TARGET))
		scan->pending[scan->pending_count++] = target;
	marks[target] |= MARK_TARGET;
	return 0;
}

static int add_targets(struct scan *scan, const struct instruction *insn)
{
	int ret = instruction_has_target(insn) ? add_target(scan, insn->target) : 0;

	for (size_t i = 0; !ret && i < insn->case_count; i++) {
		struct switch_case entry = instruction_case(insn, i);

		if (i && entry.match <= instruction_case(insn, i - 1).match)
			return error_set(scan->err, -EBADMSG,
					 "the cases are not in ascending order");
		ret = add_target(scan, entry.target);
	}

	if (!ret && insn->opcode == JC_JSR)
		ret = add_target(scan, insn->next);

	for (size_t i = 0; !ret && i < scan->handler_count; i++)
		if (insn->offset >= scan->handlers[i].start && insn->offset < scan->handlers[i].end)
			ret = add_target(scan, scan->handlers[i].handler);
	return ret;
}

static int scan_instruction(struct scan *scan, int offset, struct instruction *insn)
{
	struct bytes component = component_of(scan->methods->cap);
	uint8_t *marks = scan->methods->marks;

	if (!instruction_read(insn, component, offset, scan->method->end))
		return error_set(scan->err, -EBADMSG, "%s",
				 component.data[offset] >= JC_OPCODES ? "no such instruction" :
									"malformed operands");

	for (int at = offset; at < insn->next; at++) {
		if (marks[at] & (MARK_INSTRUCTION | MARK_OPERAND))
			return error_set(scan->err, -EBADMSG,
					 "a branch leads into the middle of an instruction");
		marks[at] |= at == offset ? MARK_INSTRUCTION : MARK_OPERAND;
	}

	if (instruction_continues(insn) && insn->next == scan->method->end)
		return error_set(scan->err, -EBADMSG, "control runs off the end of the method");
	return add_targets(scan, insn);
}

static int scan_from(struct scan *scan, int offset)
{
	while (!(scan->methods->marks[offset] & MARK_INSTRUCTION)) {
		struct instruction insn;
		int ret = scan_instruction(scan, offset, &insn);

		if (ret) {
			cap_blame_instruction(scan->methods->cap, scan->method, offset, scan->err);
			return ret;
		}
		if (!instruction_continues(&insn))
			break;
		offset = insn.next;
	}
	return 0;
}

static int scan_method(struct scan *scan, const struct cap_method *method)
{
	const struct cap *cap = scan->methods->cap;
	int ret;

	scan->method = method;
	scan->handler_count = 0;
	for (size_t i = 0; i < cap_handler_count(cap); i++) {
		struct cap_handler handler = cap_handler(cap, i);

		if (contains(method, handler.start))
			scan->handlers[scan->handler_count++] = handler;
	}

	ret = add_target(scan, method->code);
	while (!ret && scan->pending_count)
		ret = scan_from(scan, scan->pending[--scan->pending_count]);
	return ret;
}

static int scan_methods(struct cap_methods *methods, struct error *err)
{
	struct scan scan = { .methods = methods, .err = err };
	int ret = 0;

	scan.pending = malloc(METHOD_CODE_MAX * sizeof(*scan.pending));
	if (!scan.pending)
		return error_no_memory(err);

	for (size_t i = 0; !ret && i < methods->count; i++)
		if (!methods->list[i].is_abstract)
			ret = scan_method(&scan, &methods->list[i]);

	free(scan.pending);
	return ret;
}

int cap_methods_find(struct cap_methods *methods, const struct cap *cap, struct error *err)
{
	size_t len = component_of(cap).len;
	size_t count = 0;
	int ret;

	*methods = (struct cap_methods){ .cap = cap, .marks = calloc(len + 1, 1) };
	if (!methods->marks)
		return error_no_memory(err);

	ret = mark_methods(methods, err);
	if (ret)
		return ret;

	methods->list = calloc(methods->count + 1, sizeof(*methods->list));
	if (!methods->list)
		return error_no_memory(err);

	for (size_t offset = 0; !ret && offset < len; offset++)
		if (methods->marks[offset])
			ret = read_header(methods, offset, &methods->list[count++], err);
	return ret ? ret : scan_methods(methods, err);
}

void cap_methods_release(struct cap_methods *methods)
{
	free(methods->list);
	free(methods->marks);
}
