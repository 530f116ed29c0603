/* SPDX-License-Identifier: MIT */
/* Java class files (JVMS chapter 4), of any version. */
#ifndef TOOLS_CONVERTER_CLASS_FILE_H
#define TOOLS_CONVERTER_CLASS_FILE_H

#include "tools/converter/class_pool.h"
#include "tools/converter/model.h"

#define CLASS_FILE_MAGIC 0xcafebabe

struct source_line {
	uint16_t start_pc;
	uint16_t line;
};

struct source_variable {
	uint16_t start_pc;
	uint16_t length;
	const char *name;
	const char *descriptor;
	uint16_t index;
};

struct exception_entry {
	uint16_t start_pc;
	uint16_t end_pc;
	uint16_t handler_pc;
	const char *catch_type; /* NULL for finally */
};

/* JVMS 4.7.3. The offsets and indices in it are not checked yet. */
struct code_attribute {
	uint16_t max_stack;
	uint16_t max_locals;
	struct bytes code;
	struct exception_entry *exceptions;
	size_t exception_count;
	struct source_line *lines;
	size_t line_count;
	struct source_variable *variables;
	size_t variable_count;
};

/* The class points into @file. Error texts begin with @path. */
int class_file_read(struct arena *arena, const char *path, struct bytes file,
		    struct java_class **cls, struct error *err);

/* The source line of the instruction at @pc, or 0. */
unsigned int class_file_line(const struct code_attribute *attribute, size_t pc);

/* class_stub.c: a class file with the declarations of a linked, imported class, for javac. */
struct bytes class_file_stub(struct arena *arena, const struct java_class *cls);

#endif
