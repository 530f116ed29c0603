// SPDX-License-Identifier: MIT
/* From pcap and pcapng, through the link layer, IP and UDP, down to GSMTAP. */
#include <netinet/ip.h>
#include <netinet/ip6.h>
#include <netinet/udp.h>

#include "tools/trace/capture.h"
#include "tools/trace/instructions.h"

#define PCAP_MAGIC_NANOSECONDS	0xa1b23c4d
#define PCAP_LINK_TYPE_AT	20
#define PCAP_LINK_TYPE_MASK	0xffff
#define PCAPNG_BYTE_ORDER_MAGIC 0x1a2b3c4d
#define PCAPNG_BLOCK_OVERHEAD	12
#define INTERFACES_MAX		64
#define IPV6_VERSION		6
#define WORD_SIZE		sizeof(uint32_t)

enum {
	BLOCK_INTERFACE = 1,
	BLOCK_SIMPLE_PACKET = 3,
	BLOCK_ENHANCED_PACKET = 6,
	BLOCK_SECTION = 0x0a0d0d0a,
};

/* The link types that can carry IP, and the length of their headers. */
static const struct {
	uint16_t type;
	uint8_t header_size;
} links[] = {
	{ 0, 4 },	     /* BSD loopback */
	{ 1, 14 },	     /* Ethernet */
	{ LINKTYPE_RAW, 0 }, /* IP of either version */
	{ 113, 16 },	     /* Linux "any" */
	{ 228, 0 },	     /* IPv4 */
	{ 229, 0 },	     /* IPv6 */
	{ 276, 20 },	     /* Linux "any", version 2 */
};

struct capture {
	struct trace *trace;
	size_t found;
	bool is_swapped;
	size_t interfaces;
	uint16_t link_types[INTERFACES_MAX];
};

static uint32_t read_word(const struct capture *capture, struct reader *in)
{
	uint32_t word = read_u32(in);

	return capture->is_swapped ? __builtin_bswap32(word) : word;
}

static bool feed_atr(struct trace *trace, struct bytes coded)
{
	struct atr atr = { .len = coded.len };

	if (!coded.len || coded.len > ATR_MAX)
		return false;
	memcpy(atr.bytes, coded.data, coded.len);
	trace_reset(trace, &atr);
	return true;
}

/* The packet does not say which way its data went, so the instruction must. */
static bool feed_tpdu(struct trace *trace, struct bytes tpdu, uint8_t unsent)
{
	uint8_t buffer[APDU_COMMAND_MAX];
	struct writer command = WRITER_OF_ARRAY(buffer);
	struct reader in = reader_of(tpdu);
	struct response response;
	struct bytes data;
	struct apdu apdu;

	if (!apdu_parse(&apdu, read_bytes(&in, APDU_HEADER_SIZE)) || in.left < sizeof(uint16_t) ||
	    in.left > APDU_RESPONSE_MAX)
		return false;
	data = read_bytes(&in, in.left - sizeof(uint16_t));
	if (!apdu.p3 && !data.len)
		apdu.p3 = unsent;
	if (!instruction_of(&apdu)->is_outgoing && data.len == apdu.p3) {
		apdu.data = data;
		data = NO_BYTES;
	}

	apdu_write(&command, &apdu);
	response_set(&response, data, read_u16(&in));
	trace_exchange(trace, writer_bytes(&command), &response);
	return true;
}

static bool feed_gsmtap(struct trace *trace, struct bytes datagram)
{
	struct reader in = reader_of(datagram);
	struct gsmtap_header header;

	read_into(&in, &header, sizeof(header));
	if (header.version != GSMTAP_VERSION || header.type != GSMTAP_TYPE_SIM)
		return false;
	in = reader_of(datagram);
	read_bytes(&in, header.words * WORD_SIZE);

	if (header.sub_type == GSMTAP_SIM_ATR)
		return feed_atr(trace, read_rest(&in));
	return header.sub_type == GSMTAP_SIM_APDU &&
	       feed_tpdu(trace, read_rest(&in), header.unsent);
}

