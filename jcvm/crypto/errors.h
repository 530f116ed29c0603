/* SPDX-License-Identifier: MIT */
/* How the cryptographic classes fail. Each of these returns false. */
#ifndef JCVM_CRYPTO_ERRORS_H
#define JCVM_CRYPTO_ERRORS_H

#include "jcvm/api/javacard.framework.h"
#include "jcvm/api/javacard.security.h"
#include "jcvm/exec/exceptions.h"

/* A CryptoException, with its cause in words for the stack trace. */
#define crypto_throw(call, reason, ...) \
	throw_because((call)->thread, CryptoException_class, reason, __VA_ARGS__)

#define illegal_value(call, ...) crypto_throw(call, CryptoException_ILLEGAL_VALUE, __VA_ARGS__)
#define illegal_use(call, ...)	 crypto_throw(call, CryptoException_ILLEGAL_USE, __VA_ARGS__)
#define invalid_init(call, ...)	 crypto_throw(call, CryptoException_INVALID_INIT, __VA_ARGS__)
#define uninitialized_key(call, ...) \
	crypto_throw(call, CryptoException_UNINITIALIZED_KEY, __VA_ARGS__)
#define no_such_algorithm(call, ...) \
	crypto_throw(call, CryptoException_NO_SUCH_ALGORITHM, __VA_ARGS__)

/* For a failure that the applet has not caused. */
static inline bool openssl_failed(struct jcvm_call *call)
{
	throw_because(call->thread, SystemException_class, SystemException_NO_RESOURCE,
		      "OpenSSL is out of memory, or is configured without the algorithm");
	return false;
}

/* For hidden fields that no method could have written. */
static inline bool state_damaged(struct jcvm_call *call)
{
	thread_halt(call->thread, "the stored state of a cryptographic object is damaged");
	return false;
}

#endif
