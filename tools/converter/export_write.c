// SPDX-License-Identifier: MIT
#include "tools/converter/class_pool.h"
#include "tools/converter/export_file.h"
#include "tools/converter/link.h"

#define EXPORT_MINOR   1
#define CLASS_SIZE_MAX 4096 /* of a class_info without its fields */
#define FIELD_SIZE_MAX 17

struct export
{
	struct converter *conv;
	struct class_pool pool;
	struct writer out;
};

static void write_text(struct export *file, const char *text)
{
	write_u16(&file->out, class_pool_add_text(&file->pool, file->conv->arena, text));
}

static void write_class_name(struct export *file, const struct java_class *cls)
{
	write_u16(&file->out, class_pool_add_class(&file->pool, file->conv->arena, cls->name));
}

/* Writes how many of the classes are public, in @count_size bytes, and then their names. */
static void write_public_classes(struct export *file, struct class_set set, size_t count_size)
{
	unsigned int count = 0;

	for (size_t i = 0; i < set.count; i++)
		count += !!(set.classes[i]->flags & JAVA_PUBLIC);
	write_number(&file->out, count, count_size);

	for (size_t i = 0; i < set.count; i++) {
		if (set.classes[i]->flags & JAVA_PUBLIC)
			write_class_name(file, set.classes[i]);
	}
}

static void write_fields(struct export *file, const struct java_class *cls)
{
	unsigned int count = 0;

	for (struct java_field *field = cls->fields; field; field = field->next)
		count += !!(field->flags & JAVA_VISIBLE);
	write_u16(&file->out, count);

	for (struct java_field *field = cls->fields; field; field = field->next) {
		if (!(field->flags & JAVA_VISIBLE))
			continue;
		write_u8(&file->out, field->token);
		write_u16(&file->out, field->flags & JAVA_FIELD_FLAGS);
		write_text(file, field->name);
		write_text(file, field->descriptor);
		write_u16(&file->out, field->constant);
		if (field->constant)
			class_pool_write_constant(&file->pool, file->conv->arena, field->value,
						  &file->out);
	}
}

/* JCVM 5.7: the static methods of the class itself, and the virtual ones that it inherits too. */
static bool lists_method(const struct java_class *cls, const struct java_method *method)
{
	if (!(method->flags & JAVA_VISIBLE))
		return false;
	if (method->owner == cls)
		return true;
	return !is_interface(cls) && is_virtual(method) &&
	       converter_find_virtual(cls, method) == method;
}

static void write_methods(struct export *file, const struct java_class *cls)
{
	struct java_method **listed = NULL;
	size_t count = 0;

	for (const struct java_class *from = cls; from; from = from->super) {
		for (struct java_method *method = from->methods; method; method = method->next) {
			if (lists_method(cls, method))
				*ARENA_APPEND(file->conv->arena, listed, count) = method;
		}
	}

	write_u16(&file->out, count);
	for (size_t i = 0; i < count; i++) {
		write_u8(&file->out, listed[i]->token);
		write_u16(&file->out, listed[i]->flags & JAVA_METHOD_FLAGS);
		write_text(file, listed[i]->name);
		write_text(file, listed[i]->descriptor);
	}
}

static void write_class(struct export *file, const struct java_class *cls)
{
	struct class_set supers = { 0 };

	for (struct java_class *super = cls->super; super; super = super->super)
		*ARENA_APPEND(file->conv->arena, supers.classes, supers.count) = super;

	write_u8(&file->out, cls->token);
	write_u16(&file->out, cls->flags & (JAVA_CLASS_FLAGS | JAVA_SHAREABLE));
	write_class_name(file, cls);
	write_public_classes(file, supers, sizeof(uint16_t));
	write_public_classes(file, link_all_interfaces(file->conv, cls), sizeof(uint8_t));
	write_fields(file, cls);
	write_methods(file, cls);
}

static uint16_t add_package(struct export *file)
{
	const struct java_package *package = &file->conv->package;
	struct arena *arena = file->conv->arena;
	struct writer info = arena_writer(arena, sizeof(*package));

	write_u8(&info, is_library(file->conv) ? EXPORT_ACC_LIBRARY : 0);
	write_u16(&info, class_pool_add_text(&file->pool, arena, package->name));
	write_u8(&info, package->minor);
	write_u8(&info, package->major);
	write_lv(&info, aid_bytes(&package->aid));
	return class_pool_add(&file->pool, arena, POOL_CARD_PACKAGE, writer_bytes(&info));
}

struct bytes export_file_write(struct converter *conv)
{
	struct class_set exported = converter_exported_classes(conv);
	struct export file = { .conv = conv };
	uint8_t head[] = { 0, 0, 0, 0, EXPORT_MINOR, EXPORT_MAJOR };
	size_t size = 0;

	if (!exported.count)
		return NO_BYTES;

	for (size_t i = 0; i < exported.count; i++) {
		size += CLASS_SIZE_MAX;
		for (struct java_field *field = exported.classes[i]->fields; field;
		     field = field->next)
			size += FIELD_SIZE_MAX;
	}
	file.out = arena_writer(conv->arena, size);

	put_be32(head, EXPORT_MAGIC);
	write_u16(&file.out, add_package(&file));
	write_u8(&file.out, exported.count);
	for (size_t i = 0; i < exported.count; i++)
		write_class(&file, exported.classes[i]);

	return class_pool_wrap(&file.pool, conv->arena, BYTES_OF_ARRAY(head),
			       writer_bytes(&file.out));
}
