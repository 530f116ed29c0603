// SPDX-License-Identifier: MIT
#include "tests/unit/naa/subscriber.h"

#include "runtime/pin/pin.h"

struct naa_settings subscriber_settings(enum naa_type type, enum naa_algorithm algorithm)
{
	struct naa_settings settings;

	naa_settings_init(&settings, type, algorithm);
	memcpy(settings.k, hex("465b5ce8b199b49faa5f0a2ee238a6bc").data, 16);
	memcpy(settings.opc, hex("cd63cb71954a9f4e48a5994e37a02baf").data, 16);
	return settings;
}

static struct file *add_file(struct card *card, struct file *parent,
			     struct file_attributes attributes)
{
	struct file *file;
	struct error err;

	attributes.life_cycle = FILE_ACTIVATED;
	attributes.security = hex("8C0100");
	if (attributes.type != FILE_TRANSPARENT)
		attributes.pin_keys = hex("01");
	if (fs_add_file(card, parent, &attributes, &file, &err))
		fail_msg("%s", err.text);
	return file;
}

struct file *subscriber_add_df(struct card *card, struct file *parent, uint16_t fid)
{
	return add_file(card, parent, (struct file_attributes){ .type = FILE_DF, .fid = fid });
}

void subscriber_add_ef(struct card *card, struct file *parent, uint16_t fid, const char *content)
{
	struct bytes data = hex(content);
	struct file_attributes attributes = { .type = FILE_TRANSPARENT,
					      .fid = fid,
					      .size = data.len };

	assert_int_equal(file_write(card, add_file(card, parent, attributes), 0, data), 0);
}

void subscriber_select(struct card *card)
{
	if (naa_at(card, 0)->type == NAA_SIM)
		assert_hex(transmit(card, "A0A4000002 7F20"), "9F..");
	else
		assert_hex(transmit(card, "00A4040C08" SUBSCRIBER_AID), "9000");
}

struct card *subscriber_card(struct naa_settings *settings)
{
	const struct pin_settings pin = { .key_reference = KEY_PIN1,
					  .pin = { "1234\xff\xff\xff\xff", 3, 3 } };
	struct file_attributes adf = { .type = FILE_ADF, .fid = FID_NONE };
	struct card *card = test_card_new();
	struct file *mf = subscriber_add_df(card, NULL, FID_MF);
	struct error err;

	aid_set(&adf.aid, hex(SUBSCRIBER_AID));
	settings->df = file_id_of(settings->type == NAA_SIM ?
					  subscriber_add_df(card, mf, FID_DF_GSM) :
					  add_file(card, mf, adf));
	if (pin_define(card, &pin, &err) || naa_define(card, settings, &err))
		fail_msg("%s", err.text);
	card_reset(card);
	subscriber_select(card);
	return card;
}
