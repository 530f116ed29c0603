// SPDX-License-Identifier: MIT
/* The "card_manager" section: the issuer security domain, its keys, and the TARs. */
#include "runtime/gp/isd.h"
#include "runtime/ota/targets.h"
#include "tools/profile/model.h"

#define TAR_SIZE 3

static const char *const names[] = { "aid", "state", "key_sets", "tars", NULL };

static const struct keyword card_states[] = {
	{ "op-ready", GP_CARD_OP_READY },     { "initialized", GP_CARD_INITIALIZED },
	{ "secured", GP_CARD_SECURED },	      { "locked", GP_CARD_LOCKED },
	{ "terminated", GP_CARD_TERMINATED }, {},
};

static const struct keyword ciphers[] = { { "des", CIPHER_DES }, { "aes", CIPHER_AES }, {} };

static const struct keyword applications[] = {
	{ "rfm", OTA_FILE_MANAGEMENT },
	{ "ram", OTA_APPLICATION_MANAGEMENT },
	{},
};

/* The keys come first, in the order of enum key_role. */
enum {
	SET_COUNTER = KEY_ROLES,
	SET_CMAC_LENGTH,
	SET_FIELDS
};
static const char *const channel_names[] = { "enc", "mac", "dek", "counter", NULL };
static const char *const ota_names[] = { "kic", "kid", "dek", "counter", "cmac_length", NULL };

enum {
	TAR_APPLICATION,
	TAR_MINIMUM_SPI1,
	TAR_ADF,
	TAR_ACCESS_DOMAIN,
	TAR_FIELDS
};
static const char *const tar_names[] = { "application", "minimum_spi1", "adf", "access_domain",
					 NULL };

int profile_take_card_manager(struct profile *profile, const struct node *map, struct error *err)
{
	return node_take_fields(map, names, profile->manager, err);
}

static const char *const *key_set_names(const struct key_set *set)
{
	return key_set_is_for_ota(set) ? ota_names : channel_names;
}

/* The key of @node, as hex of @len bytes. */
static int read_key_as_number(const struct node *node, size_t len, uint32_t *number,
			      struct error *err)
{
	struct node key = *node;

	key.text = node->key;
	return node_hex_number(&key, len, number, err);
}

/* The published key for that place, or failing that GlobalPlatform's. */
static struct secret_key test_key(uint8_t version, enum key_role role, unsigned int cipher)
{
	const struct key_set *set = test_key_set(version);

	if (!set || set->keys[role].algorithm != cipher)
		set = test_key_set(cipher == CIPHER_AES ? KEY_VERSION_SCP03 : KEY_VERSION_SCP02);
	return set->keys[role];
}

/* A key is { aes: HEX } or { des: HEX }, or just the cipher where the secret is left out. */
static int read_key(struct making *making, const struct node *node, struct key_set *set,
		    enum key_role role)
{
	const struct keyword *cipher = NULL;
	uint8_t value[SECRET_KEY_MAX];
	struct writer out = WRITER_OF_ARRAY(value);

	if (!node)
		return 0;
	if (node_is_scalar(node))
		cipher = keyword_find(ciphers, node->text);
	else if (node->kind == NODE_MAP && node->count == 1)
		cipher = keyword_find(ciphers, node->first->key);
	if (!cipher)
		return node_error(node, making->err, "expected { aes: HEX } or { des: HEX }");

	if (node_is_scalar(node)) {
		set->keys[role] = test_key(set->version, role, cipher->value);
		making->profile->lacked_secrets = true;
		return 0;
	}
	if (node_hex(node->first, &out, making->err))
		return -EINVAL;
	if (!secret_key_set(&set->keys[role], cipher->value, writer_bytes(&out)))
		return node_error(node->first, making->err, "no such key has %zu bytes", out.len);
	return 0;
}

static int make_key_set(struct making *making, const struct node *map)
{
	const struct node *fields[SET_FIELDS] = {};
	struct error *err = making->err;
	struct key_set set = {};
	uint32_t version = 0;
	int ret;

	ret = read_key_as_number(map, sizeof(set.version), &version, err);
	set.version = version;
	if (!ret)
		ret = node_take_fields(map, key_set_names(&set), fields, err);
	if (!ret)
		ret = node_u64(fields[SET_COUNTER], 0, OTA_COUNTER_MAX, &set.counter, err);
	if (!ret)
		ret = node_u8(fields[SET_CMAC_LENGTH], 0, AES_BLOCK, &set.cmac_len, err);
	for (int role = 0; role < KEY_ROLES && !ret; role++)
		ret = read_key(making, fields[role], &set, role);
	if (ret)
		return ret;

	ret = isd_define_key_set(making->card, &set, err);
	return ret ? node_blame(map, err, ret) : 0;
}

static int read_aid(const struct node *node, struct aid *aid, struct error *err)
{
	if (!node || !node_is_scalar(node))
		return node_expect(node, NODE_TEXT, err);
	return aid_parse(aid, node->text, err) ? node_blame(node, err, -EINVAL) : 0;
}

