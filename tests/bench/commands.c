// SPDX-License-Identifier: MIT
/*
 * Usage: commands read|authenticate COUNT
 *
 * Repeats a pair of commands on the default card, in memory. Callgrind counts the instructions
 * of the functions named measured_*.
 */
#include <stdlib.h>

#include "tests/bench/bench.h"
#include "tests/support/network.h"

#define MEASURED __attribute__((noinline))

/* Without PIN1 the access rule of EF.IMSI would have little to check. */
#define PROFILE	    "{ extends: default, subscriber: { pin: 1234 } }"
#define VERIFY_PIN1 "0020000108 31323334FFFFFFFF"

static MEASURED void measured_read(struct card_port *port, struct response *response)
{
	static const uint8_t select[] = { 0x00, INS_SELECT, 0x00, 0x0c, 0x02, 0x6f, 0x07 };
	static const uint8_t read[] = { 0x00, INS_READ_BINARY, 0x00, 0x00, 0x09 };

	card_command(port, BYTES_OF_ARRAY(select), response);
	card_command(port, BYTES_OF_ARRAY(read), response);
}

static MEASURED void measured_authenticate(struct card_port *port,
					   const struct challenge *challenge,
					   struct response *response)
{
	uint8_t get_response[] = { 0x00, INS_GET_RESPONSE, 0x00, 0x00, 0x00 };

	card_command(port, BYTES_OF_ARRAY(challenge->command), response);
	get_response[APDU_HEADER_SIZE - 1] = SW2(response_sw(response));
	card_command(port, BYTES_OF_ARRAY(get_response), response);
}

int main(int argc, char **argv)
{
	struct card *card = test_card_from_profile(PROFILE);
	struct response response;

	assert_int_equal(argc, 3);
	assert_hex(exchange(card, SELECT_USIM), "9000");
	assert_hex(exchange(card, VERIFY_PIN1), "9000");

	for (long i = 1; i <= strtol(argv[2], NULL, 10); i++) {
		struct challenge challenge = network_challenge(card, i);

		if (!strcmp(argv[1], "read")) {
			measured_read(card_terminal(card), &response);
			assert_hex(response_bytes(&response), "08................ 9000");
		} else {
			measured_authenticate(card_terminal(card), &challenge, &response);
			assert_hex(response_bytes(&response), "DB08*");
		}
	}
	test_card_free(card);
	return 0;
}
