// SPDX-License-Identifier: MIT
#include "tools/converter/class_pool.h"
#include "tools/converter/export_file.h"

/* Java Card 3.1 added the packages referred to, and a token count after each class. */
#define MINOR_JAVA_CARD_3_1 3

struct parser {
	struct arena *arena;
	const char *path;
	struct reader in;
	struct class_pool pool;
	uint8_t minor;
};

static const char *read_text(struct parser *parser)
{
	return class_pool_text(&parser->pool, read_u16(&parser->in));
}

static const char *read_class_name(struct parser *parser)
{
	return class_pool_class(&parser->pool, read_u16(&parser->in));
}

static const char **read_class_names(struct parser *parser, size_t wanted, size_t *count)
{
	const char **names = NULL;

	while (*count < wanted && !parser->in.overrun)
		*ARENA_APPEND(parser->arena, names, *count) = read_class_name(parser);
	return names;
}

static struct java_field *read_field(struct parser *parser, struct java_class *cls)
{
	struct java_field *field = ARENA_NEW(parser->arena, struct java_field);
	struct reader *in = &parser->in;

	field->owner = cls;
	field->token = read_u8(in);
	field->flags = read_u16(in) & JAVA_FIELD_FLAGS;
	field->name = read_text(parser);
	field->descriptor = read_text(parser);

	for (unsigned int count = read_u16(in); count && !in->overrun; count--) {
		const char *name = read_text(parser);
		struct reader info = reader_of(read_bytes(in, read_u32(in)));

		if (!strcmp(name, "ConstantValue")) {
			field->constant = true;
			field->value = class_pool_integer(&parser->pool, read_u16(&info));
		}
	}
	return field;
}

static struct java_method *read_method(struct parser *parser, struct java_class *cls)
{
	struct java_method *method = ARENA_NEW(parser->arena, struct java_method);

	method->owner = cls;
	method->token = read_u8(&parser->in);
	method->flags = read_u16(&parser->in) & JAVA_METHOD_FLAGS;
	method->name = read_text(parser);
	method->descriptor = read_text(parser);

	/* Some converters mark constructors static, because they have static tokens. */
	if (is_constructor(method))
		method->flags &= ~JAVA_STATIC;
	return method;
}

static struct java_class *read_class(struct parser *parser, struct java_package *package)
{
	struct java_class *cls = ARENA_NEW(parser->arena, struct java_class);
	struct java_method **method = &cls->methods;
	struct java_field **field = &cls->fields;
	struct reader *in = &parser->in;

	cls->package = package;
	cls->path = parser->path;
	cls->token = read_u8(in);
	cls->flags = read_u16(in) & JAVA_CLASS_FLAGS;
	cls->name = read_class_name(parser);
	cls->super_names = read_class_names(parser, read_u16(in), &cls->super_count);
	cls->interface_names = read_class_names(parser, read_u8(in), &cls->interface_count);

	for (unsigned int count = read_u16(in); count && !in->overrun; count--) {
		*field = read_field(parser, cls);
		field = &(*field)->next;
	}
	for (unsigned int count = read_u16(in); count && !in->overrun; count--) {
		*method = read_method(parser, cls);
		method = &(*method)->next;
	}

	if (parser->minor >= MINOR_JAVA_CARD_3_1)
		read_u8(in);
	return cls;
}

static struct java_package *read_package(struct parser *parser)
{
	struct java_package *package = ARENA_NEW(parser->arena, struct java_package);
	struct java_class **cls = &package->classes;
	struct reader *in = &parser->in;
	struct reader info = class_pool_entry(&parser->pool, read_u16(in), POOL_CARD_PACKAGE);

	read_u8(&info); /* flags */
	package->name = class_pool_text(&parser->pool, read_u16(&info));
	package->minor = read_u8(&info);
	package->major = read_u8(&info);
	package->needed_minor = package->minor;
	aid_set(&package->aid, read_lv(&info));

	if (parser->minor >= MINOR_JAVA_CARD_3_1)
		read_bytes(in, read_u8(in) * sizeof(uint16_t));

	for (unsigned int count = read_u8(in); count; count--) {
		*cls = read_class(parser, package);
		(*cls)->since = package->minor;
		cls = &(*cls)->next;
	}
	return package;
}

int export_file_read(struct arena *arena, const char *path, struct bytes file,
		     struct java_package **package, struct error *err)
{
	struct parser parser = { .arena = arena, .path = path, .in = reader_of(file) };
	uint8_t major;

	if (read_u32(&parser.in) != EXPORT_MAGIC)
		return error_set(err, -EINVAL, "%s: not an export file", path);

	parser.minor = read_u8(&parser.in);
	major = read_u8(&parser.in);
	if (major != EXPORT_MAJOR || parser.minor > MINOR_JAVA_CARD_3_1)
		return error_set(err, -EINVAL,
				 "%s: export file format %u.%u is unknown; 2.1 to 2.3 can be read",
				 path, major, parser.minor);

	class_pool_read(&parser.pool, arena, &parser.in);
	*package = read_package(&parser);
	if (parser.pool.damaged || !reader_finished(&parser.in) || !(*package)->aid.len)
		return error_set(err, -EINVAL, "%s: damaged export file", path);
	return 0;
}
