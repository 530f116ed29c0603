// SPDX-License-Identifier: MIT
/* PUT KEY and DELETE of keys (GlobalPlatform 2.3 clause 11.8, TS 102 226 clause 8.2.1.5). */
#include "lib/crypto/mac.h"
#include "runtime/gp/request.h"

#define KEY_NUMBER_MASK	 0x7f /* of the version in P1 and the identifier in P2 */
#define P2_MULTIPLE_KEYS 0x80

/* Clause B.6 */
static bool check_value_matches(const struct secret_key *key, struct bytes check_value)
{
	uint8_t block[CIPHER_BLOCK_MAX];
	size_t size = cipher_block_size(key);

	memset(block, key->algorithm == CIPHER_AES ? 0x01 : 0x00, size);
	return check_value.len == KEY_CHECK_VALUE_SIZE &&
	       !cipher_ecb(key, CIPHER_ENCRYPT, bytes_of(block, size), block) &&
	       mac_matches(block, check_value);
}

/*
 * Tables 11-70 and 11-71: the ciphered key, after its length unless it is whole blocks. Over
 * the air, an AES KID has the length of its checksums after it.
 */
static int decipher_key(const struct scp_session *scp, struct key_set *set, enum key_role role,
			enum cipher_algorithm algorithm, struct bytes component, struct error *err)
{
	size_t block = cipher_block_size(&scp->dek);
	struct reader in = reader_of(component);
	size_t len = component.len % block ? read_u8(&in) : component.len;
	struct bytes ciphered = read_bytes(&in, DIV_ROUND_UP(len, block) * block);
	uint8_t value[SECRET_KEY_MAX];

	if (in.left == 1 && role == KEY_ROLE_MAC && key_set_is_for_ota(set))
		set->cmac_len = read_u8(&in);
	if (!reader_finished(&in) || ciphered.len > sizeof(value))
		return error_set(err, -EINVAL, "key %u is malformed", role + 1);
	if (scp_cipher_sensitive(scp, CIPHER_DECRYPT, ciphered, value))
		return error_set(err, -EPERM, "there is no DEK to decipher keys with");
	if (!secret_key_set(&set->keys[role], algorithm, bytes_of(value, len)))
		return error_set(err, -EINVAL, "key %u cannot have %zu bytes", role + 1, len);
	return 0;
}

/* Table 11-68 */
static int read_key(struct reader *in, const struct scp_session *scp, struct key_set *set,
		    enum key_role role, struct writer *check_values, struct error *err)
{
	uint8_t type = read_u8(in);
	struct bytes component = isd_read_long_field(in);
	struct bytes check_value = read_lv(in);
	int ret;

	if (in->overrun)
		return error_set(err, -EINVAL, "key %u is cut short", role + 1);
	if (type != KEY_TYPE_DES && type != KEY_TYPE_AES)
		return error_set(err, -EINVAL, "key type %02X is neither DES (80) nor AES (88)",
				 type);

	ret = decipher_key(scp, set, role, type == KEY_TYPE_AES ? CIPHER_AES : CIPHER_DES,
			   component, err);
	if (ret)
		return ret;
	if (check_value.len && !check_value_matches(&set->keys[role], check_value))
		return error_set(err, -EACCES, "key %u does not match its check value", role + 1);
	write_bytes(check_values, check_value);
	return 0;
}

static int read_keys(struct isd_request *request, struct reader *in, const struct scp_session *scp,
		     struct key_set *set, struct error *err)
{
	unsigned int identifier = request->apdu.p2 & KEY_NUMBER_MASK;
	int ret;

	do {
		if (!identifier || identifier > KEY_ROLES)
			return error_set(err, -EPROTO, "key identifiers go from 1 to %d",
					 KEY_ROLES);
		ret = read_key(in, scp, set, identifier - 1, request->out, err);
		identifier++;
	} while (!ret && in->left && request->apdu.p2 & P2_MULTIPLE_KEYS);

