// SPDX-License-Identifier: MIT
/*
 * Class files that declare an imported class and hold no code.
 *
 * What is newer than the target stays visible, so that its use gets the converter's message
 * and not "cannot find symbol". But such a method is not abstract, because a subclass need
 * not have it, and such a constant has no value, because javac would copy the value unseen.
 */
#include "tools/converter/class_file.h"

#define VERSION_JAVA_8	52 /* the first in which an interface's method may be other than abstract */
#define ENTRY_SIZE_MAX	20 /* of a field, a method or an inner class, with its attribute */
#define FIXED_PART_SIZE 32

struct stub {
	struct arena *arena;
	const struct java_class *cls;
	struct class_pool pool;
	struct writer out;
};

static void write_text(struct stub *stub, const char *text)
{
	write_u16(&stub->out, class_pool_add_text(&stub->pool, stub->arena, text));
}

static void write_class(struct stub *stub, const char *name)
{
	write_u16(&stub->out, class_pool_add_class(&stub->pool, stub->arena, name));
}

static void write_fields(struct stub *stub)
{
	uint8_t *count_at = write_space(&stub->out, sizeof(uint16_t));
	unsigned int count = 0;

	for (struct java_field *field = stub->cls->fields; field; field = field->next, count++) {
		bool has_value = field->constant && on_target(stub->cls, field->since);

		write_u16(&stub->out, field->flags);
		write_text(stub, field->name);
		write_text(stub, field->descriptor);
		write_u16(&stub->out, has_value);
		if (has_value)
			class_pool_write_constant(&stub->pool, stub->arena, field->value,
						  &stub->out);
	}
	put_be16(count_at, count);
}

static void write_method(struct stub *stub, const struct java_method *method)
{
	uint16_t flags = method->flags;

	if (!on_target(stub->cls, method->since))
		flags &= ~JAVA_ABSTRACT;

	write_u16(&stub->out, flags);
	write_text(stub, method->name);
	write_text(stub, method->descriptor);
	write_u16(&stub->out, method->throws != NULL);
	if (method->throws) {
		write_text(stub, "Exceptions");
		write_u32(&stub->out, 2 * sizeof(uint16_t));
		write_u16(&stub->out, 1);
		write_class(stub, method->throws);
	}
}

static void write_methods(struct stub *stub)
{
	uint8_t *count_at = write_space(&stub->out, sizeof(uint16_t));
	unsigned int count = 0;

	for (struct java_method *method = stub->cls->methods; method;
	     method = method->next, count++)
		write_method(stub, method);
	put_be16(count_at, count);
}

/* An export file does not say what is nested; "Cipher$OneShot" beside "Cipher" is taken to be. */
static const struct java_class *outer_class(struct stub *stub, const struct java_class *cls)
{
	const char *dollar = strrchr(cls->name, '$');

	if (!dollar)
		return NULL;
	return model_class_in(cls->package->classes,
			      arena_string(stub->arena, bytes_of(cls->name, dollar - cls->name)));
}

/* JVMS 4.7.6 */
static void write_inner_classes(struct stub *stub)
{
	uint8_t *length_at;
	uint8_t *count_at;
	unsigned int count = 0;

	write_text(stub, "InnerClasses");
	length_at = write_space(&stub->out, sizeof(uint32_t));
	count_at = write_space(&stub->out, sizeof(uint16_t));

	for (struct java_class *cls = stub->cls->package->classes; cls; cls = cls->next) {
		const struct java_class *outer = outer_class(stub, cls);

		if (!outer)
			continue;
		write_class(stub, cls->name);
		write_class(stub, outer->name);
		write_text(stub, cls->name + strlen(outer->name) + 1);
		write_u16(&stub->out, (cls->flags & JAVA_CLASS_FLAGS) | JAVA_STATIC);
		count++;
	}
	put_be16(count_at, count);
	put_be32(length_at, stub->out.data + stub->out.len - count_at);
}

static size_t body_size_max(const struct java_class *cls)
{
	size_t entries = cls->interfaces.count;

	for (struct java_field *field = cls->fields; field; field = field->next)
		entries++;
	for (struct java_method *method = cls->methods; method; method = method->next)
		entries++;
	for (struct java_class *other = cls->package->classes; other; other = other->next)
		entries++;
	return FIXED_PART_SIZE + entries * ENTRY_SIZE_MAX;
}

struct bytes class_file_stub(struct arena *arena, const struct java_class *cls)
{
	struct stub stub = { arena, cls, { .first = 1 }, arena_writer(arena, body_size_max(cls)) };
	uint8_t head[2 * sizeof(uint32_t)];

	put_be32(head, CLASS_FILE_MAGIC);
	put_be32(head + sizeof(uint32_t), VERSION_JAVA_8);

	write_u16(&stub.out, cls->flags & JAVA_CLASS_FLAGS);
	write_class(&stub, cls->name);
	write_class(&stub, cls->super ? cls->super->name : OBJECT_CLASS);
	write_u16(&stub.out, cls->interfaces.count);
	for (size_t i = 0; i < cls->interfaces.count; i++)
		write_class(&stub, cls->interfaces.classes[i]->name);

	write_fields(&stub);
	write_methods(&stub);
	write_u16(&stub.out, 1);
	write_inner_classes(&stub);

	return class_pool_wrap(&stub.pool, arena, BYTES_OF_ARRAY(head), writer_bytes(&stub.out));
}
