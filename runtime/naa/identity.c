// SPDX-License-Identifier: MIT
/* GET IDENTITY (TS 31.102 clause 7.5): the SUCI of an IMSI, as TS 24.501 clause 9.11.3.4 codes it. */
#include <openssl/evp.h>

#include "lib/text/bcd.h"
#include "lib/tlv.h"
#include "runtime/naa/ecies.h"
#include "runtime/naa/state.h"
#include "runtime/pin/pin.h"

#define P2_SUCI	     0x01
#define P2_SUCI_NSWO 0x02
#define TAG_SUCI     0xa1
#define SUCI_OF_IMSI 0x01

#define FID_EF_AD		   0x6fad
#define FID_DF_5GS		   0x5fc0
#define FID_EF_SUCI_CALC_INFO	   0x4f07
#define FID_EF_ROUTING_INDICATOR   0x4f0a
#define FID_DF_SAIP		   0x5fd0
#define FID_EF_SUCI_CALC_INFO_USIM 0x4f01

#define AD_MNC_LENGTH		  3 /* its offset in EF.AD */
#define IMSI_DIGITS_MAX		  15
#define MCC_DIGITS		  3
#define ROUTING_INDICATOR_SIZE	  2
#define ROUTING_INDICATOR_DEFAULT 0xf0ff

/* Clause 4.4.11.8 */
#define TAG_SCHEME_LIST	   0xa0
#define TAG_KEY_LIST	   0xa1
#define TAG_KEY_IDENTIFIER 0x80
#define TAG_KEY		   0x81

struct protection {
	enum protection_scheme scheme;
	uint8_t key_identifier;
	struct bytes home_key;
};

/* @index counts from 1. */
static bool find_home_key(struct bytes info, unsigned int index, struct protection *protection)
{
	struct tlv list, identifier, key;
	struct reader in;

	if (!index || !tlv_find(info, TLV_BER, TAG_KEY_LIST, &list))
		return false;
	in = reader_of(list.value);
	while (index--)
		if (!tlv_next(&in, TLV_BER, &identifier) || !tlv_next(&in, TLV_BER, &key))
			return false;
	if (identifier.tag != TAG_KEY_IDENTIFIER || identifier.value.len != 1 || key.tag != TAG_KEY)
		return false;
	protection->key_identifier = identifier.value.data[0];
	protection->home_key = key.value;
	return true;
}

/*
 * The standard leaves open where a USIM keeps its schemes and keys. Commercial cards have them
 * in DF.SAIP; failing that, the file that a terminal would read serves.
 */
static struct bytes calculation_info(const struct file *adf)
{
	struct bytes info = naa_file_content(file_child(adf, FID_DF_SAIP),
					     FID_EF_SUCI_CALC_INFO_USIM);

	return info.len ? info :
			  naa_file_content(file_child(adf, FID_DF_5GS), FID_EF_SUCI_CALC_INFO);
}

/* The first scheme of the list that the card has and has a key for; otherwise the null scheme. */
static struct protection choose_protection(struct bytes info)
{
	struct protection protection = { .scheme = SCHEME_NULL };
	struct reader in = reader_of(NO_BYTES);
	struct tlv list;

	if (tlv_find(info, TLV_BER, TAG_SCHEME_LIST, &list))
		in = reader_of(list.value);
	while (in.left) {
		uint8_t scheme = read_u8(&in);
		uint8_t key_index = read_u8(&in);

		if (scheme == SCHEME_NULL)
			break;
		if (scheme <= SCHEME_PROFILE_B && find_home_key(info, key_index, &protection)) {
			protection.scheme = scheme;
			break;
		}
	}
	return protection;
}

