/* SPDX-License-Identifier: MIT */
/* The single codings behind coding.h, and what they share. */
#ifndef TOOLS_FILES_CODINGS_H
#define TOOLS_FILES_CODINGS_H

#include "tools/files/coding.h"

struct coding {
	/* @out spans the unit, which is full of FF. The caller reports an overflow. */
	int (*encode)(const struct node *value, struct writer *out, struct error *err);
	/* Returns false if @unit makes no sense. The caller drops what was added by then. */
	bool (*decode)(struct bytes unit, struct node *parent, const char *key);
};

/* coding_identity.c */
extern const struct coding iccid_coding, imsi_coding, ad_coding, acc_coding, dir_coding,
	routing_indicator_coding, suci_info_coding;

/* coding_network.c */
extern const struct coding plmns_coding, plmns_with_act_coding, loci_coding, services_coding,
	sst_coding;

/* coding_text.c */
extern const struct coding languages_coding, spn_coding, sume_coding, text_tlv_coding,
	dialling_number_coding, ecc_coding, smsp_coding;

/* Appends @text as an alpha field without padding. A NULL node adds nothing. */
int encode_alpha(const struct node *text, struct writer *out, struct error *err);
void decode_alpha(struct bytes field, struct node *parent, const char *key);

/* From @min to @max digits in BCD, padded with F to an even @max. */
int encode_digits(const struct node *digits, size_t min, size_t max, struct writer *out,
		  struct error *err);
bool decode_digits(struct bytes field, struct node *parent, const char *key);

/* Adds the names of the bits of @flags as a list. False if some bit has no name. */
bool decode_flags(unsigned int flags, const struct keyword *names, struct node *parent,
		  const char *key);

/* Adds @value by its name. False if it has none. */
bool decode_keyword(unsigned int value, const struct keyword *names, struct node *parent,
		    const char *key);

#endif