/* Moves past an IP header, and returns true if UDP follows it. */
static bool skip_ip_header(struct reader *in)
{
	struct reader ahead = *in;
	struct ip6_hdr ipv6;
	struct iphdr ipv4;

	read_into(&ahead, &ipv4, sizeof(ipv4));
	if (ipv4.version == IPV6_VERSION) {
		read_into(in, &ipv6, sizeof(ipv6));
		return ipv6.ip6_nxt == IPPROTO_UDP;
	}
	read_bytes(in, ipv4.ihl * WORD_SIZE);
	return ipv4.version == IPVERSION && ipv4.protocol == IPPROTO_UDP;
}

static void read_packet(struct capture *capture, uint32_t interface, struct bytes packet)
{
	for (size_t i = 0; interface < capture->interfaces && i < ARRAY_SIZE(links); i++) {
		struct reader in = reader_of(packet);
		struct udphdr udp;

		read_bytes(&in, links[i].header_size);
		if (links[i].type != capture->link_types[interface] || !skip_ip_header(&in))
			continue;
		read_into(&in, &udp, sizeof(udp));
		capture->found += feed_gsmtap(capture->trace,
					      read_bytes(&in, ntohs(udp.len) - sizeof(udp)));
	}
}

static bool is_pcap_magic(uint32_t magic)
{
	return magic == PCAP_MAGIC || magic == PCAP_MAGIC_NANOSECONDS;
}

static void read_pcap(struct capture *capture, struct reader *in)
{
	capture->is_swapped = !is_pcap_magic(get_be32(in->next));
	read_bytes(in, PCAP_LINK_TYPE_AT);
	capture->link_types[capture->interfaces++] = read_word(capture, in) & PCAP_LINK_TYPE_MASK;

	while (in->left) {
		uint32_t captured;

		read_bytes(in, 2 * WORD_SIZE); /* the time */
		captured = read_word(capture, in);
		read_bytes(in, WORD_SIZE); /* the length on the wire */
		read_packet(capture, 0, read_bytes(in, captured));
	}
}

static void read_block(struct capture *capture, uint32_t type, struct reader body)
{
	uint32_t interface, captured;
	uint16_t link_type;

	switch (type) {
	case BLOCK_INTERFACE:
		link_type = read_u16(&body);
		if (capture->interfaces < INTERFACES_MAX)
			capture->link_types[capture->interfaces++] =
				capture->is_swapped ? __builtin_bswap16(link_type) : link_type;
		break;
	case BLOCK_SIMPLE_PACKET:
		read_bytes(&body, WORD_SIZE); /* the length on the wire */
		read_packet(capture, 0, read_rest(&body));
		break;
	case BLOCK_ENHANCED_PACKET:
		interface = read_word(capture, &body);
		read_bytes(&body, 2 * WORD_SIZE); /* the time */
		captured = read_word(capture, &body);
		read_bytes(&body, WORD_SIZE); /* the length on the wire */
		read_packet(capture, interface, read_bytes(&body, captured));
		break;
	}
}

static void read_pcapng(struct capture *capture, struct reader *in)
{
	while (in->left) {
		uint32_t type = read_word(capture, in);
		struct reader ahead = *in;
		size_t len;

		if (type == BLOCK_SECTION) {
			read_bytes(&ahead, WORD_SIZE);
			capture->is_swapped = read_u32(&ahead) != PCAPNG_BYTE_ORDER_MAGIC;
			capture->interfaces = 0;
		}
		len = read_word(capture, in);
		read_block(capture, type, reader_of(read_bytes(in, len - PCAPNG_BLOCK_OVERHEAD)));
		read_bytes(in, WORD_SIZE); /* the length again */
	}
}

bool is_capture(struct bytes content)
{
	struct reader in = reader_of(content);
	uint32_t magic = read_u32(&in);

	return magic == BLOCK_SECTION || is_pcap_magic(magic) ||
	       is_pcap_magic(__builtin_bswap32(magic));
}

int capture_read(struct bytes content, struct trace *trace, struct error *err)
{
	struct capture capture = { .trace = trace };
	struct reader in = reader_of(content);

	if (!is_capture(content))
		return error_set(err, -EINVAL, "this is neither pcap nor pcapng");
	if (get_be32(content.data) == BLOCK_SECTION)
		read_pcapng(&capture, &in);
	else
		read_pcap(&capture, &in);

	if (in.overrun)
		return error_set(err, -EINVAL, "the capture is cut short after %zu SIM packets",
				 capture.found);
	if (!capture.found)
		return error_set(err, -EINVAL, "the capture has no GSMTAP packets of type SIM");
	return 0;
}
