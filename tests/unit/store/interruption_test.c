// SPDX-License-Identifier: MIT
/*
 * A card is stopped in the middle of its work, by a power cut at each disk operation in turn and
 * by SIGKILL at random moments. It must open again with every command that it had answered, and
 * with the one that it had not answered either whole or absent.
 */
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/faulty_disk.h"
#include "tests/support/install.h"
#include "tests/unit/store/card_files.h"
#include "tools/libuicc/uicc.h"

#define KILLS 25
#define SEED  7816

#define SELECT_PROBE "00A4040006 F0554943D101"
#define SELECT_PL    "00A4080C02 2F05"
#define CHALLENGE \
	"0088008122 10 23553CBE9637A89D218AE64DAE47BF35 10 55F328B43577B9B94A9FFAC354DFAFB3"

#define send card_files_send

/* Each step changes one thing, which its probe shows. A probe may change things too. */
static const struct step {
	const char *select, *command;
	const char *probe, *before, *after;
} steps[] = {
	{ SELECT_PL, "00D6000004 66726465", "00B0000004", "656EFFFF 9000", "66726465 9000" },
	{ SELECT_PL, "0020000A08 3030303030303030", "0020000A00", "63CA", "63C9" },
	{ SELECT_USIM, CHALLENGE, CHALLENGE, "DB*", "DC*" },
	{ SELECT_PROBE, "8050070002", "8050000002", "0000 9000", "0707 9000" },
	{ SELECT_PROBE, "8020000002", "8020000002", "0001 9000", "0002 9000" },
};

static const char *fresh_card(void)
{
	const char *path = card_files_make();

	faulty_disk_set(DISK_HEALTHY, 0);
	assert_int_equal(uicc_install(path, test_applet_path("dispatch")), 0);
	return path;
}

/* Counts in *@answered the steps whose answer has come, up to the first that the disk fails. */
static void work(struct connection *card, volatile size_t *answered)
{
	for (*answered = 0; *answered < ARRAY_SIZE(steps); ++*answered) {
		send(card, steps[*answered].select);
		if (bytes_equal(send(card, steps[*answered].command), hex("6581")))
			return;
	}
}

static void check_card(const char *path, size_t answered)
{
	struct connection *card = card_files_connect(path);

	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		struct bytes found;

		assert_hex(send(card, steps[i].select), "9000");
		found = send(card, steps[i].probe);
		if (i > answered || (i == answered && hex_matches(found, steps[i].before)))
			assert_hex(found, steps[i].before);
		else
			assert_hex(found, steps[i].after);
	}
	connection_close(card);
}

static void a_power_cut_loses_nothing_that_was_answered(void **state)
{
	bool was_cut = true;

	for (unsigned int operations = 0; was_cut; operations++) {
		const char *path = fresh_card();
		struct connection *card = card_files_connect(path);
		size_t answered;

		faulty_disk_set(DISK_POWER_CUT, operations);
		work(card, &answered);
		connection_close(card);
		was_cut = faulty_disk_counters()->fault_happened;

		faulty_disk_set(DISK_HEALTHY, 0);
		check_card(path, answered);
	}
}

/* The child stops itself when it has the card open, so that the delay falls in the work. */
static void kill_after(const char *path, useconds_t delay, volatile size_t *answered)
{
	pid_t child;

	*answered = 0;
	child = fork();
	assert_true(child >= 0);
	if (!child) {
		struct connection *card = card_files_connect(path);

		raise(SIGSTOP);
		work(card, answered);
		connection_close(card);
		_exit(0);
	}
	waitpid(child, NULL, WUNTRACED);
	kill(child, SIGCONT);
	usleep(delay);
	kill(child, SIGKILL);
	waitpid(child, NULL, 0);
}

/* KILLS in the environment asks for another number of them. */
static void a_kill_loses_nothing_that_was_answered(void **state)
{
	size_t *answered = mmap(NULL, sizeof(*answered), PROT_READ | PROT_WRITE,
				MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	long kills = getenv("KILLS") ? strtol(getenv("KILLS"), NULL, 10) : KILLS;
	useconds_t longest_delay = 1000;

	assert_ptr_not_equal(answered, MAP_FAILED);
	srand48(SEED);
	while (kills--) {
		const char *path = fresh_card();

		kill_after(path, lrand48() % longest_delay, answered);
		check_card(path, *answered);

		/* Follows the machine's speed, so that most kills come before the end. */
		if (*answered == ARRAY_SIZE(steps))
			longest_delay = MAX(longest_delay / 2, 100);
		else
			longest_delay += longest_delay / 4;
	}
	munmap(answered, sizeof(*answered));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_power_cut_loses_nothing_that_was_answered),
		cmocka_unit_test(a_kill_loses_nothing_that_was_answered),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
