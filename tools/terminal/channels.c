// SPDX-License-Identifier: MIT
/*
 * The Bearer Independent Protocol over the host's TCP and UDP (TS 102 223 clauses 6.4.27 to
 * 6.4.31). The card is a client, and the bearer that it names makes no difference.
 */
#include <sys/socket.h>
#include <unistd.h>

#include "tools/terminal/internal.h"

#define SOCKET_TIMEOUT_SECONDS 5

/* What is left of a response beside the tag and length of the data, and the length object. */
#define RECEIVED_DATA_MAX (REPLY_OBJECTS_MAX - 6)

static unsigned int channel_number(const struct terminal *terminal,
				   const struct data_channel *channel)
{
	return channel - terminal->session.channels + 1;
}

static void notify_channel(struct terminal *terminal, const struct data_channel *channel,
			   const char *what)
{
	char peer[ENDPOINT_TEXT_SIZE];

	notify_text(terminal, NOTICE_CHANNEL, "%s to %s %s", channel->is_udp ? "UDP" : "TCP",
		    endpoint_text(&channel->peer, peer), what);
}

static void write_status(const struct terminal *terminal, const struct data_channel *channel,
			 uint8_t tag, struct writer *out)
{
	const uint8_t status[] = {
		channel_number(terminal, channel) |
			(channel->has_socket ? CAT_CHANNEL_LINK_ESTABLISHED : 0),
		channel->was_dropped ? CAT_CHANNEL_LINK_DROPPED : 0,
	};

	tlv_write(out, tag, BYTES_OF_ARRAY(status));
}

static void write_length(struct writer *out, size_t len)
{
	tlv_write_number(out, CAT_CR(CAT_TAG_CHANNEL_DATA_LENGTH), MIN(len, UINT8_MAX), 1);
}

static void close_socket(struct data_channel *channel)
{
	if (channel->has_socket)
		close(channel->socket);
	channel->has_socket = false;
}

void close_channels(struct terminal *terminal)
{
	for (size_t i = 0; i < CAT_CHANNELS; i++)
		close_socket(&terminal->session.channels[i]);
}

static void drop_link(struct terminal *terminal, struct data_channel *channel)
{
	uint8_t buffer[APDU_LC_MAX];
	struct writer out = WRITER_OF_ARRAY(buffer);

	close_socket(channel);
	channel->was_dropped = true;
	notify_channel(terminal, channel, "was dropped");
	write_status(terminal, channel, CAT_CR(CAT_TAG_CHANNEL_STATUS), &out);
	report_event(terminal, CAT_EVENT_CHANNEL_STATUS, CAT_DEVICE_TERMINAL, writer_bytes(&out));
}

static bool establish_link(struct terminal *terminal, struct data_channel *channel)
{
	const struct timeval timeout = { .tv_sec = SOCKET_TIMEOUT_SECONDS };
	int type = channel->is_udp ? SOCK_DGRAM : SOCK_STREAM;
	struct sockaddr_storage address;
	socklen_t len = endpoint_to_sockaddr(&channel->peer, &address);
	int fd = socket(address.ss_family, type | SOCK_CLOEXEC, 0);
	char failure[TEXT_SIZE];

	/* The time-out for sending also bounds connect(). */
	if (fd >= 0 && !setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &timeout, sizeof(timeout)) &&
	    !connect(fd, (struct sockaddr *)&address, len)) {
		channel->socket = fd;
		channel->has_socket = true;
		notify_channel(terminal, channel, "is open");
		return true;
	}

	snprintf(failure, sizeof(failure), "failed: %s",
		 strerror(errno == EINPROGRESS ? ETIMEDOUT : errno));
	notify_channel(terminal, channel, failure);
	if (fd >= 0)
		close(fd);
	return false;
}

static int bip_error(struct reply *reply, uint8_t cause)
{
	return reply_cause(reply, CAT_RESULT_BIP_ERROR, cause);
}

/* The destination is the address after the transport level; one before it is the local one. */
static struct bytes destination_address(struct bytes objects)
{
	struct reader in = reader_of(objects);
	struct tlv tlv;

	while (tlv_next(&in, TLV_COMPREHENSION, &tlv))
		if (tlv_plain_tag(tlv.tag) == CAT_TAG_TRANSPORT_LEVEL)
			return cat_value(read_rest(&in), CAT_TAG_OTHER_ADDRESS);
	return NO_BYTES;
}