	if (!ret && in->left)
		return error_set(err, -EINVAL, "P2 announces one key, and there is more");
	return ret;
}

static bool is_last_for_secure_channel(const struct card *card, const struct key_set *set)
{
	return set == isd_default_key_set(card) &&
	       set + 1 == card->gp->isd.key_sets + card->gp->isd.key_set_count;
}

static int check_versions(const struct card *card, const struct key_set *old, uint8_t version,
			  struct error *err)
{
	const struct key_set *holder = isd_find_key_set(card, version);

	if (!version || version > KEY_NUMBER_MASK)
		return error_set(err, -EINVAL, "key versions go from 01 to 7F");
	if (holder && holder != old)
		return error_set(err, -EINVAL, "key set %02X exists; name it in P1 to change it",
				 version);
	if (old && version <= KEY_VERSION_OTA_LAST && is_last_for_secure_channel(card, old))
		return error_set(err, -EPERM,
				 "versions 01 to 0F open no secure channel, and no other is left");
	return 0;
}

int isd_put_key(struct isd_request *request, struct error *err)
{
	struct card *card = request->card;
	uint8_t old_version = request->apdu.p1 & KEY_NUMBER_MASK;
	const struct key_set *old = isd_find_key_set(card, old_version);
	struct key_set set = old ? *old : (struct key_set){ 0 };
	struct scp_session scp = request->session->scp;
	struct reader in = reader_of(request->apdu.data);
	int ret;

	if (old_version && !old)
		return error_set(err, -ENOENT, "there is no key set %02X", old_version);

	/* Over the air, a key set that exists is changed under its own DEK. */
	if (request->is_remote && old && key_set_is_for_ota(old))
		scp.dek = old->keys[KEY_ROLE_DEK];

	set.version = read_u8(&in);
	write_u8(request->out, set.version);
	ret = check_versions(card, old, set.version, err);
	if (!ret)
		ret = read_keys(request, &in, &scp, &set, err);

	/* Clause E.1.2. CNTR stays: new keys may be the old ones, and packets can be replayed. */
	if (!key_set_is_for_ota(&set))
		set.counter = 0;
	if (!ret)
		ret = key_set_check(&set, err);
	if (ret)
		return ret;

	isd_remove_key_set(card, old_version);
	return isd_define_key_set(card, &set, err);
}

static bool read_number_object(struct bytes list, uint32_t tag, uint8_t *number)
{
	struct tlv object;

	if (!tlv_find(list, TLV_BER, tag, &object) || object.value.len != 1)
		return false;
	*number = object.value.data[0];
	return true;
}

static int delete_key(struct card *card, struct key_set set, uint8_t identifier, struct error *err)
{
	if (!identifier || identifier > KEY_ROLES || !set.keys[identifier - 1].algorithm)
		return error_set(err, -ENOENT, "key set %02X has no key %u", set.version,
				 identifier);
	set.keys[identifier - 1] = (struct secret_key){ 0 };
	return isd_define_key_set(card, &set, err);
}

/* Table 11-24 */
int isd_delete_keys(struct isd_request *request, struct error *err)
{
	const struct key_set *set;
	uint8_t identifier;
	uint8_t version;

	if (!read_number_object(request->apdu.data, GP_TAG_KEY_VERSION, &version))
		return error_set(err, -EINVAL, "the data has neither an AID nor a key version");
	set = isd_find_key_set(request->card, version);
	if (!set)
		return error_set(err, -ENOENT, "there is no key set %02X", version);

	if (read_number_object(request->apdu.data, GP_TAG_KEY_IDENTIFIER, &identifier))
		return delete_key(request->card, *set, identifier, err);
	if (is_last_for_secure_channel(request->card, set))
		return error_set(err, -EPERM, "no other key set opens a secure channel");
	isd_remove_key_set(request->card, version);
	return 0;
}
