/* SPDX-License-Identifier: MIT */
/*
 * The TARs of the card's remote management applications (TS 102 226). Their keys and counters
 * are the key sets 01 to 0F of runtime/gp/isd.h.
 *
 * A new card has TS 101 220's TARs for the issuer security domain (000000, B20100), the shared
 * files (B00000, B00120), the SIM (B00010, B00130), the USIM (B00001, B00140) and the ISIM
 * (B00020, B00141). Each has full access and demands a cryptographic checksum and a counter.
 */
#ifndef RUNTIME_OTA_TARGETS_H
#define RUNTIME_OTA_TARGETS_H

#include "lib/aid.h"

struct card;

#define OTA_TARGETS_MAX	      64
#define OTA_ACCESS_DOMAIN_MAX 4

/* The values are stored. */
enum ota_application {
	OTA_FILE_MANAGEMENT = 1,
	OTA_APPLICATION_MANAGEMENT = 2,
};

/* Every target tells the compact and the expanded format apart by itself. */
struct ota_target {
	uint32_t tar;
	enum ota_application application;
	uint8_t minimum_spi1; /* the minimum security level, clause 8.2.1.3.2.4; 0 for none */

	/* File management only. */
	struct aid adf; /* the first ADF whose AID starts so; empty to start at the MF */
	uint8_t access_domain[OTA_ACCESS_DOMAIN_MAX]; /* clause 8.2.1.3.2.5; 00 is full access */
	uint8_t access_domain_len;		      /* 0 is full access too */
};

/* Adds the target, or replaces the one with that TAR. -EINVAL, -ENOSPC or -ENOMEM. */
int ota_define_target(struct card *card, const struct ota_target *target, struct error *err);
void ota_remove_target(struct card *card, uint32_t tar);

/* Each gives NULL if there is none. The pointer is valid until a target is added or removed. */
const struct ota_target *ota_target_at(const struct card *card, size_t index);
const struct ota_target *ota_find_target(const struct card *card, uint32_t tar);

#endif
