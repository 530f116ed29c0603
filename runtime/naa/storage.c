// SPDX-License-Identifier: MIT
/* The records of Documentation/records/card.rst. An authentication rewrites only the second. */
#include "runtime/naa/aka.h"
#include "runtime/naa/state.h"

#define RECORD_APPLICATION "naa"
#define RECORD_SEQ	   "naa.seq"

static void save_seq(const struct naa_settings *settings, struct record_sink *sink)
{
	uint8_t value[ARRAY_SIZE(settings->sqn.seq) * SQN_SIZE];
	struct writer out = WRITER_OF_ARRAY(value);

	for (unsigned int ind = 0; ind < BIT(settings->sqn.ind_bits); ind++)
		write_number(&out, settings->sqn.seq[ind], SQN_SIZE);
	sink->put(sink, RECORD_SEQ, settings->df, writer_bytes(&out));
}

static void save_application(const struct naa_settings *settings, struct record_sink *sink)
{
	uint8_t value[sizeof(*settings)];
	struct writer out = WRITER_OF_ARRAY(value);

	write_u8(&out, settings->type);
	write_u8(&out, settings->algorithm);
	write_u8(&out, settings->k_len);
	write_u8(&out, settings->res_len);
	write_u8(&out, settings->mac_len);
	write_u8(&out, settings->ck_len);
	write_u8(&out, settings->ik_len);
	write_u8(&out, settings->keccak_iterations);
	write_bytes(&out, BYTES_OF_ARRAY(settings->k));
	write_bytes(&out, BYTES_OF_ARRAY(settings->opc));
	write_bytes(&out, BYTES_OF_ARRAY(settings->c));
	write_bytes(&out, BYTES_OF_ARRAY(settings->r));
	write_u8(&out, settings->sqn.check);
	write_u8(&out, settings->sqn.ind_bits);
	write_number(&out, settings->sqn.delta, sizeof(uint64_t));
	write_number(&out, settings->sqn.age_limit, sizeof(uint64_t));
	sink->put(sink, RECORD_APPLICATION, settings->df, writer_bytes(&out));
	explicit_bzero(value, sizeof(value));
}

static void mark_saved(struct naa *naa)
{
	for (size_t i = 0; i < naa->count; i++) {
		naa->applications[i].unsaved = false;
		naa->applications[i].unsaved_seq = false;
	}
	naa->unsaved = false;
}

int naa_save(struct card *card, struct record_sink *sink, struct error *err)
{
	if (!card->naa->unsaved)
		return 0;
	for (size_t i = 0; i < card->naa->count; i++) {
		const struct application *application = &card->naa->applications[i];

		if (application->unsaved)
			save_application(&application->settings, sink);
		if (application->unsaved || application->unsaved_seq)
			save_seq(&application->settings, sink);
	}
	mark_saved(card->naa);
	return 0;
}

static int load_application(void *context, int64_t id, struct bytes value, struct error *err)
{
	struct naa_settings settings = { .df = id };
	struct reader in = reader_of(value);
	int ret;

	settings.type = read_u8(&in);
	settings.algorithm = read_u8(&in);
	settings.k_len = read_u8(&in);
	settings.res_len = read_u8(&in);
	settings.mac_len = read_u8(&in);
	settings.ck_len = read_u8(&in);
	settings.ik_len = read_u8(&in);
	settings.keccak_iterations = read_u8(&in);
	read_into(&in, settings.k, sizeof(settings.k));
	read_into(&in, settings.opc, sizeof(settings.opc));
	read_into(&in, settings.c, sizeof(settings.c));
	read_into(&in, settings.r, sizeof(settings.r));
	settings.sqn.check = read_u8(&in);
	settings.sqn.ind_bits = read_u8(&in);
	settings.sqn.delta = read_number(&in, sizeof(uint64_t));
	settings.sqn.age_limit = read_number(&in, sizeof(uint64_t));

	if (reader_finished(&in))
		ret = naa_define(context, &settings, err);
	else
		ret = error_set(err, -EINVAL, "wrong length");
	explicit_bzero(&settings, sizeof(settings));
	return ret == -EINVAL ? -EBADMSG : ret;
}

static int load_seq(void *context, int64_t id, struct bytes value, struct error *err)
{
	struct application *application = naa_find(context, id);
	struct reader in = reader_of(value);

	if (!application)
		return error_set(err, -EBADMSG, "its application is missing");
	for (unsigned int ind = 0; ind < BIT(application->settings.sqn.ind_bits); ind++)
		application->settings.sqn.seq[ind] = read_number(&in, SQN_SIZE);
	return reader_finished(&in) ? 0 : error_set(err, -EBADMSG, "wrong length");
}

int naa_load(struct card *card, struct record_source *source, struct error *err)
{
	int ret = source->each(source, RECORD_APPLICATION, load_application, card, err);

	mark_saved(card->naa);
	return ret ?: source->each(source, RECORD_SEQ, load_seq, card->naa, err);
}
