/* SPDX-License-Identifier: MIT */
/*
 * Secured packets (TS 102 225 clause 5), for both ends: the card and the operator. A packet
 * here starts at its CPL or RPL, or over USSD at the identifier before that.
 */
#ifndef LIB_OTA_PACKET_H
#define LIB_OTA_PACKET_H

#include "lib/gp/key_set.h"

#define TAR_SIZE 3
#define TAR_MAX	 0xffffff

#define OTA_COUNTER_SIZE 5

/* How the card's log begins the reason for a refusal. */
#define OTA_LOG_PREFIX "secured packet: "

/* The longest packet that the card takes or sends. */
#define OTA_PACKET_MAX 4096

/* The most that a response packet adds to its data: header, checksum and padding. */
#define OTA_RESPONSE_OVERHEAD_MAX 38

/* The mappings of TS 23.048 and TS 31.115. */
enum ota_bearer {
	OTA_SMS, /* point to point, and cell broadcast */
	OTA_USSD,
};

/* Clause 5.1.1 */
enum {
	SPI1_REDUNDANCY_CHECK = 0x01,
	SPI1_CRYPTOGRAPHIC_CHECKSUM = 0x02,
	SPI1_INTEGRITY_MASK = 0x03,
	SPI1_CIPHERED = 0x04,
	SPI1_COUNTER_UNCHECKED = 0x08,
	SPI1_COUNTER_HIGHER = 0x10,
	SPI1_COUNTER_ONE_HIGHER = 0x18,
	SPI1_COUNTER_MASK = 0x18,

	SPI2_POR_ALWAYS = 0x01,
	SPI2_POR_ON_ERROR = 0x02,
	SPI2_POR_MASK = 0x03,
	SPI2_REDUNDANCY_CHECK = 0x04,
	SPI2_CRYPTOGRAPHIC_CHECKSUM = 0x08,
	SPI2_INTEGRITY_MASK = 0x0c,
	SPI2_CIPHERED = 0x10,
	SPI2_POR_BY_SUBMIT = 0x20, /* SMS-SUBMIT, not SMS-DELIVER-REPORT */
};

/* Clauses 5.1.2 and 5.1.3: the low half of KIc and KID. The high half is the key version. */
enum {
	OTA_ALGORITHM_IMPLICIT = 0x00,
	OTA_DES_CBC = 0x01,
	OTA_AES = 0x02,
	OTA_TRIPLE_DES_2_KEYS = 0x05,
	OTA_TRIPLE_DES_3_KEYS = 0x09,
	OTA_DES_ECB = 0x0d,
	OTA_CRC16 = 0x01,
	OTA_CRC32 = 0x05,
};

/* What SPI2 asks for the response, coded as in SPI1. */
#define SPI2_INTEGRITY(spi2) (((spi2)&SPI2_INTEGRITY_MASK) >> 2)

#define OTA_ALGORITHM(identifier)   ((identifier)&0x0f)
#define OTA_KEY_VERSION(identifier) ((identifier) >> 4)

/* Table 5, and TS 31.115 clause 7. */
enum ota_status {
	OTA_POR_OK = 0x00,
	OTA_CHECKSUM_FAILED = 0x01,
	OTA_COUNTER_LOW = 0x02,
	OTA_COUNTER_HIGH = 0x03,
	OTA_COUNTER_BLOCKED = 0x04,
	OTA_CIPHERING_ERROR = 0x05,
	OTA_UNIDENTIFIED_SECURITY_ERROR = 0x06,
	OTA_INSUFFICIENT_MEMORY = 0x07,
	OTA_MORE_TIME = 0x08,
	OTA_TAR_UNKNOWN = 0x09,
	OTA_INSUFFICIENT_SECURITY_LEVEL = 0x0a,
	OTA_RESPONSE_BY_SUBMIT = 0x0b,
	OTA_RESPONSE_BY_USSD = 0x0c,
};

/* "the counter is too low" */
const char *ota_status_text(enum ota_status status);

/* Six hex digits. Fails with -EINVAL. */
int ota_tar_parse(const char *text, uint32_t *tar, struct error *err);

/* A command header and its keys: all that secures a command packet and its response. */
struct ota_security {
	enum ota_bearer bearer;
	uint8_t spi1;
	uint8_t spi2;
	uint8_t kic;
	uint8_t kid;
	uint32_t tar;
	uint64_t counter;
	struct key_set keys;
};

/* Whether a packet with this header proves its sender, once its checksum has been verified. */
static inline bool ota_is_authenticated(const struct ota_security *security)
{
	return (security->spi1 & SPI1_INTEGRITY_MASK) == SPI1_CRYPTOGRAPHIC_CHECKSUM;
}

/* The low half of KIc or KID that names the algorithm of @key. */
uint8_t ota_algorithm_of(const struct secret_key *key);

/* These append to @out. -EINVAL if the keys do not suit the header, -EMSGSIZE, or -EIO. */
int ota_command_write(const struct ota_security *security, struct bytes data, struct writer *out,
		      struct error *err);
int ota_response_write(const struct ota_security *security, enum ota_status status,
		       struct bytes data, struct writer *out, struct error *err);

/*
 * Reads what is never ciphered into @security, which needs only its bearer. Returns the
 * length of the packet, which other bytes may follow, or 0 if the header is inconsistent.
 */
size_t ota_command_read_header(struct ota_security *security, struct bytes packet);

/*
 * Once @security has its keys: deciphers that packet in place, verifies its checksum, and
 * sets the counter and @data, which is within @packet and has no padding.
 */
enum ota_status ota_command_open(struct ota_security *security, uint8_t *packet, size_t len,
				 struct bytes *data);

/* The same data in a packet that has been opened. Returns false if it is malformed. */
bool ota_command_find_data(enum ota_bearer bearer, struct bytes packet, struct bytes *data);

struct ota_response {
	enum ota_status status;
	bool is_secured; /* false if the card refused with a bare header */
	struct bytes data;
};

/* Likewise for the response to the command that @security secured. Fails with -EBADMSG. */
int ota_response_open(const struct ota_security *security, uint8_t *packet, size_t len,
		      struct ota_response *response, struct error *err);

#endif
