// SPDX-License-Identifier: MIT
/* INSTALL, for all that concerns an applet (GlobalPlatform 2.3 clause 11.5). */
#include "runtime/gp/request.h"

/* JCRE clause 11.2.1 */
#define INSTALL_ARRAY_MAX 127

/* Tables 11-43 to 11-47, which differ only in the fields that they leave empty. */
struct install_fields {
	struct bytes load_file;
	struct bytes module;
	struct bytes application;
	struct bytes privileges;
	struct bytes parameters;
};

static int parse_fields(struct install_fields *fields, struct bytes data, struct error *err)
{
	struct reader in = reader_of(data);
	struct bytes token;

	fields->load_file = read_lv(&in);
	fields->module = read_lv(&in);
	fields->application = read_lv(&in);
	fields->privileges = read_lv(&in);
	fields->parameters = isd_read_long_field(&in);
	token = isd_read_long_field(&in);

	if (!reader_finished(&in))
		return error_set(err, -EINVAL, "the lengths of INSTALL's fields do not add up");
	if (token.len)
		return error_set(err, -EINVAL, "the issuer security domain takes no token");
	if (!tlv_list_is_valid(fields->parameters, TLV_BER))
		return error_set(err, -EINVAL,
				 "the install parameters are not BER-TLV objects, such as C900");
	return 0;
}

static int parse_privileges(uint32_t *privileges, struct bytes field, struct error *err)
{
	struct reader in = reader_of(field);

	if (field.len != 1 && field.len != PRIVILEGES_SIZE)
		return error_set(err, -EINVAL, "the privileges have %zu bytes, not 1 or 3",
				 field.len);
	*privileges = read_number(&in, field.len) << 8 * (PRIVILEGES_SIZE - field.len);
	return 0;
}

static int identify_applet(const struct card *card, struct jcvm_applet_info *applet,
			   const struct install_fields *fields, struct error *err)
{
	struct jcvm_package_info package;
	int ret = isd_parse_aid(&applet->package_aid, fields->load_file, "load file", err);

	if (!ret)
		ret = isd_parse_aid(&applet->class_aid, fields->module, "module", err);
	if (!ret)
		ret = isd_parse_aid(&applet->aid, fields->application, "application", err);
	if (ret)
		return ret;

	if (!isd_find_package(card, &applet->package_aid, &package))
		return error_set(err, -ENOENT, "there is no package %s",
				 AID_TEXT(&applet->package_aid));
	applet->id = jcvm_next_applet_id(card->vm);
	if (applet->id == NO_APPLET)
		return error_set(err, -ENOSPC, "the card can hold no more applets");
	return isd_check_aid_is_free(card, &applet->aid, err);
}

/* Clause A.1: install() gets the AID, the privileges and the applet's own parameters. */
static int run_install(struct card *card, const struct jcvm_applet_info *applet,
		       const struct install_fields *fields, struct error *err)
{
	const struct installation installation = { applet->id, applet->aid, fields->parameters };
	uint8_t array[INSTALL_ARRAY_MAX];
	struct writer out = WRITER_OF_ARRAY(array);
	struct tlv own = { 0 };
	int ret;

	tlv_find(fields->parameters, TLV_BER, GP_TAG_APPLICATION_PARAMETERS, &own);
	write_lv(&out, fields->application);
	write_lv(&out, fields->privileges);
	write_lv(&out, own.value);
	if (out.overflow)
		return error_set(
			err, -EINVAL,
			"the AID, privileges and C9 parameters exceed install()'s %d bytes",
			INSTALL_ARRAY_MAX);

	ret = card_parts_install(card, &installation, err);
	return ret ? ret : jcvm_install(card->vm, applet, writer_bytes(&out), err);
}

static int install(struct card *card, const struct install_fields *fields, bool selectable,
		   struct error *err)
{
	struct jcvm_applet_info applet;
	uint32_t privileges;
	int ret = identify_applet(card, &applet, fields, err);