static int make_target(struct making *making, const struct node *map)
{
	const struct node *fields[TAR_FIELDS] = {};
	struct ota_target target = {};
	struct writer domain = WRITER_OF_ARRAY(target.access_domain);
	struct error *err = making->err;
	unsigned int application = 0;
	uint32_t spi1 = 0;
	int ret;

	if (read_key_as_number(map, TAR_SIZE, &target.tar, err) ||
	    node_take_fields(map, tar_names, fields, err) ||
	    node_require(map, fields[TAR_APPLICATION], tar_names[TAR_APPLICATION], err) ||
	    node_require(map, fields[TAR_MINIMUM_SPI1], tar_names[TAR_MINIMUM_SPI1], err) ||
	    node_keyword(fields[TAR_APPLICATION], applications, &application, err) ||
	    node_hex_number(fields[TAR_MINIMUM_SPI1], 1, &spi1, err) ||
	    read_aid(fields[TAR_ADF], &target.adf, err) ||
	    node_hex(fields[TAR_ACCESS_DOMAIN], &domain, err))
		return -EINVAL;

	target.application = application;
	target.minimum_spi1 = spi1;
	target.access_domain_len = domain.len;
	ret = ota_define_target(making->card, &target, err);
	return ret ? node_blame(map, err, ret) : 0;
}

static int make_each(struct making *making, const struct node *map,
		     int (*make)(struct making *making, const struct node *item))
{
	int ret = node_expect(map, NODE_MAP, making->err);

	for (const struct node *item = map ? map->first : NULL; item && !ret; item = item->next)
		ret = make(making, item);
	return ret;
}

static int make_isd(struct making *making)
{
	const struct node *const *fields = making->profile->manager;
	const struct node *given = fields[MANAGER_AID] ?: fields[MANAGER_STATE];
	struct isd_settings settings = *isd_settings(making->card);
	unsigned int state = settings.card_state;
	int ret;

	if (read_aid(fields[MANAGER_AID], &settings.aid, making->err) ||
	    node_keyword(fields[MANAGER_STATE], card_states, &state, making->err))
		return -EINVAL;
	if (!given)
		return 0;

	settings.card_state = state;
	ret = isd_define(making->card, &settings, making->err);
	return ret ? node_blame(given, making->err, ret) : 0;
}

int make_card_manager(struct making *making)
{
	const struct node *const *fields = making->profile->manager;
	struct card *card = making->card;

	/* A list replaces what a new card has, so that no published key lingers. */
	while (fields[MANAGER_KEY_SETS] && isd_key_set_at(card, 0))
		isd_remove_key_set(card, isd_key_set_at(card, 0)->version);
	while (fields[MANAGER_TARS] && ota_target_at(card, 0))
		ota_remove_target(card, ota_target_at(card, 0)->tar);

	int ret = make_isd(making);

	if (!ret)
		ret = make_each(making, fields[MANAGER_KEY_SETS], make_key_set);
	return ret ?: make_each(making, fields[MANAGER_TARS], make_target);
}

static struct node *add_numbered_map(struct node *parent, uint32_t number, int len)
{
	char key[HEX_TEXT_SIZE(sizeof(number))];

	snprintf(key, sizeof(key), "%0*X", 2 * len, number);
	return node_add(parent, key, NODE_MAP);
}

static void export_key_set(const struct exporting *exporting, const struct key_set *set,
			   struct node *parent)
{
	struct node *map = add_numbered_map(parent, set->version, sizeof(set->version));
	const char *const *set_names = key_set_names(set);

	for (int role = 0; role < KEY_ROLES; role++) {
		const struct secret_key *key = &set->keys[role];
		const char *cipher = keyword_name(ciphers, key->algorithm);

		if (cipher && exporting->with_secrets)
			node_add_hex(node_add(map, set_names[role], NODE_MAP), cipher,
				     secret_key_bytes(key));
		else if (cipher)
			node_add_text(map, set_names[role], cipher);
	}
	if (set->counter)
		node_add_number(map, set_names[SET_COUNTER], set->counter);
	if (set->cmac_len && key_set_is_for_ota(set))
		node_add_number(map, set_names[SET_CMAC_LENGTH], set->cmac_len);
}

static void export_target(const struct ota_target *target, struct node *parent)
{
	struct node *map = add_numbered_map(parent, target->tar, TAR_SIZE);

	node_add_text(map, tar_names[TAR_APPLICATION],
		      keyword_name(applications, target->application));
	node_add_hex(map, tar_names[TAR_MINIMUM_SPI1], bytes_of(&target->minimum_spi1, 1));
	if (target->adf.len)
		node_add_hex(map, tar_names[TAR_ADF], aid_bytes(&target->adf));
	if (target->access_domain_len)
		node_add_hex(map, tar_names[TAR_ACCESS_DOMAIN],
			     bytes_of(target->access_domain, target->access_domain_len));
}

void export_card_manager(const struct exporting *exporting, struct node *parent)
{
	const struct card *card = exporting->survey->card;
	const struct isd_settings *isd = isd_settings(card);
	struct node *map = node_add(parent, "card_manager", NODE_MAP);
	struct node *section;

	node_add_hex(map, names[MANAGER_AID], aid_bytes(&isd->aid));
	node_add_text(map, names[MANAGER_STATE], keyword_name(card_states, isd->card_state));

	section = node_add(map, names[MANAGER_KEY_SETS], NODE_MAP);
	for (size_t i = 0; isd_key_set_at(card, i); i++)
		export_key_set(exporting, isd_key_set_at(card, i), section);

	section = node_add(map, names[MANAGER_TARS], NODE_MAP);
	for (size_t i = 0; ota_target_at(card, i); i++)
		export_target(ota_target_at(card, i), section);
}
