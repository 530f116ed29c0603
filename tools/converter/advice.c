// SPDX-License-Identifier: MIT
#include "tools/converter/advice.h"

#include <fnmatch.h>

#include "lib/util.h"

#define NO_THREADS   "a card has no threads, so do the work in process() or processToolkit()"
#define NO_BOXING    "use byte, short or boolean, and do not assign them to an Object"
#define USE_A_REASON "throw ISOException.throwIt(reason), or a subclass of CardRuntimeException"
#define NO_MESSAGES  "exceptions carry no text; use ISOException.throwIt(reason) and getReason()"

struct advice {
	const char *pattern;
	const char *text;
};

/* The first match counts. */
static const struct advice class_advice[] = {
	{ "java/lang/String*", USE_BYTES_FOR_TEXT },
	{ "java/lang/Thread*", NO_THREADS },
	{ "java/lang/Runnable", NO_THREADS },
	{ "java/util/concurrent/*", NO_THREADS },
	{ "java/lang/System", "copy with Util.arrayCopy(), and send output in a response" },
	{ "java/io/PrintStream", "send output in a response" },
	{ "java/util/Arrays", "use arrayCopy(), arrayCompare() and arrayFillNonAtomic() of Util" },
	{ "java/lang/Math", "write the comparison or the arithmetic out" },
	{ "java/lang/Boolean", NO_BOXING },
	{ "java/lang/Byte", NO_BOXING },
	{ "java/lang/Short", NO_BOXING },
	{ "java/lang/Integer", NO_BOXING },
	{ "java/lang/Class", "test types with instanceof" },
	{ "java/lang/Record", "declare an ordinary class" },
	{ "java/lang/Cloneable", "copy the fields yourself" },
	{ "java/lang/AutoCloseable", "use try and finally" },
	{ "java/*Random", "use javacard.security.RandomData" },
	{ "java/*Exception", USE_A_REASON },
	{ "java/*Error", USE_A_REASON },
	{ "java/util/*", "use arrays that are allocated in install()" },
	{ "java/security/*", "use javacard.security" },
	{ "javax/crypto/*", "use javacardx.crypto" },
	{ "java/*", "use the classes of javacard.framework" },
};

static const struct advice member_advice[] = {
	{ "clone", "allocate another, and fill it with Util.arrayCopy()" },
	{ "getClass", "test types with instanceof" },
	{ "hashCode", "compare with == or equals()" },
	{ "toString", USE_BYTES_FOR_TEXT },
	{ "wait", NO_THREADS },
	{ "notify*", NO_THREADS },
	{ "getMessage", NO_MESSAGES },
	{ "getCause", NO_MESSAGES },
	{ "printStackTrace", NO_MESSAGES },
	{ "addSuppressed", "use try and finally" },
	{ "<init>", NO_MESSAGES },
};

static const char *look_up(const struct advice *table, size_t count, const char *name)
{
	for (size_t i = 0; i < count; i++) {
		if (!fnmatch(table[i].pattern, name, 0))
			return table[i].text;
	}
	return NULL;
}

const char *advice_for_class(const char *name)
{
	return look_up(class_advice, ARRAY_SIZE(class_advice), name);
}

const char *advice_for_member(const char *name)
{
	return look_up(member_advice, ARRAY_SIZE(member_advice), name);
}
