/* SPDX-License-Identifier: MIT */
/*
 * Capture files. Each packet is a UDP datagram with a GSMTAP header of type SIM, and then an
 * ATR or what T=0 carried: the header, the data in either direction, and the status word.
 */
#ifndef TOOLS_TRACE_CAPTURE_H
#define TOOLS_TRACE_CAPTURE_H

#include "tools/trace/trace.h"

#define PCAP_MAGIC	0xa1b2c3d4
#define LINKTYPE_RAW	101
#define GSMTAP_PORT	4729
#define GSMTAP_VERSION	2
#define GSMTAP_TYPE_SIM 4
#define GSMTAP_SIM_APDU 0
#define GSMTAP_SIM_ATR	1

struct gsmtap_header {
	uint8_t version;
	uint8_t words; /* its length, in units of four bytes */
	uint8_t type;
	uint8_t radio[9];
	uint8_t sub_type;
	uint8_t unused[2];
	uint8_t unsent; /* reserved in GSMTAP; here, the P3 of a command whose data never came */
};

/* These write pcap. A failure shows when @file is flushed. */
void capture_write_header(FILE *file);
void capture_write_atr(FILE *file, struct bytes atr);
void capture_write_exchange(FILE *file, const struct apdu *apdu, const struct response *response);

/* True if @content begins as pcap or pcapng does. */
bool is_capture(struct bytes content);

/* Feeds @trace with the SIM packets of a capture, and skips the others. Fails if there are none. */
int capture_read(struct bytes content, struct trace *trace, struct error *err);

/* The same for a log in hex, whose lines it overwrites. Documentation/tracing.rst has its forms. */
int hex_log_read(char *text, struct trace *trace, struct error *err);

#endif
