// SPDX-License-Identifier: MIT
#include "toolkit/parameters.h"

#include "lib/cat/constants.h"
#include "lib/tlv.h"

#define TAG_SYSTEM_PARAMETERS	   0xef
#define TAG_SIM_PARAMETERS	   0xca /* in EF */
#define TAG_UICC_SYSTEM_PARAMETERS 0xea
#define TAG_UICC_TOOLKIT	   0x80 /* in EA */

#define MSL_MINIMUM_SPI1      0x01
#define MSL_MINIMUM_SPI1_SIZE 2

/* Each release added fields at the end, so the list may stop after any of them. */
static void read_later_fields(struct toolkit_parameters *parameters, struct reader *in)
{
	if (in->left)
		parameters->max_channels = read_u8(in);
	if (in->left)
		parameters->minimum_security_level = read_lv(in);
	if (in->left)
		parameters->tars = read_lv(in);
	if (in->left)
		parameters->max_services = read_u8(in);
}

static int read_fields(struct toolkit_parameters *parameters, struct reader *in, struct error *err)
{
	*parameters = (struct toolkit_parameters){ 0 };
	parameters->priority = read_u8(in);
	parameters->max_timers = read_u8(in);
	parameters->max_text_length = read_u8(in);
	parameters->menu_slots = read_bytes(in, read_u8(in) * MENU_SLOT_SIZE);
	read_later_fields(parameters, in);
	if (in->overrun)
		return error_set(err, -EINVAL, "the toolkit parameters are cut short");

	return toolkit_parameters_check(parameters, err);
}

int toolkit_parameters_parse(struct toolkit_parameters *parameters, struct bytes field,
			     struct error *err)
{
	struct tlv system;
	struct tlv uicc;
	struct tlv found;
	struct reader in;
	bool for_uicc = tlv_find(field, TLV_BER, TAG_UICC_SYSTEM_PARAMETERS, &uicc);
	bool for_sim = tlv_find(field, TLV_BER, TAG_SYSTEM_PARAMETERS, &system) &&
		       tlv_find(system.value, TLV_BER, TAG_SIM_PARAMETERS, &found);

	if (for_uicc && for_sim)
		return error_set(err, -EINVAL,
				 "the install parameters have both tag CA and tag EA; give one");
	if (for_uicc && !tlv_list_is_valid(uicc.value, TLV_BER))
		return error_set(err, -EINVAL,
				 "the content of install parameter EA is not BER-TLV");
	if (!for_sim && !(for_uicc && tlv_find(uicc.value, TLV_BER, TAG_UICC_TOOLKIT, &found)))
		return -ENOENT;

	in = reader_of(found.value);
	if (for_sim)
		read_lv(&in); /* the access domain */
	return read_fields(parameters, &in, err);
}

static int check_limit(const char *what, unsigned int asked, unsigned int most, struct error *err)
{
	if (asked > most)
		return error_set(err, -EINVAL, "the toolkit parameters ask for %u %s; there are %u",
				 asked, what, most);
	return 0;
}

static int check_item_identifiers(const struct toolkit_parameters *parameters, struct error *err)
{
	bool taken[FIRST_TOOLKIT_ITEM_IDENTIFIER] = { false };
	struct menu_slot slot;

	for (size_t i = 0; toolkit_menu_slot(parameters, i, &slot); i++) {
		if (slot.identifier >= FIRST_TOOLKIT_ITEM_IDENTIFIER)
			return error_set(
				err, -EINVAL,
				"menu item identifier %02X is the toolkit's; use 01 to 7F, or 00 for any",
				slot.identifier);
		if (slot.identifier && taken[slot.identifier])
			return error_set(err, -EINVAL, "menu item identifier %02X is given twice",
					 slot.identifier);
		taken[slot.identifier] = true;
	}
	return 0;
}

/* Clause 8.2.1.3.2.3 */
int toolkit_parameters_check(const struct toolkit_parameters *parameters, struct error *err)
{
	struct bytes level = parameters->minimum_security_level;

	if (check_limit("timers", parameters->max_timers, CAT_TIMERS, err) ||
	    check_limit("channels", parameters->max_channels, CAT_CHANNELS, err) ||
	    check_limit("services", parameters->max_services, TOOLKIT_SERVICES, err))
		return -EINVAL;
	if (level.len && (level.len != MSL_MINIMUM_SPI1_SIZE || level.data[0] != MSL_MINIMUM_SPI1))
		return error_set(
			err, -EINVAL,
			"the minimum security level must be empty, or 01 and a minimum SPI1");
	if (parameters->tars.len % TAR_SIZE)
		return error_set(err, -EINVAL, "the TAR values take %zu bytes; each needs %d",
				 parameters->tars.len, TAR_SIZE);
	return check_item_identifiers(parameters, err);
}

bool toolkit_menu_slot(const struct toolkit_parameters *parameters, size_t index,
		       struct menu_slot *slot)
{
	struct reader in = reader_of(parameters->menu_slots);

	read_bytes(&in, index * MENU_SLOT_SIZE);
	slot->position = read_u8(&in);
	slot->identifier = read_u8(&in);
	return !in.overrun;
}

bool toolkit_parameters_have_tar(const struct toolkit_parameters *parameters, uint32_t tar)
{
	struct reader in = reader_of(parameters->tars);

	while (in.left)
		if (read_number(&in, TAR_SIZE) == tar)
			return true;
	return false;
}

uint8_t toolkit_minimum_spi1(const struct toolkit_parameters *parameters)
{
	struct bytes level = parameters->minimum_security_level;

	return level.len ? level.data[1] : 0;
}