/* Writes the home network to @out and the MSIN to @msin. */
static bool split_imsi(const struct file *adf, struct writer *out, struct writer *msin)
{
	struct reader in = reader_of(naa_file_content(adf, FID_EF_IMSI));
	struct bytes ad = naa_file_content(adf, FID_EF_AD);
	int mnc_digits = ad.len > AD_MNC_LENGTH && (ad.data[AD_MNC_LENGTH] & 0x0f) == 3 ? 3 : 2;
	char digits[1 + IMSI_DIGITS_MAX + 1];
	const char *imsi = digits + 1; /* after the parity */
	uint8_t *coded_plmn = write_space(out, PLMN_SIZE);
	char plmn[PLMN_TEXT_SIZE];
	struct error ignored;

	bcd_decode(read_lv(&in), digits, sizeof(digits));
	if ((int)strlen(digits) <= 1 + MCC_DIGITS + mnc_digits)
		return false;
	snprintf(plmn, sizeof(plmn), "%.3s-%.*s", imsi, mnc_digits, imsi + MCC_DIGITS);
	return coded_plmn && !plmn_encode(plmn, coded_plmn, &ignored) &&
	       !bcd_encode(imsi + MCC_DIGITS + mnc_digits, msin, &ignored);
}

static void write_routing_indicator(const struct file *adf, struct writer *out)
{
	struct bytes file = naa_file_content(file_child(adf, FID_DF_5GS), FID_EF_ROUTING_INDICATOR);

	if (file.len >= ROUTING_INDICATOR_SIZE && file.data[0] != 0xff)
		write_bytes(out, bytes_of(file.data, ROUTING_INDICATOR_SIZE));
	else
		write_u16(out, ROUTING_INDICATOR_DEFAULT);
}

static bool write_scheme_output(const struct protection *protection, struct bytes msin,
				struct writer *out)
{
	EVP_PKEY *ephemeral;
	bool done;

	if (protection->scheme == SCHEME_NULL) {
		write_bytes(out, msin);
		return true;
	}
	ephemeral = ecies_generate_key(protection->scheme);
	done = ephemeral &&
	       ecies_conceal(protection->scheme, ephemeral, protection->home_key, msin, out);
	EVP_PKEY_free(ephemeral);
	return done;
}

static uint16_t write_suci(struct card *card, const struct file *adf, struct writer *out)
{
	struct protection protection = choose_protection(calculation_info(adf));
	uint8_t coded_msin[IMSI_DIGITS_MAX];
	struct writer msin = WRITER_OF_ARRAY(coded_msin);
	size_t mark = tlv_open(out, TAG_SUCI);

	write_u8(out, SUCI_OF_IMSI);
	if (!split_imsi(adf, out, &msin)) {
		card_log(card, "GET IDENTITY: EF.IMSI holds no IMSI");
		return SW_CONDITIONS_NOT_SATISFIED;
	}
	write_routing_indicator(adf, out);
	write_u8(out, protection.scheme);
	write_u8(out, protection.key_identifier);

	/* Falling back to the null scheme would give away what the operator wants hidden. */
	if (!write_scheme_output(&protection, writer_bytes(&msin), out)) {
		card_log(card,
			 "GET IDENTITY: home network key %u does not fit protection scheme %u",
			 protection.key_identifier, protection.scheme);
		return SW_CONDITIONS_NOT_SATISFIED;
	}
	tlv_close(out, mark);
	return SW_OK;
}

uint16_t naa_get_identity(struct session *session, const struct apdu *apdu, struct writer *out)
{
	const struct application *application = naa_current(session);
	const struct file *adf;

	if (apdu->p1 || (apdu->p2 != P2_SUCI && apdu->p2 != P2_SUCI_NSWO))
		return SW_INCORRECT_P1_P2;
	if (!application || application->settings.type != NAA_USIM)
		return SW_CONDITIONS_NOT_SATISFIED;

	adf = fs_file(session->card, application->settings.df);
	if (!pin_application_is_open(session->card, adf))
		return SW_SECURITY_NOT_SATISFIED;
	if (apdu->p2 != P2_SUCI || !usim_has_service(adf, SERVICE_IDENTIFIER_PRIVACY) ||
	    !usim_has_service(adf, SERVICE_SUCI_BY_USIM))
		return SW_CONDITIONS_NOT_SATISFIED;
	return write_suci(session->card, adf, out);
}