/* Returns false, and says why in @reply, unless the command names a peer that is allowed. */
static bool read_peer(struct terminal *terminal, struct data_channel *channel, struct reply *reply)
{
	struct reader transport = reader_of(command_value(terminal, CAT_TAG_TRANSPORT_LEVEL));
	struct reader address = reader_of(destination_address(terminal->session.command.objects));
	uint8_t protocol = read_u8(&transport);
	uint8_t type = read_u8(&address);
	struct endpoint *peer = &channel->peer;

	channel->is_udp = protocol == CAT_TRANSPORT_UDP_CLIENT;
	peer->port = read_u16(&transport);
	peer->family = type == CAT_ADDRESS_IPV4 ? AF_INET : AF_INET6;
	read_into(&address, peer->address,
		  peer->family == AF_INET ? sizeof(struct in_addr) : sizeof(struct in6_addr));

	if (transport.overrun || (!channel->is_udp && protocol != CAT_TRANSPORT_TCP_CLIENT)) {
		bip_error(reply, CAT_BIP_TRANSPORT_NOT_AVAILABLE);
	} else if (address.overrun || (type != CAT_ADDRESS_IPV4 && type != CAT_ADDRESS_IPV6)) {
		reply_result(reply, CAT_RESULT_VALUES_MISSING);
	} else if (!allow_list_has(&terminal->settings.allowed, peer)) {
		notify_channel(terminal, channel, "is not allowed; --allow permits a host");
		bip_error(reply, CAT_BIP_SECURITY_ERROR);
	} else {
		return true;
	}
	return false;
}

static struct data_channel *free_channel(struct terminal *terminal)
{
	for (size_t i = 0; i < CAT_CHANNELS; i++)
		if (!terminal->session.channels[i].is_open)
			return &terminal->session.channels[i];
	return NULL;
}

/* Clause 6.4.27.2: the command succeeds at once, and an event tells how the link has fared. */
static void link_in_background(struct terminal *terminal, struct data_channel *channel)
{
	struct bytes bearer = command_value(terminal, CAT_TAG_BEARER_DESCRIPTION);
	uint8_t buffer[APDU_LC_MAX];
	struct writer out = WRITER_OF_ARRAY(buffer);

	establish_link(terminal, channel);
	write_status(terminal, channel, CAT_CR(CAT_TAG_CHANNEL_STATUS), &out);
	if (bearer.len)
		tlv_write(&out, CAT_TAG_BEARER_DESCRIPTION, bearer);
	report_event(terminal, CAT_EVENT_CHANNEL_STATUS, CAT_DEVICE_TERMINAL, writer_bytes(&out));
}

static int open_channel(struct terminal *terminal, size_t buffer_size, struct reply *reply)
{
	uint8_t qualifier = terminal->session.command.qualifier;
	bool is_background = qualifier & CAT_CHANNEL_BACKGROUND_LINK;
	bool links_now = qualifier & CAT_CHANNEL_IMMEDIATE_LINK && !is_background;
	struct data_channel *channel = free_channel(terminal);

	if (terminal->settings.service != CAT_SERVICE_NORMAL)
		return reply_cause(reply, CAT_RESULT_TERMINAL_UNABLE, CAT_UNABLE_NO_SERVICE);
	if (!channel)
		return bip_error(reply, CAT_BIP_NO_CHANNEL_AVAILABLE);
	if (!buffer_size)
		return bip_error(reply, CAT_BIP_BUFFER_SIZE_NOT_AVAILABLE);

	*channel = (struct data_channel){ .buffer_size = buffer_size };
	if (!read_peer(terminal, channel, reply))
		return 0;
	if (links_now && !establish_link(terminal, channel))
		return bip_error(reply, CAT_BIP_NOT_REACHABLE);

	channel->is_open = true;
	write_status(terminal, channel, CAT_TAG_CHANNEL_STATUS, &reply->objects);
	if (is_background)
		link_in_background(terminal, channel);
	return 0;
}

int confirm_open_channel(struct terminal *terminal, struct reply *reply, struct error *err)
{
	struct reader size = reader_of(command_value(terminal, CAT_TAG_BUFFER_SIZE));
	struct bytes bearer = command_value(terminal, CAT_TAG_BEARER_DESCRIPTION);
	size_t buffer_size = read_u16(&size);

	if (buffer_size > CHANNEL_BUFFER_MAX) {
		buffer_size = CHANNEL_BUFFER_MAX;
		reply->result = CAT_RESULT_WITH_MODIFICATION;
	}
	open_channel(terminal, buffer_size, reply);

	if (bearer.len)
		tlv_write(&reply->objects, CAT_TAG_BEARER_DESCRIPTION, bearer);
	tlv_write_number(&reply->objects, CAT_TAG_BUFFER_SIZE, buffer_size, sizeof(uint16_t));
	return 0;
}

int handle_open_channel(struct terminal *terminal, struct reply *reply, struct error *err)
{
	if (!command_value(terminal, CAT_TAG_ALPHA_IDENTIFIER).len)
		return confirm_open_channel(terminal, reply, err);
	ask_consent(terminal, reply, "Open a data channel?");
	return 0;
}

/* The open channel that the command is addressed to, or NULL. */
static struct data_channel *addressed_channel(struct terminal *terminal)
{
	size_t index = terminal->session.command.destination - CAT_DEVICE_CHANNEL - 1;

	if (index >= CAT_CHANNELS || !terminal->session.channels[index].is_open)
		return NULL;
	return &terminal->session.channels[index];
}

