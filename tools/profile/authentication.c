// SPDX-License-Identifier: MIT
/* The "authentication" section of a DF or ADF. */
#include "runtime/naa/naa.h"
#include "tools/profile/model.h"

#define MILENAGE_KEY_SIZE 16
#define ROTATION_MAX	  127
#define SQN_MAX		  ((UINT64_C(1) << 48) - 1)

static const char *const names[] = {
	"application", "algorithm",    "k",	    "opc",
	"op",	       "res_length",   "c",	    "r",
	"mac_length",  "ck_length",    "ik_length", "keccak_iterations",
	"sqn_check",   "sqn_ind_bits", "sqn_delta", "sqn_age_limit",
	"seq",	       NULL,
};

static const struct keyword applications[] = {
	{ "sim", NAA_SIM },
	{ "usim", NAA_USIM },
	{ "isim", NAA_ISIM },
	{},
};

static const struct keyword algorithms[] = {
	{ "milenage", NAA_MILENAGE },
	{ "tuak", NAA_TUAK },
	{ "xor", NAA_XOR },
	{},
};

/* TS 35.208 test set 1, for a profile that has no keys. */
static const uint8_t test_k[MILENAGE_KEY_SIZE] = {
	0x46, 0x5b, 0x5c, 0xe8, 0xb1, 0x99, 0xb4, 0x9f,
	0xaa, 0x5f, 0x0a, 0x2e, 0xe2, 0x38, 0xa6, 0xbc,
};
static const uint8_t test_opc[MILENAGE_KEY_SIZE] = {
	0xcd, 0x63, 0xcb, 0x71, 0x95, 0x4a, 0x9f, 0x4e,
	0x48, 0xa5, 0x99, 0x4e, 0x37, 0xa0, 0x2b, 0xaf,
};

/* The fields that are one byte in the settings. */
static const struct {
	enum authentication_field field;
	size_t offset;
} byte_fields[] = {
	{ AUTH_RES_LENGTH, offsetof(struct naa_settings, res_len) },
	{ AUTH_MAC_LENGTH, offsetof(struct naa_settings, mac_len) },
	{ AUTH_CK_LENGTH, offsetof(struct naa_settings, ck_len) },
	{ AUTH_IK_LENGTH, offsetof(struct naa_settings, ik_len) },
	{ AUTH_KECCAK_ITERATIONS, offsetof(struct naa_settings, keccak_iterations) },
	{ AUTH_SQN_IND_BITS, offsetof(struct naa_settings, sqn.ind_bits) },
};

int profile_take_authentication(struct profile_file *df, const struct node *map, struct error *err)
{
	const struct node **fields = df->authentication;

	if (!map)
		memset(df->authentication, 0, sizeof(df->authentication));
	if (node_take_fields(map, names, fields, err))
		return -EINVAL;
	return node_keep_one(map, &fields[AUTH_OPC], &fields[AUTH_OP], err);
}

static size_t opc_size(const struct naa_settings *settings)
{
	return settings->algorithm == NAA_TUAK ? NAA_KEY_MAX : MILENAGE_KEY_SIZE;
}

size_t profile_opc_size(const struct profile *profile)
{
	profile_for_each_file(df, profile) {
		const struct node *algorithm = df->authentication[AUTH_ALGORITHM];

		if (algorithm && algorithm->text &&
		    node_key_matches(algorithm->text, keyword_name(algorithms, NAA_TUAK)))
			return NAA_KEY_MAX;
	}
	return MILENAGE_KEY_SIZE;
}

static int read_k(const struct node *k, struct naa_settings *settings, struct error *err)
{
	struct writer out = WRITER_OF_ARRAY(settings->k);

	settings->k_len = MILENAGE_KEY_SIZE;
	memcpy(settings->k, test_k, sizeof(test_k));
	if (k && settings->algorithm == NAA_TUAK && !node_hex(k, &out, err) &&
	    out.len == NAA_KEY_MAX)
		settings->k_len = NAA_KEY_MAX;
	return node_hex_exact(k, settings->k, settings->k_len, err);
}

static int read_keys(struct making *making, const struct node *const *fields,
		     struct naa_settings *settings)
{
	struct subscriber keys = { .fields = { [SUBSCRIBER_K] = fields[AUTH_K],
					       [SUBSCRIBER_OPC] = fields[AUTH_OPC],
					       [SUBSCRIBER_OP] = fields[AUTH_OP] } };
	struct error *err = making->err;
	uint8_t op[NAA_KEY_MAX];

