// SPDX-License-Identifier: MIT
#include "tools/converter/class_file.h"

struct parser {
	struct arena *arena;
	struct java_class *cls;
	struct class_pool *pool;
	const char *damage; /* the first thing found wrong */
};

struct attribute {
	const char *name;
	struct reader in;
};

static void expect(struct parser *parser, bool condition, const char *damage)
{
	if (!condition && !parser->damage)
		parser->damage = damage;
}

/* Counts down the entries of a table, and stops early at the end of the input. */
static bool more(unsigned int *count, const struct reader *in)
{
	return !in->overrun && (*count)--;
}

static const char *read_text(struct parser *parser, struct reader *in)
{
	return class_pool_text(parser->pool, read_u16(in));
}

/* NULL for index 0. */
static const char *read_optional_class(struct parser *parser, struct reader *in)
{
	uint16_t index = read_u16(in);

	return index ? class_pool_class(parser->pool, index) : NULL;
}

static struct attribute read_attribute(struct parser *parser, struct reader *in)
{
	struct attribute attribute;

	attribute.name = read_text(parser, in);
	attribute.in = reader_of(read_bytes(in, read_u32(in)));
	return attribute;
}

static void read_lines(struct parser *parser, struct reader *in, struct code_attribute *code)
{
	for (unsigned int count = read_u16(in); more(&count, in);) {
		struct source_line *line = ARENA_APPEND(parser->arena, code->lines,
							code->line_count);

		line->start_pc = read_u16(in);
		line->line = read_u16(in);
	}
	expect(parser, reader_finished(in), "a LineNumberTable has the wrong length");
}

static void read_variables(struct parser *parser, struct reader *in, struct code_attribute *code)
{
	for (unsigned int count = read_u16(in); more(&count, in);) {
		struct source_variable *variable = ARENA_APPEND(parser->arena, code->variables,
								code->variable_count);

		variable->start_pc = read_u16(in);
		variable->length = read_u16(in);
		variable->name = read_text(parser, in);
		variable->descriptor = read_text(parser, in);
		variable->index = read_u16(in);
	}
	expect(parser, reader_finished(in), "a LocalVariableTable has the wrong length");
}

static struct code_attribute *read_code(struct parser *parser, struct reader *in)
{
	struct code_attribute *code = ARENA_NEW(parser->arena, struct code_attribute);

	code->max_stack = read_u16(in);
	code->max_locals = read_u16(in);
	code->code = read_bytes(in, read_u32(in));
	expect(parser, code->code.len && code->code.len <= UINT16_MAX,
	       "the code of a method has an impossible length");

	for (unsigned int count = read_u16(in); more(&count, in);) {
		struct exception_entry *entry = ARENA_APPEND(parser->arena, code->exceptions,
							     code->exception_count);

		entry->start_pc = read_u16(in);
		entry->end_pc = read_u16(in);
		entry->handler_pc = read_u16(in);
		entry->catch_type = read_optional_class(parser, in);
	}

	for (unsigned int count = read_u16(in); more(&count, in);) {
		struct attribute attribute = read_attribute(parser, in);

		if (!strcmp(attribute.name, "LineNumberTable"))
			read_lines(parser, &attribute.in, code);
		else if (!strcmp(attribute.name, "LocalVariableTable"))
			read_variables(parser, &attribute.in, code);
	}
	expect(parser, reader_finished(in), "a Code attribute has the wrong length");
	return code;
}

static struct java_field *read_field(struct parser *parser, struct reader *in)
{
	struct java_field *field = ARENA_NEW(parser->arena, struct java_field);

	field->owner = parser->cls;
	field->flags = read_u16(in);
	field->name = read_text(parser, in);
	field->descriptor = read_text(parser, in);

	for (unsigned int count = read_u16(in); more(&count, in);) {
		struct attribute attribute = read_attribute(parser, in);

		/* Constants of other types are refused for their type, with a line number. */
		if (!strcmp(attribute.name, "ConstantValue") &&
		    strpbrk(field->descriptor, "ZBSI") && strlen(field->descriptor) == 1)
			field->value = class_pool_integer(parser->pool, read_u16(&attribute.in));
	}
	return field;
}

