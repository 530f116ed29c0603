/* SPDX-License-Identifier: MIT */
/*
 * The declarations of the API packages: names, tokens and versions, with no behaviour.
 *
 * Each package is declared once, in a table LAYER/api/PACKAGE.api, whose format
 * tools/scripts/api-to-c.awk describes. The build turns it into these structures and a
 * header "LAYER/api/PACKAGE.h" that has, for example:
 *
 *	api_javacard_framework		the package
 *	ISOException_class		a pointer to each class
 *	ISO7816_SW_NO_ERROR		each constant, signed as in Java
 *
 * Classes are named as in class files: "javacard/framework/APDU".
 */
#ifndef JCVM_API_H
#define JCVM_API_H

#include "lib/aid.h"

/* What is not protected is public. */
enum api_flags {
	API_PROTECTED = BIT(0),
	API_STATIC = BIT(1),
	API_FINAL = BIT(2),
	API_ABSTRACT = BIT(3),
	API_INTERFACE = BIT(4),
	API_SHAREABLE = BIT(5),
	API_REMOTE = BIT(6),
};

struct api_method {
	const char *name; /* "<init>" for a constructor */
	const char *descriptor;
	const char *throws; /* a checked exception, or NULL */
	uint8_t token;	    /* static methods and constructors share one numbering */
	uint8_t flags;
	uint8_t since; /* the oldest minor version known to have it */
};

struct api_constant {
	const char *name;
	char type; /* 'B', 'S' or 'Z' */
	int16_t value;
	uint8_t since;
};

struct api_class {
	const struct api_package *package;
	const char *name;
	const char *super;		  /* NULL for Object and for interfaces */
	const char *const *interfaces;	  /* inherited ones too; ends with NULL */
	const struct api_method *methods; /* inherited virtual methods too */
	const struct api_constant *constants;
	uint16_t method_count;
	uint16_t constant_count;
	uint8_t token;
	uint8_t flags;
	uint8_t since;
};

struct api_package {
	const char *name; /* "javacard.framework" */
	struct aid aid;
	uint8_t major;
	uint8_t minor;
	uint8_t oldest_minor;
	const struct api_class *classes; /* indexed by token */
	uint16_t class_count;
};

#endif
