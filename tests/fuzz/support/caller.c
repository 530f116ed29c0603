// SPDX-License-Identifier: MIT
#include "tests/fuzz/support/caller.h"

#include "jcvm/api/javacard.framework.h"
#include "jcvm/cap/components.h"
#include "jcvm/cap/opcodes.h"
#include "tests/fuzz/support/fuzz.h"
#include "tools/api_packages.h"

#define COMPONENT_SIZE UINT16_MAX
#define DIRECTORY_SIZE 31
#define EXTERNAL       0x80
#define ACC_SHAREABLE  0x4
#define BUFFER_SIZE    300

/* JCVM table 6-4 */
enum {
	CLASSREF = 1,
	VIRTUAL_METHODREF = 3,
	STATIC_FIELDREF = 5,
	STATIC_METHODREF = 6,
};

/* Of Applet, and of the one class here. */
enum {
	TOKEN_REGISTER = 1,
	TOKEN_GET_SHAREABLE_INTERFACE_OBJECT = 5,
	TOKEN_PROCESS_TOOLKIT = 8,
};

enum {
	ARGUMENT_FOLLOWS = 0x80,
	ARGUMENT_LAST_LENGTH = 0x81,
	ARGUMENT_ANY_RESULT = 0xc0,
};

/* The variables that follow "this" and the parameter. */
#define FIRST_RESULT 2
#define RESULTS_MAX  (CALLER_CALLS_MAX + 4)

struct result {
	const char *array_type; /* its descriptor, or NULL */
	const struct api_class *class;
};

struct caller {
	struct writer components[COMPONENT_DESCRIPTOR];
	struct writer code, handlers, constants, arrays;
	uint8_t space[COMPONENT_DESCRIPTOR + 4][COMPONENT_SIZE];

	const struct api_package *imports[CAP_IMPORTS_MAX];
	struct result results[RESULTS_MAX];
	size_t import_count, result_count, array_count, last_length;
	size_t code_offset; /* in the Method component */
};

static const struct aid package_aid = AID_INIT(0xf0, 0x46, 0x55, 0x5a, 0x5a);
const struct aid caller_applet = AID_INIT(0xf0, 0x46, 0x55, 0x5a, 0x5a, 0x01);

static const struct api_class *class_named(const char *name, size_t len)
{
	for (const struct api_package *const *package = api_packages; *package; package++) {
		for (size_t i = 0; i < (*package)->class_count; i++) {
			const struct api_class *class = &(*package)->classes[i];

			if (class->name && class->name[0] == name[0] &&
			    !strncmp(class->name, name, len) && !class->name[len])
				return class;
		}
	}
	return NULL;
}

const struct api_class *api_class_of_type(const char *descriptor)
{
	return *descriptor == 'L' ? class_named(descriptor + 1, strcspn(descriptor + 1, ";")) :
				    NULL;
}

static bool descends_from(const struct api_class *class, const struct api_class *ancestor)
{
	for (const char *const *name = class->interfaces; *name; name++)
		if (!strcmp(*name, ancestor->name))
			return true;
	return class == ancestor || (class->super && !strcmp(class->super, ancestor->name));
}

bool api_classes_are_related(const struct api_class *a, const struct api_class *b)
{
	return a && b && (descends_from(a, b) || descends_from(b, a));
}

static uint16_t class_ref(struct caller *caller, const struct api_class *class)
{
	size_t index = 0;

	while (index < caller->import_count && caller->imports[index] != class->package)
		index++;
	if (index == caller->import_count)
		caller->imports[caller->import_count++] = class->package;
	return (EXTERNAL | index) << 8 | class->token;
}

static uint16_t add_constant(struct caller *caller, uint8_t tag, uint32_t info)
{
	write_u8(&caller->constants, tag);
	write_number(&caller->constants, info, 3);
	return caller->constants.len / sizeof(uint32_t) - 1;
}

static uint16_t add_member(struct caller *caller, uint8_t tag, const struct api_class *class,
			   uint8_t token)
{
	return add_constant(caller, tag, class_ref(caller, class) << 8 | token);
}

static void emit(struct caller *caller, enum jc_opcode opcode, uint32_t operand, size_t len)
{
	write_u8(&caller->code, opcode);
	write_number(&caller->code, operand, len);
}

