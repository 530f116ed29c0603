// SPDX-License-Identifier: MIT
/*
 * The API hands out plaintext before it is given the tag, and lets CCM data come in parts.
 * OpenSSL's CCM allows neither. So each message has two contexts: the key stream, which makes the
 * output in either direction, and one that encrypts the plaintext only for the sake of the tag.
 */
#include "jcvm/crypto/cipher/aead.h"

#include "jcvm/crypto/cipher/engine.h"
#include "jcvm/crypto/primitives/aes.h"

#define GCM_DEFAULT_IV_SIZE 12
#define GCM_IV_MAX	    128 /* OpenSSL's limit */
#define GCM_CHUNK_SIZE	    512

/* RFC 3610 section 2 */
#define CCM_NONCE_MIN 7
#define CCM_NONCE_MAX 13
#define CCM_TAG_MIN   4

enum phase {
	PHASE_ASSOCIATED_DATA,
	PHASE_PAYLOAD,
	PHASE_TAG,
};

struct message {
	EVP_CIPHER_CTX *stream;
	EVP_CIPHER_CTX *tagger;
	enum phase phase;
	uint8_t tag[AES_BLOCK];
	size_t tag_size;

	/* CCM: the associated data and the plaintext, with room for just what init() announced. */
	struct writer kept;
	size_t associated_size;
};

/* Leaves the tag, and nothing of the key or the plaintext. */
static void release_message(void *work)
{
	struct message *message = work;

	EVP_CIPHER_CTX_free(message->stream);
	EVP_CIPHER_CTX_free(message->tagger);
	OPENSSL_clear_free(message->kept.data, message->kept.len);
	message->stream = NULL;
	message->tagger = NULL;
	message->kept = writer_of(NULL, 0);
}

static const struct work_type message_work = { sizeof(struct message), release_message };

static bool is_ccm(const struct operation *op)
{
	return op->algorithm.code == CODE_AES_CCM;
}

static bool has_padding(uint8_t padding)
{
	return padding == Cipher_PAD_NULL;
}

/* Starting a message. */

static struct message *abandon(const struct operation *op)
{
	operation_end(op);
	openssl_failed(op->call);
	return NULL;
}

static struct message *start_gcm(const struct operation *op, const struct bytes *given_iv)
{
	static const uint8_t zero[GCM_DEFAULT_IV_SIZE];
	struct bytes iv = given_iv ? *given_iv : BYTES_OF_ARRAY(zero);
	struct bytes key = op->key.components[KEY_SECRET];
	struct message *message;

	operation_end(op);
	message = operation_work(op, &message_work);
	if (!message)
		return NULL;

	message->stream = aes_start("GCM", key, iv, 0);
	message->tagger = aes_start("GCM", key, iv, 0);
	message->tag_size = AES_BLOCK;
	return message->stream && message->tagger ? message : abandon(op);
}

static void init(const struct operation *op, const struct bytes *iv)
{
	if (is_ccm(op))
		invalid_init(op->call, "CCM needs the init() that is given the lengths");
	else if (iv && (!iv->len || iv->len > GCM_IV_MAX))
		illegal_value(op->call, "the initial vector must have 1 to %d bytes", GCM_IV_MAX);
	else if (operation_commit(op) && iv)
		start_gcm(op, iv);
}

static void start_ccm(const struct operation *op, struct bytes nonce, size_t associated_size,
		      size_t payload_size, size_t tag_size)
{
	struct message *message = operation_work(op, &message_work);
	struct bytes key = op->key.components[KEY_SECRET];
	size_t counter_size = AES_BLOCK - 1 - nonce.len;
	size_t size = associated_size + payload_size;
	uint8_t block_data[AES_BLOCK];
	struct writer block = WRITER_OF_ARRAY(block_data);

	if (!message)
		return;

	/* RFC 3610 section 2.3: the block A_1. */
	write_u8(&block, counter_size - 1);
	write_bytes(&block, nonce);
	write_number(&block, 1, counter_size);

	message->stream = aes_start("CTR", key, writer_bytes(&block), 0);
	message->tagger = aes_start("CCM", key, nonce, tag_size);
	message->tag_size = tag_size;
	message->kept = writer_of(OPENSSL_malloc(MAX(size, 1)), size);
	message->associated_size = associated_size;
	if (!message->stream || !message->tagger || !message->kept.data)
		abandon(op);
}

static void init_with_lengths(struct jcvm_call *call)
{
	int associated_size = arg_short(call, 6);
	int payload_size = arg_short(call, 7);
	int tag_size = arg_short(call, 8);
	struct operation op;
	struct bytes nonce;

	if (!cipher_open(call, arg_this(call), &op) || !cipher_take_key(&op) ||
	    !arg_bytes(call, 3, &nonce))
		return;

	if (!is_ccm(&op))
		invalid_init(call, "only CCM is given the lengths in init()");
	else if (nonce.len < CCM_NONCE_MIN || nonce.len > CCM_NONCE_MAX)
		illegal_value(call, "the nonce must have 7 to 13 bytes");
	else if (tag_size < CCM_TAG_MIN || tag_size > AES_BLOCK || tag_size % 2)
		illegal_value(call, "the tag must have an even number of bytes from 4 to 16");
	else if (associated_size < 0 || payload_size < 0)
		illegal_value(call, "a length is negative");
	else if (operation_commit(&op))
		start_ccm(&op, nonce, associated_size, payload_size, tag_size);
}

/* After doFinal() or a reset, GCM goes back to a zero vector. CCM has nothing to go back to. */
static struct message *current_message(const struct operation *op)
{
	struct message *message = operation_find_work(op, &message_work);

