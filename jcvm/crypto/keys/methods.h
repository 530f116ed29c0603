/* SPDX-License-Identifier: MIT */
/* The methods that the classes of keys have in common. */
#ifndef JCVM_CRYPTO_KEYS_METHODS_H
#define JCVM_CRYPTO_KEYS_METHODS_H

#include "jcvm/api/javacardx.crypto.h"
#include "jcvm/crypto/keys/key.h"

/* Those of Key and KeyEncryption. */
extern const struct native_method key_methods[];

/* The fields of a native_class for keys of @interface. */
#define KEY_CLASS(interface, own_methods)                            \
	.interfaces = { interface, Key_class, KeyEncryption_class }, \
	.methods = { own_methods, key_methods }, .words = KEY_WORDS, .references = KEY_REFERENCES

/* short get...(byte[] buffer, short offset). Returns the length, or 0 if it has thrown. */
size_t key_get(struct jcvm_call *call, enum key_component component);

/* void set...(byte[] buffer, short offset, short length), and setKey() with or without a length. */
void key_set(struct jcvm_call *call, enum key_component component);

/* Defines the natives get_NAME() and set_NAME(). */
#define KEY_ACCESSORS(name, component)                       \
	static void get_##name(struct jcvm_call *call)       \
	{                                                    \
		jcvm_return(call, key_get(call, component)); \
	}                                                    \
	static void set_##name(struct jcvm_call *call)       \
	{                                                    \
		key_set(call, component);                    \
	}

#endif