int handle_close_channel(struct terminal *terminal, struct reply *reply, struct error *err)
{
	struct data_channel *channel = addressed_channel(terminal);

	if (!channel)
		return bip_error(reply, CAT_BIP_CHANNEL_NOT_VALID);
	close_socket(channel);
	channel->is_open = false;
	notify_channel(terminal, channel, "is closed");
	return 0;
}

static bool transmit(struct terminal *terminal, struct data_channel *channel)
{
	size_t len = channel->tx.len;

	channel->tx.len = 0;
	if (!channel->has_socket && !establish_link(terminal, channel))
		return false;
	if (send(channel->socket, channel->tx.data, len, MSG_NOSIGNAL) == (ssize_t)len)
		return true;
	drop_link(terminal, channel);
	return false;
}

int handle_send_data(struct terminal *terminal, struct reply *reply, struct error *err)
{
	struct bytes data = command_value(terminal, CAT_TAG_CHANNEL_DATA);
	struct data_channel *channel = addressed_channel(terminal);

	if (!channel)
		return bip_error(reply, CAT_BIP_CHANNEL_NOT_VALID);
	if (channel->was_dropped)
		return bip_error(reply, CAT_BIP_CHANNEL_CLOSED);
	if (data.len > channel->buffer_size - channel->tx.len)
		return bip_error(reply, CAT_BIP_BUFFER_SIZE_NOT_AVAILABLE);

	memcpy(channel->tx.data + channel->tx.len, data.data, data.len);
	channel->tx.len += data.len;
	if (terminal->session.command.qualifier & CAT_SEND_DATA_IMMEDIATELY &&
	    !transmit(terminal, channel))
		return bip_error(reply, CAT_BIP_CHANNEL_CLOSED);

	write_length(&reply->objects, channel->buffer_size - channel->tx.len);
	return 0;
}

int handle_receive_data(struct terminal *terminal, struct reply *reply, struct error *err)
{
	struct reader length = reader_of(command_value(terminal, CAT_TAG_CHANNEL_DATA_LENGTH));
	struct data_channel *channel = addressed_channel(terminal);
	size_t len = read_u8(&length);

	if (!channel)
		return bip_error(reply, CAT_BIP_CHANNEL_NOT_VALID);
	if (channel->was_dropped && !channel->rx.len)
		return bip_error(reply, CAT_BIP_CHANNEL_CLOSED);
	if (len > channel->rx.len) {
		len = channel->rx.len;
		reply->result = CAT_RESULT_MISSING_INFORMATION;
	}
	len = MIN(len, RECEIVED_DATA_MAX);

	tlv_write(&reply->objects, CAT_CR(CAT_TAG_CHANNEL_DATA), bytes_of(channel->rx.data, len));
	channel->rx.len -= len;
	memmove(channel->rx.data, channel->rx.data + len, channel->rx.len);
	write_length(&reply->objects, channel->rx.len);
	return 0;
}

int handle_get_channel_status(struct terminal *terminal, struct reply *reply, struct error *err)
{
	for (size_t i = 0; i < CAT_CHANNELS; i++) {
		const struct data_channel *channel = &terminal->session.channels[i];

		if (channel->is_open)
			write_status(terminal, channel, CAT_CR(CAT_TAG_CHANNEL_STATUS),
				     &reply->objects);
	}
	if (!reply->objects.len)
		tlv_write_number(&reply->objects, CAT_CR(CAT_TAG_CHANNEL_STATUS), 0,
				 sizeof(uint16_t));
	return 0;
}

/* Only an empty buffer is filled, so it holds one datagram, and each filling is one event. */
static bool can_receive(const struct data_channel *channel)
{
	return channel->has_socket && !channel->rx.len;
}

size_t terminal_poll_fds(const struct terminal *terminal, struct pollfd fds[CAT_CHANNELS])
{
	const struct data_channel *channels = terminal->session.channels;
	size_t count = 0;

	for (size_t i = 0; i < CAT_CHANNELS; i++)
		if (can_receive(&channels[i]))
			fds[count++] = (struct pollfd){ channels[i].socket, POLLIN, 0 };
	return count;
}

static void receive(struct terminal *terminal, struct data_channel *channel)
{
	ssize_t len = recv(channel->socket, channel->rx.data, channel->buffer_size, MSG_DONTWAIT);
	uint8_t buffer[APDU_LC_MAX];
	struct writer out = WRITER_OF_ARRAY(buffer);

	/* An empty datagram, or word that one was refused, does not end a UDP channel. */
	if (len <= 0 && (channel->is_udp || (len && errno == EAGAIN)))
		return;
	if (len <= 0) {
		drop_link(terminal, channel);
		return;
	}

	channel->rx.len = len;
	write_status(terminal, channel, CAT_CR(CAT_TAG_CHANNEL_STATUS), &out);
	write_length(&out, len);
	report_event(terminal, CAT_EVENT_DATA_AVAILABLE, CAT_DEVICE_TERMINAL, writer_bytes(&out));
}

void terminal_receive(struct terminal *terminal)
{
	for (size_t i = 0; i < CAT_CHANNELS; i++)
		if (can_receive(&terminal->session.channels[i]))
			receive(terminal, &terminal->session.channels[i]);
}
