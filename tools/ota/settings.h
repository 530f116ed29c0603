/* SPDX-License-Identifier: MIT */
/* From what the user has said about the security of packets to all of it. */
#ifndef TOOLS_OTA_SETTINGS_H
#define TOOLS_OTA_SETTINGS_H

#include "lib/ota/packet.h"
#include "tools/terminal/terminal.h"

struct ota_settings {
	enum packet_route route;
	uint32_t tar;
	uint16_t spi;
	uint8_t key_version;
	struct secret_key kic; /* of length 0 if not given; the algorithm is not set */
	struct secret_key kid;
	bool is_aes;
	uint8_t cmac_len;
	bool has_counter;
	uint64_t counter;
};

/* A checksum, ciphering and a counter both ways, key set 1, and the response by SMS-SUBMIT. */
void ota_settings_init(struct ota_settings *settings);

/*
 * Takes what is not given from @card if that is a card file. Otherwise the keys are the
 * published ones, and the counter is 1.
 */
int ota_settings_resolve(const struct ota_settings *settings, const char *card,
			 struct ota_security *security, struct error *err);

#endif
