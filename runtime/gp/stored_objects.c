// SPDX-License-Identifier: MIT
#include "runtime/gp/stored_objects.h"

#include <stdlib.h>

#include "lib/gp/commands.h"
#include "runtime/gp/state.h"

#define RECORD_OBJECT "isd-data"

static const struct {
	uint16_t tag;
	uint8_t min_len;
	uint8_t max_len;
} kinds[STORED_OBJECTS] = {
	{ GP_TAG_ISSUER_NUMBER, 1, 127 },
	{ GP_TAG_IMAGE_NUMBER, 1, 127 },
	{ GP_TAG_DIVERSIFICATION_DATA, SCP_DIVERSIFICATION_SIZE, SCP_DIVERSIFICATION_SIZE },
	{ GP_TAG_MANAGER_URL, 1, 223 },
	{ GP_TAG_PRODUCTION_DATA, 42, 42 },
};

/* STORED_OBJECTS if there is no such kind. */
static size_t index_of(uint32_t tag)
{
	size_t index = 0;

	while (index < STORED_OBJECTS && kinds[index].tag != tag)
		index++;
	return index;
}

int stored_object_check(uint32_t tag, struct bytes value, struct error *err)
{
	size_t index = index_of(tag);

	if (index == STORED_OBJECTS)
		return error_set(err, -EINVAL, "the card keeps no data object with tag %02X", tag);
	if (value.len < kinds[index].min_len || value.len > kinds[index].max_len)
		return error_set(err, -EINVAL, "data object %02X takes %u to %u bytes, not %zu",
				 tag, kinds[index].min_len, kinds[index].max_len, value.len);
	return 0;
}

int stored_object_set(struct card *card, uint32_t tag, struct bytes value, struct error *err)
{
	struct stored_objects *objects = &card->gp->objects;
	int ret = stored_object_check(tag, value, err);
	size_t index = index_of(tag);
	uint8_t *copy;

	if (ret)
		return ret;
	copy = malloc(value.len);
	if (!copy)
		return error_no_memory(err);

	memcpy(copy, value.data, value.len);
	free((void *)objects->values[index].data);
	objects->values[index] = bytes_of(copy, value.len);
	objects->changed |= BIT(index);
	return 0;
}

struct bytes stored_object(const struct card *card, uint32_t tag)
{
	size_t index = index_of(tag);

	return index < STORED_OBJECTS ? card->gp->objects.values[index] : NO_BYTES;
}

void stored_objects_release(struct card *card)
{
	for (size_t i = 0; i < STORED_OBJECTS; i++)
		free((void *)card->gp->objects.values[i].data);
}

static int load_object(void *card, int64_t id, struct bytes value, struct error *err)
{
	int ret;

	if (id < 0 || id > UINT16_MAX)
		return error_set(err, -EBADMSG, "its number is no tag");
	ret = stored_object_set(card, id, value, err);
	return ret == -EINVAL ? -EBADMSG : ret;
}

int stored_objects_load(struct card *card, struct record_source *source, struct error *err)
{
	int ret = source->each(source, RECORD_OBJECT, load_object, card, err);

	card->gp->objects.changed = 0;
	return ret;
}

void stored_objects_save(struct card *card, struct record_sink *sink)
{
	struct stored_objects *objects = &card->gp->objects;

	for (size_t i = 0; objects->changed && i < STORED_OBJECTS; i++)
		if (objects->changed & BIT(i))
			sink->put(sink, RECORD_OBJECT, kinds[i].tag, objects->values[i]);
	objects->changed = 0;
}
