// SPDX-License-Identifier: MIT
#include "tests/unit/jcvm/assembly.h"

#include <ctype.h>

#include "jcvm/cap/cap.h"
#include "jcvm/cap/opcodes.h"

#define COMPONENT_SIZE	     1024
#define EXTENDED_HEADER_SIZE 4
#define HANDLER_SIZE	     8

#define INSTALL "02 30 new 0001 dup invokespecial 0000 invokevirtual 0002 return"

/* Sends what test() returns, as an int. */
#define PROCESS_START                                                      \
	"05 20 aload_0 invokevirtual 0004 ifeq 03 return aload_1 aload_1 " \
	"invokevirtual 0005 sconst_0 aload_0 invokevirtual 0003 "
#define PROCESS_END " invokestatic %04zX sconst_0 swap_x 11 invokevirtual 0006 return"

struct package_image {
	uint8_t data[COMPONENT_DESCRIPTOR][COMPONENT_SIZE];
	struct writer components[COMPONENT_DESCRIPTOR];
};

static void assemble_word(struct writer *out, const char *word)
{
	for (size_t opcode = 0; opcode < JC_OPCODES; opcode++) {
		if (!strcmp(opcode_table[opcode].name, word)) {
			write_u8(out, opcode);
			return;
		}
	}
	write_bytes(out, hex(word));
}

/* Returns the offset at which the text begins. */
__printf(2, 3) static size_t assemble(struct writer *out, const char *format, ...)
{
	size_t start = out->len;
	char text[2048];
	va_list args;
	char *rest;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);

	for (char *word = strtok_r(text, " ", &rest); word; word = strtok_r(NULL, " ", &rest))
		assemble_word(out, word);
	return start;
}

static void write_code(struct package_image *image, const struct assembly *source)
{
	struct writer *methods = &image->components[COMPONENT_METHOD];
	struct writer *constants = &image->components[COMPONENT_CONSTANT_POOL];
	size_t code = 1 + HANDLER_SIZE + EXTENDED_HEADER_SIZE;
	size_t test, helper, install, process, set_int;

	write_u16(constants, 0);
	assemble(methods, "01 %04zX %04X %04zX %04X", code + source->catch.start,
		 source->catch.end - source->catch.start, code + source->catch.handler,
		 source->catch.catch_type_index);
	test = assemble(methods, "80 0C 01 08 %s", source->code);
	helper = assemble(methods, "%s", source->helper ? source->helper : "00 00 return");
	install = assemble(methods, INSTALL);

	assemble(constants, "06800300 01000100 03800301 03000108 03800303 03800A01 03800A08");
	assemble(constants, "02000100 02000101 02000102 02000103 05000000 05000002 05000003");
	assemble(constants, "05000005 0600%04zX 01810000 01810900 01000000 01000F00 %s", helper,
		 source->constants ? source->constants : "");
	set_int = assemble(constants, "06820003") / 4;
	put_be16(constants->data, set_int + 1);

	process = assemble(methods, PROCESS_START "%s" PROCESS_END,
			   strstr(source->code, "ireturn") ? "" : "s2i", set_int);
	assemble(&image->components[COMPONENT_APPLET], "01 06 " ASSEMBLY_APPLET " %04zX", install);
	assemble(&image->components[COMPONENT_CLASS], "80 00 8003 05 00 01 07 02 00 00 %04zX %04zX",
		 process, test);
	assemble(&image->components[COMPONENT_CLASS], "00 8006 00 FF 00 05 01 00 00 %04zX", helper);
}

static struct bytes build(const struct assembly *source, struct writer out)
{
	struct package_image image;
	struct writer *directory = &image.components[COMPONENT_DIRECTORY];

	for (size_t tag = 0; tag < COMPONENT_DESCRIPTOR; tag++)
		image.components[tag] = WRITER_OF_ARRAY(image.data[tag]);

	assemble(&image.components[COMPONENT_HEADER], "DECAFFED 0102 05 0001 05 F0554943B0");
	assemble(&image.components[COMPONENT_IMPORT],
		 "03 0001 07 A0000000620101 0001 07 A0000000620001 0001 09 A00000006202080101");
	assemble(&image.components[COMPONENT_STATIC_FIELD], "0009 0001 0000 0007 0000");
	assemble(&image.components[COMPONENT_REFERENCE_LOCATION], "0000 0000");
	write_code(&image, source);

	for (size_t tag = COMPONENT_HEADER; tag < COMPONENT_DESCRIPTOR; tag++)
		write_u16(directory, tag == COMPONENT_DIRECTORY ? 31 : image.components[tag].len);
	assemble(directory, "0000 0009 0000 0000 03 01 00");

	for (size_t tag = COMPONENT_HEADER; tag < COMPONENT_DESCRIPTOR; tag++) {
		if (!image.components[tag].len)
			continue;
		write_u8(&out, tag);
		write_u16(&out, image.components[tag].len);
		write_bytes(&out, writer_bytes(&image.components[tag]));
	}
	return writer_bytes(&out);
}

static void run(struct rig *rig, const struct assembly *source, char *outcome, size_t size)
{
	uint8_t load_file[4 * COMPONENT_SIZE];
	struct bytes response;

	assert_int_equal(rig_try_restore(rig), 0);
	if (jcvm_load_package(rig->vm, build(source, WRITER_OF_ARRAY(load_file)), NULL,
			      &rig->err)) {
		snprintf(outcome, size, "refused: %s", rig->err.text);
		return;
	}

	rig_start(rig, ASSEMBLY_APPLET);
	response = rig_send(rig, "8000000004");
	if (response.len == sizeof(int32_t) + 2)
		snprintf(outcome, size, "%d", (int32_t)get_be32(response.data));
	else
		snprintf(outcome, size, "%s", rig->log);
}

void assembly_check(struct rig *rig, const struct assembly *cases, size_t count)
{
	for (const struct assembly *source = cases; source < cases + count; source++) {
		bool is_number = isdigit(source->expected[0]) || source->expected[0] == '-';
		char outcome[sizeof(rig->log)];

		run(rig, source, outcome, sizeof(outcome));
		if (is_number ? strcmp(outcome, source->expected) != 0 :
				!strstr(outcome, source->expected))
			fail_msg("%s\nexpected: %s\ngot: %s", source->code, source->expected,
				 outcome);
	}
}
