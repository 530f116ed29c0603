// SPDX-License-Identifier: MIT
#include "tools/gp/parameters.h"

#include "lib/gp/commands.h"
#include "lib/tlv.h"
#include "tools/api_packages.h"

#define FID_DIR		  0x2f00
#define P1_SELECT_BY_PATH 0x08
#define P2_NO_DATA	  0x0c
#define P2_ABSOLUTE	  0x04
#define RECORDS_MAX	  254

#define PRIORITY    0x80
#define FULL_ACCESS 0x00

/* TS 102 226 clauses 8.2.1.3.2.1 and 8.2.1.3.2.2 */
enum {
	TAG_SIM_PARAMETERS = 0xca,
	TAG_UICC_PARAMETERS = 0xea,
	TAG_UICC_TOOLKIT = 0x80,
	TAG_UICC_ACCESS = 0x81,
	TAG_UICC_ADMINISTRATIVE_ACCESS = 0x82,
};

enum needs {
	NEEDS_SIM_TOOLKIT = BIT(0),
	NEEDS_SIM_ACCESS = BIT(1),
	NEEDS_TOOLKIT = BIT(2),
	NEEDS_ACCESS = BIT(3),
	NEEDS_ADMINISTRATION = BIT(4),
	NEEDS_LIBRARY = BIT(5), /* which may use any API on the applet's behalf */

	NEEDS_ALL_UICC = NEEDS_TOOLKIT | NEEDS_ACCESS | NEEDS_ADMINISTRATION,
};

static const struct {
	const char *package;
	unsigned int needs;
} needs_of_packages[] = {
	{ "sim.toolkit", NEEDS_SIM_TOOLKIT },
	{ "sim.access", NEEDS_SIM_ACCESS },
	{ "uicc.toolkit", NEEDS_TOOLKIT },
	{ "uicc.access", NEEDS_ACCESS },
	{ "uicc.access.bertlvfile", NEEDS_ACCESS },
	{ "uicc.access.fileadministration", NEEDS_ACCESS | NEEDS_ADMINISTRATION },
};

static const struct resources {
	uint8_t timers;
	uint8_t menu_text;
	uint8_t menu_entries;
	uint8_t channels;
	uint8_t services;
} generous = { 8, 240, 16, 7, 8 }, modest = { 2, 32, 4, 1, 0 };

static void add_adf(struct adf_list *adfs, struct bytes record)
{
	struct tlv object;

	if (tlv_find(record, TLV_BER, GP_TAG_APPLICATION_TEMPLATE, &object) &&
	    tlv_find(object.value, TLV_BER, GP_TAG_AID, &object) &&
	    aid_set(&adfs->aids[adfs->count], object.value))
		adfs->count++;
}

int adf_list_read(struct adf_list *adfs, struct connection *connection, struct error *err)
{
	static const uint8_t path[] = { FID_DIR >> 8, FID_DIR & 0xff };
	struct apdu apdu = { CLA_ISO,	 INS_SELECT,   P1_SELECT_BY_PATH,
			     P2_NO_DATA, sizeof(path), BYTES_OF_ARRAY(path) };

	/* The first command is the SELECT, and each of the others reads a record. */
	adfs->count = 0;
	for (unsigned int next = 1; next <= RECORDS_MAX && adfs->count < ADF_LIST_MAX; next++) {
		uint8_t record[APDU_LE_MAX];
		struct writer out = WRITER_OF_ARRAY(record);
		uint16_t sw;
		int ret = connection_exchange_apdu(connection, &apdu, &out, &sw, err);

		if (ret || sw_is_error(sw))
			return ret;
		add_adf(adfs, writer_bytes(&out));
		apdu = (struct apdu){ .ins = INS_READ_RECORD, .p1 = next, .p2 = P2_ABSOLUTE };
	}
	return 0;
}

static unsigned int needs_of_import(const struct aid *aid)
{
	const struct api_package *const *package = api_packages;

	while (*package && !aid_equal(&(*package)->aid, aid))
		package++;
	if (!*package)
		return NEEDS_LIBRARY;

	for (size_t i = 0; i < ARRAY_SIZE(needs_of_packages); i++)
		if (!strcmp(needs_of_packages[i].package, (*package)->name))
			return needs_of_packages[i].needs;
	return 0;
}

