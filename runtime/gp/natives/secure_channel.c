// SPDX-License-Identifier: MIT
/* org.globalplatform.SecureChannel: an applet borrows the keys of the issuer security domain. */
#include "runtime/gp/secure_channel.h"

#include "lib/gp/commands.h"
#include "runtime/gp/natives/natives.h"

#define OFFSET_P3 (APDU_HEADER_SIZE - 1)

/* The session of the command that the applet is processing, or NULL if there is none. */
static struct isd_session *own_session(const struct jcvm_call *call)
{
	if (jcvm_current_apdu(call) == JNULL)
		return NULL;
	return isd_session_of(call->context, jcvm_current_channel(call));
}

/* The same, or that of the security domain while it hands STORE DATA to the applet. */
static struct isd_session *any_session(const struct jcvm_call *call)
{
	const struct card *card = call->context;

	return card->gp->personalizing ? card->gp->personalizing : own_session(call);
}

static void refuse(struct jcvm_call *call, uint16_t sw, const struct error *err)
{
	card_log(call->context, GP_LOG_PREFIX "an applet's secure channel refused with %04X: %s",
		 sw, err->text);
	jcvm_throw(call, ISOException_class, sw);
}

/* Leaves the response after the header, in the APDU buffer. */
static void process_received(struct jcvm_call *call)
{
	const struct aid *aid = jcvm_applet_aid(call->vm, jcvm_caller(call));
	struct isd_session *session = own_session(call);
	jref buffer = jcvm_apdu_buffer(call);
	uint8_t response[APDU_LE_MAX];
	struct writer out = WRITER_OF_ARRAY(response);
	struct bytes command;
	struct apdu apdu;
	struct error err;
	uint16_t sw;

	if (!jcvm_read_bytes(call, buffer, 0, APDU_HEADER_SIZE, &command) ||
	    !jcvm_read_bytes(call, buffer, 0, APDU_HEADER_SIZE + command.data[OFFSET_P3], &command))
		return;
	if (!session || !aid) {
		jcvm_throw(call, ISOException_class, SW_CONDITIONS_NOT_SATISFIED);
		return;
	}

	apdu_parse(&apdu, command);
	sw = secure_channel_initiate(call->context, session, aid, &apdu, &out, &err);
	if (sw != SW_OK)
		refuse(call, sw, &err);
	else if (jcvm_write_bytes(call, buffer, APDU_HEADER_SIZE, writer_bytes(&out),
				  UPDATE_NON_ATOMIC))
		jcvm_return(call, out.len);
}

static void process_security(struct jcvm_call *call)
{
	struct bytes header;
	struct apdu apdu;

	if (!jcvm_check_access(call, arg_ref(call, 1)) ||
	    !jcvm_read_bytes(call, jcvm_apdu_buffer(call), 0, APDU_HEADER_SIZE, &header))
		return;

	apdu_parse(&apdu, header);
	if (apdu.ins != INS_INITIALIZE_UPDATE && apdu.ins != INS_EXTERNAL_AUTHENTICATE)
		jcvm_throw(call, ISOException_class, SW_INS_NOT_SUPPORTED);
	else if (command_class_of(apdu.cla) != CLASS_PROPRIETARY)
		jcvm_throw(call, ISOException_class, SW_CLA_NOT_SUPPORTED);
	else
		jcvm_receive_command(call, process_received);
}

/* Puts @result where the argument was, and returns its length. */
static void replace_argument(struct jcvm_call *call, struct bytes result)
{
	if (jcvm_write_bytes(call, arg_ref(call, 1), arg_short(call, 2), result, UPDATE_NON_ATOMIC))
		jcvm_return(call, result.len);
}

/* The argument is the response data and the status word; the result has no status word. */
static void wrap(struct jcvm_call *call)
{
	struct isd_session *session = own_session(call);
	uint8_t buffer[SCP_RESPONSE_MAX];
	struct writer data = WRITER_OF_ARRAY(buffer);
	struct bytes response;
	struct reader in;

	if (!arg_bytes(call, 1, &response))
		return;
	if (session && session->aborted) {
		jcvm_throw(call, ISOException_class, SW_SECURITY_NOT_SATISFIED);
		return;
	}

	in = reader_of(response);
	write_bytes(&data, read_bytes(&in, in.left - sizeof(uint16_t)));
	if (in.overrun || data.overflow ||
	    (session && scp_wrap_response(&session->scp, &data, read_u16(&in))))
		jcvm_throw(call, ISOException_class, SW_WRONG_LENGTH);
	else
		replace_argument(call, writer_bytes(&data));
}

/* The class byte stays as it was, so the applet can still tell that there was a MAC. */
static void unwrap(struct jcvm_call *call)
{
	struct isd_session *session = own_session(call);
	uint8_t plain[APDU_COMMAND_MAX];
	uint8_t data[APDU_LC_MAX];
	struct writer out = WRITER_OF_ARRAY(plain);
	struct bytes command;
	struct apdu apdu;
	struct error err;
	uint16_t sw;

	if (!arg_bytes(call, 1, &command))
		return;
	if (!session) {
		jcvm_return(call, command.len);
		return;
	}
	if (command.len < APDU_HEADER_SIZE || !apdu_parse(&apdu, command)) {
		jcvm_throw(call, ISOException_class, SW_WRONG_LENGTH);
		return;
	}

	sw = secure_channel_unwrap(session, &apdu, data, &err);
	if (sw != SW_OK) {
		refuse(call, sw, &err);
		return;
	}
	apdu.cla = command.data[0];
	apdu_write(&out, &apdu);
	replace_argument(call, writer_bytes(&out));
}

static void cipher_data(struct jcvm_call *call, enum cipher_direction direction)
{
	const struct isd_session *session = any_session(call);
	uint8_t result[SCP_RESPONSE_MAX];
	struct bytes data;

	if (!arg_bytes(call, 1, &data))
		return;
	if (!session || !session->scp.level)
		jcvm_throw(call, ISOException_class, SW_CONDITIONS_NOT_SATISFIED);
	else if (data.len > sizeof(result) ||
		 scp_cipher_sensitive(&session->scp, direction, data, result))
		jcvm_throw(call, ISOException_class, SW_WRONG_LENGTH);
	else
		replace_argument(call, bytes_of(result, data.len));
}

static void decrypt_data(struct jcvm_call *call)
{
	cipher_data(call, CIPHER_DECRYPT);
}

static void encrypt_data(struct jcvm_call *call)
{
	cipher_data(call, CIPHER_ENCRYPT);
}

static void reset_security(struct jcvm_call *call)
{
	struct isd_session *session = any_session(call);

	if (session)
		secure_channel_terminate(session);
}

static void get_security_level(struct jcvm_call *call)
{
	const struct isd_session *session = any_session(call);

	jcvm_return(call, session ? session->scp.level : SecureChannel_NO_SECURITY_LEVEL);
}

static const struct native_method methods[] = {
	{ "processSecurity", process_security },
	{ "wrap", wrap },
	{ "unwrap", unwrap },
	{ "decryptData", decrypt_data },
	{ "encryptData", encrypt_data },
	{ "resetSecurity", reset_security },
	{ "getSecurityLevel", get_security_level },
	{ 0 },
};

const struct native_class secure_channel_class = {
	.name = "IssuerSecureChannel",
	.token = 129,
	.interfaces = { SecureChannel_class },
	.methods = { methods },
	.flags = NATIVE_ENTRY_POINT,
};
