// SPDX-License-Identifier: MIT
#include "tests/unit/fs/files.h"

struct card *files_card;
struct file *files_mf;

struct file *files_add_file(struct file *parent, struct file_attributes attributes,
			    const char *content)
{
	struct bytes data = hex(content);
	struct file *file = NULL;
	struct error err;

	if (!attributes.life_cycle)
		attributes.life_cycle = FILE_ACTIVATED;
	if (!attributes.security.len)
		attributes.security = hex(OPEN);
	if (!attributes.size)
		attributes.size = data.len;

	if (fs_add_file(files_card, parent, &attributes, &file, &err))
		fail_msg("file %04X: %s", attributes.fid, err.text);
	if (data.len)
		assert_int_equal(file_write(files_card, file, 0, data), 0);
	return file;
}

struct file *files_add_adf(const char *aid, uint16_t fid)
{
	struct file_attributes attributes = { .type = FILE_ADF, .fid = fid };

	assert_true(aid_set(&attributes.aid, hex(aid)));
	return files_add_file(files_mf, attributes, "");
}

static struct pin_secret secret_of(const char *value, uint8_t tries)
{
	struct pin_secret secret = { .tries = tries, .max_tries = tries };

	memcpy(secret.value, hex(value).data, PIN_SIZE);
	return secret;
}

void files_add_pin(const struct file *df, uint8_t key_reference, const char *pin, const char *puk)
{
	struct pin_settings settings = {
		.key_reference = key_reference,
		.df = df ? file_id_of(df) : 0,
		.enabled = true,
		.pin = secret_of(pin, 3),
	};
	struct error err;

	if (puk)
		settings.unblock = secret_of(puk, 10);
	if (pin_define(files_card, &settings, &err))
		fail_msg("%s", err.text);
}

void files_reload(void)
{
	files_card = test_card_reload(files_card);
	files_mf = fs_mf(files_card);
}

int files_set_up(void **state)
{
	files_card = test_card_new();
	files_mf = add_df(NULL, FID_MF, .pin_keys = hex("01 0A"));
	files_add_pin(NULL, KEY_PIN1, PIN1, PUK1);
	files_add_pin(NULL, KEY_PIN2, PIN2, PUK2);
	files_add_pin(NULL, KEY_ADM1, ADM1, NULL);
	card_reset(files_card);
	return 0;
}

int files_tear_down(void **state)
{
	test_card_free(files_card);
	return 0;
}
