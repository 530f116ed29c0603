// SPDX-License-Identifier: MIT
#include <netinet/ip.h>
#include <netinet/udp.h>
#include <sys/time.h>

#include "tools/trace/capture.h"

#define PCAP_VERSION_MAJOR 2
#define PCAP_VERSION_MINOR 4
#define PACKET_MAX	   512

static void put(FILE *file, const struct writer *out)
{
	fwrite(out->data, 1, out->len, file);
}

/* The magic number tells readers that the file is big-endian. */
void capture_write_header(FILE *file)
{
	uint8_t buffer[PACKET_MAX];
	struct writer out = WRITER_OF_ARRAY(buffer);

	write_u32(&out, PCAP_MAGIC);
	write_u16(&out, PCAP_VERSION_MAJOR);
	write_u16(&out, PCAP_VERSION_MINOR);
	write_fill(&out, 0, 2 * sizeof(uint32_t));
	write_u32(&out, PACKET_MAX);
	write_u32(&out, LINKTYPE_RAW);
	put(file, &out);
}

/* RFC 1071: the sum comes out in the byte order that it was taken in. */
static uint16_t checksum(const struct iphdr *ip)
{
	uint16_t words[sizeof(*ip) / sizeof(uint16_t)];
	uint32_t sum = 0;

	memcpy(words, ip, sizeof(words));
	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		sum += words[i];
	while (sum > UINT16_MAX)
		sum = (sum & UINT16_MAX) + (sum >> 16);
	return ~sum;
}

static void write_packet(FILE *file, uint8_t sub_type, uint8_t unsent, struct bytes payload)
{
	const struct gsmtap_header gsmtap = { GSMTAP_VERSION, sizeof(gsmtap) / sizeof(uint32_t),
					      GSMTAP_TYPE_SIM, .sub_type = sub_type,
					      .unsent = unsent };
	size_t udp_len = sizeof(struct udphdr) + sizeof(gsmtap) + payload.len;
	size_t ip_len = sizeof(struct iphdr) + udp_len;
	const struct udphdr udp = { .source = htons(GSMTAP_PORT),
				    .dest = htons(GSMTAP_PORT),
				    .len = htons(udp_len) };
	struct iphdr ip = {
		.version = IPVERSION,
		.ihl = sizeof(ip) / sizeof(uint32_t),
		.tot_len = htons(ip_len),
		.ttl = IPDEFTTL,
		.protocol = IPPROTO_UDP,
		.saddr = htonl(INADDR_LOOPBACK),
		.daddr = htonl(INADDR_LOOPBACK),
	};
	uint8_t buffer[PACKET_MAX];
	struct writer out = WRITER_OF_ARRAY(buffer);
	struct timeval now;

	ip.check = checksum(&ip);
	gettimeofday(&now, NULL);

	write_u32(&out, now.tv_sec);
	write_u32(&out, now.tv_usec);
	write_u32(&out, ip_len);
	write_u32(&out, ip_len);
	write_bytes(&out, bytes_of(&ip, sizeof(ip)));
	write_bytes(&out, bytes_of(&udp, sizeof(udp)));
	write_bytes(&out, bytes_of(&gsmtap, sizeof(gsmtap)));
	write_bytes(&out, payload);
	put(file, &out);
}

void capture_write_atr(FILE *file, struct bytes atr)
{
	write_packet(file, GSMTAP_SIM_ATR, 0, atr);
}

/* P3 counts the bytes that came: Wireshark gives up on a packet that has fewer. */
static void write_tpdu(FILE *file, const struct apdu *apdu, struct bytes data, uint16_t sw)
{
	const uint8_t header[] = { apdu->cla, apdu->ins, apdu->p1, apdu->p2, data.len };
	uint8_t buffer[APDU_HEADER_SIZE + APDU_RESPONSE_MAX];
	struct writer out = WRITER_OF_ARRAY(buffer);

	write_bytes(&out, BYTES_OF_ARRAY(header));
	write_bytes(&out, data);
	write_u16(&out, sw);
	write_packet(file, GSMTAP_SIM_APDU, data.len ? 0 : apdu->p3, writer_bytes(&out));
}

void capture_write_exchange(FILE *file, const struct apdu *apdu, const struct response *response)
{
	const struct apdu get_response = { .cla = cla_on_channel(CLA_ISO, cla_channel(apdu->cla)),
					   .ins = INS_GET_RESPONSE };
	struct bytes answer = response_data(response);
	uint16_t sw = response_sw(response);

	if (!apdu->data.len || !answer.len) {
		write_tpdu(file, apdu, apdu->data.len ? apdu->data : answer, sw);
		return;
	}

	/* A reader has hidden that T=0 takes two exchanges to carry data both ways. */
	write_tpdu(file, apdu, apdu->data, SW_BYTES_AVAILABLE | SW2(answer.len));
	write_tpdu(file, &get_response, answer, sw);
}
