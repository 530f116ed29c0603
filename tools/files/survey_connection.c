// SPDX-License-Identifier: MIT
/* The survey of a card through APDUs: selecting and finding files. */
#include <stdlib.h>

#include "lib/fids.h"
#include "lib/tlv.h"
#include "runtime/fs/commands/commands.h"
#include "tools/connect/connect.h"
#include "tools/files/fcp_reader.h"
#include "tools/files/remote.h"

#define P2_RETURN_FCP	     0x04
#define APPLICATION_TEMPLATE 0x61
#define APPLICATION_ID	     0x4f

/* TS 102 221 clause 8.6: the high byte of the identifiers of EFs and DFs, by depth. */
static const uint8_t scanned_ranges[][3] = {
	{ 0x2f, 0x6f, 0x7f },
	{ 0x6f, 0x5f, 0x7f },
	{ 0x4f, 0x5f, 0x6f },
};

struct selection {
	bool found;
	uint8_t answer[APDU_LE_MAX];
	struct fcp_reading fcp;
};

static bool is_warning(uint16_t sw)
{
	return SW_IS(sw, SW_WARNING_UNCHANGED);
}

int remote_exchange(struct remote *remote, const struct apdu *apdu, struct writer *data,
		    uint16_t *sw, struct error *err)
{
	static const struct apdu get_response = { .ins = INS_GET_RESPONSE };
	size_t len = data->len;
	uint16_t ignored;
	int ret;

	ret = connection_exchange_apdu(remote->connection, apdu, data, sw, err);
	if (!ret && SW_IS(*sw, SW_PROACTIVE_PENDING))
		*sw = SW_OK;
	if (!ret && is_warning(*sw) && apdu->data.len && data->len == len && writer_room(data))
		ret = connection_exchange_apdu(remote->connection, &get_response, data, &ignored,
					       err);
	return ret;
}

/* With @selection NULL the file must exist, and its FCP is not asked for. */
static int send_select(struct remote *remote, enum select_by by, struct bytes name,
		       struct selection *selection, struct error *err)
{
	struct apdu apdu = { CLA_ISO, INS_SELECT, by, selection ? P2_RETURN_FCP : P2_NO_DATA,
			     .data = name };
	struct writer answer = selection ? WRITER_OF_ARRAY(selection->answer) : writer_of(NULL, 0);
	uint16_t sw;
	int ret;

	ret = remote_exchange(remote, &apdu, &answer, &sw, err);
	if (ret)
		return ret;
	if (sw == SW_CLA_NOT_SUPPORTED)
		return error_set(err, -EPROTO,
				 "the card is no UICC; \"uicc apdu\" can send it class A0");
	if (!selection && sw != SW_OK && !is_warning(sw))
		return error_set(err, -EIO, "SELECT %s gives %04X", HEX_TEXT(name, AID_MAX), sw);

	if (selection)
		selection->found = fcp_read(&selection->fcp, writer_bytes(&answer));
	return 0;
}

/* Writes the path from the MF, and makes its application the current one. */
static int write_path(struct remote *remote, const struct file_image *file, struct writer *path,
		      struct error *err)
{
	int ret;

	if (!file->parent)
		return 0;
	if (file->attributes.type != FILE_ADF) {
		ret = write_path(remote, file->parent, path, err);
		write_u16(path, file->attributes.fid);
		return ret;
	}

	write_u16(path, FID_CURRENT_ADF);
	if (remote->adf == file)
		return 0;
	remote->adf = file;
	return send_select(remote, SELECT_BY_DF_NAME, aid_bytes(&file->attributes.aid), NULL, err);
}

static int select_child(struct remote *remote, const struct file_image *df, uint16_t fid,
			struct selection *selection, struct error *err)
{
	uint8_t buffer[2 * FILE_DEPTH_MAX];
	struct writer path = WRITER_OF_ARRAY(buffer);
	int ret = write_path(remote, df, &path, err);

	write_u16(&path, fid);
	if (ret || path.overflow)
		return ret;
	return send_select(remote, SELECT_BY_PATH_FROM_MF, writer_bytes(&path), selection, err);
}

int remote_select(struct remote *remote, const struct file_image *file, struct error *err)
{
	return select_child(remote, file->parent, file->attributes.fid, NULL, err);
}

static int add_image(struct remote *remote, struct file_image *parent,
		     const struct selection *selection, struct error *err)
{
	struct file_image *image = image_add(parent, &selection->fcp.attributes);

	if (!image)
		return error_no_memory(err);
	if (!parent)
		remote->survey.mf = image;
	remote->survey.disabled_keys |= selection->fcp.disabled_keys;
	return 0;
}

