/* SPDX-License-Identifier: MIT */
/*
 * Calls the cryptographic API from inside an applet. Objects are kept in numbered slots. Where a
 * method takes an array and an offset, a call has only the offset, into the applet's one array.
 */
#ifndef TESTS_UNIT_CRYPTO_PROBE_H
#define TESTS_UNIT_CRYPTO_PROBE_H

#include "jcvm/api/javacard.framework.h"
#include "jcvm/api/javacard.security.h"
#include "jcvm/api/javacardx.crypto.h"
#include "tests/unit/crypto/methods.h"
#include "tests/unit/jcvm/rig.h"

#define PROBE "F0554943E201"
#define PEER  "F0554943E101"

#define PROBE_ARGUMENTS 7

enum slot {
	SUBJECT, /* the cipher, signature or other object under test */
	OTHER,
	KEY,
	OTHER_KEY,
	PUBLIC,
	PRIVATE,
	PAIR,
	DOMAIN,
	SLOTS_IN_USE,
	NOTHING = 15, /* stays null */
	LOCAL = 16,   /* lasts for one command, and can hold a OneShot */
};

/* Places in the array. */
enum {
	IN = 0,
	OUT = 1024,
	EXTRA = 2048,
	SCRATCH = 3072, /* is overwritten by the helpers below */
	MEMORY_END = 4096,
	NULL_ARRAY = 0x7FFF,
};

/* A call that throws gives the status word that the applet makes of the exception. */
enum thrown {
	ILLEGAL_VALUE = 0x6A00 + CryptoException_ILLEGAL_VALUE,
	UNINITIALIZED_KEY = 0x6A00 + CryptoException_UNINITIALIZED_KEY,
	NO_SUCH_ALGORITHM = 0x6A00 + CryptoException_NO_SUCH_ALGORITHM,
	INVALID_INIT = 0x6A00 + CryptoException_INVALID_INIT,
	ILLEGAL_USE = 0x6A00 + CryptoException_ILLEGAL_USE,
	NO_TRANSIENT_SPACE = 0x6B00 + SystemException_NO_TRANSIENT_SPACE,
	NO_RESOURCE = 0x6B00 + SystemException_NO_RESOURCE,
	NULL_POINTER = 0x6D01,
	OUT_OF_BOUNDS = 0x6D02,
	SECURITY = 0x6D03,
};

struct probe_call {
	enum method method;
	enum slot slot; /* of "this", or for the object that is made */
	int arguments[PROBE_ARGUMENTS];
};

/* The machine of the running test. */
extern struct rig *probe_rig;

#define PROBE_TEST(test) cmocka_unit_test_setup_teardown(test, probe_start, rig_teardown)
int probe_start(void **state);

/* Keeps a call for the command of the next probe_perform(). That gives the last result. */
void probe_queue(const struct probe_call *call);
int probe_perform(const struct probe_call *call);

#define PROBE_CALL(name, object, ...) (&(struct probe_call){ name, object, { __VA_ARGS__ } })
#define QUEUE(...)		      probe_queue(PROBE_CALL(__VA_ARGS__))
#define CALL(...)		      probe_perform(PROBE_CALL(__VA_ARGS__))

#define EXPECT(result, ...) assert_int_equal(CALL(__VA_ARGS__), result)
#define DO(...)		    EXPECT(0, __VA_ARGS__)

/* The call writes @pattern to OUT, and returns its length. */
#define EXPECT_OUTPUT(pattern, ...) assert_hex(probe_read(OUT, CALL(__VA_ARGS__)), pattern)

/* Writing gives the length. What is read is valid until the next read. */
int probe_write(int offset, const char *text);
int probe_write_bytes(int offset, struct bytes bytes);
struct bytes probe_read(int offset, int len);

/* Calls a set method with @text, and gives its result. */
int probe_set(enum method setter, enum slot key, const char *text);

/* Makes a DES, AES or HMAC key. @type is a TYPE_* constant. */
void probe_secret_key(enum slot key, int type, const char *text);

/* A card reset, and the same with a new machine that is loaded from storage. */
void probe_reset(void);
void probe_restart(void);

#endif
