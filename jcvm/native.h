/* SPDX-License-Identifier: MIT */
/*
 * Writing API methods in C.
 *
 * A native method reads its arguments from the call, and ends it with a result, an
 * exception or a suspension; doing none of these returns 0 or nothing. Helpers that take
 * the call check what bytecode would check (null, type, bounds, firewall), and on failure
 * have thrown already: the native just returns. The first exception thrown stands.
 *
 * No argument is trusted to be what the descriptor says, except "this". State that must
 * last lives in the object's hidden fields and in arrays that they refer to, which gives it
 * storage, transactions and deletion.
 */
#ifndef JCVM_NATIVE_H
#define JCVM_NATIVE_H

#include "jcvm/jcvm.h"

struct jcvm_call {
	struct jcvm *vm;
	struct jcvm_thread *thread;
	void *context;	      /* the one that this package was offered with */
	const uint16_t *args; /* "this" first; an int takes two words, the high one first */
	uint32_t result;
	bool threw;
};

typedef void native_function(struct jcvm_call *call);

/*
 * @name is the method's name, followed by its parameters as in the descriptor if the name
 * is overloaded: "getLength", "appendTLV(B[BSS)", "<init>". Rows that the class does not
 * declare are ignored, so classes can share tables. Tables end with an empty row.
 */
struct native_method {
	const char *name;
	native_function *function;
};

#define NATIVE_METHOD_TABLES 4
#define NATIVE_INTERFACES    4

enum native_class_flags {
	NATIVE_ENTRY_POINT = BIT(0), /* instances are permanent JCRE entry point objects */
	NATIVE_TEMPORARY = BIT(1),   /* with the above: references may not be stored */
};

/*
 * The behaviour of a declared class, or a hidden class whose instances stand behind the
 * API's interfaces and abstract classes.
 *
 * A method that has no row is inherited from the superclass. So are constructors and
 * throwIt() of exceptions, which therefore need no native_class, and neither do interfaces.
 */
struct native_class {
	const struct api_class *declaration; /* NULL for a hidden class */

	/* Hidden classes. The token is stored with instances: 128 to 255, unique in the package. */
	const char *name;
	uint8_t token;
	const struct api_class *super;			       /* NULL for Object */
	const struct api_class *interfaces[NATIVE_INTERFACES]; /* their parents are implied */

	const struct native_method *methods[NATIVE_METHOD_TABLES]; /* searched in order */

	/*
	 * Hidden fields beyond the superclass's, zero at first. Stored by position, so new ones
	 * go at the end.
	 */
	uint8_t words;
	uint8_t references;
	uint8_t flags;
};

struct native_package {
	const struct api_package *declaration;
	const struct native_class *const *classes; /* ends with NULL; NULL if there are none */
};

/* Arguments and results. */

static inline jref arg_ref(const struct jcvm_call *call, unsigned int index)
{
	return call->args[index];
}

static inline jref arg_this(const struct jcvm_call *call)
{
	return call->args[0];
}

static inline int16_t arg_short(const struct jcvm_call *call, unsigned int index)
{
	return (int16_t)call->args[index];
}

/* The eight bits, without their sign. */
static inline uint8_t arg_byte(const struct jcvm_call *call, unsigned int index)
{
	return call->args[index];
}

static inline bool arg_bool(const struct jcvm_call *call, unsigned int index)
{
	return arg_byte(call, index);
}

static inline int32_t arg_int(const struct jcvm_call *call, unsigned int index)
{
	return (int32_t)((uint32_t)call->args[index] << 16 | call->args[index + 1]);
}

/* For every type: the machine narrows and sign-extends as the descriptor says. */
static inline void jcvm_return(struct jcvm_call *call, int32_t value)
{
	call->result = value;
}

/*
 * Throws the runtime's instance of @class. @reason is ignored by classes that have none.
 * Returns false, for checks that end with "return jcvm_throw(...);".
 */
bool jcvm_throw(struct jcvm_call *call, const struct api_class *class, uint16_t reason);

/* Counts slow work, such as making a key, against the time slice. A tick is about 10 ns. */
void jcvm_charge(struct jcvm_call *call, uint32_t ticks);

/* Stops the thread with JCVM_SUSPENDED. When it runs again, @resume finishes this call. */
void jcvm_suspend(struct jcvm_call *call, native_function *resume);

/*
 * Runs an interface method of @object, with a context switch if the firewall asks for one,
 * once this native has returned. Then @resume finishes this call, and finds the method's
 * result in call->result. An exception passes @resume by. @args follow "this".
 */
void jcvm_invoke(struct jcvm_call *call, jref object, const struct api_class *interface,
		 uint8_t token, const uint16_t *args, size_t arg_count, native_function *resume);

/* Who is calling. */

/* The applet that owns the active context: during install(), the one being installed. */
applet_id jcvm_caller(const struct jcvm_call *call);

/* Within process(): the APDU object, and its logical channel. Otherwise JNULL and 0. */
jref jcvm_current_apdu(const struct jcvm_call *call);
unsigned int jcvm_current_channel(const struct jcvm_call *call);

/* Within process(): the APDU buffer. Otherwise JNULL. */
jref jcvm_apdu_buffer(struct jcvm_call *call);

/* Within process(): setIncomingAndReceive(), unless that has been called. Then runs @resume. */
void jcvm_receive_command(struct jcvm_call *call, native_function *resume);

/* False while a call through a shareable interface has left the context of the thread. */
bool jcvm_caller_was_entered(const struct jcvm_call *call);