static struct java_method *read_method(struct parser *parser, struct reader *in)
{
	struct java_method *method = ARENA_NEW(parser->arena, struct java_method);

	method->owner = parser->cls;
	method->flags = read_u16(in);
	method->name = read_text(parser, in);
	method->descriptor = read_text(parser, in);

	for (unsigned int count = read_u16(in); more(&count, in);) {
		struct attribute attribute = read_attribute(parser, in);

		if (!strcmp(attribute.name, "Code"))
			method->attribute = read_code(parser, &attribute.in);
	}
	expect(parser, !method->attribute == !!(method->flags & (JAVA_ABSTRACT | JAVA_NATIVE)),
	       "a method lacks its code, or is abstract and has some");
	return method;
}

static void read_hierarchy(struct parser *parser, struct reader *in)
{
	struct java_class *cls = parser->cls;
	const char *super;

	cls->flags = read_u16(in) & ~JAVA_SHAREABLE;
	cls->name = class_pool_class(parser->pool, read_u16(in));
	super = read_optional_class(parser, in);
	if (super)
		*ARENA_APPEND(parser->arena, cls->super_names, cls->super_count) = super;
	expect(parser, super || (cls->flags & JAVA_MODULE), "the class has no superclass");

	for (unsigned int count = read_u16(in); more(&count, in);) {
		const char *name = class_pool_class(parser->pool, read_u16(in));

		*ARENA_APPEND(parser->arena, cls->interface_names, cls->interface_count) = name;
	}
}

static void read_class(struct parser *parser, struct reader *in)
{
	struct java_field **field = &parser->cls->fields;
	struct java_method **method = &parser->cls->methods;

	read_hierarchy(parser, in);

	for (unsigned int count = read_u16(in); more(&count, in); field = &(*field)->next)
		*field = read_field(parser, in);
	for (unsigned int count = read_u16(in); more(&count, in); method = &(*method)->next)
		*method = read_method(parser, in);

	for (unsigned int count = read_u16(in); more(&count, in);) {
		struct attribute attribute = read_attribute(parser, in);

		if (!strcmp(attribute.name, "SourceFile"))
			parser->cls->source_file = read_text(parser, &attribute.in);
	}
	expect(parser, !in->left, "bytes follow its end");
}

int class_file_read(struct arena *arena, const char *path, struct bytes file,
		    struct java_class **cls, struct error *err)
{
	struct reader in = reader_of(file);
	struct parser parser = {
		.arena = arena,
		.cls = ARENA_NEW(arena, struct java_class),
		.pool = ARENA_NEW(arena, struct class_pool),
	};

	if (read_u32(&in) != CLASS_FILE_MAGIC)
		return error_set(err, -EINVAL, "%s: not a class file", path);
	read_u32(&in); /* the version does not matter: what is new is refused where it is used */

	parser.pool->first = 1;
	class_pool_read(parser.pool, arena, &in);
	if (!parser.pool->damaged)
		read_class(&parser, &in);

	if (in.overrun)
		parser.damage = "it ends too early";
	else if (parser.pool->damaged)
		parser.damage = "a constant is missing or of the wrong kind";
	if (parser.damage)
		return error_set(err, -EINVAL, "%s: damaged class file: %s; compile it again", path,
				 parser.damage);

	*cls = parser.cls;
	parser.cls->path = path;
	parser.cls->file = file;
	parser.cls->pool = parser.pool;
	return 0;
}

unsigned int class_file_line(const struct code_attribute *attribute, size_t pc)
{
	const struct source_line *best = NULL;

	for (size_t i = 0; i < attribute->line_count; i++) {
		const struct source_line *line = &attribute->lines[i];

		if (line->start_pc <= pc && (!best || line->start_pc >= best->start_pc))
			best = line;
	}
	return best ? best->line : 0;
}
