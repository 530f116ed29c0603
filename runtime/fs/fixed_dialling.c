// SPDX-License-Identifier: MIT
#include "runtime/fs/fixed_dialling.h"

#define FID_EF_SST  0x6f38
#define FID_EF_ADN  0x6f3a
#define FID_EF_LOCI 0x6f7e

/* In the first byte of EF.SST: allocated and activated. */
#define SERVICE_ADN 0x0c
#define SERVICE_FDN 0x30

static bool has_service(const struct file *gsm, uint8_t service)
{
	const struct file *sst = file_child(gsm, FID_EF_SST);
	struct reader in;

	if (!sst || file_type(sst) != FILE_TRANSPARENT)
		return false;
	in = reader_of(file_content(sst));
	return (read_u8(&in) & service) == service;
}

static bool is_enabled(const struct card *card, const struct file *gsm)
{
	const struct file *telecom = file_child(fs_mf(card), FID_DF_TELECOM);
	const struct file *adn = telecom ? file_child(telecom, FID_EF_ADN) : NULL;

	if (!has_service(gsm, SERVICE_FDN))
		return false;
	return !has_service(gsm, SERVICE_ADN) ||
	       (adn && adn->attributes->life_cycle == FILE_DEACTIVATED);
}

static bool invalidate(struct card *card, struct file *ef)
{
	struct file_attributes *attributes;

	if (!ef || ef->attributes->life_cycle != FILE_ACTIVATED)
		return true;
	attributes = file_edit_attributes(card, ef);
	if (attributes)
		attributes->life_cycle = FILE_DEACTIVATED;
	return attributes;
}

enum fs_result fixed_dialling_selected(struct card *card, const struct file *file)
{
	const struct file *gsm = file->parent;
	uint16_t fid = file->attributes->fid;

	if (card->fs->fixed_dialling_checked || (fid != FID_EF_IMSI && fid != FID_EF_LOCI) ||
	    gsm != file_child(fs_mf(card), FID_DF_GSM))
		return FS_OK;

	if (is_enabled(card, gsm) && (!invalidate(card, file_child(gsm, FID_EF_IMSI)) ||
				      !invalidate(card, file_child(gsm, FID_EF_LOCI))))
		return FS_MEMORY_PROBLEM;
	card->fs->fixed_dialling_checked = true;
	return FS_OK;
}
