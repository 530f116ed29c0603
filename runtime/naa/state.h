/* SPDX-License-Identifier: MIT */
/* What the files of this folder share. */
#ifndef RUNTIME_NAA_STATE_H
#define RUNTIME_NAA_STATE_H

#include <openssl/types.h>

#include "runtime/naa/naa.h"
#include "runtime/parts.h"

/* TS 31.102 clause 4.2.8 */
enum usim_service {
	SERVICE_GSM_ACCESS = 27,
	SERVICE_GSM_SECURITY_CONTEXT = 38,
	SERVICE_IDENTIFIER_PRIVACY = 124,
	SERVICE_SUCI_BY_USIM = 125,
};

struct application {
	struct naa_settings settings;
	bool unsaved;
	bool unsaved_seq;
};

struct naa {
	struct application *applications;
	size_t count;
	bool unsaved;
	EVP_CIPHER_CTX *aes;
};

/* NULL if @df is not the directory of one. */
struct application *naa_find(const struct naa *naa, file_id df);

/* The application that has the current DF at or below its own. NULL if there is none. */
struct application *naa_current(const struct session *session);

/* The content of an EF right below @df, which may be NULL. Empty if there is none. */
struct bytes naa_file_content(const struct file *df, uint16_t fid);

bool usim_has_service(const struct file *adf, enum usim_service service);

/* Says what is wrong with @settings, as -EINVAL. */
int naa_settings_check(const struct naa_settings *settings, struct error *err);

int naa_load(struct card *card, struct record_source *source, struct error *err);
int naa_save(struct card *card, struct record_sink *sink, struct error *err);

command_handler naa_authenticate, naa_run_gsm_algorithm, naa_get_identity;

#endif
