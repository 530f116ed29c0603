/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A wire in virtual time, with an engine at one end or at both. Where there is only one, the test
 * plays the other side with sim_feed() and sim_heard(). Bytes are written as upper-case hex.
 */
#ifndef UICC_TESTS_SIM_H
#define UICC_TESTS_SIM_H

#include <kunit/test-bug.h>
#include <kunit/test.h>
#include <linux/time64.h>

#include "../iso7816/t0_card.h"
#include "../iso7816/t0_reader.h"

/* At this clock an etu of 372 cycles is 100 us, and the default work waiting time 960 ms. */
#define SIM_CLOCK_HZ 3720000
#define SIM_BAUD     10000
#define ETU	     (100ULL * NSEC_PER_USEC)
#define MS	     ((u64)NSEC_PER_MSEC)
#define CLOCKS(n)    DIV_ROUND_UP_ULL((n) * (u64)NSEC_PER_SEC, SIM_CLOCK_HZ)

/* ETSI TS 102 221 annex D, with the check bytes filled in. All have (512,16) in TA1. */
#define ATR_T0		"3B9795801F428031A073BE211537"
#define ATR_T0_AND_T1	"3B979580B1FE001F428031A073BE21177A"
#define ATR_SPECIFIC_T1 "3B97959181B1FE001F428031A073BE2100FD"
/* No interface bytes and no historical bytes. */
#define ATR_BARE "3B00"

#define SIM_LOG_SIZE 2048
#define SIM_HEX_SIZE (2 * UICC_LINK_QUEUE_SIZE + 1)

struct sim_character {
	u64 edge;
	u64 arrival;
	u32 baud;
	bool odd_parity;
	u8 raw;
};

/* A link, its UART, and what its engine has reported. */
struct sim_port {
	struct sim *sim;
	bool has_engine;
	struct uicc_link link;

	u32 baud;
	bool odd_parity;
	u64 format_time;
	u32 uart_max_baud; /* 0 for any */
	size_t uart_room;  /* for one write */
	u64 busy_until;

	/* What it has sent. The indices run freely. */
	struct sim_character log[SIM_LOG_SIZE];
	unsigned int sent, arrived, heard;

	enum uicc_message_type type; /* of the latest delivery, until it is taken */
	u8 message[UICC_COMMAND_MAX];
	size_t message_len;
	int error;
	u64 error_time;
};

struct sim {
	struct kunit *test;
	u64 now;
	bool news; /* an engine has reported something */

	struct uicc_t0_card card;
	struct sim_port card_port;
	struct uicc_atr atr; /* what the card engine gives, or the reader engine has heard */

	struct uicc_t0_reader reader;
	struct sim_port reader_port;
	bool ready;

	/* The contacts, as the reader engine drives them. */
	bool powered, in_reset;
	u64 reset_time, release_time;
	unsigned int activations, releases;

	/* May damage a character on its way to @to, or lose it by returning false. */
	bool (*disturb)(struct sim *sim, struct sim_port *to, u8 *raw,
			enum uicc_character_status *status);
	void *context;

	char hex[SIM_HEX_SIZE];
};

/* A suite's init function: leaves a struct sim without engines in test->priv. */
int sim_init(struct kunit *test);

void sim_add_card(struct sim *sim, const char *atr);
void sim_add_reader(struct sim *sim, const struct uicc_t0_reader_config *config);

void sim_run_until(struct sim *sim, u64 time);
/* Stops early, and returns true, when an engine reports something. */
bool sim_run_for_news(struct sim *sim, u64 duration);

static inline void sim_run(struct sim *sim, u64 duration)
{
	sim_run_until(sim, sim->now + duration);
}

/* These three are for a wire with one engine. Each character takes 12 etu at the engine's rate. */

/* The leading edge is now. Returns at the moment at which the engine has received it. */
void sim_feed_character(struct sim *sim, u8 raw, enum uicc_character_status status);
/* Returns the leading edge of the last character. */
u64 sim_feed(struct sim *sim, const char *hex);
/* Waits until the engine's queue is empty, and gives all that it sent since the last call. */
const char *sim_heard(struct sim *sim);

/* The @back-th last character that @port sent: 1 is the last. */
const struct sim_character *sim_sent(const struct sim_port *port, unsigned int back);

/* The payload of the latest delivery, which must be of this type. */
const char *sim_take(struct sim_port *port, enum uicc_message_type type);

size_t sim_bytes(const char *hex, u8 *bytes);
const char *sim_hex(struct sim *sim, const u8 *bytes, size_t len);
struct uicc_atr sim_atr(const char *hex);

/* Macros, so that a failure names the caller's line. */
#define EXPECT_HEARD(sim, hex) KUNIT_EXPECT_STREQ(kunit_get_current_test(), sim_heard(sim), hex)
#define EXPECT_TAKEN(port, type, hex) \
	KUNIT_EXPECT_STREQ(kunit_get_current_test(), sim_take(port, type), hex)
#define EXPECT_COUNT(port, counter, value) \
	KUNIT_EXPECT_EQ(kunit_get_current_test(), (port)->link.counters[counter], value)

#endif
