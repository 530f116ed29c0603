/* SPDX-License-Identifier: MIT */
/*
 * The options that the subcommands for the card manager share. The functions that take one
 * return false after they have reported bad usage, or if the option is not theirs.
 */
#ifndef TOOLS_GP_OPTIONS_H
#define TOOLS_GP_OPTIONS_H

#include "tools/cli/command.h"
#include "tools/gp/client.h"
#include "tools/gp/install.h"

enum {
	OPTION_ISD = 0x100,
	OPTION_KEY,
	OPTION_ENC,
	OPTION_MAC,
	OPTION_KEY_VERSION,
	OPTION_SECURITY_LEVEL,

	OPTION_APPLET,
	OPTION_INSTANCE,
	OPTION_PARAMS,
	OPTION_DATA,
	OPTION_APPLET_TAR,
	OPTION_PRIVILEGES,
	OPTION_LOAD_ONLY,
	OPTION_REPLACE,
};

/* clang-format off */
#define ACCESS_OPTIONS \
	{ "isd", required_argument, NULL, OPTION_ISD }, \
	{ "key", required_argument, NULL, OPTION_KEY }, \
	{ "enc", required_argument, NULL, OPTION_ENC }, \
	{ "mac", required_argument, NULL, OPTION_MAC }, \
	{ "key-version", required_argument, NULL, OPTION_KEY_VERSION }, \
	{ "security-level", required_argument, NULL, OPTION_SECURITY_LEVEL }, \
	TRACE_OPTIONS

#define ACCESS_HELP \
	"A card file is opened with its own keys, and any other card with GlobalPlatform's\n" \
	"test key 404142...4F, unless these say otherwise:\n" \
	"\n" \
	"  --key HEX             the one key for SCP02 or SCP03\n" \
	"  --enc HEX, --mac HEX  the two keys, if they differ\n" \
	"  --key-version HEX     which key set; by default the card chooses\n" \
	"  --security-level HEX  00, 01 (C-MAC; the default), 03, 10, 11, 13 or 33\n" \
	"  --isd AID             the issuer security domain, if it is not found without\n" \
	"\n" TRACE_HELP

#define INSTALL_OPTIONS \
	{ "applet", required_argument, NULL, OPTION_APPLET }, \
	{ "instance", required_argument, NULL, OPTION_INSTANCE }, \
	{ "params", required_argument, NULL, OPTION_PARAMS }, \
	{ "data", required_argument, NULL, OPTION_DATA }, \
	{ "applet-tar", required_argument, NULL, OPTION_APPLET_TAR }, \
	{ "privileges", required_argument, NULL, OPTION_PRIVILEGES }, \
	{ "load-only", no_argument, NULL, OPTION_LOAD_ONLY }, \
	{ "replace", no_argument, NULL, OPTION_REPLACE }
/* clang-format on */

/* Reports it, and gives false. */
#define bad_usage(...) (cli_usage_error(__VA_ARGS__), false)

/* Install options, with the bytes that they point to. Starts all zero. */
struct install_arguments {
	struct install_options options;
	uint8_t parameters[APDU_LC_MAX];
	uint8_t own[APDU_LC_MAX];
	uint8_t tars[APDU_LC_MAX];
};

bool take_access_option(struct client_options *client, int option, const char *text);

static inline bool is_install_option(int option)
{
	return option >= OPTION_APPLET && option <= OPTION_REPLACE;
}

bool take_install_option(struct install_arguments *arguments, int option, const char *text);
bool check_install_options(const struct install_options *options);

/* A number of exactly @len bytes, in hex. */
bool option_hex_number(const char *name, const char *text, size_t len, uint32_t *number);
bool option_aid(const char *name, const char *text, struct aid *aid);
/* Sets the bytes of @key, and not its algorithm. */
bool option_key(const char *name, const char *text, struct secret_key *key);

#endif