	if (message && message->phase != PHASE_TAG)
		return message;
	if (!is_ccm(op))
		return start_gcm(op, NULL);

	invalid_init(op->call, "CCM needs an init() for each message");
	return NULL;
}

/* Its data. */

static void update_aad(struct jcvm_call *call)
{
	struct message *message;
	struct operation op;
	struct bytes data;

	if (!cipher_open_with_key(call, arg_this(call), &op) || !arg_bytes(call, 1, &data))
		return;

	message = current_message(&op);
	if (!message)
		return;

	operation_charge(&op, data.len);
	if (message->phase != PHASE_ASSOCIATED_DATA)
		illegal_use(call, "associated data must come before the payload");
	else if (is_ccm(&op) && message->kept.len + data.len > message->associated_size)
		illegal_value(call, "there is more associated data than init() announced");
	else if (is_ccm(&op))
		write_bytes(&message->kept, data);
	else if (!aes_update(message->tagger, data, NULL))
		abandon(&op);
}

static bool check_ccm_lengths(const struct operation *op, const struct message *message,
			      const struct cipher_step *step)
{
	size_t missing = writer_room(&message->kept);

	if (message->kept.len < message->associated_size)
		return illegal_use(op->call, "there is less associated data than init() announced");
	if (step->in.len > missing || (step->is_last && step->in.len < missing))
		return illegal_use(op->call, "the payload is not as long as init() announced");
	return true;
}

static bool feed_ccm(struct message *message, struct bytes plaintext, bool is_last)
{
	uint8_t *payload = message->kept.data + message->associated_size;
	size_t payload_size = message->kept.size - message->associated_size;
	struct bytes associated = bytes_of(message->kept.data, message->associated_size);

	write_bytes(&message->kept, plaintext);
	if (!is_last)
		return true;

	/* A length without data announces the payload. */
	return aes_update(message->tagger, bytes_of(NULL, payload_size), NULL) &&
	       (!associated.len || aes_update(message->tagger, associated, NULL)) &&
	       aes_update(message->tagger, bytes_of(payload, payload_size), payload);
}

static bool feed_gcm(const struct message *message, struct bytes plaintext)
{
	struct reader in = reader_of(plaintext);
	uint8_t ciphertext[GCM_CHUNK_SIZE];

	while (in.left)
		if (!aes_update(message->tagger, read_bytes(&in, MIN(in.left, sizeof(ciphertext))),
				ciphertext))
			return false;
	return true;
}

static void process(const struct operation *op, struct cipher_step *step)
{
	struct bytes plaintext = cipher_is_encrypting(op) ? step->in :
							    bytes_of(step->out, step->in.len);
	struct message *message = current_message(op);
	bool done;

	if (!message || (is_ccm(op) && !check_ccm_lengths(op, message, step)) ||
	    !step_fits(step, step->in.len))
		return;

	message->phase = step->is_last ? PHASE_TAG : PHASE_PAYLOAD;
	done = aes_update(message->stream, step->in, step->out) &&
	       (is_ccm(op) ? feed_ccm(message, plaintext, step->is_last) :
			     feed_gcm(message, plaintext));
	if (!done ||
	    (step->is_last && !aes_get_tag(message->tagger, message->tag, message->tag_size)))
		openssl_failed(op->call);
	else if (step->is_last)
		release_message(message);
}

const struct cipher_engine aead_engine = { has_padding, init, process };

/* Its tag. */

/* NIST SP 800-38D clause 5.2.1.2 */
static bool is_gcm_tag_size(int size)
{
	return size == 4 || size == 8 || (size >= 12 && size <= AES_BLOCK);
}

/* The first @size bytes of the tag of a message that has ended in @mode, or NULL. */
static const uint8_t *finished_tag(struct jcvm_call *call, uint8_t mode, int size)
{
	const struct message *message;
	struct operation op;

	if (!cipher_open(call, arg_this(call), &op))
		return NULL;

	message = operation_find_work(&op, &message_work);
	if (!message || message->phase != PHASE_TAG)
		illegal_use(call, "there is no tag before doFinal()");
	else if (op.mode != mode)
		illegal_use(call,
			    "retrieveTag() is for encryption, and verifyTag() for decryption");
	else if (is_ccm(&op) ? size != (int)message->tag_size : !is_gcm_tag_size(size))
		illegal_value(call, "this tag cannot have %d bytes", size);
	else if (operation_read_key(&op))
		return message->tag;
	return NULL;
}

static void retrieve_tag(struct jcvm_call *call)
{
	int size = arg_short(call, 3);
	const uint8_t *tag = finished_tag(call, Cipher_MODE_ENCRYPT, size);

	if (tag && jcvm_write_bytes(call, arg_ref(call, 1), arg_short(call, 2), bytes_of(tag, size),
				    UPDATE_ATOMIC))
		jcvm_return(call, size);
}

static void verify_tag(struct jcvm_call *call)
{
	int size = arg_short(call, 4);
	const uint8_t *tag = finished_tag(call, Cipher_MODE_DECRYPT, size);
	struct bytes received;

	if (tag && arg_bytes(call, 1, &received) && (int)received.len >= size)
		jcvm_return(call, !CRYPTO_memcmp(tag, received.data, size));
}

const struct native_method aead_methods[] = {
	{ "init(Ljavacard/security/Key;B[BSSSSS)", init_with_lengths },
	{ "retrieveTag", retrieve_tag },
	{ "updateAAD", update_aad },
	{ "verifyTag", verify_tag },
	{ 0 },
};