	if (!ret)
		ret = parse_privileges(&privileges, fields->privileges, err);
	if (!ret)
		ret = gp_registry_check_privileges(card, applet.id, privileges, err);
	if (ret)
		return ret;
	if (!selectable && privileges & PRIVILEGE_CARD_RESET)
		return error_set(err, -EINVAL, "only a selectable applet can have Card Reset");
	if (gp_registry_add(card, applet.id))
		return error_no_memory(err);

	gp_registry_set_privileges(card, applet.id, privileges);
	ret = run_install(card, &applet, fields, err);
	if (ret)
		card_parts_remove(card, applet.id);
	else if (selectable)
		gp_registry_set_state(card, applet.id, GP_SELECTABLE);
	return ret;
}

/* Of the privileges, only Card Reset counts here. Tools also give it so to a selectable applet. */
static int make_selectable(struct card *card, const struct install_fields *fields,
			   struct error *err)
{
	uint32_t privileges;
	applet_id applet;
	uint8_t state;
	int ret = isd_find_applet(card, fields->application, &applet, err);

	if (!ret)
		ret = parse_privileges(&privileges, fields->privileges, err);
	if (ret)
		return ret;
	state = gp_registry_state(card, applet);
	if (state & GP_LOCKED)
		return error_set(err, -EPERM, "the applet is locked");
	if (state != GP_INSTALLED && !(privileges & PRIVILEGE_CARD_RESET))
		return error_set(err, -EPERM, "the applet is selectable already");

	privileges = gp_registry_privileges(card, applet) | (privileges & PRIVILEGE_CARD_RESET);
	ret = gp_registry_check_privileges(card, applet, privileges, err);
	if (ret)
		return ret;
	gp_registry_set_privileges(card, applet, privileges);
	if (state == GP_INSTALLED)
		gp_registry_set_state(card, applet, GP_SELECTABLE);
	return 0;
}

static int update_registry(struct card *card, const struct install_fields *fields,
			   struct error *err)
{
	uint32_t privileges;
	applet_id applet;
	int ret = isd_find_applet(card, fields->application, &applet, err);

	if (ret)
		return ret;
	if (fields->load_file.len || fields->parameters.len)
		return error_set(err, -EINVAL, "only an applet's privileges can be updated");

	ret = parse_privileges(&privileges, fields->privileges, err);
	if (!ret)
		ret = gp_registry_check_privileges(card, applet, privileges, err);
	if (!ret)
		gp_registry_set_privileges(card, applet, privileges);
	return ret;
}

static int begin_personalization(struct isd_request *request, const struct install_fields *fields,
				 struct error *err)
{
	struct sequence *sequence = &request->session->sequence;
	applet_id applet;
	int ret = isd_find_applet(request->card, fields->application, &applet, err);

	if (ret)
		return ret;
	sequence_begin(sequence, SEQUENCE_PERSONALIZATION);
	sequence->aid = *jcvm_applet_aid(request->card->vm, applet);
	return 0;
}

int isd_install(struct isd_request *request, struct error *err)
{
	struct install_fields fields;
	int ret;

	sequence_end(&request->session->sequence);
	write_u8(request->out, NO_CONFIRMATION);
	if (request->apdu.p2)
		return error_set(err, -EPROTO, "loading and installing cannot be combined");
	if (request->apdu.p1 == INSTALL_FOR_LOAD)
		return isd_install_for_load(request, err);

	ret = parse_fields(&fields, request->apdu.data, err);
	if (ret)
		return ret;

	switch (request->apdu.p1) {
	case INSTALL_FOR_INSTALL:
		return install(request->card, &fields, false, err);
	case INSTALL_FOR_INSTALL | INSTALL_FOR_MAKE_SELECTABLE:
		return install(request->card, &fields, true, err);
	case INSTALL_FOR_MAKE_SELECTABLE:
		return make_selectable(request->card, &fields, err);
	case INSTALL_FOR_REGISTRY_UPDATE:
		return update_registry(request->card, &fields, err);
	case INSTALL_FOR_PERSONALIZATION:
		return begin_personalization(request, &fields, err);
	default:
		return error_set(err, -EPROTO, "INSTALL with P1 = %02X is not supported",
				 request->apdu.p1);
	}
}
