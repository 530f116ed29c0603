// SPDX-License-Identifier: MIT
/* Data channels against servers on loopback. The codings follow TS 51.010-4 clause 27.22.4.27 on. */
#include <arpa/inet.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/unit/terminal/fake_card.h"

#define LISTEN_FOR_CHANNELS "D00D8103010500820281829902090A"
#define STORE_DATA	    "D00F810301430082028121B60400010203"
#define SEND_DATA	    "D00F810301430182028121B60404050607"
#define RECEIVE_200_BYTES   "D00C810301420082028121B701C8"
#define GET_STATUS	    "D009810301440082028182"
#define CLOSE_CHANNEL	    "D009810301410082028121"
#define BEARER_AND_BUFFER   "350702020405051F02 390203E8"
#define SERVER_TIME_LIMIT   20

struct server {
	int fd;
	unsigned int port;
	char open_channel[128];
};

static void server_bind(struct server *server, int type)
{
	struct sockaddr_in address = { AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK) };
	socklen_t len = sizeof(address);

	server->fd = socket(AF_INET, type, 0);
	assert_int_equal(bind(server->fd, (struct sockaddr *)&address, len), 0);
	assert_int_equal(getsockname(server->fd, (struct sockaddr *)&address, &len), 0);
	server->port = ntohs(address.sin_port);
	snprintf(server->open_channel, sizeof(server->open_channel),
		 "D022810301400182028182" BEARER_AND_BUFFER "3C03%02X%04X 3E05217F000001",
		 type == SOCK_DGRAM ? CAT_TRANSPORT_UDP_CLIENT : CAT_TRANSPORT_TCP_CLIENT,
		 server->port);
}

/* In a child: sends one message back, and hangs up. */
static pid_t server_echo_once(const struct server *server, int type)
{
	struct sockaddr_in peer;
	socklen_t peer_len = sizeof(peer);
	uint8_t buffer[64];
	pid_t child = fork();
	ssize_t len;
	int fd;

	if (child)
		return child;
	alarm(SERVER_TIME_LIMIT);
	fd = type == SOCK_STREAM ? accept(server->fd, NULL, NULL) : server->fd;
	len = recvfrom(fd, buffer, sizeof(buffer), 0, (struct sockaddr *)&peer, &peer_len);
	_exit(sendto(fd, buffer, len, 0, (struct sockaddr *)&peer, peer_len) != len);
}

static void echo_through(int type, struct fake_card *card, const char *script)
{
	struct server server;
	pid_t child;
	int status;

	server_bind(&server, type);
	assert_true(type == SOCK_DGRAM || !listen(server.fd, 1));
	child = server_echo_once(&server, type);
	close(server.fd);

	card->commands[1] = server.open_channel;
	card->allowed_host = "127.0.0.1";
	fake_card_must_pass(card, script);
	assert_int_equal(waitpid(child, &status, 0), child);
	assert_int_equal(status, 0);

	assert_response(card, "810301050082028281830100");
	assert_response(card, "810301400182028281830100 38028100" BEARER_AND_BUFFER);
	assert_response(card, "810301430082028281830100B701FF");
	assert_response(card, "810301430182028281830100B701FF");
	assert_envelope(card, "D60E99010982028281B8028100B70108");
	assert_response(card, "810301420082028281830102 B6080001020304050607 B70100");
}

static void udp_sends_what_was_stored_as_one_datagram(void **state)
{
	struct fake_card card = FAKE_CARD(LISTEN_FOR_CHANNELS, "", STORE_DATA, SEND_DATA,
					  UNTIL_ENVELOPE, RECEIVE_200_BYTES, CLOSE_CHANNEL,
					  CLOSE_CHANNEL, GET_STATUS);

	echo_through(SOCK_DGRAM, &card, "wait for data 20s");
	assert_response(&card, "810301410082028281830100");
	assert_response(&card, "81030141008202828183023A03");
	assert_response(&card, "810301440082028281830100B8020000");
}

static void tcp_reports_that_the_server_hung_up(void **state)
{
	struct fake_card card = FAKE_CARD(LISTEN_FOR_CHANNELS, "", STORE_DATA, SEND_DATA,
					  UNTIL_ENVELOPE, RECEIVE_200_BYTES, UNTIL_ENVELOPE,
					  SEND_DATA);

	echo_through(SOCK_STREAM, &card, "wait for data 20s\n wait for data 20s");
	assert_envelope(&card, "D60B99010A82028281B8020105");
	assert_response(&card, "81030143018202828183023A02");
}

static void only_an_allowed_host_and_port_is_reached(void **state)
{
	char other_port[sizeof("127.0.0.1:65535")];
	const char *const allowed[] = { NULL, "127.0.0.2", "::1", other_port };
	struct pollfd listener = { .events = POLLIN };
	struct server server;

	server_bind(&server, SOCK_STREAM);
	assert_int_equal(listen(server.fd, 1), 0);
	snprintf(other_port, sizeof(other_port), "127.0.0.1:%u", (uint16_t)(server.port - 1));

	for (size_t i = 0; i < ARRAY_SIZE(allowed); i++) {
		struct fake_card card = FAKE_CARD(server.open_channel, SEND_DATA);

		card.allowed_host = allowed[i];
		fake_card_must_pass(&card, "expect idle");
		assert_contains(card.report, "is not allowed");
		assert_response(&card, "810301400182028281 83023A05" BEARER_AND_BUFFER);
		assert_response(&card, "81030143018202828183023A03");
	}

	listener.fd = server.fd;
	assert_int_equal(poll(&listener, 1, 0), 0);
	close(server.fd);
}

static void a_server_that_does_not_listen_is_not_reachable(void **state)
{
	struct server server;
	struct fake_card card = FAKE_CARD(server.open_channel);

	server_bind(&server, SOCK_STREAM);
	card.allowed_host = "127.0.0.1";
	fake_card_must_pass(&card, "expect idle");
	assert_contains(card.report, "Connection refused");
	assert_response(&card, "810301400182028281 83023A07*");
	close(server.fd);
}

static void hosts_are_written_with_or_without_a_port(void **state)
{
	struct allow_list list = { 0 };
	char text[ENDPOINT_TEXT_SIZE];
	struct error err;

	assert_int_equal(allow_list_add(&list, "[::1]:80", &err), 0);
	assert_string_equal(endpoint_text(&list.endpoints[0], text), "[::1]:80");
	assert_int_equal(allow_list_add(&list, "127.0.0.1:0", &err), -EINVAL);
	assert_int_equal(allow_list_add(&list, "127.0.0.1:http", &err), -EINVAL);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(udp_sends_what_was_stored_as_one_datagram),
		cmocka_unit_test(tcp_reports_that_the_server_hung_up),
		cmocka_unit_test(only_an_allowed_host_and_port_is_reached),
		cmocka_unit_test(a_server_that_does_not_listen_is_not_reachable),
		cmocka_unit_test(hosts_are_written_with_or_without_a_port),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
