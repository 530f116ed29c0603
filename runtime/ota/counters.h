/* SPDX-License-Identifier: MIT */
/*
 * Replay detection (TS 102 225 clause 5.1.4).
 *
 * The standard has one counter for each key version, which any accepted packet advances. Anyone
 * could then block it for good, with an unsigned packet for a TAR that takes those. So packets
 * without a cryptographic checksum advance an open counter beside it, which never causes an
 * authenticated packet to be refused.
 */
#ifndef RUNTIME_OTA_COUNTERS_H
#define RUNTIME_OTA_COUNTERS_H

#include "lib/ota/packet.h"
#include "lib/record.h"

struct card;

struct open_counters {
	uint64_t values[KEY_VERSION_OTA_LAST + 1];
	uint16_t changed; /* a bit for each */
};

/* The counter that a packet with this SPI and key version has to exceed. */
uint64_t ota_last_counter(const struct card *card, const struct ota_security *security);

/* For a packet whose checksum has been verified: checks its counter, and takes it over. */
enum ota_status ota_count_packet(struct card *card, const struct ota_security *security);

int ota_counters_load(struct card *card, struct record_source *source, struct error *err);
void ota_counters_save(struct card *card, struct record_sink *sink);

#endif