static void keep_result(struct caller *caller, const char *type, const struct api_class *class)
{
	emit(caller, JC_ASTORE, FIRST_RESULT + caller->result_count, 1);
	caller->results[caller->result_count++] = (struct result){ *type == '[' ? type : NULL,
								   class };
}

static void push_array(struct caller *caller, struct bytes content)
{
	write_u8(&caller->arrays, ARRAY_INIT_BYTE);
	write_u16(&caller->arrays, content.len);
	write_bytes(&caller->arrays, content);
	emit(caller, JC_GETSTATIC_A,
	     add_constant(caller, STATIC_FIELDREF, caller->array_count++ * sizeof(uint16_t)), 2);
	caller->last_length = content.len;
}

static void push_number(struct caller *caller, struct reader *in)
{
	static const int16_t borderline[] = { -1,  -2,	128, 255, 256,	     257,
					      299, 300, 301, 512, INT16_MAX, INT16_MIN };
	uint8_t choice = read_u8(in);
	uint16_t value = choice;

	if (choice == ARGUMENT_FOLLOWS)
		value = read_u16(in);
	else if (choice == ARGUMENT_LAST_LENGTH)
		value = caller->last_length;
	else if (choice > ARGUMENT_LAST_LENGTH)
		value = borderline[choice % ARRAY_SIZE(borderline)];
	emit(caller, JC_SSPUSH, value, 2);
}

static bool fits(const struct result *result, const char *type, const struct api_class *class)
{
	if (*type == '[')
		return result->array_type && result->array_type[1] == type[1];
	return api_classes_are_related(result->class, class);
}

static void push_reference(struct caller *caller, struct reader *in, const char *type,
			   const struct api_class *class)
{
	uint8_t choice = read_u8(in);
	size_t fitting[RESULTS_MAX];
	size_t count = 0;

	if (choice >= ARGUMENT_FOLLOWS && choice < ARGUMENT_ANY_RESULT) {
		push_array(caller, read_lv(in));
		return;
	}
	check(caller->result_count);
	for (size_t i = caller->result_count; i-- && choice < ARGUMENT_ANY_RESULT;)
		if (fits(&caller->results[i], type, class))
			fitting[count++] = i;
	emit(caller, JC_ALOAD,
	     FIRST_RESULT + (count ? fitting[choice % count] : choice % caller->result_count), 1);
}

/* Returns the number of words. */
static size_t push_parameters(struct caller *caller, struct reader *in, const char *descriptor)
{
	size_t words = 0;

	for (const char *type = descriptor + 1; *type != ')'; type++) {
		if (*type == '[' || *type == 'L')
			push_reference(caller, in, type, api_class_of_type(type));
		else
			push_number(caller, in);
		if (*type == 'I')
			emit(caller, JC_S2I, 0, 0);
		words += *type == 'I' ? 2 : 1;

		type += strspn(type, "[");
		if (*type == 'L')
			type = strchr(type, ';');
	}
	return words;
}

static void emit_call(struct caller *caller, const struct api_call *call)
{
	const struct api_method *method = call->method;
	const char *result = strchr(method->descriptor, ')') + 1;
	bool is_constructor = !strcmp(method->name, "<init>");
	bool is_virtual = !is_constructor && !(method->flags & API_STATIC);
	struct reader in = reader_of(call->arguments);
	size_t words;

	if (is_constructor) {
		emit(caller, JC_NEW, add_member(caller, CLASSREF, call->class, 0), 2);
		emit(caller, JC_DUP, 0, 0);
	} else if (is_virtual) {
		push_reference(caller, &in, "L", call->class);
	}
	words = push_parameters(caller, &in, method->descriptor);

	if (!is_virtual) {
		emit(caller, is_constructor ? JC_INVOKESPECIAL : JC_INVOKESTATIC,
		     add_member(caller, STATIC_METHODREF, call->class, method->token), 2);
	} else if (call->class->flags & API_INTERFACE) {
		emit(caller, JC_INVOKEINTERFACE, 1 + words, 1);
		write_u16(&caller->code, add_member(caller, CLASSREF, call->class, 0));
		write_u8(&caller->code, method->token);
	} else {
		emit(caller, JC_INVOKEVIRTUAL,
		     add_member(caller, VIRTUAL_METHODREF, call->class, method->token), 2);
	}

	if (is_constructor || *result == 'L' || *result == '[')
		keep_result(caller, result,
			    is_constructor ? call->class : api_class_of_type(result));
	else if (*result != 'V')
		emit(caller, *result == 'I' ? JC_POP2 : JC_POP, 0, 0);
}

