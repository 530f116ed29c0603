// SPDX-License-Identifier: GPL-2.0
/* Rates, the ATR and PPS. */

#include "sim.h"

static void rates_follow_tables_7_and_8(struct kunit *test)
{
	static const struct {
		u8 code;
		struct uicc_rate rate;
	} known[] = {
		{ 0x01, { 372, 1 } },	{ 0x11, { 372, 1 } },  { 0x18, { 372, 12 } },
		{ 0x22, { 558, 2 } },	{ 0x33, { 744, 4 } },  { 0x49, { 1116, 20 } },
		{ 0x51, { 1488, 1 } },	{ 0x61, { 1860, 1 } }, { 0x94, { 512, 8 } },
		{ 0x95, { 512, 16 } },	{ 0x96, { 512, 32 } }, { 0x97, { 512, 64 } },
		{ 0xa1, { 768, 1 } },	{ 0xb1, { 1024, 1 } }, { 0xc1, { 1536, 1 } },
		{ 0xd7, { 2048, 64 } },
	};
	static const u8 reserved[] = { 0x10, 0x1a, 0x1f, 0x71, 0x81, 0xe1, 0xf1 };
	struct uicc_rate rate;

	for (size_t i = 0; i < ARRAY_SIZE(known); i++) {
		KUNIT_ASSERT_TRUE(test, uicc_rate_decode(known[i].code, &rate));
		KUNIT_EXPECT_EQ(test, rate.f, known[i].rate.f);
		KUNIT_EXPECT_EQ(test, rate.d, known[i].rate.d);
	}
	for (size_t i = 0; i < ARRAY_SIZE(reserved); i++)
		KUNIT_EXPECT_FALSE(test, uicc_rate_decode(reserved[i], &rate));
}

static void baud_rate_is_clock_times_d_over_f(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, uicc_rate_to_baud(UICC_DEFAULT_RATE, 3571200), 9600);
	KUNIT_EXPECT_EQ(test, uicc_rate_to_baud(UICC_DEFAULT_RATE, 3250000), 8737);
	KUNIT_EXPECT_EQ(test, uicc_rate_to_baud((struct uicc_rate){ 512, 16 }, 3686400), 115200);
	KUNIT_EXPECT_EQ(test, uicc_rate_to_baud((struct uicc_rate){ 372, 64 }, 20000000), 3440860);
}

static void times_round_up_and_do_not_overflow(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, uicc_etu_to_ns(1, UICC_DEFAULT_RATE, 3571200), 104167);
	KUNIT_EXPECT_EQ(test, uicc_etu_to_ns(9600, (struct uicc_rate){ 2048, 1 }, 100000),
			196608 * MS);
	KUNIT_EXPECT_EQ(test, uicc_clocks_to_ns(960 * 255 * 2048, 1000000), 501350400000ULL);
}

static int parse_atr(const char *hex, struct uicc_atr_info *info)
{
	struct uicc_atr atr = sim_atr(hex);

	return uicc_atr_parse(&atr, info);
}

static void atr_without_interface_bytes_has_the_defaults(struct kunit *test)
{
	struct uicc_atr_info info;

	KUNIT_ASSERT_EQ(test, parse_atr(ATR_BARE, &info), 0);
	KUNIT_EXPECT_EQ(test, info.rate.f, 372);
	KUNIT_EXPECT_EQ(test, info.rate.d, 1);
	KUNIT_EXPECT_EQ(test, info.wi, 10);
	KUNIT_EXPECT_EQ(test, info.extra_guard, 0);
	KUNIT_EXPECT_FALSE(test, info.inverse || info.specific_mode);
	KUNIT_EXPECT_TRUE(test, uicc_atr_offers_t0(&info));
}

static void atrs_of_annex_d_parse(struct kunit *test)
{
	struct uicc_atr_info info;

	KUNIT_ASSERT_EQ(test, parse_atr(ATR_T0, &info), 0);
	KUNIT_EXPECT_EQ(test, info.rate.f, 512);
	KUNIT_EXPECT_EQ(test, info.rate.d, 16);
	KUNIT_EXPECT_EQ(test, info.protocols, BIT(0) | BIT(15));

	KUNIT_ASSERT_EQ(test, parse_atr(ATR_T0_AND_T1, &info), 0);
	KUNIT_EXPECT_EQ(test, info.protocols, BIT(0) | BIT(1) | BIT(15));
	KUNIT_EXPECT_EQ(test, info.first_protocol, 0);
	KUNIT_EXPECT_FALSE(test, info.specific_mode);

	KUNIT_ASSERT_EQ(test, parse_atr(ATR_SPECIFIC_T1, &info), 0);
	KUNIT_EXPECT_TRUE(test, info.specific_mode);
	KUNIT_EXPECT_FALSE(test, info.can_change_mode || info.implicit_rate);
	KUNIT_EXPECT_FALSE(test, uicc_atr_offers_t0(&info));
}

static void atr_gives_n_in_tc1_and_wi_in_tc2(struct kunit *test)
{
	struct uicc_atr_info info;

	KUNIT_ASSERT_EQ(test, parse_atr("3FE000054020", &info), 0);
	KUNIT_EXPECT_TRUE(test, info.inverse);
	KUNIT_EXPECT_EQ(test, info.extra_guard, 5);
	KUNIT_EXPECT_EQ(test, info.wi, 0x20);

	KUNIT_ASSERT_EQ(test, parse_atr("3B804000", &info), 0);
	KUNIT_EXPECT_EQ(test, info.wi, 10);
}