static bool is_self_or_above(const struct file_image *df, uint16_t fid)
{
	while (df && df->attributes.fid != fid)
		df = df->parent;
	return df;
}

static int probe(struct survey *survey, struct file_image *df, uint16_t fid, struct error *err)
{
	struct selection selection = {};
	int ret;

	if (fid == FID_NONE || fid == FID_CURRENT_ADF || is_self_or_above(df, fid) ||
	    image_child(df, fid))
		return 0;

	ret = select_child(remote_of(survey), df, fid, &selection, err);
	if (ret || !selection.found)
		return ret;
	selection.fcp.attributes.fid = fid;
	return add_image(remote_of(survey), df, &selection, err);
}

static int scan(struct survey *survey, struct file_image *df, struct error *err)
{
	const uint8_t *ranges = scanned_ranges[!df->parent ? 0 : !df->parent->parent ? 1 : 2];
	int ret = 0;

	for (size_t i = 0; i < sizeof(scanned_ranges[0]); i++)
		for (unsigned int low = 0; low <= UINT8_MAX && !ret; low++)
			ret = probe(survey, df, ranges[i] << 8 | low, err);
	return ret;
}

static int list(struct survey *survey, struct file_image *df, struct error *err)
{
	const struct known_file *known = df->known ? df->known->children : NULL;
	int ret = 0;

	for (; known && known->name && !ret; known++)
		ret = probe(survey, df, known->fid, err);
	return ret || !remote_of(survey)->options.scans ? ret : scan(survey, df, err);
}

static int add_application(struct remote *remote, struct bytes record, struct error *err)
{
	struct file_attributes *attributes;
	struct selection selection = {};
	struct tlv template;
	struct tlv aid;
	int ret;

	if (!tlv_find(record, TLV_BER, APPLICATION_TEMPLATE, &template) ||
	    !tlv_find(template.value, TLV_BER, APPLICATION_ID, &aid) || aid.value.len < AID_MIN ||
	    aid.value.len > AID_MAX)
		return 0;

	remote->adf = NULL;
	ret = send_select(remote, SELECT_BY_DF_NAME, aid.value, &selection, err);
	attributes = &selection.fcp.attributes;
	if (ret || !selection.found || attributes->type != FILE_DF)
		return ret;

	attributes->type = FILE_ADF;
	if (attributes->fid == FID_CURRENT_ADF)
		attributes->fid = FID_NONE;
	if (!attributes->aid.len)
		aid_set(&attributes->aid, aid.value);
	return add_image(remote, remote->survey.mf, &selection, err);
}

/* TS 102 221 clause 13.1 */
static int find_applications(struct remote *remote, struct error *err)
{
	struct file_image *dir;
	int ret;

	ret = probe(&remote->survey, remote->survey.mf, FID_EF_DIR, err);
	dir = image_child(remote->survey.mf, FID_EF_DIR);
	if (ret || !dir || !image_has_records(dir))
		return ret;

	ret = survey_read(&remote->survey, dir, err);
	for (size_t i = 0; i < image_unit_count(dir) && !ret; i++)
		ret = add_application(remote, image_unit(dir, i), err);
	return ret == -EACCES ? 0 : ret;
}

static int find_mf(struct remote *remote, struct error *err)
{
	struct selection selection = {};
	uint8_t fid[sizeof(uint16_t)];
	int ret;

	put_be16(fid, FID_MF);
	ret = send_select(remote, SELECT_BY_FID, BYTES_OF_ARRAY(fid), &selection, err);
	if (ret)
		return ret;
	if (!selection.found || selection.fcp.attributes.type != FILE_DF)
		return error_set(err, -EPROTO, "the card has no MF");
	return add_image(remote, NULL, &selection, err);
}

static void close_remote(struct survey *survey)
{
	connection_close(remote_of(survey)->connection);
	free(remote_of(survey));
}

int survey_open_connection(const char *name, const struct survey_options *options,
			   struct survey **survey, struct error *err)
{
	static const struct survey_ops ops = { probe, list, remote_read, remote_write,
					       close_remote };
	static const struct connect_options connect = { .log = log_to_stderr };
	struct remote *remote = calloc(1, sizeof(*remote));
	int ret;

	if (!remote)
		return error_no_memory(err);
	*survey = &remote->survey;
	remote->survey.ops = &ops;
	remote->options = *options;

	ret = connect_traced(name, &connect, &options->trace, &remote->connection, err);
	if (ret)
		return ret;
	remote->survey.atr = remote->connection->atr;
	return find_mf(remote, err) ?: find_applications(remote, err);
}