/* JCVM 6.10.1: the handler catches everything, and drops it. */
static void emit_guarded_call(struct caller *caller, const struct api_call *call)
{
	size_t start = caller->code.len;

	emit_call(caller, call);
	write_u16(&caller->handlers, caller->code_offset + start);
	write_u16(&caller->handlers, caller->code.len - start);
	emit(caller, JC_GOTO, 3, 1);
	write_u16(&caller->handlers, caller->code_offset + caller->code.len);
	write_u16(&caller->handlers, 0);
	emit(caller, JC_POP, 0, 0);
}

/* JCVM 6.10.2: an extended header. Returns the method's offset. */
static size_t begin_method(struct caller *caller, uint8_t nargs, uint8_t max_locals)
{
	size_t offset = caller->code_offset + caller->code.len;

	write_bytes(&caller->code, BYTES_OF_ARRAY(((uint8_t[]){ 0x80, 32, nargs, max_locals })));
	return offset;
}

/* The first results are the applet and an array of each common type. */
static void emit_first_results(struct caller *caller)
{
	uint8_t buffer[BUFFER_SIZE];

	for (size_t i = 0; i < RESULTS_MAX; i++) {
		emit(caller, JC_ACONST_NULL, 0, 0);
		emit(caller, JC_ASTORE, FIRST_RESULT + i, 1);
	}
	for (size_t i = 0; i < sizeof(buffer); i++)
		buffer[i] = i + 1;
	push_array(caller, BYTES_OF_ARRAY(buffer));
	keep_result(caller, "[B", NULL);

	emit(caller, JC_BSPUSH, 8, 1);
	emit(caller, JC_NEWARRAY, ATYPE_SHORT, 1);
	keep_result(caller, "[S", NULL);
	emit(caller, JC_ALOAD, 0, 1);
	keep_result(caller, "L", Applet_class);
}

static void write_applet(struct caller *caller, const struct api_call *calls, size_t count,
			 const struct api_class *toolkit)
{
	struct writer *class = &caller->components[COMPONENT_CLASS];
	struct writer *applet = &caller->components[COMPONENT_APPLET];
	size_t get_shareable, run;

	write_u8(applet, 1);
	write_lv(applet, aid_bytes(&caller_applet));
	write_u16(applet, begin_method(caller, 3, 0));
	emit(caller, JC_NEW, add_constant(caller, CLASSREF, 0), 2);
	emit(caller, JC_DUP, 0, 0);
	emit(caller, JC_INVOKESPECIAL, add_member(caller, STATIC_METHODREF, Applet_class, 0), 2);
	emit(caller, JC_INVOKEVIRTUAL,
	     add_member(caller, VIRTUAL_METHODREF, Applet_class, TOKEN_REGISTER), 2);
	emit(caller, JC_RETURN, 0, 0);

	get_shareable = begin_method(caller, 3, 0);
	emit(caller, JC_ALOAD, 0, 1);
	emit(caller, JC_ARETURN, 0, 0);

	run = begin_method(caller, FIRST_RESULT, RESULTS_MAX);
	emit_first_results(caller);
	for (size_t i = 0; i < count; i++)
		emit_guarded_call(caller, &calls[i]);
	emit(caller, JC_RETURN, 0, 0);

	/* JCVM 6.9.2: two interfaces, no fields, and four methods, of which select() is inherited. */
	write_u8(class, ACC_SHAREABLE << 4 | 2);
	write_u16(class, class_ref(caller, Applet_class));
	write_bytes(class, BYTES_OF_ARRAY(((uint8_t[]){
				   0, 0xff, 0, TOKEN_GET_SHAREABLE_INTERFACE_OBJECT, 4, 0, 0 })));
	write_u16(class, get_shareable);
	write_u16(class, UINT16_MAX);
	write_u16(class, run);
	write_u16(class, run);
	write_u16(class, class_ref(caller, Shareable_class));
	write_u8(class, 0);
	write_u16(class, class_ref(caller, toolkit));
	write_lv(class, BYTES_OF_ARRAY(((uint8_t[]){ TOKEN_PROCESS_TOOLKIT })));
}

