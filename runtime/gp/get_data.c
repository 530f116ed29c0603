// SPDX-License-Identifier: MIT
/* GET DATA (GlobalPlatform 2.3 clause 11.3, TS 102 226 clause 8.2.1.7). */
#include "runtime/gp/request.h"

/* Table H-1 */
enum {
	TAG_OID = 0x06,
	TAG_MANAGEMENT_TYPE = 0x60,
	TAG_IDENTIFICATION_SCHEME = 0x63,
	TAG_SECURE_CHANNEL = 0x64,
};

/* TS 102 226 clause 8.2.1.7.2 */
enum {
	TAG_APPLICATION_COUNT = 0x81,
	TAG_FREE_NON_VOLATILE_MEMORY = 0x82,
	TAG_FREE_VOLATILE_MEMORY = 0x83,
};

#define ARCS(...) BYTES_OF_ARRAY(((const uint8_t[]){ __VA_ARGS__ }))

/* { globalPlatform @arcs }, clause H.1.1 */
static void write_oid(struct writer *out, struct bytes arcs)
{
	size_t mark = tlv_open(out, TAG_OID);

	write_bytes(out, ARCS(0x2a, 0x86, 0x48, 0x86, 0xfc, 0x6b));
	write_bytes(out, arcs);
	tlv_close(out, mark);
}

static void write_tagged_oid(struct writer *out, uint32_t tag, struct bytes arcs)
{
	size_t mark = tlv_open(out, tag);

	write_oid(out, arcs);
	tlv_close(out, mark);
}

static void write_recognition_data(struct writer *out)
{
	size_t mark = tlv_open(out, GP_TAG_RECOGNITION_DATA);

	write_oid(out, ARCS(1));
	write_tagged_oid(out, TAG_MANAGEMENT_TYPE, ARCS(2, 2, 3));
	write_tagged_oid(out, TAG_IDENTIFICATION_SCHEME, ARCS(3));
	write_tagged_oid(out, TAG_SECURE_CHANNEL, ARCS(4, SCP02, SCP02_OPTIONS));
	write_tagged_oid(out, TAG_SECURE_CHANNEL, ARCS(4, SCP03, SCP03_OPTIONS));
	tlv_write(out, GP_TAG_PRODUCT, bytes_of(GP_PRODUCT, strlen(GP_PRODUCT)));
	tlv_close(out, mark);
}

/* Table 11-28 */
static void write_key_information(const struct card *card, struct writer *out)
{
	const struct key_set *set;

	for (size_t i = 0; (set = isd_key_set_at(card, i)); i++) {
		for (size_t role = 0; role < KEY_ROLES; role++) {
			const struct secret_key *key = &set->keys[role];
			size_t mark;

			if (key->algorithm == CIPHER_NONE)
				continue;
			mark = tlv_open(out, GP_TAG_KEY_INFORMATION);
			write_u8(out, role + 1);
			write_u8(out, set->version);
			write_u8(out, key->algorithm == CIPHER_AES ? KEY_TYPE_AES : KEY_TYPE_DES);
			write_u8(out, key->len);
			tlv_close(out, mark);
		}
	}
}

static bool write_sequence_counter(const struct card *card, struct writer *out)
{
	const struct key_set *set = isd_default_key_set(card);

	if (set)
		write_number(out, set->counter, set->keys[0].algorithm == CIPHER_AES ? 3 : 2);
	return set;
}

static void write_resources(const struct card *card, struct writer *out)
{
	struct jcvm_applet_info applet;
	size_t count = 0;

	while (jcvm_applet_at(card->vm, count, &applet))
		count++;
	tlv_write_number(out, TAG_APPLICATION_COUNT, count, 2);
	tlv_write_number(out, TAG_FREE_NON_VOLATILE_MEMORY, jcvm_free_persistent_memory(card->vm),
			 4);
	tlv_write_number(out, TAG_FREE_VOLATILE_MEMORY, jcvm_free_transient_memory(card->vm), 4);
}

/* Table 11-30 */
static void write_applications(const struct card *card, struct writer *out)
{
	struct jcvm_applet_info applet;

	for (size_t i = 0; jcvm_applet_at(card->vm, i, &applet); i++) {
		size_t mark = tlv_open(out, GP_TAG_APPLICATION_TEMPLATE);

		tlv_write(out, GP_TAG_AID, aid_bytes(&applet.aid));
		tlv_close(out, mark);
	}
}

/* Returns false if there is no such object. */
static bool write_value(const struct isd_request *request, uint16_t tag)
{
	const struct isd_session *session = request->session;
	const struct card *card = request->card;
	struct writer *out = request->out;
	struct bytes stored;

	switch (tag) {
	case GP_TAG_CARD_DATA:
		write_recognition_data(out);
		return true;
	case GP_TAG_KEY_INFORMATION_TEMPLATE:
		write_key_information(card, out);
		return true;
	case GP_TAG_SEQUENCE_COUNTER:
		return write_sequence_counter(card, out);
	case GP_TAG_SECURITY_LEVEL:
		write_u8(out, session->scp.level);
		return true;
	case GP_TAG_CARD_RESOURCES:
		write_resources(card, out);
		return true;
	case GP_TAG_APPLICATION_LIST:
		write_applications(card, out);
		return true;
	case GP_TAG_REFUSAL_REASON:
		write_bytes(out, bytes_of(session->refusal.text, strlen(session->refusal.text)));
		return *session->refusal.text;
	default:
		stored = stored_object(card, tag);
		write_bytes(out, stored);
		return stored.len;
	}
}

int isd_get_data(struct isd_request *request, struct error *err)
{
	uint16_t tag = apdu_p1p2(&request->apdu);
	bool with_tag = request->apdu.cla & CLA_PROPRIETARY && tag != GP_TAG_APPLICATION_LIST;
	size_t mark = with_tag ? tlv_open(request->out, tag) : 0;

	if (!request->session->scp.level &&
	    (tag == GP_TAG_REFUSAL_REASON || tag == GP_TAG_APPLICATION_LIST))
		return error_set(err, -EACCES, "no secure channel is open");
	if (!write_value(request, tag))
		return error_set(err, -ENOENT, "there is no data object %02X", tag);
	if (with_tag)
		tlv_close(request->out, mark);
	return 0;
}
