// SPDX-License-Identifier: MIT
/* A card's contents as a table, and as JSON. */
#include "lib/gp/life_cycle.h"
#include "lib/gp/privileges.h"
#include "lib/json.h"
#include "tools/gp/contents.h"

#define VERSION_TEXT_SIZE sizeof("255.255")

static const char *const kind_names[] = {
	[CONTENT_ISD] = "isd",
	[CONTENT_APPLET] = "applet",
	[CONTENT_PACKAGE] = "package",
	[CONTENT_MODULE] = "class",
};

/* GlobalPlatform 2.3 table 6-1 */
static const char *const privilege_names[PRIVILEGE_COUNT] = {
	"security-domain",
	"dap-verification",
	"delegated-management",
	"card-lock",
	"card-terminate",
	"card-reset",
	"cvm-management",
	"mandated-dap-verification",
	"trusted-path",
	"authorized-management",
	"token-verification",
	"global-delete",
	"global-lock",
	"global-registry",
	"final-application",
	"global-service",
	"receipt-generation",
	"ciphered-load-file",
	"contactless-activation",
	"contactless-self-activation",
};

static const char *card_state_name(uint8_t state)
{
	switch (state) {
	case GP_CARD_OP_READY:
		return "op-ready";
	case GP_CARD_INITIALIZED:
		return "initialized";
	case GP_CARD_SECURED:
		return "secured";
	case GP_CARD_LOCKED:
		return "card-locked";
	case GP_CARD_TERMINATED:
		return "terminated";
	default:
		return "unknown";
	}
}

static const char *state_name(const struct content *item)
{
	if (item->kind == CONTENT_ISD)
		return card_state_name(item->state);
	if (item->kind != CONTENT_APPLET)
		return "loaded";
	if (item->state & GP_LOCKED)
		return "locked";
	return (item->state & GP_SELECTABLE) == GP_SELECTABLE ? "selectable" : "installed";
}

static void print_item(const struct content *item, FILE *file)
{
	fprintf(file, "%-8s %-32s %s", kind_names[item->kind], AID_TEXT(&item->aid),
		state_name(item));
	if (item->has_version)
		fprintf(file, ", version %u.%u", item->major, item->minor);
	if (item->package.len)
		fprintf(file, ", in %s", AID_TEXT(&item->package));

	/* Those of the ISD are always the same, and many. */
	for (size_t i = 0; item->kind == CONTENT_APPLET && i < PRIVILEGE_COUNT; i++)
		if (item->privileges & PRIVILEGE(i))
			fprintf(file, ", %s", privilege_names[i]);
	fputc('\n', file);
}

void contents_print(const struct contents *contents, FILE *file)
{
	for (size_t i = 0; i < contents->count; i++)
		print_item(&contents->items[i], file);
}

static void print_item_json(const struct content *item, struct json *json)
{
	char version[VERSION_TEXT_SIZE];

	json_begin_object(json, NULL);
	json_string(json, "kind", kind_names[item->kind]);
	json_hex(json, "aid", aid_bytes(&item->aid));
	json_string(json, "state", state_name(item));
	if (item->package.len)
		json_hex(json, "package", aid_bytes(&item->package));
	if (item->has_version) {
		snprintf(version, sizeof(version), "%u.%u", item->major, item->minor);
		json_string(json, "version", version);
	}

	if (item->kind == CONTENT_ISD || item->kind == CONTENT_APPLET) {
		json_hex(json, "state_byte", bytes_of(&item->state, 1));
		json_begin_array(json, "privileges");
		for (size_t i = 0; i < PRIVILEGE_COUNT; i++)
			if (item->privileges & PRIVILEGE(i))
				json_string(json, NULL, privilege_names[i]);
		json_end_array(json);
	}
	json_end_object(json);
}

void contents_print_json(const struct contents *contents, FILE *file)
{
	struct json json = { .file = file };

	json_begin_array(&json, NULL);
	for (size_t i = 0; i < contents->count; i++)
		print_item_json(&contents->items[i], &json);
	json_end_array(&json);
}

int contents_list(struct card_manager *manager, bool json, FILE *file, struct error *err)
{
	struct contents contents;
	int ret = contents_read(&contents, manager, err);

	if (!ret)
		(json ? contents_print_json : contents_print)(&contents, file);
	contents_release(&contents);
	return ret;
}
