// SPDX-License-Identifier: MIT
/* org.globalplatform.GPSystem, and the package. */
#include "runtime/gp/natives/natives.h"
#include "runtime/gp/open.h"

/* ISO/IEC 7816-3 clause 8.2.2 */
#define ATR_OFFSET_T0	   1
#define ATR_HISTORICAL_MAX 0x0f
#define ATR_PROTOCOL_MASK  0x0f
#define ATR_TD_FOLLOWS	   0x80

/* Gives the offset of the historical bytes, and whether TCK follows them. */
static size_t find_historical_bytes(const struct atr *atr, bool *has_tck)
{
	size_t offset = ATR_OFFSET_T0;

	*has_tck = false;
	for (;;) {
		uint8_t indicator = atr->bytes[offset];

		offset += __builtin_popcount(indicator >> 4);
		if (offset >= atr->len || !(indicator & ATR_TD_FOLLOWS))
			return MIN(offset + 1, atr->len);
		*has_tck |= atr->bytes[offset] & ATR_PROTOCOL_MASK;
	}
}

static void set_atr_hist_bytes(struct jcvm_call *call)
{
	struct card *card = call->context;
	struct atr atr = card->settings.atr;
	struct writer out = WRITER_OF_ARRAY(atr.bytes);
	struct bytes historical;
	uint8_t tck = 0;
	bool has_tck;

	if (!jcvm_read_bytes(call, arg_ref(call, 0), arg_short(call, 1), (int8_t)arg_byte(call, 2),
			     &historical))
		return;
	if (!caller_has_privilege(call, PRIVILEGE_CARD_RESET) ||
	    historical.len > ATR_HISTORICAL_MAX)
		return;

	out.len = find_historical_bytes(&atr, &has_tck);
	atr.bytes[ATR_OFFSET_T0] = (atr.bytes[ATR_OFFSET_T0] & ~ATR_HISTORICAL_MAX) |
				   historical.len;
	write_bytes(&out, historical);
	for (size_t i = ATR_OFFSET_T0; i < out.len; i++)
		tck ^= atr.bytes[i];
	if (has_tck)
		write_u8(&out, tck);
	if (out.overflow)
		return;

	atr.len = out.len;
	card->settings.atr = atr;
	card->settings_changed = true;
	jcvm_note_write(call->vm);
	jcvm_return(call, true);
}

/* The other item of card information is for contactless cards. */
static bool find_card_info(struct jcvm_call *call, int16_t item, struct bytes *info)
{
	const struct atr *atr = &card_settings(call->context)->atr;
	struct reader in = reader_of(bytes_of(atr->bytes, atr->len));
	bool has_tck;

	read_bytes(&in, find_historical_bytes(atr, &has_tck));
	*info = read_bytes(&in, atr->bytes[ATR_OFFSET_T0] & ATR_HISTORICAL_MAX);
	return item == GPSystem_CARD_INFO_ATR_HISTORICAL_BYTES ||
	       jcvm_throw(call, SystemException_class, SystemException_ILLEGAL_VALUE);
}

static void get_card_info(struct jcvm_call *call)
{
	struct bytes info;

	if (find_card_info(call, arg_short(call, 2), &info) &&
	    jcvm_write_bytes(call, arg_ref(call, 0), arg_short(call, 1), info, UPDATE_ATOMIC))
		jcvm_return(call, arg_short(call, 1) + info.len);
}

static void get_card_info_length(struct jcvm_call *call)
{
	struct bytes info;

	if (find_card_info(call, arg_short(call, 0), &info))
		jcvm_return(call, info.len);
}

static void get_card_content_state(struct jcvm_call *call)
{
	jcvm_return(call, gp_registry_state(call->context, jcvm_caller(call)));
}

static void set_card_content_state(struct jcvm_call *call)
{
	jcvm_return(call, change_applet_state(call, jcvm_caller(call), arg_byte(call, 0)));
}

static void get_card_state(struct jcvm_call *call)
{
	jcvm_return(call, isd_settings(call->context)->card_state);
}

static void lock_card(struct jcvm_call *call)
{
	jcvm_return(call, caller_has_privilege(call, PRIVILEGE_CARD_LOCK) &&
				  isd_change_card_state(call->context, GP_CARD_LOCKED));
}

static void terminate_card(struct jcvm_call *call)
{
	jcvm_return(call, caller_has_privilege(call, PRIVILEGE_CARD_TERMINATE) &&
				  isd_change_card_state(call->context, GP_CARD_TERMINATED));
}

static void get_cvm(struct jcvm_call *call)
{
	if (arg_byte(call, 0) == GPSystem_CVM_GLOBAL_PIN)
		jcvm_return(call, jcvm_singleton(call, &global_pin_class));
}

static void get_secure_channel(struct jcvm_call *call)
{
	jcvm_return(call, jcvm_singleton(call, &secure_channel_class));
}

/* Sets *@applet to the one with that AID, or to NO_APPLET. */
static bool read_applet(struct jcvm_call *call, jref aid_object, applet_id *applet)
{
	struct aid aid;

	if (!jcvm_read_aid(call, aid_object, &aid))
		return false;
	*applet = jcvm_find_applet(call->vm, &aid);
	return true;
}

static void get_registry_entry(struct jcvm_call *call)
{
	applet_id applet = jcvm_caller(call);

	if (arg_ref(call, 0) && !read_applet(call, arg_ref(call, 0), &applet))
		return;
	if (applet &&
	    (applet == jcvm_caller(call) || caller_has_privilege(call, PRIVILEGE_GLOBAL_REGISTRY)))
		jcvm_return(call, registry_entry_object(call, applet));
}

/* Clause 8.1.2 */
static void get_service(struct jcvm_call *call)
{
	uint16_t name = arg_short(call, 1);
	applet_id server;
	jref service;

	if (!arg_ref(call, 0))
		server = service_find(call->context, name);
	else if (!read_applet(call, arg_ref(call, 0), &server) ||
		 !service_is_offered(call->context, server, name))
		return;
	if (!server || !gp_applet_is_selectable(call->context, server))
		return;

	service = jcvm_get_shareable(call->vm, server, NULL, GPSystem_GLOBAL_SERVICE_IDENTIFIER);
	if (jcvm_is_instance(call->vm, service, GlobalService_class))
		jcvm_return(call, service);
}

static const struct native_method methods[] = {
	{ "getCardContentState", get_card_content_state },
	{ "setCardContentState", set_card_content_state },
	{ "getCardState", get_card_state },
	{ "lockCard", lock_card },
	{ "terminateCard", terminate_card },
	{ "getCVM", get_cvm },
	{ "getSecureChannel", get_secure_channel },
	{ "getRegistryEntry", get_registry_entry },
	{ "getService", get_service },
	{ "setATRHistBytes", set_atr_hist_bytes },
	{ "getCardInfo", get_card_info },
	{ "getCardInfoLength", get_card_info_length },
	{ 0 },
};

static const struct native_class system_class = {
	.declaration = GPSystem_class,
	.methods = { methods },
};

static const struct native_class *const classes[] = {
	&system_class, &global_pin_class, &secure_channel_class, &registry_entry_class, NULL,
};

const struct native_package globalplatform_package = { &api_org_globalplatform, classes };
