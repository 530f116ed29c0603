// SPDX-License-Identifier: MIT
#include "runtime/gp/secure_channel.h"

#include "lib/gp/commands.h"
#include "runtime/gp/state.h"

void secure_channel_terminate(struct isd_session *session)
{
	explicit_bzero(&session->scp, sizeof(session->scp));
	session->aborted = false;
	sequence_end(&session->sequence);
}

static bool is_scp03(const struct key_set *set)
{
	return set->keys[KEY_ROLE_ENC].algorithm == CIPHER_AES;
}

static bool is_used_up(const struct key_set *set)
{
	return set->counter == (is_scp03(set) ? SCP03_COUNTER_MAX : SCP02_COUNTER_MAX);
}

static uint16_t initialize_update(struct card *card, struct isd_session *session,
				  const struct aid *aid, const struct apdu *apdu,
				  struct writer *out, struct error *err)
{
	static const uint8_t zeros[SCP_DIVERSIFICATION_SIZE];
	const struct key_set *set = apdu->p1 ? isd_find_key_set(card, apdu->p1) :
					       isd_default_key_set(card);
	struct scp_initiation initiation = {
		.keys = set,
		.aid = aid,
		.diversification = stored_object(card, GP_TAG_DIVERSIFICATION_DATA),
		.host_challenge = apdu->data,
	};

	secure_channel_terminate(session);
	if (apdu->p2)
		return error_set(err, SW_INCORRECT_P1_P2, "P2 is not 00");
	if (apdu->data.len != SCP_CHALLENGE_SIZE)
		return error_set(err, SW_WRONG_LENGTH, "the host challenge is not of %d bytes",
				 SCP_CHALLENGE_SIZE);
	if (!set || key_set_is_for_ota(set))
		return error_set(err, SW_REFERENCED_DATA_NOT_FOUND,
				 "there is no key set %02X for a secure channel", apdu->p1);
	if (is_used_up(set))
		return error_set(err, SW_CONDITIONS_NOT_SATISFIED,
				 "the sequence counter of key set %02X is used up", set->version);

	/* SCP03 counts challenges (amendment D clause 6.2.2.1), and SCP02 sessions. */
	if (is_scp03(set))
		isd_set_counter(card, set->version, set->counter + 1);
	if (!initiation.diversification.len)
		initiation.diversification = BYTES_OF_ARRAY(zeros);

	session->key_version = set->version;
	session->key_counter = set->counter;
	if (scp_initialize_update(&session->scp, &initiation, out)) {
		secure_channel_terminate(session);
		return error_set(err, SW_TECHNICAL_PROBLEM, "cannot derive the session keys");
	}
	return SW_OK;
}

static uint16_t authenticate_host(struct card *card, struct isd_session *session,
				  const struct apdu *apdu, struct error *err)
{
	const struct key_set *set = isd_find_key_set(card, session->key_version);

	/* If another channel has moved the counter on, this could be a replay of that session. */
	if (!session->scp.protocol || session->scp.level || !set ||
	    (!is_scp03(set) && set->counter != session->key_counter))
		return error_set(err, SW_CONDITIONS_NOT_SATISFIED,
				 "INITIALIZE UPDATE has not come just before");
	if (!cla_has_secure_messaging(apdu->cla))
		return error_set(err, SW_CLA_NOT_SUPPORTED, "the class shows no C-MAC");
	if (apdu->p2 || !scp_level_is_supported(&session->scp, apdu->p1))
		return error_set(err, SW_INCORRECT_P1_P2, "there is no security level %02X",
				 apdu->p1);
	if (apdu->data.len != SCP_CRYPTOGRAM_SIZE + SCP_MAC_SIZE)
		return error_set(err, SW_WRONG_LENGTH, "the data is not a cryptogram and a C-MAC");
	if (scp_external_authenticate(&session->scp, apdu))
		return error_set(err, SW_AUTHENTICATION_FAILED,
				 "the host cryptogram or the C-MAC does not match key set %02X",
				 set->version);

	if (!is_scp03(set))
		isd_set_counter(card, set->version, set->counter + 1);
	return SW_OK;
}

uint16_t secure_channel_initiate(struct card *card, struct isd_session *session,
				 const struct aid *aid, const struct apdu *apdu, struct writer *out,
				 struct error *err)
{
	uint16_t sw;

	if (apdu->ins == INS_INITIALIZE_UPDATE)
		return initialize_update(card, session, aid, apdu, out, err);

	sw = authenticate_host(card, session, apdu, err);
	if (sw != SW_OK)
		secure_channel_terminate(session);
	return sw;
}

uint16_t secure_channel_unwrap(struct isd_session *session, struct apdu *apdu,
			       uint8_t buffer[APDU_LC_MAX], struct error *err)
{
	if (session->aborted)
		return error_set(err, SW_SECURITY_NOT_SATISFIED,
				 "the secure channel was aborted; open another");

	if (!session->scp.level) {
		secure_channel_terminate(session);
		if (cla_has_secure_messaging(apdu->cla))
			return error_set(err, SW_SECURITY_NOT_SATISFIED,
					 "no secure channel is open");
		return SW_OK;
	}

	if (scp_unwrap_command(&session->scp, apdu, buffer)) {
		secure_channel_terminate(session);
		session->aborted = true;
		return error_set(err, SW_SECURITY_NOT_SATISFIED,
				 "the C-MAC is missing or wrong, which aborts the secure channel");
	}
	return SW_OK;
}
