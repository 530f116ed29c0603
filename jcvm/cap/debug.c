// SPDX-License-Identifier: MIT
#include "jcvm/cap/debug.h"

#define FIELD_DEBUG_INFO_SIZE 10
#define VARIABLE_INFO_SIZE    9
#define LINE_INFO_SIZE	      6

struct class_debug_info {
	uint16_t name_index;
	uint16_t location;
	uint16_t source_file_index;
	uint16_t method_count;
};

struct method_debug_info {
	uint16_t name_index;
	uint16_t location;
	struct bytes line_table;
};

static struct bytes read_utf8(struct reader *in)
{
	return read_bytes(in, read_u16(in));
}

/* Appends a string of the table to @name, with the dots of Java source for slashes. */
static void append_string(const struct cap *cap, uint16_t index, char name[CAP_NAME_SIZE])
{
	struct reader in = cap_reader(cap, COMPONENT_DEBUG);
	size_t len = strlen(name);
	struct bytes string;

	if (index >= read_u16(&in))
		return;
	while (index--)
		read_utf8(&in);
	string = read_utf8(&in);

	for (size_t i = 0; i < string.len && len < CAP_NAME_SIZE - 1; i++) {
		uint8_t byte = string.data[i];

		if (byte == '/')
			byte = '.';
		name[len++] = byte >= ' ' && byte <= '~' ? byte : '?';
	}
	name[len] = '\0';
}

/* Leaves @in at the first class, and returns their number. */
static unsigned int open_classes(const struct cap *cap, struct reader *in)
{
	*in = cap_reader(cap, COMPONENT_DEBUG);
	for (unsigned int count = read_u16(in); count && !in->overrun; count--)
		read_utf8(in);
	read_u16(in); /* package_name_index */
	return read_u16(in);
}

/* Leaves @in at the class's first method. */
static struct class_debug_info read_class(struct reader *in)
{
	struct class_debug_info class;
	size_t interface_count, field_count;

	class.name_index = read_u16(in);
	read_u16(in); /* access_flags */
	class.location = read_u16(in);
	read_u16(in); /* superclass_name_index */
	class.source_file_index = read_u16(in);
	interface_count = read_u8(in);
	field_count = read_u16(in);
	class.method_count = read_u16(in);
	read_bytes(in, 2 * interface_count + field_count * FIELD_DEBUG_INFO_SIZE);
	return class;
}

static struct method_debug_info read_method(struct reader *in)
{
	struct method_debug_info method;
	size_t variable_count, line_count;

	method.name_index = read_u16(in);
	read_u16(in); /* descriptor_index */
	read_u16(in); /* access_flags */
	method.location = read_u16(in);
	read_u8(in);  /* header_size */
	read_u16(in); /* body_size */
	variable_count = read_u16(in);
	line_count = read_u16(in);
	read_bytes(in, variable_count * VARIABLE_INFO_SIZE);
	method.line_table = read_bytes(in, line_count * LINE_INFO_SIZE);
	return method;
}

static unsigned int find_line(struct bytes line_table, unsigned int pc)
{
	struct reader in = reader_of(line_table);

	while (in.left) {
		uint16_t start_pc = read_u16(&in);
		uint16_t end_pc = read_u16(&in);
		uint16_t source_line = read_u16(&in);

		if (pc >= start_pc && pc <= end_pc)
			return source_line;
	}
	return 0;
}

void cap_find_source(const struct cap *cap, uint16_t method_offset, unsigned int pc,
		     struct cap_source *source)
{
	struct reader in;

	*source = (struct cap_source){ 0 };
	for (unsigned int count = open_classes(cap, &in); count && !in.overrun; count--) {
		struct class_debug_info class = read_class(&in);

		for (unsigned int i = 0; i < class.method_count && !in.overrun; i++) {
			struct method_debug_info method = read_method(&in);

			if (method.location != method_offset)
				continue;
			append_string(cap, class.name_index, source->method);
			strncat(source->method, ".", CAP_NAME_SIZE - 1 - strlen(source->method));
			append_string(cap, method.name_index, source->method);
			append_string(cap, class.source_file_index, source->file);
			source->line = find_line(method.line_table, pc);
			return;
		}
	}
	snprintf(source->method, CAP_NAME_SIZE, "method %04X", method_offset);
}

char *cap_class_name(const struct cap *cap, uint16_t class_offset, char name[CAP_NAME_SIZE])
{
	struct reader in;

	name[0] = '\0';
	for (unsigned int count = open_classes(cap, &in); count && !in.overrun; count--) {
		struct class_debug_info class = read_class(&in);

		if (class.location == class_offset && !in.overrun) {
			append_string(cap, class.name_index, name);
			return name;
		}
		for (unsigned int i = 0; i < class.method_count && !in.overrun; i++)
			read_method(&in);
	}
	snprintf(name, CAP_NAME_SIZE, "class %04X", class_offset);
	return name;
}
