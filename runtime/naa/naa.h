/* SPDX-License-Identifier: MIT */
/*
 * Network access applications: the keys and counters behind AUTHENTICATE, RUN GSM ALGORITHM
 * and GET IDENTITY. Their files are ordinary files.
 */
#ifndef RUNTIME_NAA_NAA_H
#define RUNTIME_NAA_NAA_H

#include "runtime/fs/fs.h"

#define NAA_KEY_MAX	   32
#define SQN_IND_BITS_MAX   5
#define MILENAGE_CONSTANTS 5

/* The values of these two are stored. */
enum naa_type {
	NAA_SIM,
	NAA_USIM,
	NAA_ISIM
};

enum naa_algorithm {
	NAA_MILENAGE, /* TS 35.206 */
	NAA_TUAK,     /* TS 35.231 */
	NAA_XOR,      /* TS 34.108 clause 8.1.2 */
};

/* TS 33.102 annex C */
struct sqn_settings {
	bool check;			     /* false accepts any sequence number */
	uint8_t ind_bits;		     /* up to SQN_IND_BITS_MAX */
	uint64_t delta;			     /* the largest step of SEQ; 0 for no limit */
	uint64_t age_limit;		     /* L; 0 for no limit */
	uint64_t seq[1 << SQN_IND_BITS_MAX]; /* the highest accepted for each IND */
};

struct naa_settings {
	enum naa_type type;
	file_id df; /* its ADF, or DF.GSM */
	enum naa_algorithm algorithm;

	uint8_t k[NAA_KEY_MAX];
	uint8_t k_len;		  /* 16, or 32 with TUAK */
	uint8_t opc[NAA_KEY_MAX]; /* OPc, or the 32 bytes of TOPc */
	uint8_t res_len;

	uint8_t c[MILENAGE_CONSTANTS][16];
	uint8_t r[MILENAGE_CONSTANTS];

	/* TUAK only */
	uint8_t mac_len;
	uint8_t ck_len;
	uint8_t ik_len;
	uint8_t keccak_iterations;

	struct sqn_settings sqn;
};

/* The standard's constants and usual lengths, with keys of zero. */
void naa_settings_init(struct naa_settings *settings, enum naa_type type,
		       enum naa_algorithm algorithm);

/* Sets OPc or TOPc from OP or TOP and the key that is already set. */
int naa_derive_opc(struct naa_settings *settings, struct bytes op, struct error *err);

/* Adds the application, or replaces the one of that DF. */
int naa_define(struct card *card, const struct naa_settings *settings, struct error *err);

/* NULL when @index is past the last. */
const struct naa_settings *naa_at(const struct card *card, size_t index);

#endif
