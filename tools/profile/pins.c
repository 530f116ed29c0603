// SPDX-License-Identifier: MIT
/* The "pins" section of a profile, and that of a DF. */
#include <stdlib.h>

#include "tools/files/pin_value.h"
#include "tools/files/rule.h"
#include "tools/profile/model.h"

#define PIN_TRIES_USUAL 3
#define PUK_TRIES_USUAL 10

static const char *const names[] = {
	"value",	  "enabled",	      "tries", "tries_left", "puk", "puk_tries",
	"puk_tries_left", "replaced_by_upin", NULL,
};

/* The keys that a subscriber may set. A missing secret is that of GSMA TS.48. */
static const struct usual_key {
	uint8_t key_reference;
	enum subscriber_field value_field;
	enum subscriber_field puk_field;
	uint8_t test_value[PIN_SIZE];
	uint8_t test_puk[PIN_SIZE];
} usual_keys[] = {
	{ KEY_PIN1, SUBSCRIBER_PIN, SUBSCRIBER_PUK, "0000\xff\xff\xff\xff", "11111111" },
	{ KEY_PIN2, SUBSCRIBER_PIN2, SUBSCRIBER_PUK2, "9999\xff\xff\xff\xff", "22222222" },
	{ KEY_ADM1, SUBSCRIBER_ADM, SUBSCRIBER_FIELDS, "55555555", "11111111" },
	{ KEY_ADM1 + 1, SUBSCRIBER_FIELDS, SUBSCRIBER_FIELDS, "66666666", "11111111" },
};

static int take_pin(struct profile *profile, const struct profile_file *df, const struct node *node,
		    struct error *err)
{
	struct profile_pin **link = &profile->pins;
	struct profile_pin *pin;
	uint8_t key_reference;

	if (key_reference_parse(node, node->key, &key_reference, err))
		return -EINVAL;
	while (*link && ((*link)->key_reference != key_reference || (*link)->df != df))
		link = &(*link)->next;
	pin = *link;

	if (node->kind == NODE_NULL && pin) {
		*link = pin->next;
		free(pin);
		return 0;
	}

	pin = pin ?: calloc(1, sizeof(*pin));
	if (!pin)
		return error_no_memory(err);
	*link = pin;
	pin->place = node;
	pin->df = df;
	pin->key_reference = key_reference;
	return node_take_fields(node, names, pin->fields, err);
}

int profile_take_pins(struct profile *profile, const struct profile_file *df,
		      const struct node *pins, struct error *err)
{
	int ret = node_expect(pins, NODE_MAP, err);

	for (const struct node *pin = pins ? pins->first : NULL; pin && !ret; pin = pin->next)
		ret = take_pin(profile, df, pin, err);
	return ret;
}

static const struct usual_key *find_usual_key(uint8_t key_reference)
{
	for (size_t i = 0; i < ARRAY_SIZE(usual_keys); i++)
		if (usual_keys[i].key_reference == key_reference)
			return &usual_keys[i];
	return NULL;
}

static const struct node *subscriber_field(const struct making *making, enum subscriber_field field)
{
	return field < SUBSCRIBER_FIELDS ? making->subscriber.fields[field] : NULL;
}

/* @secret holds the test value and the usual number of tries. */
static int read_secret(struct making *making, const struct node *value, enum pin_format format,
		       const struct node *tries, const struct node *tries_left,
		       struct pin_secret *secret)
{
	if (!value)
		making->profile->lacked_secrets = true;
	if (pin_value_parse(value, format, secret->value, making->err) ||
	    node_u8(tries, 1, PIN_TRIES_MAX, &secret->max_tries, making->err))
		return -EINVAL;

	secret->tries = secret->max_tries;
	return node_u8(tries_left, 0, secret->max_tries, &secret->tries, making->err);
}

static int read_secrets(struct making *making, const struct profile_pin *pin,
			struct pin_settings *settings)
{
	const struct usual_key *usual = find_usual_key(pin->key_reference);
	const struct node *const *fields = pin->fields;
	const struct node *value = usual ? subscriber_field(making, usual->value_field) : NULL;
	const struct node *puk = usual ? subscriber_field(making, usual->puk_field) : NULL;
	int ret;

	usual = usual ?: usual_keys;
	memcpy(settings->pin.value, usual->test_value, PIN_SIZE);
	settings->pin.max_tries = PIN_TRIES_USUAL;
	settings->enabled |= !!value;
	ret = read_secret(making, value ?: fields[PIN_VALUE], pin_format_of(pin->key_reference),
			  fields[PIN_TRIES], fields[PIN_TRIES_LEFT], &settings->pin);
	if (ret || (!puk && !fields[PIN_PUK] && !fields[PIN_PUK_TRIES]))
		return ret;

