// SPDX-License-Identifier: MIT
/* A card in a PC/SC reader. */
#include <stdio.h>
#include <stdlib.h>
#include <winscard.h>

#include "lib/connection/links.h"

#define ANY_PROTOCOL (SCARD_PROTOCOL_T0 | SCARD_PROTOCOL_T1)
#define NAMES_MAX    4096

struct pcsc_connection {
	struct connection connection;
	SCARDCONTEXT context;
	SCARDHANDLE card;
	DWORD protocol;
};

static struct pcsc_connection *pcsc_of(struct connection *connection)
{
	return container_of(connection, struct pcsc_connection, connection);
}

static int check(LONG status, struct error *err)
{
	if (status == SCARD_S_SUCCESS)
		return 0;
	if (status == SCARD_E_NO_SERVICE)
		return error_set(err, -ENOTCONN, "PC/SC: pcscd is not running");
	return error_set(err, -EIO, "PC/SC: %s", pcsc_stringify_error(status));
}

static int pcsc_reset(struct connection *connection, struct atr *atr, struct error *err)
{
	struct pcsc_connection *pcsc = pcsc_of(connection);
	uint8_t bytes[MAX_ATR_SIZE];
	DWORD len = sizeof(bytes);
	LONG status = SCardReconnect(pcsc->card, SCARD_SHARE_EXCLUSIVE, ANY_PROTOCOL,
				     SCARD_RESET_CARD, &pcsc->protocol);

	if (status == SCARD_S_SUCCESS)
		status = SCardStatus(pcsc->card, NULL, NULL, NULL, NULL, bytes, &len);
	return check(status, err) ?: atr_from_link(atr, bytes_of(bytes, len), err);
}

static int pcsc_transmit(struct connection *connection, struct bytes command,
			 struct response *response, struct error *err)
{
	struct pcsc_connection *pcsc = pcsc_of(connection);
	bool is_t0 = pcsc->protocol == SCARD_PROTOCOL_T0;
	uint8_t tpdu[APDU_COMMAND_MAX];
	struct writer out = WRITER_OF_ARRAY(tpdu);
	uint8_t bytes[APDU_RESPONSE_MAX];
	DWORD len = sizeof(bytes);
	struct apdu apdu;
	LONG status;

	/* Not every reader's driver drops Le or adds P3 by itself. */
	if (is_t0 && apdu_parse(&apdu, command)) {
		apdu_write(&out, &apdu);
		command = writer_bytes(&out);
	}
	status = SCardTransmit(pcsc->card, is_t0 ? SCARD_PCI_T0 : SCARD_PCI_T1, command.data,
			       command.len, NULL, bytes, &len);
	return check(status, err) ?: response_from_link(response, bytes_of(bytes, len), err);
}

static void pcsc_close(struct connection *connection)
{
	struct pcsc_connection *pcsc = pcsc_of(connection);

	/* The reset ends what a verified PIN has opened. */
	if (pcsc->card)
		SCardDisconnect(pcsc->card, SCARD_RESET_CARD);
	if (pcsc->context)
		SCardReleaseContext(pcsc->context);
	free(pcsc);
}

static const struct connection_ops pcsc_ops = { pcsc_reset, pcsc_transmit, pcsc_close };

/* @names is a run of strings that ends with an empty one. */
static int choose_reader(const char *names, const char *wanted, const char **reader,
			 struct error *err)
{
	char list[sizeof(err->text) / 2] = "";
	size_t matches = 0;

	for (const char *name = names; *name; name += strlen(name) + 1) {
		size_t len = strlen(list);

		if (!strcmp(name, wanted)) {
			*reader = name;
			return 0;
		}
		if (strcasestr(name, wanted)) {
			*reader = name;
			matches++;
		}
		snprintf(list + len, sizeof(list) - len, "%s\"%.100s\"", len ? ", " : "", name);
	}
	if (matches == 1)
		return 0;
	return error_set(err, -ENODEV, "PC/SC: %s \"%s\"; the readers are %s",
			 matches ? "several readers match" : "no reader matches", wanted, list);
}

static int open_reader(struct pcsc_connection *pcsc, const char *wanted, struct error *err)
{
	char names[NAMES_MAX];
	DWORD len = sizeof(names);
	const char *reader = NULL;
	int ret = check(SCardEstablishContext(SCARD_SCOPE_SYSTEM, NULL, NULL, &pcsc->context), err);

	ret = ret ?: check(SCardListReaders(pcsc->context, NULL, names, &len), err);
	ret = ret ?: choose_reader(names, wanted, &reader, err);
	if (ret)
		return ret;
	return check(SCardConnect(pcsc->context, reader, SCARD_SHARE_EXCLUSIVE, ANY_PROTOCOL,
				  &pcsc->card, &pcsc->protocol),
		     err);
}

int connect_pcsc(const char *reader, struct connection **connection, struct error *err)
{
	struct pcsc_connection *pcsc = calloc(1, sizeof(*pcsc));
	int ret;

	if (!pcsc)
		return error_no_memory(err);
	pcsc->connection.ops = &pcsc_ops;
	ret = open_reader(pcsc, reader, err);
	if (ret)
		pcsc_close(&pcsc->connection);
	else
		*connection = &pcsc->connection;
	return ret;
}
