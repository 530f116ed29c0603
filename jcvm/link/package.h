/* SPDX-License-Identifier: MIT */
/*
 * Linked packages, with their classes and methods: those of the API, and those loaded from
 * CAP files. They hold nothing of any one card and do not change, so cards share them.
 */
#ifndef JCVM_LINK_PACKAGE_H
#define JCVM_LINK_PACKAGE_H

#include "jcvm/cap/debug.h"
#include "jcvm/link/op.h"
#include "jcvm/link/region.h"
#include "jcvm/native.h"

#define NATIVE_ARGS_MAX 32
/* The high bit of a virtual method token (JCVM 4.3.7.6). */
#define TOKEN_PACKAGE_VISIBLE 0x80
/* Fields take a cell for each word. */
#define CELL_SIZE	   2
#define INSTANCE_CELLS_MAX 4096

struct handler {
	uint16_t start; /* as the pcs of the method */
	uint16_t end;
	const struct class *class; /* NULL for any */
	const struct op *target;
};

struct method {
	const struct op *code;
	native_function *native;
	uint16_t frame_size; /* in slots */
	uint16_t stack_base; /* the slot after the last local variable */
	uint8_t nargs;
	uint8_t result;
	const struct package *package;

	/* Methods of the API. */
	const struct api_method *declaration;
	const struct class *class;
	uint32_t reference_args; /* a bit for each word of the arguments */
	char result_type;	 /* as in a descriptor; L also for arrays */

	/* Methods of CAP files. */
	uint16_t offset;
	uint16_t handler_count;
	const struct handler *handlers;
	const uint16_t *pcs; /* for each op, the offset in the method of its instruction */
};

/* By token. An entry may be NULL. */
struct method_table {
	const struct method **methods;
	size_t count;
};

struct implementation {
	const struct class *interface;
	struct bytes tokens; /* the virtual method token for each of the interface's */
};

struct class
{
	const struct package *package;
	const struct class *super; /* Object for an interface */
	uint16_t id;		   /* its token in the API, or its offset in the Class component */
	bool is_interface;
	bool is_shareable;

	struct method_table public_methods; /* the API's interfaces have theirs here too */
	struct method_table package_methods;
	struct implementation *interfaces; /* those of the superclass are not repeated */
	size_t interface_count;

	/*
	 * An instance has the hidden words, the hidden references, then the fields of each class
	 * from the top. All of this counts in cells.
	 */
	uint16_t cells;
	uint8_t hidden_words;
	uint8_t hidden_references;
	uint16_t first_field;
	uint16_t first_reference;
	uint8_t reference_count;

	/*
	 * The nearest class of the API, perhaps this one, and how many of its virtual methods
	 * existed in the version that the subclass was converted against. Higher tokens are
	 * the subclass's own.
	 */
	const struct class *api_base;
	uint8_t api_tokens;

	/* Classes of the API. A hidden class has no declaration, and a declared one may lack behaviour. */
	const struct api_class *declaration;
	const struct native_class *behaviour;
	struct method_table static_methods;
};

struct package {
	struct cap_package_info info;
	struct class *classes; /* by ascending id; the API's hidden ones last, in any order */
	size_t class_count;
	struct region region;

	/* Packages of the API. */
	const struct api_package *declaration;
	unsigned int context;

	/* Packages of CAP files. */
	struct bytes load_file;
	struct cap cap;
	struct package **imports;
	struct method *methods; /* by ascending offset */
	size_t method_count;
	struct aid *applet_classes;
	uint16_t statics_size;
	uint16_t static_references;

	/* Kept by struct jcvm_shared. */
	size_t index;
	size_t users;
};

/* The code of native methods, and of abstract ones. */
extern const struct op native_code, invalid_code;

/* Each returns NULL if there is none. */
const struct class *package_find_class(const struct package *package, uint16_t id);
const struct method *package_find_method(const struct package *package, uint16_t offset);

/* Whether an instance of @class is also a @target, which may be an interface. */
bool class_is_a(const struct class *class, const struct class *target);

/* Names for messages. They live until the end of the enclosing block. */
#define CLASS_NAME(class)     class_name(class, (char[CAP_NAME_SIZE]){ 0 })
#define PACKAGE_NAME(package) package_name(package, (char[CAP_NAME_SIZE]){ 0 })
char *class_name(const struct class *class, char name[CAP_NAME_SIZE]);
char *package_name(const struct package *package, char name[CAP_NAME_SIZE]);

static inline bool api_method_is_virtual(const struct api_method *method)
{
	return !(method->flags & API_STATIC) && method->name[0] != '<';
}

static inline const struct method *method_table_get(const struct method_table *table,
						    unsigned int token)
{
	return token < table->count ? table->methods[token] : NULL;
}

/* What an instance of @class runs for the virtual method @token of @named, or NULL. */
static inline const struct method *class_virtual_method(const struct class *class,
							const struct class *named, uint8_t token)
{
	if (token & TOKEN_PACKAGE_VISIBLE) {
		while (class->super && class->package != named->package)
			class = class->super;
		return method_table_get(&class->package_methods, token - TOKEN_PACKAGE_VISIBLE);
	}

	if (named->declaration && token >= class->api_tokens)
		class = class->api_base;
	return method_table_get(&class->public_methods, token);
}

static inline const struct implementation *class_implementation(const struct class *class,
								const struct class *interface)
{
	for (; class; class = class->super)
		for (size_t i = 0; i < class->interface_count; i++)
			if (class->interfaces[i].interface == interface)
				return &class->interfaces[i];
	return NULL;
}

/* The same for the method @token of @interface. */
static inline const struct method *class_interface_method(const struct class *class,
							  const struct class *interface,
							  uint8_t token)
{
	const struct implementation *implementation = class_implementation(class, interface);

	if (!implementation || token >= implementation->tokens.len)
		return NULL;
	return method_table_get(&class->public_methods, implementation->tokens.data[token]);
}

static inline bool class_extends(const struct class *class, const struct class *ancestor)
{
	for (; class; class = class->super)
		if (class == ancestor)
			return true;
	return false;
}

#endif
