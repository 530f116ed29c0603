// SPDX-License-Identifier: MIT
#include "tools/pcsc/reader.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/connection/links.h"
#include "tools/connect/kinds.h"
#include "tools/host/card_name.h"
#include "tools/slot/slot.h"

/* With a colon in the name, pcscd does not insist that the file exists when it starts. */
#define NAME_PREFIX   "uicc:"
#define SLOT_PREFIX   "/dev/uicc"
#define SOCKET_PREFIX "unix:"

int reader_open(struct reader_slot *reader, const char *device_name, struct error *err)
{
	const char *name = name_after(device_name, NAME_PREFIX) ?: device_name;

	if (!name_after(name, SLOT_PREFIX) && !name_after(name, SOCKET_PREFIX))
		return error_set(err, -EINVAL,
				 "DEVICENAME is uicc:/dev/uiccN or uicc:unix:PATH, not %s",
				 device_name);
	*reader = (struct reader_slot){ .card_name = strdup(name) };
	return reader->card_name ? 0 : error_no_memory(err);
}

void reader_close(struct reader_slot *reader)
{
	reader_power_off(reader);
	free(reader->card_name);
	reader->card_name = NULL;
}

void reader_power_off(struct reader_slot *reader)
{
	connection_close(reader->connection);
	reader->connection = NULL;
}

static int connect_to_card(const struct reader_slot *reader, struct connection **connection,
			   struct error *err)
{
	const char *socket = name_after(reader->card_name, SOCKET_PREFIX);

	if (socket)
		return connect_served_card(socket, (struct link_log){ 0 }, connection, err);
	return connect_device(reader->card_name, connection, err);
}

/* Without the privilege to ask the kernel, a slot that exists is taken to have a card. */
static bool slot_has_card(const struct reader_slot *reader)
{
	int slot = strtol(name_after(reader->card_name, SLOT_PREFIX), NULL, 10);
	struct slot_netlink netlink;
	struct slot_status status;
	struct error ignored;
	int ret;

	if (access(reader->card_name, F_OK) || slot_netlink_open(&netlink, &ignored))
		return false;
	ret = slot_get(&netlink, slot, &status, &ignored);
	slot_netlink_close(&netlink);
	if (ret)
		return ret == -EPERM;
	return status.present && (status.powered || !reader->connection);
}

static bool socket_was_replaced(struct reader_slot *reader)
{
	const char *iccid;
	char *path = card_name_split(name_after(reader->card_name, SOCKET_PREFIX), &iccid);
	struct timespec before = reader->socket_made;
	struct stat status;

	if (path && !stat(path, &status))
		reader->socket_made = status.st_mtim;
	free(path);
	return (before.tv_sec || before.tv_nsec) && (before.tv_sec != reader->socket_made.tv_sec ||
						     before.tv_nsec != reader->socket_made.tv_nsec);
}

/* Connecting does not disturb the card; only a reset or a command would. */
static bool socket_has_card(struct reader_slot *reader)
{
	struct connection *probe;
	struct error ignored;

	if (socket_was_replaced(reader) || connect_to_card(reader, &probe, &ignored))
		return false;
	connection_close(probe);
	return true;
}

bool reader_has_card(struct reader_slot *reader)
{
	bool is_socket = name_after(reader->card_name, SOCKET_PREFIX);
	bool present = !reader->was_lost &&
		       (is_socket ? socket_has_card(reader) : slot_has_card(reader));

	if (!present)
		reader_power_off(reader);
	reader->was_lost = false;
	return present;
}

/* After a failure, pcscd starts afresh with a removal and an insertion. */
static int note_result(struct reader_slot *reader, int ret)
{
	if (ret) {
		reader_power_off(reader);
		reader->was_lost = true;
	}
	return ret;
}

int reader_reset(struct reader_slot *reader, struct error *err)
{
	int ret = reader->connection ? 0 : connect_to_card(reader, &reader->connection, err);

	return note_result(reader, ret ?: connection_reset(reader->connection, err));
}

int reader_transmit(struct reader_slot *reader, struct bytes command, struct response *response,
		    struct error *err)
{
	struct apdu apdu;

	if (!reader->connection)
		return error_set(err, -ENOMEDIUM, "the card has no power");

	/* A client's slip must not look like the loss of the card. */
	if (!apdu_parse(&apdu, command)) {
		response_set(response, NO_BYTES, SW_WRONG_LENGTH);
		return 0;
	}
	return note_result(reader,
			   connection_transmit_apdu(reader->connection, &apdu, response, err));
}
