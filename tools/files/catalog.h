/* SPDX-License-Identifier: MIT */
/*
 * The names that the standards give to files. A card stores no names: they follow from where a
 * file is and from its identifier. Every lookup gives NULL for a file that is not in the
 * catalog. A NULL @df is a DF without a name, in which only EF.ARR has one.
 */
#ifndef TOOLS_FILES_CATALOG_H
#define TOOLS_FILES_CATALOG_H

#include "lib/bytes.h"

/* What the content of an EF, or each of its records, means. */
enum coding_id {
	CODING_NONE,
	CODING_SESSION_KEYS, /* not decoded, and secret */
	CODING_ACC,
	CODING_AD,
	CODING_ARR,
	CODING_DIALLING_NUMBER,
	CODING_DIR,
	CODING_ECC,
	CODING_ICCID,
	CODING_IMSI,
	CODING_LANGUAGES,
	CODING_LOCI,
	CODING_NUMBER,
	CODING_PLMNS,
	CODING_PLMNS_WITH_ACT,
	CODING_ROUTING_INDICATOR,
	CODING_SERVICES,
	CODING_SMSP,
	CODING_SPN,
	CODING_SST,
	CODING_SUCI_INFO,
	CODING_SUME,
	CODING_TEXT_TLV,
	CODING_COUNT
};

struct known_file {
	const char *name; /* "EF.IMSI", "DF.TELECOM", "ADF.USIM" */
	uint16_t fid;	  /* FFFF for an ADF */
	uint8_t sfi;	  /* the usual one, or 0 */
	enum coding_id coding;
	const struct known_file *children; /* of a DF or ADF; ends with an empty row */
};

/* Its children include the ADFs. */
extern const struct known_file known_mf;

const struct known_file *known_child(const struct known_file *df, uint16_t fid);
const struct known_file *known_child_by_sfi(const struct known_file *df, uint8_t sfi);
const struct known_file *known_child_by_name(const struct known_file *df, const char *name);

/* The ADF whose AID starts as @aid does, with the RID and application code. */
const struct known_file *known_application(struct bytes aid);

/* The start of that ADF's AID, or nothing if @file is no ADF. */
struct bytes known_aid_prefix(const struct known_file *file);

/* Names match in any case, and with "_" for ".". @given may leave out "EF.", "DF." or "ADF.". */
bool file_name_matches(const char *name, const char *given);

#endif
