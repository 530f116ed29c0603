// SPDX-License-Identifier: MIT
/* Reading a profile, layer by layer. */
#include <stdlib.h>

#include "tools/document/text_file.h"
#include "tools/document/yaml.h"
#include "tools/profile/model.h"

#define DEFAULT_NAME   "default"
#define DEFAULT_SOURCE "the default profile"
#define MEMORY_MAX     (64 << 20)

/* ISO/IEC 7816-3 clause 8 */
#define ATR_DIRECT     0x3b
#define ATR_INVERSE    0x3f
#define ATR_TD_FOLLOWS 0x80
#define ATR_LOW_NIBBLE 0x0f
#define ATR_TA_TB_TC   0x70

const char default_profile_text[] = {
#include "default_profile.inc"
	'\0'
};

static int take_text(struct profile *profile, const char *source, const char *text,
		     struct error *err);

static int take_file(struct profile *profile, const char *path, struct error *err)
{
	char *text;
	int ret;

	if (!path)
		return take_text(profile, DEFAULT_SOURCE, default_profile_text, err);

	ret = text_file_read(path, PROFILE_SIZE_MAX, &text, err);
	if (ret)
		return ret;
	ret = take_text(profile, path, text, err);
	free(text);
	return ret;
}

static int take_base(struct profile *profile, const struct node *extends, struct error *err)
{
	unsigned int documents = profile->document_count;
	const char *source;
	const char *slash;
	char *path;
	int ret;

	if (!extends || !node_is_scalar(extends))
		return node_expect(extends, NODE_TEXT, err);
	if (documents > PROFILE_EXTENDS_MAX)
		return node_error(
			extends, err,
			"beyond the limit of %d extended profiles; does one extend itself?",
			PROFILE_EXTENDS_MAX);
	if (node_key_matches(extends->text, DEFAULT_NAME))
		return take_file(profile, NULL, err);

	source = extends->document->source;
	slash = *extends->text == '/' ? NULL : strrchr(source, '/');
	if (asprintf(&path, "%.*s%s", slash ? (int)(slash - source) + 1 : 0, source,
		     extends->text) < 0)
		return error_no_memory(err);
	ret = take_file(profile, path, err);
	free(path);

	/* An error within the other profile has its own place. */
	return ret && profile->document_count == documents ? node_blame(extends, err, ret) : ret;
}

/* Whether the length is what the format bytes announce, and the check byte is right. */
static bool atr_is_well_formed(struct bytes atr)
{
	struct reader in = reader_of(atr);
	uint8_t convention = read_u8(&in);
	uint8_t indicator = read_u8(&in);
	size_t historical = indicator & ATR_LOW_NIBBLE;
	bool has_check_byte = false;
	uint8_t check = 0;

	for (;;) {
		read_bytes(&in, __builtin_popcount(indicator & ATR_TA_TB_TC));
		if (!(indicator & ATR_TD_FOLLOWS))
			break;
		indicator = read_u8(&in);
		has_check_byte |= indicator & ATR_LOW_NIBBLE;
	}
	read_bytes(&in, historical + has_check_byte);

	for (size_t i = 1; has_check_byte && i < atr.len; i++)
		check ^= atr.data[i];
	return (convention == ATR_DIRECT || convention == ATR_INVERSE) && reader_finished(&in) &&
	       !check;
}

static int take_atr(struct atr *atr, const struct node *node, struct error *err)
{
	struct writer out = WRITER_OF_ARRAY(atr->bytes);

	if (!node)
		return 0;
	if (node_hex(node, &out, err))
		return -EINVAL;
	atr->len = out.len;
	if (!atr_is_well_formed(writer_bytes(&out)))
		return node_error(node, err,
				  "not an ATR: its first byte, length or check byte is wrong");
	return 0;
}

