// SPDX-License-Identifier: MIT
#include "tools/files/survey_options.h"

#include "tools/files/pin_value.h"
#include "tools/files/rule.h"

bool survey_take_option(struct survey_options *options, int option)
{
	struct document command_line = {};
	struct node value = { .document = &command_line, .kind = NODE_TEXT, .text = optarg };
	uint8_t key_reference = option - KEY_OPTION_BASE;
	struct survey_key *key = options->keys;
	struct error err;

	if (trace_take_option(&options->trace, option, optarg))
		return true;
	if (option < KEY_OPTION_BASE)
		return false;

	while (key->key_reference && key->key_reference != key_reference)
		key++;
	key->key_reference = key_reference;
	if (!pin_value_parse(&value, pin_format_of(key_reference), key->value, &err))
		return true;

	cli_usage_error("%s: %s", keyword_name(key_names, key_reference), err.text);
	return false;
}