	subscriber_override(&keys, &making->subscriber);
	if (!keys.fields[SUBSCRIBER_K])
		making->profile->lacked_secrets = true;
	if (read_k(keys.fields[SUBSCRIBER_K], settings, err))
		return -EINVAL;
	if (settings->algorithm == NAA_XOR)
		return 0;

	if (keys.fields[SUBSCRIBER_OP]) {
		if (node_hex_exact(keys.fields[SUBSCRIBER_OP], op, opc_size(settings), err))
			return -EINVAL;
		return naa_derive_opc(settings, bytes_of(op, opc_size(settings)), err);
	}

	if (!keys.fields[SUBSCRIBER_OPC])
		making->profile->lacked_secrets = true;
	memcpy(settings->opc, test_opc, sizeof(test_opc));
	return node_hex_exact(keys.fields[SUBSCRIBER_OPC], settings->opc, opc_size(settings), err);
}

/* Gives the first item of a list that must have from @min to @max. */
static int first_item(const struct node *list, unsigned int min, unsigned int max,
		      const struct node **item, struct error *err)
{
	*item = list ? list->first : NULL;
	if (!list || (list->kind == NODE_LIST && list->count >= min && list->count <= max))
		return 0;
	return node_error(list, err, "expected a list of %s%u values", min < max ? "up to " : "",
			  max);
}

static int read_constants(const struct node *const *fields, struct naa_settings *settings,
			  struct error *err)
{
	const struct node *c;
	const struct node *r;
	int ret = 0;

	if (first_item(fields[AUTH_C], MILENAGE_CONSTANTS, MILENAGE_CONSTANTS, &c, err) ||
	    first_item(fields[AUTH_R], MILENAGE_CONSTANTS, MILENAGE_CONSTANTS, &r, err))
		return -EINVAL;

	for (int i = 0; !ret && c; i++, c = c->next)
		ret = node_hex_exact(c, settings->c[i], sizeof(settings->c[i]), err);
	for (int i = 0; !ret && r; i++, r = r->next)
		ret = node_u8(r, 0, ROTATION_MAX, &settings->r[i], err);

	for (size_t i = 0; !ret && i < ARRAY_SIZE(byte_fields); i++)
		ret = node_u8(fields[byte_fields[i].field], 0, UINT8_MAX,
			      (uint8_t *)settings + byte_fields[i].offset, err);
	return ret;
}

static int read_sqn(const struct node *const *fields, struct sqn_settings *sqn, struct error *err)
{
	const struct node *seq;
	int ret = 0;

	if (node_bool(fields[AUTH_SQN_CHECK], &sqn->check, err) ||
	    node_u64(fields[AUTH_SQN_DELTA], 0, SQN_MAX, &sqn->delta, err) ||
	    node_u64(fields[AUTH_SQN_AGE_LIMIT], 0, SQN_MAX, &sqn->age_limit, err) ||
	    first_item(fields[AUTH_SEQ], 0, ARRAY_SIZE(sqn->seq), &seq, err))
		return -EINVAL;

	for (int i = 0; !ret && seq; i++, seq = seq->next)
		ret = node_u64(seq, 0, SQN_MAX, &sqn->seq[i], err);
	return ret;
}

static int make_application(struct making *making, const struct profile_file *df)
{
	const struct node *section = df->fields[FIELD_AUTHENTICATION];
	const struct node *const *fields = df->authentication;
	unsigned int algorithm = NAA_MILENAGE;
	unsigned int application = NAA_USIM;
	struct error *err = making->err;
	struct naa_settings settings;
	int ret;

	if (node_require(section, fields[AUTH_APPLICATION], names[AUTH_APPLICATION], err) ||
	    node_keyword(fields[AUTH_APPLICATION], applications, &application, err) ||
	    node_keyword(fields[AUTH_ALGORITHM], algorithms, &algorithm, err))
		return -EINVAL;

	naa_settings_init(&settings, application, algorithm);
	settings.df = df->image.id;
	ret = read_constants(fields, &settings, err);
	if (!ret)
		ret = read_sqn(fields, &settings.sqn, err);
	if (!ret)
		ret = read_keys(making, fields, &settings);
	if (ret)
		return ret;

	ret = naa_define(making->card, &settings, err);
	return ret ? node_blame(section, err, ret) : 0;
}