static int take_memory(struct card_settings *settings, const struct node *map, struct error *err)
{
	static const char *const names[] = { "persistent", "transient", "files", NULL };
	enum {
		PERSISTENT,
		TRANSIENT,
		FILES,
		FIELDS
	};
	const struct node *fields[FIELDS] = {};

	if (node_take_fields(map, names, fields, err) ||
	    node_u32(fields[PERSISTENT], 0, MEMORY_MAX, &settings->persistent_memory, err) ||
	    node_u32(fields[TRANSIENT], 0, MEMORY_MAX, &settings->transient_memory, err))
		return -EINVAL;
	return node_u32(fields[FILES], 0, MEMORY_MAX, &settings->file_memory, err);
}

static int take_subscriber(struct subscriber *subscriber, const struct node *map, struct error *err)
{
	const struct node **fields = subscriber->fields;

	if (node_take_fields(map, subscriber_field_names, fields, err))
		return -EINVAL;
	return node_keep_one(map, &fields[SUBSCRIBER_OPC], &fields[SUBSCRIBER_OP], err);
}

static int take_layer(struct profile *profile, const struct node *root, struct error *err)
{
	static const char *const names[] = { "extends", "atr",		"memory", "subscriber",
					     "pins",	"card_manager", "files",  NULL };
	enum {
		EXTENDS,
		ATR,
		MEMORY,
		SUBSCRIBER,
		PINS,
		CARD_MANAGER,
		FILES,
		FIELDS
	};
	const struct node *fields[FIELDS] = {};
	int ret = root->kind == NODE_NULL ? 0 : node_take_fields(root, names, fields, err);

	if (!ret && !fields[EXTENDS] && !fields[FILES])
		return node_error(root, err,
				  "the profile has no files; to start from the default card, add "
				  "\"extends: default\"");

	if (!ret)
		ret = take_base(profile, fields[EXTENDS], err);
	if (!ret)
		ret = take_atr(&profile->settings.atr, fields[ATR], err);
	if (!ret)
		ret = take_memory(&profile->settings, fields[MEMORY], err);
	if (!ret)
		ret = take_subscriber(&profile->subscriber, fields[SUBSCRIBER], err);
	if (!ret)
		ret = profile_take_pins(profile, NULL, fields[PINS], err);
	if (!ret)
		ret = profile_take_card_manager(profile, fields[CARD_MANAGER], err);
	return ret ?: profile_take_files(profile, fields[FILES], err);
}

static int take_text(struct profile *profile, const char *source, const char *text,
		     struct error *err)
{
	struct document *document = document_new(source);
	const struct node *root;

	if (!document)
		return error_no_memory(err);
	profile->documents[profile->document_count++] = document;
	return yaml_read(document, text, &root, err) ?: take_layer(profile, root, err);
}

/* Reads @text, or with that NULL the file @source. */
static int read_profile(const char *source, const char *text, struct profile **result,
			struct error *err)
{
	struct profile *profile = calloc(1, sizeof(*profile));
	int ret;

	if (!profile)
		return error_no_memory(err);
	profile->settings = card_default_settings;

	ret = text ? take_text(profile, source, text, err) : take_file(profile, source, err);
	if (!ret)
		ret = profile_resolve_files(profile, err);
	if (ret) {
		profile_free(profile);
		return ret;
	}
	*result = profile;
	return 0;
}

int profile_load(const char *path, struct profile **profile, struct error *err)
{
	return read_profile(path, NULL, profile, err);
}

int profile_parse(const char *source, const char *text, struct profile **profile, struct error *err)
{
	return read_profile(source, text, profile, err);
}

void profile_free(struct profile *profile)
{
	if (!profile)
		return;

	while (profile->pins) {
		struct profile_pin *next = profile->pins->next;

		free(profile->pins);
		profile->pins = next;
	}
	if (profile->mf)
		image_free(&profile->mf->image);
	for (unsigned int i = 0; i < profile->document_count; i++)
		document_free(profile->documents[i]);
	free(profile);
}

const struct subscriber *profile_subscriber(const struct profile *profile)
{
	return &profile->subscriber;
}

bool profile_lacked_secrets(const struct profile *profile)
{
	return profile->lacked_secrets;
}
