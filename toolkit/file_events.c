// SPDX-License-Identifier: MIT
/* What the EnvelopeHandler tells an applet about the updates of its files. */
#include "toolkit/file_events.h"

#include "lib/cat/objects.h"
#include "toolkit/toolkit.h"

/* A File List, like any COMPREHENSION-TLV, has at most 255 bytes, and one is the count. */
#define PATHS_SIZE_MAX 254

/* Device identities, an AID and a File List; and for each update, two objects at most. */
#define CONTENT_HEAD_MAX     280
#define INFORMATION_SIZE_MAX 12

/* The updates that one applet hears of. */
struct report {
	const struct aid *adf; /* NULL if none of the files is in one */
	const struct updated_file *updates[FILE_UPDATES_MAX];
	size_t count;
	size_t paths_size;
};

/* What does not fit is left out, as is a second ADF, which the envelope has no way to name. */
static void add_to_report(struct report *report, const struct updated_file *update)
{
	const struct file_path *path = &update->path;

	if (report->count == FILE_UPDATES_MAX || report->paths_size + path->len > PATHS_SIZE_MAX)
		return;
	if (path->adf.len && report->adf && !aid_equal(report->adf, &path->adf))
		return;

	if (path->adf.len)
		report->adf = &path->adf;
	report->paths_size += path->len;
	report->updates[report->count++] = update;
}

static void write_information(const struct updated_file *update, struct writer *out)
{
	size_t mark = tlv_open(out, CAT_TAG_FILE_UPDATE_INFORMATION);

	if (update->tag) {
		tlv_write_tag(out, update->tag);
	} else {
		write_u16(out, update->position);
		write_u16(out, update->length);
	}
	tlv_close(out, mark);

	if (update->tag && !update->tag_deleted) {
		mark = tlv_open(out, CAT_TAG_FILE_UPDATE_INFORMATION);
		tlv_write_length(out, update->length);
		tlv_close(out, mark);
	}
}

static void write_report(const struct report *report, uint8_t source, struct writer *out)
{
	size_t mark;

	cat_write_devices(out, source, CAT_DEVICE_UICC);

	mark = tlv_open(out, CAT_CR(CAT_TAG_FILE_LIST));
	write_u8(out, report->count);
	for (size_t i = 0; i < report->count; i++)
		write_bytes(out, file_path_fids(&report->updates[i]->path));
	tlv_close(out, mark);

	if (report->adf)
		tlv_write(out, CAT_CR(CAT_TAG_AID), aid_bytes(report->adf));
	for (size_t i = 0; i < report->count; i++)
		write_information(report->updates[i], out);
}

static void raise_report(struct toolkit *toolkit, int event, applet_id applet,
			 const struct report *report)
{
	uint8_t content[CONTENT_HEAD_MAX + FILE_UPDATES_MAX * INFORMATION_SIZE_MAX];
	struct writer out = WRITER_OF_ARRAY(content);

	write_report(report,
		     event == EVENT_REMOTE_FILE_UPDATE ? CAT_DEVICE_NETWORK : CAT_DEVICE_TERMINAL,
		     &out);
	toolkit_raise(toolkit, &(struct toolkit_trigger){ .event = event,
							  .applet = applet,
							  .tag = CAT_BER_INTRA_UICC,
							  .content = writer_bytes(&out) });
}

void toolkit_files_updated(struct toolkit *toolkit, int event, const struct updated_file *updates,
			   size_t count)
{
	for_each_registry_entry(entry, &toolkit->registry) {
		struct report report = { 0 };

		for (size_t i = 0; i < count; i++)
			if (file_event_covers(entry, event, &updates[i].path))
				add_to_report(&report, &updates[i]);
		if (report.count)
			raise_report(toolkit, event, entry->applet, &report);
	}
}
