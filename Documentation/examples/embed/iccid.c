// SPDX-License-Identifier: MIT
/* Prints the content of a card's EF.ICCID: cc iccid.c $(pkg-config --cflags --libs libuicc) */
#include <stdio.h>
#include <uicc.h>

int main(int argc, char **argv)
{
	static const uint8_t select[] = { 0x00, 0xa4, 0x00, 0x0c, 0x02, 0x2f, 0xe2 };
	static const uint8_t read[] = { 0x00, 0xb0, 0x00, 0x00, 0x0a };
	uint8_t response[UICC_MAX_RESPONSE];
	struct uicc *card;
	int len = uicc_open(argc > 1 ? argv[1] : "sim.card", UICC_VOLATILE, &card);

	if (len >= 0)
		len = uicc_exchange(card, select, sizeof(select), response, sizeof(response));
	if (len >= 0)
		len = uicc_exchange(card, read, sizeof(read), response, sizeof(response));
	uicc_close(card);
	if (len < 0) {
		fprintf(stderr, "%s\n", uicc_error());
		return 1;
	}

	for (int i = 0; i < len; i++)
		printf("%02X", response[i]);
	putchar('\n');
	return 0;
}
