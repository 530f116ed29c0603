// SPDX-License-Identifier: MIT
/* The MACs that OpenSSL has whole: AES-CMAC (NIST SP 800-38B) and HMAC (RFC 2104). */
#include <openssl/core_names.h>
#include <stdio.h>

#include "jcvm/crypto/primitives/hash.h"
#include "jcvm/crypto/signature/scheme.h"

struct mac {
	EVP_MAC_CTX *context;
};

static void release_mac(void *work)
{
	const struct mac *mac = work;

	EVP_MAC_CTX_free(mac->context);
}

static const struct work_type mac_work = { sizeof(struct mac), release_mac };

/* CMAC has its padding built in, which the API calls by either name. */
static bool supports_cmac(struct algorithm algorithm)
{
	return algorithm.digest == MessageDigest_ALG_NULL &&
	       (algorithm.padding == Cipher_PAD_ISO9797_M2 || algorithm.padding == Cipher_PAD_NULL);
}

static bool supports_hmac(struct algorithm algorithm)
{
	return hash_size(algorithm.digest) && algorithm.padding == Cipher_PAD_NULL;
}

static bool is_hmac(const struct operation *op)
{
	return op->algorithm.code == Signature_SIG_CIPHER_HMAC;
}

static size_t length(const struct operation *op)
{
	return is_hmac(op) ? hash_size(op->algorithm.digest) : AES_BLOCK;
}

static void init(struct operation *op, const struct bytes *parameters)
{
	if (operation_check_parameters(op, parameters, 0))
		operation_commit(op);
}

static bool start(const struct operation *op, struct mac *mac)
{
	EVP_MAC *algorithm = EVP_MAC_fetch(NULL, is_hmac(op) ? "HMAC" : "CMAC", NULL);
	const char *kind = is_hmac(op) ? OSSL_MAC_PARAM_DIGEST : OSSL_MAC_PARAM_CIPHER;
	struct bytes key = op->key.components[KEY_SECRET];
	OSSL_PARAM parameters[2];
	char name[32];

	if (is_hmac(op))
		snprintf(name, sizeof(name), "%s", EVP_MD_get0_name(hash_md(op->algorithm.digest)));
	else
		snprintf(name, sizeof(name), "AES-%u-CBC", op->key.bits);
	parameters[0] = OSSL_PARAM_construct_utf8_string(kind, name, 0);
	parameters[1] = OSSL_PARAM_construct_end();

	operation_charge(op, key.len);
	mac->context = algorithm ? EVP_MAC_CTX_new(algorithm) : NULL;
	EVP_MAC_free(algorithm);
	return mac->context && EVP_MAC_init(mac->context, key.data, key.len, parameters);
}

static EVP_MAC_CTX *feed(const struct operation *op, struct bytes data)
{
	struct mac *mac = operation_work(op, &mac_work);

	if (!mac)
		return NULL;

	operation_charge(op, data.len);
	if ((mac->context || start(op, mac)) && EVP_MAC_update(mac->context, data.data, data.len))
		return mac->context;

	openssl_failed(op->call);
	return NULL;
}

static bool update(const struct operation *op, struct bytes data)
{
	return feed(op, data);
}

static bool finish(const struct operation *op, struct bytes data, struct writer *value)
{
	EVP_MAC_CTX *context = feed(op, data);
	size_t len = length(op);

	return context && (EVP_MAC_final(context, write_space(value, len), &len, len) ||
			   openssl_failed(op->call));
}

const struct signature_scheme cmac_scheme = {
	.supports = supports_cmac,
	.init = init,
	.length = length,
	.update = update,
	.finish = finish,
};

const struct signature_scheme hmac_scheme = {
	.supports = supports_hmac,
	.init = init,
	.length = length,
	.update = update,
	.finish = finish,
};
