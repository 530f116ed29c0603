// SPDX-License-Identifier: MIT
/* The card's network access applications, and which of them a command is for. */
#include <openssl/evp.h>
#include <stdlib.h>

#include "runtime/naa/state.h"

#define FID_EF_UST 0x6f38

struct application *naa_find(const struct naa *naa, file_id df)
{
	for (size_t i = 0; i < naa->count; i++)
		if (naa->applications[i].settings.df == df)
			return &naa->applications[i];
	return NULL;
}

static struct application *add_application(struct naa *naa)
{
	size_t size = naa->count * sizeof(*naa->applications);
	struct application *larger;

	larger = OPENSSL_clear_realloc(naa->applications, size, size + sizeof(*larger));
	if (!larger)
		return NULL;
	naa->applications = larger;
	return &larger[naa->count++];
}

int naa_define(struct card *card, const struct naa_settings *settings, struct error *err)
{
	struct application *application;
	int ret = naa_settings_check(settings, err);

	if (ret)
		return ret;
	application = naa_find(card->naa, settings->df) ?: add_application(card->naa);
	if (!application)
		return error_no_memory(err);
	*application = (struct application){ .settings = *settings, .unsaved = true };
	card->naa->unsaved = true;
	return 0;
}

const struct naa_settings *naa_at(const struct card *card, size_t index)
{
	for (size_t i = 0; i < card->naa->count; i++) {
		const struct naa_settings *settings = &card->naa->applications[i].settings;

		/* DELETE FILE may have taken the application's DF. */
		if (fs_file(card, settings->df) && !index--)
			return settings;
	}
	return NULL;
}

struct application *naa_current(const struct session *session)
{
	const struct file *df = fs_file(session->card, session->files.df);
	struct application *application = NULL;

	for (; df && !application; df = file_parent(df))
		application = naa_find(session->card->naa, file_id_of(df));
	return application;
}

struct bytes naa_file_content(const struct file *df, uint16_t fid)
{
	const struct file *ef = df ? file_child(df, fid) : NULL;

	return ef && !file_is_directory(ef) ? file_content(ef) : NO_BYTES;
}

bool usim_has_service(const struct file *adf, enum usim_service service)
{
	struct bytes table = naa_file_content(adf, FID_EF_UST);
	size_t bit = service - 1;

	return bit / 8 < table.len && (table.data[bit / 8] & BIT(bit % 8));
}

static int naa_create(struct card *card)
{
	card->naa = calloc(1, sizeof(*card->naa));
	return card->naa ? 0 : -ENOMEM;
}

static void naa_destroy(struct card *card)
{
	struct naa *naa = card->naa;

	if (!naa)
		return;
	OPENSSL_clear_free(naa->applications, naa->count * sizeof(*naa->applications));
	EVP_CIPHER_CTX_free(naa->aes);
	free(naa);
}

static const struct command commands[] = {
	{ CLASS_ISO, INS_AUTHENTICATE, CASE_4, 0, naa_authenticate, NULL },
	{ CLASS_GSM, INS_RUN_GSM_ALGORITHM, CASE_4, 0, naa_run_gsm_algorithm, NULL },
	{ CLASS_PROPRIETARY, INS_GET_IDENTITY, CASE_2, 0, naa_get_identity, NULL },
	{ 0 },
};

const struct card_part naa_part = {
	.commands = commands,
	.create = naa_create,
	.destroy = naa_destroy,
	.load = naa_load,
	.save = naa_save,
};