int make_authentication(struct making *making)
{
	const struct node *const *given = making->subscriber.fields;
	const struct node *op = given[SUBSCRIBER_OPC] ?: given[SUBSCRIBER_OP];
	const struct node *key = given[SUBSCRIBER_K] ?: op;

	profile_for_each_file(df, making->profile) {
		int ret = df->fields[FIELD_AUTHENTICATION] ? make_application(making, df) : 0;

		if (ret)
			return ret;
	}
	if (key && !naa_at(making->card, 0))
		return node_error(key, making->err, "no DF of the profile has authentication");
	return 0;
}

static void export_constants(const struct naa_settings *settings, const struct naa_settings *usual,
			     struct node *map)
{
	struct node *list;

	if (memcmp(settings->c, usual->c, sizeof(usual->c)) != 0) {
		list = node_add(map, names[AUTH_C], NODE_LIST);
		for (int i = 0; i < MILENAGE_CONSTANTS; i++)
			node_add_hex(list, NULL, BYTES_OF_ARRAY(settings->c[i]));
	}
	if (memcmp(settings->r, usual->r, sizeof(usual->r)) != 0) {
		list = node_add(map, names[AUTH_R], NODE_LIST);
		for (int i = 0; i < MILENAGE_CONSTANTS; i++)
			node_add_number(list, NULL, settings->r[i]);
	}
}

static void export_sqn(const struct sqn_settings *sqn, const struct sqn_settings *usual,
		       struct node *map)
{
	size_t used = ARRAY_SIZE(sqn->seq);
	struct node *list;

	if (sqn->check != usual->check)
		node_add_bool(map, names[AUTH_SQN_CHECK], sqn->check);
	if (sqn->delta != usual->delta)
		node_add_number(map, names[AUTH_SQN_DELTA], sqn->delta);
	if (sqn->age_limit != usual->age_limit)
		node_add_number(map, names[AUTH_SQN_AGE_LIMIT], sqn->age_limit);

	while (used && !sqn->seq[used - 1])
		used--;
	list = used ? node_add(map, names[AUTH_SEQ], NODE_LIST) : NULL;
	for (size_t i = 0; i < used; i++)
		node_add_number(list, NULL, sqn->seq[i]);
}

/* What has its usual value is left out. An operator's own constants count as secrets. */
static void export_application(const struct exporting *exporting,
			       const struct naa_settings *settings, struct node *map)
{
	struct naa_settings usual;

	naa_settings_init(&usual, settings->type, settings->algorithm);
	node_add_text(map, names[AUTH_APPLICATION], keyword_name(applications, settings->type));
	node_add_text(map, names[AUTH_ALGORITHM], keyword_name(algorithms, settings->algorithm));

	if (exporting->with_secrets) {
		node_add_hex(map, names[AUTH_K], bytes_of(settings->k, settings->k_len));
		if (settings->algorithm != NAA_XOR)
			node_add_hex(map, names[AUTH_OPC],
				     bytes_of(settings->opc, opc_size(settings)));
		export_constants(settings, &usual, map);
	}

	for (size_t i = 0; i < ARRAY_SIZE(byte_fields); i++) {
		uint8_t value = ((const uint8_t *)settings)[byte_fields[i].offset];

		if (value != ((const uint8_t *)&usual)[byte_fields[i].offset])
			node_add_number(map, names[byte_fields[i].field], value);
	}
	export_sqn(&settings->sqn, &usual.sqn, map);
}

/* APDUs tell nothing of algorithms and keys, but the DF's name tells the application. */
static const struct keyword directories[] = {
	{ "DF.GSM", NAA_SIM },
	{ "ADF.USIM", NAA_USIM },
	{ "ADF.ISIM", NAA_ISIM },
	{},
};

void export_authentication(const struct exporting *exporting, const struct file_image *df,
			   struct node *parent)
{
	const struct keyword *named = df->known ? keyword_find(directories, df->known->name) : NULL;
	const char *section = file_field_names[FIELD_AUTHENTICATION];
	const struct card *card = exporting->survey->card;
	const struct naa_settings *settings;

	if (!card && named)
		node_add_text(node_add(parent, section, NODE_MAP), names[AUTH_APPLICATION],
			      keyword_name(applications, named->value));
	for (size_t i = 0; card && (settings = naa_at(card, i)); i++)
		if (settings->df == df->id)
			export_application(exporting, settings,
					   node_add(parent, section, NODE_MAP));
}
