// SPDX-License-Identifier: MIT
#include "tools/libuicc/uicc.h"

#include <limits.h>
#include <stdlib.h>

#include "tools/connect/connect.h"
#include "tools/gp/client.h"
#include "tools/profile/fleet.h"
#include "tools/version.h"

_Static_assert(UICC_MAX_ATR == ATR_MAX && UICC_MAX_RESPONSE == APDU_RESPONSE_MAX, "public limits");

struct uicc {
	struct connection *connection;
	card_logger *log;
	void *log_context;
};

static _Thread_local struct error last_error;

const char *uicc_error(void)
{
	return last_error.text;
}

const char *uicc_version(void)
{
	return UICC_VERSION;
}

int uicc_create(const char *path, const char *profile)
{
	struct fleet_order order = { .count = 1 };
	int ret = profile_load(profile, &order.profile, &last_error);

	if (ret)
		return ret;
	ret = fleet_create(path, &order, &last_error);
	profile_free(order.profile);
	return ret;
}

int uicc_install(const char *card, const char *cap_path)
{
	const struct install_options defaults = { 0 };
	struct client_options client;
	struct install_job job;
	int ret = install_job_prepare(&job, cap_path, &defaults, &last_error);

	if (ret)
		return ret;
	client_options_init(&client);
	ret = client_install(card, &client, &job, &last_error);
	install_job_release(&job);
	return ret;
}

static void forward_log(void *context, const char *text)
{
	const struct uicc *uicc = context;

	if (uicc->log)
		uicc->log(uicc->log_context, text);
}

int uicc_open(const char *card, unsigned int flags, struct uicc **uicc)
{
	struct connect_options options = { .is_volatile = flags & UICC_VOLATILE,
					   .log = forward_log };
	struct uicc *new;
	int ret;

	*uicc = NULL;
	if (flags & ~UICC_VOLATILE)
		return error_set(&last_error, -EINVAL, "unknown flags %#x", flags & ~UICC_VOLATILE);
	new = calloc(1, sizeof(*new));
	if (!new)
		return error_no_memory(&last_error);

	options.log_context = new;
	ret = connect_card(card, &options, &new->connection, &last_error);
	if (ret)
		free(new);
	else
		*uicc = new;
	return ret;
}

void uicc_close(struct uicc *uicc)
{
	if (uicc)
		connection_close(uicc->connection);
	free(uicc);
}

void uicc_set_logger(struct uicc *uicc, void (*log)(void *context, const char *text), void *context)
{
	uicc->log = log;
	uicc->log_context = context;
}

int uicc_reset(struct uicc *uicc)
{
	return connection_reset(uicc->connection, &last_error);
}

size_t uicc_atr(const struct uicc *uicc, uint8_t atr[UICC_MAX_ATR])
{
	memcpy(atr, uicc->connection->atr.bytes, uicc->connection->atr.len);
	return uicc->connection->atr.len;
}

static int length_of(const struct writer *response)
{
	if (response->overflow)
		return error_set(&last_error, -EMSGSIZE,
				 "the card's answer is longer than %zu bytes", response->size);
	return response->len;
}

int uicc_transmit(struct uicc *uicc, const uint8_t *command, size_t len, uint8_t *response,
		  size_t size)
{
	struct writer out = writer_of(response, size);
	struct response answer;
	int ret = connection_transmit(uicc->connection, bytes_of(command, len), &answer,
				      &last_error);

	if (ret)
		return ret;
	write_bytes(&out, response_bytes(&answer));
	return length_of(&out);
}

int uicc_exchange(struct uicc *uicc, const uint8_t *command, size_t len, uint8_t *response,
		  size_t size)
{
	struct writer out = writer_of(response, MIN(size, INT_MAX));
	uint16_t sw;
	int ret = connection_exchange(uicc->connection, bytes_of(command, len), &out, &sw,
				      &last_error);

	if (ret)
		return ret;
	write_u16(&out, sw);
	return length_of(&out);
}
