// SPDX-License-Identifier: MIT
/*
 * Usage: fleet SOCKET SERVER_PID <ICCIDS
 *
 * Connects a client to each served card and prints what the server needs to hold them. Then one
 * card authenticates again and again, and then all of them at once.
 */
#include <stdlib.h>
#include <sys/resource.h>

#include "lib/connection/socket_protocol.h"
#include "tests/bench/bench.h"
#include "tests/support/network.h"

#define CARDS_MAX      10000
#define ALONE_COUNT    2000
#define TOGETHER_COUNT 200000

static double resident_kib(const char *pid)
{
	static const char field[] = "VmRSS:";
	char line[128];
	double kib = 0;
	FILE *status;

	snprintf(line, sizeof(line), "/proc/%s/status", pid);
	status = fopen(line, "r");
	assert_non_null(status);
	while (fgets(line, sizeof(line), status))
		if (!strncmp(line, field, strlen(field)))
			kib = strtod(line + strlen(field), NULL);
	fclose(status);
	return kib;
}

/* Valid until the next call. */
static struct bytes receive(int client)
{
	static uint8_t packet[SOCKET_PACKET_MAX];
	ssize_t len = recv(client, packet, sizeof(packet), 0);

	assert_true(len > 0);
	assert_int_equal(packet[0], SOCKET_DONE);
	return bytes_of(packet + 1, len - 1);
}

static struct bytes request(int client, enum socket_packet type, struct bytes payload)
{
	assert_int_equal(socket_send(client, type, payload), 0);
	return receive(client);
}

static size_t connect_all(const char *path, int *clients)
{
	struct error err;
	size_t count = 0;
	char iccid[32];

	while (count < CARDS_MAX && fgets(iccid, sizeof(iccid), stdin)) {
		int client = socket_connect(path, SOCK_SEQPACKET, &err);

		must(MIN(client, 0), &err);
		request(client, SOCKET_CHOOSE_CARD, bytes_of(iccid, strcspn(iccid, "\n")));
		request(client, SOCKET_RESET, NO_BYTES);
		assert_hex(request(client, SOCKET_COMMAND, hex(SELECT_USIM)), "9000");
		clients[count++] = client;
	}
	return count;
}

static void authenticate_all(const int *clients, size_t count, const struct challenge *challenge)
{
	uint8_t get_response[] = { 0x00, INS_GET_RESPONSE, 0x00, 0x00, 0x00 };
	struct bytes command = BYTES_OF_ARRAY(challenge->command);

	for (size_t i = 0; i < count; i++)
		assert_int_equal(socket_send(clients[i], SOCKET_COMMAND, command), 0);
	for (size_t i = 0; i < count; i++) {
		struct bytes status = receive(clients[i]);

		assert_int_equal(status.len, 2);
		get_response[APDU_HEADER_SIZE - 1] = status.data[1];
		socket_send(clients[i], SOCKET_COMMAND, BYTES_OF_ARRAY(get_response));
	}
	for (size_t i = 0; i < count; i++)
		assert_int_equal(receive(clients[i]).data[0], 0xdb);
}

/* Authentications in a second. Each has a new sequence number, which the card must store. */
static double rate(const int *clients, size_t count, size_t rounds)
{
	struct card *keys = test_default_card();
	double start = seconds_now();
	static uint64_t seq;

	for (size_t i = 0; i < rounds; i++) {
		struct challenge challenge = network_challenge(keys, ++seq);

		authenticate_all(clients, count, &challenge);
	}
	test_card_free(keys);
	return count * rounds / (seconds_now() - start);
}

int main(int argc, char **argv)
{
	static int clients[CARDS_MAX];
	double start, before, alone, together;
	struct rlimit limit;
	size_t count;

	assert_int_equal(argc, 3);
	getrlimit(RLIMIT_NOFILE, &limit);
	limit.rlim_cur = limit.rlim_max;
	setrlimit(RLIMIT_NOFILE, &limit);

	before = resident_kib(argv[2]);
	start = seconds_now();
	count = connect_all(argv[1], clients);
	if (!count)
		return EXIT_FAILURE;
	printf("    to load a card: %.0f us; resident for each idle card: %.1f KiB\n",
	       (seconds_now() - start) / count * 1e6, (resident_kib(argv[2]) - before) / count);

	alone = rate(clients, 1, ALONE_COUNT);
	together = rate(clients, count, TOGETHER_COUNT / count);
	printf("    durable authentications a second: %.0f for one card, %.0f for all: %.1f times\n",
	       alone, together, together / alone);
	return 0;
}