static void write_package_info(struct writer *out, uint8_t major, uint8_t minor,
			       const struct aid *aid)
{
	write_u8(out, minor);
	write_u8(out, major);
	write_lv(out, aid_bytes(aid));
}

static void write_tables(struct caller *caller, size_t handler_count)
{
	static const uint8_t header[] = { 0xde, 0xca, 0xff, 0xed, 0x01, 0x02, 0x05 };
	struct writer *out = caller->components;

	write_bytes(&out[COMPONENT_HEADER], BYTES_OF_ARRAY(header));
	write_package_info(&out[COMPONENT_HEADER], 1, 0, &package_aid);

	write_u8(&out[COMPONENT_IMPORT], caller->import_count);
	for (size_t i = 0; i < caller->import_count; i++)
		write_package_info(&out[COMPONENT_IMPORT], caller->imports[i]->major,
				   caller->imports[i]->minor, &caller->imports[i]->aid);

	write_u16(&out[COMPONENT_CONSTANT_POOL], caller->constants.len / sizeof(uint32_t));
	write_bytes(&out[COMPONENT_CONSTANT_POOL], writer_bytes(&caller->constants));

	write_u8(&out[COMPONENT_METHOD], handler_count);
	write_bytes(&out[COMPONENT_METHOD], writer_bytes(&caller->handlers));
	write_bytes(&out[COMPONENT_METHOD], writer_bytes(&caller->code));

	write_u16(&out[COMPONENT_STATIC_FIELD], caller->array_count * sizeof(uint16_t));
	write_u16(&out[COMPONENT_STATIC_FIELD], caller->array_count);
	write_u16(&out[COMPONENT_STATIC_FIELD], caller->array_count);
	write_bytes(&out[COMPONENT_STATIC_FIELD], writer_bytes(&caller->arrays));
	write_u32(&out[COMPONENT_STATIC_FIELD], 0);

	write_u32(&out[COMPONENT_REFERENCE_LOCATION], 0);

	for (size_t tag = COMPONENT_HEADER; tag < COMPONENT_DESCRIPTOR; tag++)
		write_u16(&out[COMPONENT_DIRECTORY],
			  tag == COMPONENT_DIRECTORY ? DIRECTORY_SIZE : out[tag].len);
	write_fill(&out[COMPONENT_DIRECTORY], 0, DIRECTORY_SIZE - out[COMPONENT_DIRECTORY].len);
}

struct bytes caller_write(const struct api_call *calls, size_t count,
			  const struct api_class *toolkit)
{
	static uint8_t load_file[4 * COMPONENT_SIZE];
	static struct caller caller;
	struct writer out = WRITER_OF_ARRAY(load_file);
	size_t tag;

	for (tag = 0; tag < COMPONENT_DESCRIPTOR; tag++)
		caller.components[tag] = WRITER_OF_ARRAY(caller.space[tag]);
	caller.code = WRITER_OF_ARRAY(caller.space[tag]);
	caller.handlers = WRITER_OF_ARRAY(caller.space[tag + 1]);
	caller.constants = WRITER_OF_ARRAY(caller.space[tag + 2]);
	caller.arrays = WRITER_OF_ARRAY(caller.space[tag + 3]);
	caller.import_count = caller.result_count = caller.array_count = 0;
	caller.code_offset = 1 + count * 4 * sizeof(uint16_t);

	write_applet(&caller, calls, count, toolkit);
	write_tables(&caller, count);

	for (tag = COMPONENT_HEADER; tag < COMPONENT_DESCRIPTOR; tag++) {
		check(!caller.components[tag].overflow);
		if (!caller.components[tag].len)
			continue;
		write_u8(&out, tag);
		write_u16(&out, caller.components[tag].len);
		write_bytes(&out, writer_bytes(&caller.components[tag]));
	}
	return writer_bytes(&out);
}
