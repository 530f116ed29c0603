// SPDX-License-Identifier: MIT
#include "tools/gp/options.h"

#include "lib/gp/privileges.h"
#include "lib/ota/packet.h"

static bool option_hex(const char *name, const char *text, uint8_t *buffer, size_t size,
		       struct bytes *bytes)
{
	struct writer out = writer_of(buffer, size);
	struct error err;

	if (hex_decode(text, &out, &err))
		return bad_usage("%s: %s", name, err.text);
	*bytes = writer_bytes(&out);
	return true;
}

bool option_hex_number(const char *name, const char *text, size_t len, uint32_t *number)
{
	uint8_t bytes[sizeof(*number)] = { 0 };
	struct error err;

	if (hex_decode_exact(text, bytes + sizeof(bytes) - len, len, &err))
		return bad_usage("%s: %s", name, err.text);
	*number = get_be32(bytes);
	return true;
}

bool option_aid(const char *name, const char *text, struct aid *aid)
{
	struct error err;

	return !aid_parse(aid, text, &err) || bad_usage("%s: %s", name, err.text);
}

bool option_key(const char *name, const char *text, struct secret_key *key)
{
	struct bytes value;

	if (!option_hex(name, text, key->value, sizeof(key->value), &value))
		return false;
	if (!value.len || value.len % DES_BLOCK)
		return bad_usage("%s: a key has 8, 16, 24 or 32 bytes, not %zu", name, value.len);
	key->len = value.len;
	return true;
}

static bool option_byte(const char *name, const char *text, uint8_t *byte)
{
	uint32_t number;

	if (!option_hex_number(name, text, 1, &number))
		return false;
	*byte = number;
	return true;
}

/* No command of ours uses the DEK, so it only has to be a key of the same kind. */
static bool take_key(struct client_options *client, const char *name, const char *text,
		     enum key_role role)
{
	struct secret_key *keys = client->access.keys.keys;

	client->has_keys = true;
	if (!option_key(name, text, &keys[role]))
		return false;
	keys[KEY_ROLE_DEK] = keys[role];
	return true;
}

bool take_access_option(struct client_options *client, int option, const char *text)
{
	switch (option) {
	case OPTION_ISD:
		return option_aid("--isd", text, &client->access.isd);
	case OPTION_KEY:
		return take_key(client, "--key", text, KEY_ROLE_ENC) &&
		       take_key(client, "--key", text, KEY_ROLE_MAC);
	case OPTION_ENC:
		return take_key(client, "--enc", text, KEY_ROLE_ENC);
	case OPTION_MAC:
		return take_key(client, "--mac", text, KEY_ROLE_MAC);
	case OPTION_KEY_VERSION:
		return option_byte("--key-version", text, &client->access.keys.version);
	case OPTION_SECURITY_LEVEL:
		return option_byte("--security-level", text, &client->access.level);
	default:
		return trace_take_option(&client->trace, option, text);
	}
}

static bool take_privileges(uint32_t *privileges, const char *text)
{
	uint8_t bytes[1 + PRIVILEGES_SIZE] = { 0 };
	struct bytes given;

	if (!option_hex("--privileges", text, bytes + 1, PRIVILEGES_SIZE, &given))
		return false;
	*privileges = get_be32(bytes);
	return true;
}

bool take_install_option(struct install_arguments *arguments, int option, const char *text)
{
	struct install_options *options = &arguments->options;

	switch (option) {
	case OPTION_APPLET:
		return option_aid("--applet", text, &options->applet);
	case OPTION_INSTANCE:
		return option_aid("--instance", text, &options->instance);
	case OPTION_PARAMS:
		return option_hex("--params", text, arguments->parameters,
				  sizeof(arguments->parameters), &options->parameters);
	case OPTION_DATA:
		return option_hex("--data", text, arguments->own, sizeof(arguments->own),
				  &options->own);
	case OPTION_APPLET_TAR:
		return option_hex("--applet-tar", text, arguments->tars, sizeof(arguments->tars),
				  &options->tars);
	case OPTION_PRIVILEGES:
		return take_privileges(&options->privileges, text);
	case OPTION_LOAD_ONLY:
		options->load_only = true;
		return true;
	case OPTION_REPLACE:
		options->replace = true;
		return true;
	default:
		return false;
	}
}

bool check_install_options(const struct install_options *options)
{
	bool has_parts = options->own.data || options->tars.data;
	bool names_applet = options->applet.len || options->instance.len;

	if (options->parameters.data && has_parts)
		return bad_usage(
			"--params is the whole field, so it excludes --data and --applet-tar");
	if (options->tars.len % TAR_SIZE)
		return bad_usage("--applet-tar: each TAR has three bytes");
	if (options->load_only &&
	    (names_applet || has_parts || options->parameters.data || options->privileges))
		return bad_usage("--load-only installs no applet, so it takes no options for one");
	return true;
}