static void every_beginning_of_an_atr_wants_more(struct kunit *test)
{
	struct uicc_atr atr = sim_atr(ATR_SPECIFIC_T1);
	struct uicc_atr_info info;

	while (atr.len--)
		KUNIT_EXPECT_EQ(test, uicc_atr_parse(&atr, &info), -EAGAIN);
}

static void tck_is_present_unless_only_t0_is_indicated(struct kunit *test)
{
	struct uicc_atr_info info;

	KUNIT_EXPECT_EQ(test, parse_atr("3B8000", &info), 0);
	KUNIT_EXPECT_EQ(test, parse_atr("3B800080", &info), -EBADMSG);
	KUNIT_EXPECT_EQ(test, parse_atr("3B8001", &info), -EAGAIN);
	KUNIT_EXPECT_EQ(test, parse_atr("3B800181", &info), 0);
	KUNIT_EXPECT_EQ(test, parse_atr("3B800180", &info), -EBADMSG);
}

static void atr_is_at_most_33_bytes(struct kunit *test)
{
	struct uicc_atr atr = { .len = UICC_ATR_MAX };
	struct uicc_atr_info info;

	/* Each 80 announces one more TD. */
	memset(atr.bytes, 0x80, sizeof(atr.bytes));
	atr.bytes[0] = 0x3b;
	KUNIT_EXPECT_EQ(test, uicc_atr_parse(&atr, &info), -EBADMSG);
	atr.bytes[UICC_ATR_MAX - 1] = 0x00;
	KUNIT_EXPECT_EQ(test, uicc_atr_parse(&atr, &info), 0);
	atr.len = 255;
	KUNIT_EXPECT_EQ(test, uicc_atr_parse(&atr, &info), -EBADMSG);
}

static void ts_is_3b_or_3f(struct kunit *test)
{
	struct uicc_atr_info info;

	KUNIT_EXPECT_EQ(test, parse_atr("3A", &info), -EBADMSG);
}

static int parse_pps(const char *hex, struct uicc_pps *pps)
{
	u8 bytes[UICC_PPS_MAX + 1];

	return uicc_pps_parse(bytes, sim_bytes(hex, bytes), pps);
}

static void pps0_announces_the_length(struct kunit *test)
{
	struct uicc_pps pps;

	KUNIT_EXPECT_EQ(test, parse_pps("FF", &pps), -EAGAIN);
	KUNIT_EXPECT_EQ(test, parse_pps("FF1095", &pps), -EAGAIN);
	KUNIT_EXPECT_EQ(test, parse_pps("FF70959000", &pps), -EAGAIN);

	KUNIT_ASSERT_EQ(test, parse_pps("FF709590008A", &pps), 0);
	KUNIT_EXPECT_TRUE(test, pps.has_pps1);
	KUNIT_EXPECT_EQ(test, pps.pps1, 0x95);

	KUNIT_ASSERT_EQ(test, parse_pps("FF21904E", &pps), 0);
	KUNIT_EXPECT_FALSE(test, pps.has_pps1);
	KUNIT_EXPECT_EQ(test, pps.protocol, 1);
}

static void erroneous_pps_is_refused(struct kunit *test)
{
	struct uicc_pps pps;

	KUNIT_EXPECT_EQ(test, parse_pps("FE", &pps), -EBADMSG);
	KUNIT_EXPECT_EQ(test, parse_pps("FF10957B", &pps), -EBADMSG);
	KUNIT_EXPECT_EQ(test, parse_pps("FF807F", &pps), -EBADMSG);
}

static void pps_response_repeats_or_omits_pps1(struct kunit *test)
{
	const struct uicc_pps fast = { .has_pps1 = true, .pps1 = 0x95 };
	const struct uicc_pps slower = { .has_pps1 = true, .pps1 = 0x94 };
	const struct uicc_pps t1 = { .protocol = 1 };
	const struct uicc_pps plain = {};

	KUNIT_EXPECT_TRUE(test, uicc_pps_confirms(&fast, &fast));
	KUNIT_EXPECT_TRUE(test, uicc_pps_confirms(&fast, &plain));
	KUNIT_EXPECT_FALSE(test, uicc_pps_confirms(&fast, &slower));
	KUNIT_EXPECT_FALSE(test, uicc_pps_confirms(&plain, &fast));
	KUNIT_EXPECT_FALSE(test, uicc_pps_confirms(&plain, &t1));
}

static struct kunit_case codec_cases[] = {
	KUNIT_CASE(rates_follow_tables_7_and_8),
	KUNIT_CASE(baud_rate_is_clock_times_d_over_f),
	KUNIT_CASE(times_round_up_and_do_not_overflow),
	KUNIT_CASE(atr_without_interface_bytes_has_the_defaults),
	KUNIT_CASE(atrs_of_annex_d_parse),
	KUNIT_CASE(atr_gives_n_in_tc1_and_wi_in_tc2),
	KUNIT_CASE(every_beginning_of_an_atr_wants_more),
	KUNIT_CASE(tck_is_present_unless_only_t0_is_indicated),
	KUNIT_CASE(atr_is_at_most_33_bytes),
	KUNIT_CASE(ts_is_3b_or_3f),
	KUNIT_CASE(pps0_announces_the_length),
	KUNIT_CASE(erroneous_pps_is_refused),
	KUNIT_CASE(pps_response_repeats_or_omits_pps1),
	{},
};

static struct kunit_suite codec_suite = { .name = "uicc-codecs", .test_cases = codec_cases };
kunit_test_suite(codec_suite);