/* Transactions. */

/* Aborts the transaction in progress, if there is one. Objects made during it are gone. */
void jcvm_abort_transaction(struct jcvm_call *call);

/*
 * For state that is kept outside the heap. If a transaction is in progress, returns true and
 * has @ended called once when it ends, however often the same pair joins.
 */
bool jcvm_join_transaction(struct jcvm_call *call, void (*ended)(void *context, bool committed),
			   void *context);

/* Arrays that the caller passed. Pointers into them are valid until the native returns. */

enum jcvm_array_type {
	ARRAY_OF_BOOLEAN,
	ARRAY_OF_BYTE,
	ARRAY_OF_SHORT,
	ARRAY_OF_INT,
	ARRAY_OF_REFERENCE,
};

/* An update is atomic if an aborted transaction undoes it; that can exhaust the commit buffer. */
enum jcvm_update {
	UPDATE_ATOMIC,
	UPDATE_NON_ATOMIC
};

bool jcvm_array_length(struct jcvm_call *call, jref array, enum jcvm_array_type type, int *length);
bool jcvm_read_bytes(struct jcvm_call *call, jref array, int offset, int len, struct bytes *bytes);
/* @bytes may overlap the array. */
bool jcvm_write_bytes(struct jcvm_call *call, jref array, int offset, struct bytes bytes,
		      enum jcvm_update update);
bool jcvm_read_short(struct jcvm_call *call, jref array, int index, int16_t *value);
bool jcvm_write_short(struct jcvm_call *call, jref array, int index, int16_t value,
		      enum jcvm_update update);
bool jcvm_write_int(struct jcvm_call *call, jref array, int index, int32_t value,
		    enum jcvm_update update);

/* The usual three arguments, from @index on: byte[] array, short offset, short length. */
static inline bool arg_bytes(struct jcvm_call *call, unsigned int index, struct bytes *bytes)
{
	return jcvm_read_bytes(call, arg_ref(call, index), arg_short(call, index + 1),
			       arg_short(call, index + 2), bytes);
}

/* Objects that the caller passed. */

/* Checks for null, and that the firewall lets the caller use the object. */
bool jcvm_check_access(struct jcvm_call *call, jref object);

/* The native_class that made @object, or of its nearest API superclass. NULL for arrays. */
const struct native_class *jcvm_native_class(const struct jcvm *vm, jref object);

/* The applet that was active when @object was made; NO_APPLET for the runtime's own. */
applet_id jcvm_owner(const struct jcvm *vm, jref object);

/* An AID argument's value. The runtime's own AID object for an applet, or JNULL if none. */
bool jcvm_read_aid(struct jcvm_call *call, jref object, struct aid *aid);
jref jcvm_aid_object(struct jcvm *vm, applet_id applet);

/* Making objects. They belong to the caller. Failure gives JNULL and a SystemException. */

/* The values of JCSystem's constants. */
enum jcvm_memory {
	MEMORY_PERSISTENT,
	MEMORY_CLEAR_ON_RESET,
	MEMORY_CLEAR_ON_DESELECT
};

jref jcvm_new_object(struct jcvm_call *call, const struct native_class *class);
jref jcvm_new_array(struct jcvm_call *call, enum jcvm_array_type type, int length,
		    enum jcvm_memory memory);

/* The runtime's one instance of a class without fields. It is never deleted. */
jref jcvm_singleton(struct jcvm_call *call, const struct native_class *class);

/*
 * A global byte array of the runtime's: any context may use it, none may store it. Each
 * @key, the address of some static object, names one array, which is cleared on reset.
 */
jref jcvm_global_array(struct jcvm_call *call, const void *key, int length);

/* The same outside a native method. Returns the array's bytes, or NULL if memory runs out. */
uint8_t *jcvm_global_bytes(struct jcvm *vm, const void *key, int length, jref *array);

/*
 * Hidden fields. @object is "this" or has been checked with jcvm_native_class(); the
 * firewall is not asked. Indices count from the first field of the topmost API class.
 */

uint16_t jcvm_word(const struct jcvm *vm, jref object, unsigned int index);
jref jcvm_reference(const struct jcvm *vm, jref object, unsigned int index);
bool jcvm_set_word(struct jcvm_call *call, jref object, unsigned int index, uint16_t value,
		   enum jcvm_update update);
bool jcvm_set_reference(struct jcvm_call *call, jref object, unsigned int index, jref value);

/*
 * The byte array in a hidden reference field; empty if the field is null. Both throw
 * SecurityException if it is CLEAR_ON_DESELECT and its owner's context is not selected.
 */
bool jcvm_state_read(struct jcvm_call *call, jref object, unsigned int index, struct bytes *bytes);
bool jcvm_state_write(struct jcvm_call *call, jref object, unsigned int index, int offset,
		      struct bytes bytes, enum jcvm_update update);

/*
 * Host memory for an operation in progress, such as a running hash. @release is called when
 * it is replaced, when the object is deleted, and on reset. @data may be NULL. If memory
 * runs out, @data is released and SystemException thrown.
 */
bool jcvm_attach(struct jcvm_call *call, jref object, void *data, void (*release)(void *data));
void *jcvm_attachment(const struct jcvm *vm, jref object);

/* One such attachment for the thread, released when it is replaced and when the thread is freed. */
bool jcvm_attach_to_thread(struct jcvm_call *call, void *data, void (*release)(void *data));
void *jcvm_thread_attachment(const struct jcvm_call *call);

#endif
