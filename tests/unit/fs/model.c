// SPDX-License-Identifier: MIT
#include "tests/unit/fs/model.h"

void model_reset(struct model *model)
{
	model->channels[0] = (struct model_channel){ .df = model->files };
	model->channels[1] = model->channels[0];
	model->verified = false;
}

void model_init(struct model *model)
{
	memset(model, 0, sizeof(*model));
	model->files[0] = (struct model_file){ .exists = true, .type = MODEL_DF, .fid = 0x3f00 };
	model_reset(model);
}

/* By its identifier, or by its SFI if that is not 0. */
static struct model_file *child(struct model *model, const struct model_file *df, int fid, int sfi)
{
	for (struct model_file *file = model->files; file < model->files + MODEL_FILES; file++)
		if (df && file->exists && file->parent == df &&
		    (sfi ? file->sfi == sfi : file->fid == fid))
			return file;
	return NULL;
}

static void make_current(struct model_channel *channel, struct model_file *file)
{
	channel->df = file->type == MODEL_DF ? file : file->parent;
	channel->ef = file->type == MODEL_DF ? NULL : file;
	channel->record = 0;
}

static bool allows(const struct model *model, enum model_condition condition)
{
	return condition == MODEL_ALWAYS || (condition == MODEL_PIN && model->verified);
}

static uint16_t select_by_fid(struct model *model, struct model_channel *channel, uint16_t fid)
{
	struct model_file *parent = channel->df->parent;
	struct model_file *sibling = child(model, parent, fid, 0);
	struct model_file *file = fid == 0x3f00 ? model->files : child(model, channel->df, fid, 0);

	if (!file && parent && parent->fid == fid)
		file = parent;
	if (!file && sibling && sibling->type == MODEL_DF)
		file = sibling;
	if (!file)
		return SW_FILE_NOT_FOUND;

	make_current(channel, file);
	return file->deactivated ? SW_SELECTED_FILE_INVALIDATED : SW_OK;
}

uint16_t model_create(struct model *model, unsigned int channel, const struct model_file *file)
{
	struct model_channel *current = &model->channels[channel];
	struct model_file *slot = model->files;

	if (!allows(model, current->df->change))
		return SW_SECURITY_NOT_SATISFIED;
	if (child(model, current->df, file->fid, 0) ||
	    (file->sfi && child(model, current->df, 0, file->sfi)))
		return SW_FILE_ID_EXISTS;
	for (const struct model_file *df = current->df; df; df = df->parent)
		if (df->fid == file->fid)
			return SW_FILE_ID_EXISTS;

	while (slot->exists)
		slot++;
	*slot = *file;
	slot->exists = true;
	slot->parent = current->df;
	memset(slot->content, 0xff, sizeof(slot->content));

	make_current(current, slot);
	if (slot->type == MODEL_CYCLIC)
		current->record = slot->size / slot->record_size;
	return SW_OK;
}

static struct model_file *child_or_self(struct model *model, struct model_file *df, uint16_t fid)
{
	return df->fid == fid ? df : child(model, df, fid, 0);
}

uint16_t model_resize(struct model *model, unsigned int channel, uint16_t fid, size_t size)
{
	struct model_file *file = child_or_self(model, model->channels[channel].df, fid);

	if (!file)
		return SW_FILE_NOT_FOUND;
	if (file->type == MODEL_CYCLIC)
		return SW_INCOMPATIBLE_FILE_STRUCTURE;
	if (!allows(model, file->change))
		return SW_SECURITY_NOT_SATISFIED;
	if (file->deactivated)
		return SW_DATA_INVALIDATED;
	if (file->type == MODEL_LINEAR &&
	    (!size || size % file->record_size || size / file->record_size > 254))
		return SW_WRONG_DATA;

	memset(file->content + size, 0xff, MODEL_SIZE_MAX - size);
	file->size = size;
	make_current(&model->channels[channel], file);
	return SW_OK;
}

static void remove_tree(struct model *model, struct model_file *file)
{
	for (struct model_file *each = model->files; each < model->files + MODEL_FILES; each++)
		if (each->exists && each->parent == file)
			remove_tree(model, each);

	file->exists = false;
	for (size_t i = 0; i < ARRAY_SIZE(model->channels); i++)
		if (model->channels[i].df == file || model->channels[i].ef == file)
			make_current(&model->channels[i], file->parent);
}

/* Every file may be deleted, so that the tree keeps changing. */
static uint16_t delete_file(struct model *model, struct model_channel *channel, uint16_t fid)
{
	struct model_file *file = child_or_self(model, channel->df, fid);

	if (!file)
		return SW_FILE_NOT_FOUND;
	if (!file->parent)
		return SW_CONDITIONS_NOT_SATISFIED;
	make_current(channel, file->parent);
	remove_tree(model, file);
	return SW_OK;
}

static uint16_t set_activated(struct model *model, struct model_file *ef, bool activated)
{
	if (!ef)
		return SW_NO_EF_SELECTED;
	if (!allows(model, ef->change))
		return SW_SECURITY_NOT_SATISFIED;
	ef->deactivated = !activated;
	return SW_OK;
}

static uint16_t binary_command(struct model_file *ef, const struct apdu *apdu, struct writer *out)
{
	size_t offset = apdu->p1 & 0x80 ? apdu->p2 : apdu_p1p2(apdu);

	if (offset >= ef->size)
		return SW_WRONG_PARAMETERS;
	if (offset + apdu_le(apdu) > ef->size)
		return apdu->data.len ? SW_WRONG_LENGTH : SW_WRONG_LE | (ef->size - offset);

	if (apdu->data.len)
		memcpy(ef->content + offset, apdu->data.data, apdu->data.len);
	else
		write_bytes(out, bytes_of(ef->content + offset, apdu_le(apdu)));
	return SW_OK;
}