static unsigned int needs_of_cap(const struct cap *cap)
{
	unsigned int needs = 0;

	for (size_t i = 0; i < cap->import_count; i++) {
		struct cap_package_info import = cap_import(cap, i);

		needs |= needs_of_import(&import.aid);
	}
	return needs;
}

/* What CA and the toolkit field of EA have in common. Menu entries go last, under any number. */
static void write_toolkit(struct writer *out, const struct resources *resources, struct bytes tars)
{
	write_u8(out, PRIORITY);
	write_u8(out, resources->timers);
	write_u8(out, resources->menu_text);
	write_u8(out, resources->menu_entries);
	write_fill(out, 0, 2 * resources->menu_entries);
	write_u8(out, resources->channels);
	write_lv(out, NO_BYTES); /* no minimum security level */
	write_lv(out, tars);
}

static void write_full_access(struct writer *out)
{
	write_u8(out, 1);
	write_u8(out, FULL_ACCESS);
}

static void write_sim(struct writer *out, const struct resources *resources, struct bytes tars)
{
	size_t system = tlv_open(out, GP_TAG_SYSTEM_PARAMETERS);
	size_t sim = tlv_open(out, TAG_SIM_PARAMETERS);

	write_full_access(out);
	write_toolkit(out, resources, tars);
	tlv_close(out, sim);
	tlv_close(out, system);
}

static void write_access(struct writer *out, uint32_t tag, const struct adf_list *adfs)
{
	size_t mark = tlv_open(out, tag);

	/* An empty AID, first, names the files under the MF. No entry has a DAP. */
	for (size_t i = 0; i <= adfs->count; i++) {
		write_lv(out, i ? aid_bytes(&adfs->aids[i - 1]) : NO_BYTES);
		write_full_access(out);
		write_lv(out, NO_BYTES);
	}
	tlv_close(out, mark);
}

static void write_uicc(struct writer *out, unsigned int needs, const struct resources *resources,
		       const struct parameter_choices *choices)
{
	size_t mark = tlv_open(out, TAG_UICC_PARAMETERS);

	if (needs & NEEDS_TOOLKIT) {
		size_t toolkit = tlv_open(out, TAG_UICC_TOOLKIT);

		write_toolkit(out, resources, choices->tars);
		write_u8(out, resources->services);
		tlv_close(out, toolkit);
	}
	if (needs & NEEDS_ACCESS)
		write_access(out, TAG_UICC_ACCESS, choices->adfs);
	if (needs & NEEDS_ADMINISTRATION)
		write_access(out, TAG_UICC_ADMINISTRATIVE_ACCESS, choices->adfs);
	tlv_close(out, mark);
}

/*
 * An applet may have CA or EA, never both. On this project's card EA serves every API. Elsewhere,
 * its toolkit API decides before its file API.
 */
static bool is_for_sim(unsigned int needs, bool is_ours)
{
	if (is_ours && (needs & NEEDS_ALL_UICC))
		return false;
	if (needs & (NEEDS_TOOLKIT | NEEDS_SIM_TOOLKIT))
		return !(needs & NEEDS_TOOLKIT);
	return needs & NEEDS_SIM_ACCESS && !(needs & NEEDS_ACCESS);
}

static void write_all(struct writer *out, const struct parameter_choices *choices)
{
	const struct resources *resources = choices->is_ours ? &generous : &modest;
	unsigned int needs = needs_of_cap(choices->cap);

	tlv_write(out, GP_TAG_APPLICATION_PARAMETERS, choices->own);
	if (is_for_sim(needs, choices->is_ours))
		write_sim(out, resources, choices->tars);
	else if (choices->is_ours && needs)
		write_uicc(out, NEEDS_ALL_UICC, resources, choices);
	else if (needs & NEEDS_ALL_UICC)
		write_uicc(out, needs, resources, choices);
}

void parameters_write(struct writer *out, const struct parameter_choices *choices)
{
	struct parameter_choices fewer = *choices;
	struct adf_list adfs = *choices->adfs;
	const struct writer start = *out;

	fewer.adfs = &adfs;
	do {
		*out = start;
		write_all(out, &fewer);
	} while (out->overflow && adfs.count--);
}
