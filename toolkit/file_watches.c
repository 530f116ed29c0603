// SPDX-License-Identifier: MIT
/* The files that applets register for. */
#include <stdlib.h>

#include "lib/fids.h"
#include "toolkit/file_events.h"

static const uint8_t path_of_mf[] = { 0x3f, 0x00 };
static const uint8_t path_of_adf[] = { 0x3f, 0x00, 0x7f, 0xff };

bool file_path_set(struct file_path *path, struct bytes fids, const struct aid *adf)
{
	if (fids.len > FILE_PATH_MAX || fids.len % FID_SIZE ||
	    !bytes_start_with(fids, BYTES_OF_ARRAY(path_of_mf)))
		return false;

	*path = (struct file_path){ .len = fids.len };
	memcpy(path->fids, fids.data, fids.len);
	if (bytes_start_with(fids, BYTES_OF_ARRAY(path_of_adf)))
		path->adf = *adf;
	return true;
}

bool file_path_equal(const struct file_path *a, const struct file_path *b)
{
	return aid_equal(&a->adf, &b->adf) && bytes_equal(file_path_fids(a), file_path_fids(b));
}

void file_path_write(struct writer *out, const struct file_path *path)
{
	write_lv(out, aid_bytes(&path->adf));
	write_lv(out, file_path_fids(path));
}

bool file_path_read(struct reader *in, struct file_path *path)
{
	struct bytes aid = read_lv(in);
	struct aid adf;

	return (aid_set(&adf, aid) || !aid.len) && file_path_set(path, read_lv(in), &adf);
}

/* Nothing separates the paths but the 3F00 that starts each. */
static struct bytes read_path(struct reader *in)
{
	struct reader start = *in;

	do
		read_bytes(in, FID_SIZE);
	while (in->left &&
	       !bytes_start_with(bytes_of(in->next, in->left), BYTES_OF_ARRAY(path_of_mf)));
	return read_bytes(&start, start.left - in->left);
}

enum toolkit_error file_list_parse(struct bytes list, const struct aid *adf,
				   struct file_path *paths, size_t *count)
{
	struct reader in = reader_of(list);

	read_u8(&in); /* the number of files, which the paths show */
	for (*count = 0; in.left; ++*count) {
		if (*count == FILE_WATCHES_MAX)
			return REGISTRY_ERROR;
		if (!file_path_set(&paths[*count], read_path(&in), adf))
			return BAD_INPUT_PARAMETER;
	}
	return in.overrun ? BAD_INPUT_PARAMETER : TOOLKIT_OK;
}

enum toolkit_error file_event_check(int event)
{
	switch (event) {
	case EVENT_EXTERNAL_FILE_UPDATE:
	case EVENT_REMOTE_FILE_UPDATE:
		return TOOLKIT_OK;
	case EVENT_MENU_SELECTION:
	case EVENT_MENU_SELECTION_HELP_REQUEST:
	case EVENT_TIMER_EXPIRATION:
	case EVENT_STATUS_COMMAND:
		return EVENT_NOT_ALLOWED;
	default:
		return EVENT_NOT_SUPPORTED;
	}
}

static struct file_watch *find_watch(const struct registration *registration, int event,
				     const struct file_path *path)
{
	for (size_t i = 0; i < registration->watch_count; i++) {
		struct file_watch *watch = &registration->watches[i];

		if (watch->event == event && (!path || file_path_equal(&watch->path, path)))
			return watch;
	}
	return NULL;
}

bool file_event_is_set(const struct registry_entry *entry, int event)
{
	return find_watch(&entry->now, event, NULL);
}

bool file_watch_append(struct registration *registration, const struct file_watch *watch)
{
	struct file_watch *watches = reallocarray(registration->watches,
						  registration->watch_count + 1, sizeof(*watches));

	if (!watches)
		return false;

	registration->watches = watches;
	watches[registration->watch_count++] = *watch;
	return true;
}

enum toolkit_error file_event_register(struct registry *registry, struct registry_entry *entry,
				       int event, const struct file_path *paths, size_t count)
{
	struct registration *now = &entry->now;
	size_t count_before = now->watch_count;

	for (size_t i = 0; i < count; i++) {
		if (find_watch(now, event, &paths[i]))
			continue;
		if (now->watch_count == FILE_WATCHES_MAX || !registry_edit(registry, entry) ||
		    !file_watch_append(now, &(struct file_watch){ event, paths[i] })) {
			now->watch_count = count_before;
			return REGISTRY_ERROR;
		}
	}
	return TOOLKIT_OK;
}

/* Only an entry's first edit can fail, so a failure here has changed nothing. */
static enum toolkit_error remove_watches(struct registry *registry, struct registry_entry *entry,
					 int event, const struct file_path *path)
{
	struct registration *now = &entry->now;
	struct file_watch *watch;

	while ((watch = find_watch(now, event, path))) {
		if (!registry_edit(registry, entry))
			return REGISTRY_ERROR;
		*watch = now->watches[--now->watch_count];
	}
	return TOOLKIT_OK;
}

enum toolkit_error file_event_deregister(struct registry *registry, struct registry_entry *entry,
					 int event, const struct file_path *paths, size_t count)
{
	enum toolkit_error error = TOOLKIT_OK;

	for (size_t i = 0; i < count && !error; i++)
		error = remove_watches(registry, entry, event, &paths[i]);
	return error;
}

enum toolkit_error file_event_clear(struct registry *registry, struct registry_entry *entry,
				    int event)
{
	return remove_watches(registry, entry, event, NULL);
}

bool file_event_covers(const struct registry_entry *entry, int event, const struct file_path *ef)
{
	struct file_path df = *ef;

	df.len -= FID_SIZE;
	return find_watch(&entry->now, event, ef) || find_watch(&entry->now, event, &df);
}

bool file_event_is_watched(const struct registry *registry, int event, const struct file_path *ef)
{
	for_each_registry_entry(entry, registry)
		if (file_event_covers(entry, event, ef))
			return true;
	return false;
}