static void push(struct model_channel *channel, const uint8_t *record)
{
	struct model_file *ef = channel->ef;

	memmove(ef->content + ef->record_size, ef->content, ef->size - ef->record_size);
	memcpy(ef->content, record, ef->record_size);
	channel->record = 1;
}

static uint16_t record_command(struct model_channel *channel, const struct apdu *apdu,
			       struct writer *out)
{
	struct model_file *ef = channel->ef;
	size_t count = ef->size / ef->record_size;
	bool cyclic = ef->type == MODEL_CYCLIC;
	bool update = apdu->ins == INS_UPDATE_RECORD;
	unsigned int mode = apdu->p2 & 7;
	size_t number = apdu->p1 ? apdu->p1 : channel->record;

	if (mode == 2)
		number = cyclic ? channel->record % count + 1 : channel->record + 1;
	if (mode == 3)
		number = channel->record > cyclic ? channel->record - 1 : count;

	if (update && cyclic && mode != 3)
		return SW_INCOMPATIBLE_FILE_STRUCTURE;
	if (!number || number > count)
		return SW_RECORD_NOT_FOUND;
	if (apdu->p3 != ef->record_size)
		return update ? SW_WRONG_LENGTH : SW_WRONG_LE | ef->record_size;

	if (mode != 4)
		channel->record = number;
	if (!update)
		write_bytes(out, bytes_of(ef->content + (number - 1) * apdu->p3, apdu->p3));
	else if (cyclic)
		push(channel, apdu->data.data);
	else
		memcpy(ef->content + (number - 1) * apdu->p3, apdu->data.data, apdu->p3);
	return SW_OK;
}

/* By one byte, counted up one at a time. */
static uint16_t increase(struct model_channel *channel, uint8_t value, struct writer *out)
{
	size_t size = channel->ef->record_size;
	uint8_t sum[UINT8_MAX];

	memcpy(sum, channel->ef->content, size);
	for (unsigned int step = 0; step < value; step++) {
		size_t place = size;

		while (place && !++sum[place - 1])
			place--;
		if (!place)
			return SW_MAX_VALUE_REACHED;
	}

	push(channel, sum);
	write_bytes(out, bytes_of(sum, size));
	write_u8(out, value);
	return SW_OK;
}

/* A simple search for one byte. */
static uint16_t search(struct model_channel *channel, const struct apdu *apdu, struct writer *out)
{
	struct model_file *ef = channel->ef;
	size_t count = ef->size / ef->record_size;
	size_t number = apdu->p1 ? apdu->p1 : channel->record;

	if (!number || number > count)
		return SW_RECORD_NOT_FOUND;
	for (; number && number <= count; number += (apdu->p2 & 7) == 4 ? 1 : -1)
		if (memchr(ef->content + (number - 1) * ef->record_size, apdu->data.data[0],
			   ef->record_size))
			write_u8(out, number);
	if (!out->len)
		return SW_END_REACHED;

	channel->record = out->data[0];
	return SW_OK;
}

static uint16_t content_command(struct model *model, struct model_channel *channel,
				const struct apdu *apdu, struct writer *out)
{
	bool binary = apdu->ins == INS_READ_BINARY || apdu->ins == INS_UPDATE_BINARY;
	bool increases = apdu->ins == INS_INCREASE;
	bool changes = apdu->data.len && apdu->ins != INS_SEARCH_RECORD;
	int sfi = binary || increases ? (apdu->p1 & 0x80 ? apdu->p1 & 0x1f : 0) : apdu->p2 >> 3;
	struct model_file *ef = sfi ? child(model, channel->df, 0, sfi) : channel->ef;

	if (!ef)
		return sfi ? SW_FILE_NOT_FOUND : SW_NO_EF_SELECTED;
	if (sfi) {
		channel->ef = ef;
		channel->record = 0;
	}
	if (binary != (ef->type == MODEL_TRANSPARENT) || (increases && ef->type != MODEL_CYCLIC))
		return SW_INCOMPATIBLE_FILE_STRUCTURE;
	if (!allows(model, changes ? ef->change : ef->read))
		return SW_SECURITY_NOT_SATISFIED;
	if (ef->deactivated)
		return SW_DATA_INVALIDATED;

	if (binary)
		return binary_command(ef, apdu, out);
	if (increases)
		return increase(channel, apdu->data.data[0], out);
	if (apdu->ins == INS_SEARCH_RECORD)
		return search(channel, apdu, out);
	return record_command(channel, apdu, out);
}

uint16_t model_command(struct model *model, const struct apdu *apdu, struct writer *out)
{
	struct model_channel *channel = &model->channels[apdu->cla & 1];

	switch (apdu->ins) {
	case INS_SELECT:
		return select_by_fid(model, channel, get_be16(apdu->data.data));
	case INS_DELETE_FILE:
		return delete_file(model, channel, get_be16(apdu->data.data));
	case INS_ACTIVATE_FILE:
	case INS_DEACTIVATE_FILE:
		return set_activated(model, channel->ef, apdu->ins == INS_ACTIVATE_FILE);
	case INS_VERIFY_PIN:
		model->verified = true;
		return SW_OK;
	default:
		return content_command(model, channel, apdu, out);
	}
}
