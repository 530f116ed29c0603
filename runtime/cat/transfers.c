// SPDX-License-Identifier: MIT
/*
 * A SET DATA that the terminal begins and never ends has deleted the data object, and applets
 * that watch the file are told so (TS 102 241 clause 6.2). Since the cause may be a loss of
 * power, such a transfer is stored for as long as it lasts.
 */
#include <stdlib.h>

#include "runtime/cat/cat.h"
#include "runtime/fs/claims.h"

#define RECORD_KIND "toolkit-transfer"
#define RECORD_MAX  (sizeof(uint32_t) + 1 + AID_MAX + 1 + FILE_PATH_MAX)
#define BER_TAG_MAX 0xffffff

struct watched_transfer {
	uint32_t claim; /* the file system's number for it; 0 if it is from storage */
	struct updated_file deletion;
};

/* The claim of the channel's unfinished SET DATA, or NULL. */
static const struct claim *unfinished(struct card *card, unsigned int channel)
{
	struct session *session = card->channels[channel];
	const struct claim *claim =
		session ? claim_of(&(struct fs_user){ .card = card, .context = &session->files }) :
			  NULL;

	return claim && tag_pointer_is_pending(&claim->pointer) ? claim : NULL;
}

static void set_transfer(struct transfers *transfers, unsigned int channel,
			 struct watched_transfer *transfer)
{
	free(transfers->on_channel[channel]);
	transfers->on_channel[channel] = transfer;
	transfers->open &= ~BIT(channel);
	transfers->open |= transfer ? BIT(channel) : 0;
	transfers->unsaved |= BIT(channel);
}

static void report_if_aborted(struct cat *cat, unsigned int channel, const struct claim *claim)
{
	const struct watched_transfer *transfer = cat->transfers.on_channel[channel];

	if (!transfer || (claim && claim->number == transfer->claim))
		return;

	toolkit_files_updated(&cat->toolkit, EVENT_EXTERNAL_FILE_UPDATE, &transfer->deletion, 1);
	set_transfer(&cat->transfers, channel, NULL);
}

static void watch(struct cat *cat, unsigned int channel, const struct claim *claim)
{
	const struct file *ef = fs_file(cat->card, claim->ef);
	struct updated_file deletion = { .tag = claim->pointer.tag, .tag_deleted = true };
	struct watched_transfer *transfer;

	if (!ef)
		return;
	deletion.path = cat_path_of(ef);
	if (!file_event_is_watched(&cat->toolkit.registry, EVENT_EXTERNAL_FILE_UPDATE,
				   &deletion.path))
		return;

	transfer = malloc(sizeof(*transfer));
	if (transfer)
		*transfer = (struct watched_transfer){ claim->number, deletion };
	set_transfer(&cat->transfers, channel, transfer);
}

void transfers_follow(struct cat *cat)
{
	for (unsigned int channel = 0; channel < LOGICAL_CHANNELS; channel++) {
		const struct claim *claim = unfinished(cat->card, channel);

		report_if_aborted(cat, channel, claim);
		if (claim && !cat->transfers.on_channel[channel])
			watch(cat, channel, claim);
	}
}

void transfers_note_update(struct cat *cat, unsigned int channel, const struct updated_file *update)
{
	const struct watched_transfer *transfer = cat->transfers.on_channel[channel];

	if (transfer && transfer->deletion.tag == update->tag &&
	    file_path_equal(&transfer->deletion.path, &update->path))
		set_transfer(&cat->transfers, channel, NULL);
	else
		report_if_aborted(cat, channel, unfinished(cat->card, channel));
}

static void save_transfer(const struct watched_transfer *transfer, unsigned int channel,
			  struct record_sink *sink)
{
	uint8_t record[RECORD_MAX];
	struct writer out = WRITER_OF_ARRAY(record);

	if (!transfer) {
		sink->erase(sink, RECORD_KIND, channel, channel);
		return;
	}

	write_u32(&out, transfer->deletion.tag);
	file_path_write(&out, &transfer->deletion.path);
	sink->put(sink, RECORD_KIND, channel, writer_bytes(&out));
}

void transfers_save(struct transfers *transfers, struct record_sink *sink)
{
	for (unsigned int channel = 0; transfers->unsaved; channel++) {
		if (transfers->unsaved & BIT(channel))
			save_transfer(transfers->on_channel[channel], channel, sink);
		transfers->unsaved &= ~BIT(channel);
	}
}

static int load_transfer(void *transfers, int64_t id, struct bytes value, struct error *err)
{
	struct reader in = reader_of(value);
	struct updated_file deletion = { .tag = read_u32(&in), .tag_deleted = true };
	struct watched_transfer *transfer;

	if (id < 0 || id >= LOGICAL_CHANNELS || !deletion.tag || deletion.tag > BER_TAG_MAX ||
	    !file_path_read(&in, &deletion.path) || !reader_finished(&in))
		return error_set(err, -EBADMSG, "it names no channel, tag and file");

	transfer = calloc(1, sizeof(*transfer));
	if (!transfer)
		return error_no_memory(err);

	transfer->deletion = deletion;
	set_transfer(transfers, id, transfer);
	return 0;
}

int transfers_load(struct transfers *transfers, struct record_source *source, struct error *err)
{
	int ret = source->each(source, RECORD_KIND, load_transfer, transfers, err);

	transfers->unsaved = 0;
	return ret;
}

void transfers_release(struct transfers *transfers)
{
	for (unsigned int channel = 0; channel < LOGICAL_CHANNELS; channel++)
		free(transfers->on_channel[channel]);
}
