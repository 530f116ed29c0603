// SPDX-License-Identifier: MIT
/* AUTHENTICATE (TS 31.102 and 31.103 clause 7.1) and RUN GSM ALGORITHM (TS 51.011 clause 8.16). */
#include <openssl/crypto.h>

#include "runtime/fs/access.h"
#include "runtime/naa/aka.h"
#include "runtime/naa/sqn.h"
#include "runtime/naa/state.h"
#include "runtime/pin/pin.h"

/* TS 31.102 table 7.1.2-1. An ISIM has IMS AKA where a USIM has 3G. */
#define P2_SPECIFIC_KEY 0x80
#define P2_CONTEXT	0x07
#define CONTEXT_GSM	0x00
#define CONTEXT_AKA	0x01

#define TAG_SUCCESS		    0xdb
#define TAG_SYNCHRONIZATION_FAILURE 0xdc

/* TS 34.108 clause 8.1.2.2: with this AMF, a tester asks for a synchronization failure. */
#define AMF_RESYNCH 0xffff

#define GSM_KEY_MATERIAL 16

/* TS 33.102 clause 6.8.1.2: the conversions c2 and c3 both fold their input with XOR. */
static void fold(uint8_t *result, size_t size, const uint8_t *input, size_t len)
{
	for (size_t i = 0; i < len; i++)
		result[i % size] ^= input[i];
}

static bool has_kc(const struct naa_settings *settings)
{
	return settings->ck_len == GSM_KEY_MATERIAL && settings->ik_len == GSM_KEY_MATERIAL;
}

static void write_sres(const struct aka *aka, struct writer *out)
{
	uint8_t sres[SRES_SIZE] = { 0 };

	fold(sres, sizeof(sres), aka->res, aka->settings->res_len);
	write_bytes(out, BYTES_OF_ARRAY(sres));
}

static void write_kc(const struct aka *aka, struct writer *out)
{
	uint8_t kc[KC_SIZE] = { 0 };

	fold(kc, sizeof(kc), aka->ck, GSM_KEY_MATERIAL);
	fold(kc, sizeof(kc), aka->ik, GSM_KEY_MATERIAL);
	write_bytes(out, BYTES_OF_ARRAY(kc));
	explicit_bzero(kc, sizeof(kc));
}

static bool start_run(struct aka *aka, struct card *card, const struct application *application,
		      struct bytes rand)
{
	aka->settings = &application->settings;
	aka->rand = rand.data;
	aka->aes = &card->naa->aes;
	return aka_algorithm_of(aka->settings)->f2345(aka);
}

/* TS 33.102 clause 6.3.3: AUTS = SQN_MS ^ AK* || MAC-S, with an AMF of zero. */
static uint16_t write_auts(struct aka *aka, uint64_t sqn_ms, struct writer *out)
{
	const struct aka_algorithm *algorithm = aka_algorithm_of(aka->settings);
	static const uint8_t amf[AMF_SIZE];
	uint8_t sqn[SQN_SIZE];
	struct writer coded = WRITER_OF_ARRAY(sqn);
	uint8_t mac[MAC_MAX];
	uint8_t ak[AK_SIZE];

	write_number(&coded, sqn_ms, SQN_SIZE);
	if (!algorithm->f1(aka, AKA_RESYNCHRONIZATION, sqn, amf, mac) ||
	    !algorithm->f5_star(aka, ak))
		return SW_TECHNICAL_PROBLEM;
	xor_bytes(sqn, sqn, ak, SQN_SIZE);

	write_u8(out, TAG_SYNCHRONIZATION_FAILURE);
	write_u8(out, SQN_SIZE + aka->settings->mac_len);
	write_bytes(out, BYTES_OF_ARRAY(sqn));
	write_bytes(out, bytes_of(mac, aka->settings->mac_len));
	return SW_OK;
}

static void write_keys(const struct aka *aka, const struct file *adf, struct writer *out)
{
	const struct naa_settings *settings = aka->settings;

	write_u8(out, TAG_SUCCESS);
	write_lv(out, bytes_of(aka->res, settings->res_len));
	write_lv(out, bytes_of(aka->ck, settings->ck_len));
	write_lv(out, bytes_of(aka->ik, settings->ik_len));
	if (settings->type == NAA_USIM && has_kc(settings) &&
	    usim_has_service(adf, SERVICE_GSM_ACCESS)) {
		write_u8(out, KC_SIZE);
		write_kc(aka, out);
	}
}

static bool accept_sqn(struct naa *naa, struct application *application, uint64_t sqn)
{
	struct sqn_settings *array = &application->settings.sqn;

	if (!array->check)
		return true;
	if (!sqn_accept(array, sqn))
		return false;
	application->unsaved_seq = true;
	naa->unsaved = true;
	return true;
}

