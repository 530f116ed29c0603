/* SPDX-License-Identifier: MIT */
/* What to write instead of the parts of Java that a card lacks (JCVM 2.2.1). */
#ifndef TOOLS_CONVERTER_ADVICE_H
#define TOOLS_CONVERTER_ADVICE_H

#define USE_BYTES_FOR_TEXT "keep text in a byte array, such as { 'H', 'i' }"

#define NO_STRING "Java Card has no String; " USE_BYTES_FOR_TEXT
#define NO_CHAR	  "Java Card has no char; use byte or short"
#define NO_LONG	  "Java Card has no long; use short or int, or a byte array for larger numbers"
#define NO_FLOATING_POINT \
	"Java Card has no float or double; scale the numbers, and use short or int"
#define NO_MULTIDIMENSIONAL_ARRAYS \
	"Java Card has no multi-dimensional arrays; use one array, or an Object[] that holds arrays"
#define NO_SYNCHRONIZED "Java Card has no threads; remove \"synchronized\""
#define NO_REFLECTION	"Java Card has no reflection; test types with instanceof"
#define NO_LAMBDAS	"Java Card has no lambdas or method references; write a class instead"
#define NO_RMI		"this converter does not do Java Card RMI; take commands in process()"
#define NO_ASSERT	"Java Card has no assert; test with if, and call ISOException.throwIt()"

/* What javac adds to a class that has an assert statement. */
#define ASSERTIONS_FIELD "$assertionsDisabled"

/* For a class of the JDK. NULL for any other. */
const char *advice_for_class(const char *name);

/* For a member that a class has in the JDK and not on a card. NULL if there is none to give. */
const char *advice_for_member(const char *name);

#endif
