// SPDX-License-Identifier: MIT
#include "tools/profile/subscriber.h"

#include <stdlib.h>

#include "runtime/fs/fs.h"
#include "tools/files/coding.h"

#define AD_MNC_LENGTH 3 /* its offset in EF.AD */
#define MCC_DIGITS    3
#define IMS_NAME_SIZE 80

const char *const subscriber_field_names[] = {
	"iccid", "imsi", "mnc_length", "msisdn", "k",	"opc", "op",
	"pin",	 "puk",	 "pin2",       "puk2",	 "adm", NULL,
};

/* The directories in which a subscriber's files may be. */
static const char *const directories[] = { "MF", "ADF.USIM", "DF.GSM", "DF.TELECOM", NULL };

struct named_file {
	const struct known_file *known;
	struct file *file;
};

void subscriber_override(struct subscriber *subscriber, const struct subscriber *over)
{
	if (over->fields[SUBSCRIBER_OP] || over->fields[SUBSCRIBER_OPC]) {
		subscriber->fields[SUBSCRIBER_OP] = NULL;
		subscriber->fields[SUBSCRIBER_OPC] = NULL;
	}
	for (int i = 0; i < SUBSCRIBER_FIELDS; i++)
		if (over->fields[i])
			subscriber->fields[i] = over->fields[i];
}

static bool find_ef(const struct card *card, const char *df_name, const char *name,
		    struct named_file *ef)
{
	const struct known_file *known_df = known_child_by_name(&known_mf, df_name);
	struct file *df = fs_mf(card);

	if (known_df && known_df->fid == FID_NONE)
		df = fs_match_adf(card, known_aid_prefix(known_df));
	else if (known_df)
		df = file_child(df, known_df->fid);

	ef->known = known_child_by_name(known_df ?: &known_mf, name);
	ef->file = df && ef->known ? file_child(df, ef->known->fid) : NULL;
	return ef->file && !file_is_directory(ef->file);
}

static bool find_first_ef(const struct card *card, const char *name, struct named_file *ef)
{
	for (int i = 0; directories[i]; i++)
		if (find_ef(card, directories[i], name, ef))
			return true;
	return false;
}

static struct bytes first_unit(const struct file *file)
{
	struct bytes content = file_content(file);

	return bytes_of(content.data, file_attributes(file)->record_size ?: content.len);
}

/* Empty unless the file decodes to text. */
static const char *read_text(const struct named_file *ef, char *text, size_t size)
{
	struct document *document = document_new(NULL);

	*text = '\0';
	if (document && coding_decode(ef->known, first_unit(ef->file), DECODE_FOR_READING,
				      &document->top, NULL))
		snprintf(text, size, "%s", document->top.last->text ?: "");
	document_free(document);
	return text;
}

static const char *read_identity(const struct card *card, const char *name,
				 char digits[IDENTITY_SIZE])
{
	struct named_file ef;

	*digits = '\0';
	return find_first_ef(card, name, &ef) ? read_text(&ef, digits, IDENTITY_SIZE) : digits;
}

const char *card_iccid(const struct card *card, char digits[IDENTITY_SIZE])
{
	return read_identity(card, "EF.ICCID", digits);
}

const char *card_imsi(const struct card *card, char digits[IDENTITY_SIZE])
{
	return read_identity(card, "EF.IMSI", digits);
}

static int write_value(struct card *card, const struct named_file *ef, const struct node *value,
		       struct error *err)
{
	size_t size = first_unit(ef->file).len;
	uint8_t *unit = malloc(size + 1);
	int ret;

	if (!unit)
		return error_no_memory(err);
	ret = coding_encode(ef->known, value, unit, size, err);
	if (!ret && file_write(card, ef->file, 0, bytes_of(unit, size)))
		ret = error_no_memory(err);
	free(unit);
	return ret;
}

/* The USIM's file and the SIM's need not be linked, so each is written. */
static int write_everywhere(struct card *card, const char *name, const struct node *value,
			    struct error *err)
{
	struct named_file ef;
	int ret = 0;

	if (!value)
		return 0;
	if (!find_first_ef(card, name, &ef))
		return node_error(value, err, "the profile has no %s", name);

