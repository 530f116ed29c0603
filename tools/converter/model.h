/* SPDX-License-Identifier: MIT */
/*
 * Packages, classes and members as the converter sees them, whether they come from class
 * files, export files or the API tables. Everything belongs to the conversion's arena.
 *
 * Names are spelt as in class files: "javacard/framework/APDU". "JCVM" is the Java Card 3.0.5
 * Virtual Machine Specification, and "JVMS" the Java Virtual Machine Specification.
 */
#ifndef TOOLS_CONVERTER_MODEL_H
#define TOOLS_CONVERTER_MODEL_H

#include "lib/aid.h"

#define OBJECT_CLASS	    "java/lang/Object"
#define APPLET_CLASS	    "javacard/framework/Applet"
#define SHAREABLE_INTERFACE "javacard/framework/Shareable"
#define REMOTE_INTERFACE    "java/rmi/Remote"
#define CONSTRUCTOR	    "<init>"
#define CLASS_INITIALIZER   "<clinit>"

#define TOKEN_NONE	      0xff
#define TOKEN_PACKAGE_VISIBLE 0x80 /* set in the token of such a virtual method */

/* JVMS tables 4.1-B, 4.5-A and 4.6-A. Export files and debug information use the same bits. */
enum java_access {
	JAVA_PUBLIC = 0x0001,
	JAVA_PRIVATE = 0x0002,
	JAVA_PROTECTED = 0x0004,
	JAVA_STATIC = 0x0008,
	JAVA_FINAL = 0x0010,
	JAVA_SYNCHRONIZED = 0x0020,
	JAVA_VOLATILE = 0x0040,
	JAVA_TRANSIENT = 0x0080,
	JAVA_NATIVE = 0x0100,
	JAVA_INTERFACE = 0x0200,
	JAVA_ABSTRACT = 0x0400,
	JAVA_SHAREABLE = 0x0800, /* JCVM table 5-3; never in a class file */
	JAVA_ANNOTATION = 0x2000,
	JAVA_ENUM = 0x4000,
	JAVA_MODULE = 0x8000,

	JAVA_VISIBLE = JAVA_PUBLIC | JAVA_PROTECTED,
	JAVA_FIELD_FLAGS = JAVA_VISIBLE | JAVA_PRIVATE | JAVA_STATIC | JAVA_FINAL,
	JAVA_METHOD_FLAGS = JAVA_FIELD_FLAGS | JAVA_ABSTRACT,
	JAVA_CLASS_FLAGS = JAVA_PUBLIC | JAVA_FINAL | JAVA_INTERFACE | JAVA_ABSTRACT,
};

struct java_type {
	char letter; /* as in a descriptor: V, Z, B, S, I or L; of the elements, in an array */
	bool array;
	struct java_class *cls; /* for L */
};

struct java_signature {
	struct java_type *parameters;
	size_t parameter_count;
	struct java_type result;
};

struct java_field {
	struct java_field *next;
	struct java_class *owner;
	const char *name;
	const char *descriptor;
	struct java_type type; /* once it is resolved */
	uint16_t flags;
	uint8_t token;
	uint8_t since; /* the oldest minor version of the package that has it */

	/* Static fields */
	bool constant; /* its value goes into the code, and it has no storage */
	int32_t value;
	bool has_array;
	struct bytes array; /* the initial elements, big-endian */
	uint16_t offset;    /* in the static field image */
};

struct java_method {
	struct java_method *next;
	struct java_class *owner;
	const char *name;
	const char *descriptor;
	const char *throws;		 /* a checked exception of an API method, or NULL */
	struct java_signature signature; /* once it is resolved */
	uint16_t flags;
	uint8_t token;
	uint8_t since;

	/* Private in the source and opened to a nested class: it takes no part in overriding. */
	bool opened;

	struct code_attribute *attribute; /* NULL for an abstract or imported method */
	struct code *code;
	struct bytecode *bytecode;
	uint16_t offset; /* in the Method component */
};

struct class_set {
	struct java_class **classes;
	size_t count;
};

/* The tokens of a class's virtual method table, public or package-visible (JCVM 6.9.2.3). */
struct token_span {
	unsigned int base;
	unsigned int end;
};

struct java_class {
	struct java_class *next;
	struct java_package *package; /* NULL until a class file joins the package being built */
	const char *name;
	uint16_t flags;
	uint8_t token;
	uint8_t since;
	struct java_field *fields;
	/* An imported class and any interface list the virtual methods they inherit too. */
	struct java_method *methods;

	/* As declared. An export file names all superclasses, in any order. */
	const char **super_names;
	size_t super_count;
	const char **interface_names;
	size_t interface_count;

	enum {
		CLASS_UNLINKED,
		CLASS_LINKING,
		CLASS_LINKED,
		CLASS_BROKEN
	} state;
	struct java_class *super;
	struct class_set interfaces; /* those it names and their superinterfaces */

	/* Classes from class files */
	const char *path;
	struct bytes file;
	const char *source_file; /* "Menu.java", or NULL */
	struct class_pool *pool;
	struct token_span public_table;
	struct token_span package_table;
	uint8_t instance_size;
	uint16_t offset; /* in the Class component */
};

struct java_package {
	struct java_package *next;
	const char *name;
	struct aid aid;
	uint8_t major;
	uint8_t minor;
	struct java_class *classes; /* of an imported package */

	/* Imported packages */
	uint8_t needed_minor; /* the oldest that has all that was used so far */
	int target_minor;     /* the newest that may be used; negative if none may */
};

static inline bool is_interface(const struct java_class *cls)
{
	return cls->flags & JAVA_INTERFACE;
}

static inline bool is_constructor(const struct java_method *method)
{
	return !strcmp(method->name, CONSTRUCTOR);
}

static inline bool is_virtual(const struct java_method *method)
{
	return !(method->flags & (JAVA_STATIC | JAVA_PRIVATE)) && !is_constructor(method);
}

static inline bool is_reference(const struct java_type *type)
{
	return type->array || type->letter == 'L';
}

static inline bool is_int(const struct java_type *type)
{
	return !type->array && type->letter == 'I';
}

/* JCVM 3.2 */
static inline unsigned int words_of_type(const struct java_type *type)
{
	return is_int(type) ? 2 : 1;
}

/* JCVM table 6-14 */
static inline size_t primitive_size(char letter)
{
	if (letter == 'I')
		return sizeof(int32_t);
	return letter == 'S' ? sizeof(int16_t) : sizeof(int8_t);
}

/* Whether the cards that the build is for have what came with minor version @since. */
static inline bool on_target(const struct java_class *cls, uint8_t since)
{
	return since <= cls->package->target_minor;
}

/* The length of the package's name at the start of a class name; 0 in the unnamed package. */
size_t model_package_length(const char *class_name);
bool model_in_package(const char *class_name, const char *package_name);
const char *model_simple_name(const char *name);

struct java_class *model_class_in(struct java_class *list, const char *name);
bool model_set_has(const struct class_set *set, const struct java_class *cls);

/* Whether a linked class is, extends or implements the one named. */
bool model_is_a(const struct java_class *cls, const char *name);

/* These look in the class alone. */
struct java_field *model_own_field(const struct java_class *cls, const char *name,
				   const char *descriptor);
struct java_method *model_own_method(const struct java_class *cls, const char *name,
				     const char *descriptor);

/* These follow inheritance (JVMS 5.4.3.2 to 5.4.3.4). */
struct java_field *model_find_field(const struct java_class *cls, const char *name,
				    const char *descriptor);
struct java_method *model_find_method(const struct java_class *cls, const char *name,
				      const char *descriptor);

#endif
