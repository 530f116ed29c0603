// SPDX-License-Identifier: MIT
#include "jcvm/crypto/digest.h"

#include "jcvm/crypto/primitives/hash.h"

static const struct work_type hash_work = { sizeof(struct hash), NULL };

static bool feed(const struct operation *op, struct hash *hash, struct bytes data)
{
	operation_charge(op, data.len);
	if (!hash->algorithm)
		hash_start(hash, op->algorithm.digest);
	return hash_update(hash, data) ||
	       illegal_use(op->call, "the message is longer than the algorithm allows");
}

bool digest_update(const struct operation *op, struct bytes data)
{
	struct hash *hash = operation_work(op, &hash_work);

	return hash && feed(op, hash, data);
}

bool digest_finish(const struct operation *op, struct bytes data, struct writer *out)
{
	const struct hash *begun = operation_find_work(op, &hash_work);
	struct hash hash = begun ? *begun : (struct hash){ 0 };
	bool fed = feed(op, &hash, data);

	if (fed)
		hash_finish(&hash, write_space(out, hash_size(hash.algorithm)));
	OPENSSL_cleanse(&hash, sizeof(hash));
	return fed;
}

void digest_set_initial(const struct operation *op)
{
	struct bytes intermediate, length;
	struct hash *hash;
	const char *fault;

	if (!arg_bytes(op->call, 1, &intermediate) || !arg_bytes(op->call, 4, &length))
		return;

	hash = operation_work(op, &hash_work);
	if (!hash)
		return;

	operation_charge(op, length.len);
	fault = hash_resume(hash, op->algorithm.digest, intermediate, length);
	if (fault)
		illegal_value(op->call, "%s", fault);
}