/* TS 31.102 clause 7.1.1.1. AUTN = SQN ^ AK || AMF || MAC. */
static uint16_t answer_autn(struct card *card, struct application *application, struct aka *aka,
			    struct bytes autn, struct writer *out)
{
	const struct naa_settings *settings = aka->settings;
	const uint8_t *amf = autn.data + SQN_SIZE;
	const uint8_t *mac = amf + AMF_SIZE;
	uint8_t coded_sqn[SQN_SIZE];
	struct reader in = reader_of(BYTES_OF_ARRAY(coded_sqn));
	uint8_t xmac[MAC_MAX];
	uint64_t sqn;

	xor_bytes(coded_sqn, autn.data, aka->ak, SQN_SIZE);
	if (!aka_algorithm_of(settings)->f1(aka, AKA_AUTHENTICATION, coded_sqn, amf, xmac))
		return SW_TECHNICAL_PROBLEM;
	if (CRYPTO_memcmp(xmac, mac, settings->mac_len))
		return SW_AUTHENTICATION_ERROR;

	sqn = read_number(&in, SQN_SIZE);
	if (settings->algorithm == NAA_XOR && get_be16(amf) == AMF_RESYNCH)
		return write_auts(aka, sqn, out);
	if (!accept_sqn(card->naa, application, sqn))
		return write_auts(aka, sqn_highest(&settings->sqn), out);
	write_keys(aka, fs_file(card, settings->df), out);
	return SW_OK;
}

static uint16_t answer_gsm_context(const struct aka *aka, struct writer *out)
{
	write_u8(out, SRES_SIZE);
	write_sres(aka, out);
	write_u8(out, KC_SIZE);
	write_kc(aka, out);
	return SW_OK;
}

static bool has_context(const struct naa_settings *settings, const struct file *adf,
			uint8_t context)
{
	if (context == CONTEXT_GSM)
		return settings->type == NAA_USIM && has_kc(settings) &&
		       usim_has_service(adf, SERVICE_GSM_SECURITY_CONTEXT);
	return context == CONTEXT_AKA;
}

static uint16_t check_authenticate(const struct session *session,
				   const struct application *application, const struct apdu *apdu)
{
	const struct file *adf;

	if (apdu->p1 || (apdu->p2 & ~P2_CONTEXT) != P2_SPECIFIC_KEY)
		return SW_INCORRECT_P1_P2;
	if (!application || application->settings.type == NAA_SIM)
		return SW_CONDITIONS_NOT_SATISFIED;

	adf = fs_file(session->card, application->settings.df);
	if (file_effective_life_cycle(adf) != FILE_ACTIVATED)
		return SW_CONDITIONS_NOT_SATISFIED;
	if (!pin_application_is_open(session->card, adf))
		return SW_SECURITY_NOT_SATISFIED;
	if (!has_context(&application->settings, adf, apdu->p2 & P2_CONTEXT))
		return SW_CONTEXT_NOT_SUPPORTED;
	return SW_OK;
}

uint16_t naa_authenticate(struct session *session, const struct apdu *apdu, struct writer *out)
{
	struct application *application = naa_current(session);
	bool is_gsm = (apdu->p2 & P2_CONTEXT) == CONTEXT_GSM;
	struct reader in = reader_of(apdu->data);
	struct bytes rand = read_lv(&in);
	struct bytes autn = is_gsm ? NO_BYTES : read_lv(&in);
	uint16_t sw = check_authenticate(session, application, apdu);
	struct aka aka;

	if (sw != SW_OK)
		return sw;
	if (!reader_finished(&in) || rand.len != RAND_SIZE)
		return SW_WRONG_LENGTH;
	if (!is_gsm && autn.len != SQN_SIZE + AMF_SIZE + (size_t)application->settings.mac_len)
		return SW_WRONG_LENGTH;

	if (!start_run(&aka, session->card, application, rand))
		sw = SW_TECHNICAL_PROBLEM;
	else if (is_gsm)
		sw = answer_gsm_context(&aka, out);
	else
		sw = answer_autn(session->card, application, &aka, autn, out);
	explicit_bzero(&aka, sizeof(aka));
	return sw;
}

uint16_t naa_run_gsm_algorithm(struct session *session, const struct apdu *apdu, struct writer *out)
{
	const struct application *application = naa_current(session);
	struct card *card = session->card;
	struct aka aka;
	bool done;

	if (apdu_p1p2(apdu))
		return SW_WRONG_PARAMETERS;
	if (apdu->data.len != RAND_SIZE)
		return SW_WRONG_LENGTH | RAND_SIZE;
	if (!application || application->settings.type != NAA_SIM ||
	    !pin_application_is_open(card, fs_file(card, application->settings.df)))
		return SW_GSM_ACCESS_NOT_FULFILLED;

	done = start_run(&aka, card, application, apdu->data);
	if (done) {
		write_sres(&aka, out);
		write_kc(&aka, out);
	}
	explicit_bzero(&aka, sizeof(aka));
	return done ? SW_OK : SW_TECHNICAL_PROBLEM;
}