	memcpy(settings->unblock.value, usual->test_puk, PIN_SIZE);
	settings->unblock.max_tries = PUK_TRIES_USUAL;
	return read_secret(making, puk ?: fields[PIN_PUK], PIN_FORMAT_PUK, fields[PIN_PUK_TRIES],
			   fields[PIN_PUK_TRIES_LEFT], &settings->unblock);
}

static int make_pin(struct making *making, const struct profile_pin *pin)
{
	struct pin_settings settings = {
		.key_reference = pin->key_reference,
		.df = pin->df ? pin->df->image.id : 0,
		.enabled = true,
	};
	struct error *err = making->err;
	int ret;

	ret = node_bool(pin->fields[PIN_ENABLED], &settings.enabled, err);
	if (!ret)
		ret = node_bool(pin->fields[PIN_REPLACED], &settings.replaced_by_universal_pin,
				err);
	if (!ret)
		ret = read_secrets(making, pin, &settings);
	if (ret)
		return ret;

	ret = pin_define(making->card, &settings, err);
	return ret ? node_blame(pin->place, err, ret) : 0;
}

static int check_subscriber_key(struct making *making, const struct usual_key *usual)
{
	const struct node *value = subscriber_field(making, usual->value_field);
	const struct node *given = value ?: subscriber_field(making, usual->puk_field);

	if (!given)
		return 0;
	for (const struct profile_pin *pin = making->profile->pins; pin; pin = pin->next)
		if (pin->key_reference == usual->key_reference)
			return 0;
	return node_error(given, making->err, "the profile has no %s",
			  keyword_name(key_names, usual->key_reference));
}

int make_pins(struct making *making)
{
	int ret = 0;

	for (const struct profile_pin *pin = making->profile->pins; pin && !ret; pin = pin->next)
		if (!pin->df || !profile_file_is_removed(pin->df))
			ret = make_pin(making, pin);
	for (size_t i = 0; i < ARRAY_SIZE(usual_keys) && !ret; i++)
		ret = check_subscriber_key(making, &usual_keys[i]);
	return ret;
}

static void export_tries(const struct pin_secret *secret, enum pin_field tries,
			 enum pin_field tries_left, struct node *map)
{
	node_add_number(map, names[tries], secret->max_tries);
	if (secret->tries != secret->max_tries)
		node_add_number(map, names[tries_left], secret->tries);
}

static void export_pin(const struct exporting *exporting, const struct pin_settings *pin,
		       struct node *map)
{
	if (exporting->with_secrets)
		pin_value_add(map, names[PIN_VALUE], pin_format_of(pin->key_reference),
			      pin->pin.value);
	node_add_bool(map, names[PIN_ENABLED], pin->enabled);
	if (pin->replaced_by_universal_pin)
		node_add_bool(map, names[PIN_REPLACED], true);
	export_tries(&pin->pin, PIN_TRIES, PIN_TRIES_LEFT, map);

	if (!pin->unblock.max_tries)
		return;
	if (exporting->with_secrets)
		pin_value_add(map, names[PIN_PUK], PIN_FORMAT_PUK, pin->unblock.value);
	export_tries(&pin->unblock, PIN_PUK_TRIES, PIN_PUK_TRIES_LEFT, map);
}

static struct node *add_pin(struct node *parent, struct node **pins, uint8_t key_reference)
{
	if (!*pins)
		*pins = node_add(parent, file_field_names[FIELD_PINS], NODE_MAP);
	return node_add(*pins, keyword_name(key_names, key_reference), NODE_MAP);
}

/* All that APDUs tell of PINs: which there are, and which of them are enabled. */
static void export_listed_pins(const struct survey *survey, struct node *parent)
{
	struct node *pins = NULL;
	uint32_t seen = 0;

	for (const struct file_image *df = survey->mf; df; df = image_next(df, survey->mf)) {
		for (size_t i = 0; i < df->attributes.pin_keys.len; i++) {
			uint8_t key_reference = df->attributes.pin_keys.data[i];
			uint32_t key = key_set_of(key_reference);

			if (!(seen & key))
				node_add_bool(add_pin(parent, &pins, key_reference),
					      names[PIN_ENABLED], !(survey->disabled_keys & key));
			seen |= key;
		}
	}
}

void export_pins(const struct exporting *exporting, const struct file_image *df,
		 struct node *parent)
{
	const struct card *card = exporting->survey->card;
	const struct pin_settings *pin;
	struct node *pins = NULL;

	if (!card && !df)
		export_listed_pins(exporting->survey, parent);
	for (size_t i = 0; card && (pin = pin_at(card, i)); i++)
		if (pin->df == (df ? df->id : 0))
			export_pin(exporting, pin, add_pin(parent, &pins, pin->key_reference));
}