	for (int i = 0; directories[i] && !ret; i++)
		if (find_ef(card, directories[i], name, &ef))
			ret = write_value(card, &ef, value, err);
	return ret;
}

static int write_mnc_length(struct card *card, const struct node *value, struct error *err)
{
	struct named_file ef;
	uint8_t length = 0;
	int ret = -ENOENT;

	if (!value)
		return 0;
	if (node_u8(value, 2, 3, &length, err))
		return -EINVAL;

	for (int i = 0; directories[i]; i++)
		if (find_ef(card, directories[i], "EF.AD", &ef))
			ret = file_write(card, ef.file, AD_MNC_LENGTH, bytes_of(&length, 1));
	return ret ? node_error(value, err, "the profile has no EF.AD of four bytes") : 0;
}

/* TS 23.003 clauses 13.2 to 13.4B: the IMS names that follow from an IMSI. */
enum {
	IMS_DOMAIN,
	IMS_PRIVATE_IDENTITY,
	IMS_PUBLIC_IDENTITY,
	IMS_NAMES
};
static const char *const ims_files[IMS_NAMES] = { "EF.DOMAIN", "EF.IMPI", "EF.IMPU" };

static void derive_ims_names(const struct card *card, char names[IMS_NAMES][IMS_NAME_SIZE])
{
	char domain[sizeof("ims.mnc001.mcc001.3gppnetwork.org")];
	char imsi[IDENTITY_SIZE] = "";
	bool has_long_mnc = false;
	struct named_file ad;

	if (find_first_ef(card, "EF.AD", &ad) && first_unit(ad.file).len > AD_MNC_LENGTH)
		has_long_mnc = first_unit(ad.file).data[AD_MNC_LENGTH] == 3;
	card_imsi(card, imsi);

	snprintf(domain, sizeof(domain),
		 has_long_mnc ? "ims.mnc%.3s.mcc%.3s.3gppnetwork.org" :
				"ims.mnc0%.2s.mcc%.3s.3gppnetwork.org",
		 imsi + MCC_DIGITS, imsi);
	snprintf(names[IMS_DOMAIN], IMS_NAME_SIZE, "%s", domain);
	snprintf(names[IMS_PRIVATE_IDENTITY], IMS_NAME_SIZE, "%s@%s", imsi, domain);
	snprintf(names[IMS_PUBLIC_IDENTITY], IMS_NAME_SIZE, "sip:%s@%s", imsi, domain);
}

/* A name that followed from the old IMSI follows the new one. Any other was chosen, and stays. */
static int update_ims_names(struct card *card, char old[IMS_NAMES][IMS_NAME_SIZE],
			    const struct node *cause, struct error *err)
{
	char new[IMS_NAMES][IMS_NAME_SIZE];
	char present[IMS_NAME_SIZE];
	struct named_file ef;
	int ret = 0;

	derive_ims_names(card, new);
	for (int i = 0; i < IMS_NAMES && !ret; i++) {
		struct node name = *cause;

		name.text = new[i];
		if (find_ef(card, "ADF.ISIM", ims_files[i], &ef) &&
		    !strcmp(read_text(&ef, present, sizeof(present)), old[i]))
			ret = write_value(card, &ef, &name, err);
	}
	return ret;
}

int subscriber_write_files(const struct subscriber *subscriber, struct card *card,
			   struct error *err)
{
	const struct node *const *fields = subscriber->fields;
	const struct node *network = fields[SUBSCRIBER_IMSI] ?: fields[SUBSCRIBER_MNC_LENGTH];
	char ims_names[IMS_NAMES][IMS_NAME_SIZE];
	int ret;

	derive_ims_names(card, ims_names);
	ret = write_everywhere(card, "EF.ICCID", fields[SUBSCRIBER_ICCID], err);
	if (!ret)
		ret = write_everywhere(card, "EF.IMSI", fields[SUBSCRIBER_IMSI], err);
	if (!ret)
		ret = write_everywhere(card, "EF.MSISDN", fields[SUBSCRIBER_MSISDN], err);
	if (!ret)
		ret = write_mnc_length(card, fields[SUBSCRIBER_MNC_LENGTH], err);
	return ret || !network ? ret : update_ims_names(card, ims_names, network, err);
}
