// SPDX-License-Identifier: MIT
/*
 * A card is stopped in the middle of its work: by a failure or a power cut at each disk operation
 * in turn, and by SIGKILL at random moments. It must open again exactly as it was after the last
 * command that it answered, or after the one that it was working on.
 */
#include <signal.h>
#include <sqlite3.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>
#include <zlib.h>

#include "tests/support/faulty_disk.h"
#include "tests/support/install.h"
#include "tests/unit/ota/packets.h"
#include "tests/unit/store/card_files.h"
#include "tools/gp/secure_manager.h"
#include "tools/ota/sender.h"

#define KILLS	     100
#define SEED	     7816
#define COMMANDS_MAX 200

/* A checksum and a counter, and a proof of receipt with a checksum */
#define SPI 0x1209

#define SELECT_PL "00A4080C02 2F05"
#define CHALLENGE \
	"0088008122 10 23553CBE9637A89D218AE64DAE47BF35 10 55F328B43577B9B94A9FFAC354DFAFB3"

#define send card_files_send

/* What happens beside the work. */
struct plan {
	bool takes_states;
	size_t kill_command;
	long kill_delay_ns; /* from the start of that command; 0 for no kill */
};

/* Counts the commands that are answered, and passes nothing on after a 6581. */
struct witness {
	struct connection connection;
	struct connection *card;
	const struct plan *plan;
	volatile size_t *answered;
	bool has_failed;
};

static const char *path;

/* What is stored after each number of commands, when nothing interrupts them. */
static uint32_t states[COMMANDS_MAX + 1];
static size_t command_count;

static uint32_t stored_state(void)
{
	static const char query[] = "SELECT kind || ' ' || id || ' ' || hex(value) FROM record";
	sqlite3_stmt *rows;
	uint32_t crc = 0;
	sqlite3 *db;

	assert_int_equal(sqlite3_open(path, &db), SQLITE_OK);
	assert_int_equal(sqlite3_prepare_v2(db, query, -1, &rows, NULL), SQLITE_OK);
	while (sqlite3_step(rows) == SQLITE_ROW) {
		const uint8_t *text = sqlite3_column_text(rows, 0);

		crc = crc32(crc, text, sqlite3_column_bytes(rows, 0));
	}
	assert_int_equal(sqlite3_finalize(rows), SQLITE_OK);
	sqlite3_close(db);
	return crc;
}

static void kill_self_in(long nanoseconds)
{
	struct sigevent event = { .sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGKILL };
	const struct itimerspec delay = { .it_value.tv_nsec = nanoseconds };
	timer_t timer;

	if (timer_create(CLOCK_MONOTONIC, &event, &timer) || timer_settime(timer, 0, &delay, NULL))
		abort();
}

static int witness_transmit(struct connection *connection, struct bytes command,
			    struct response *response, struct error *err)
{
	struct witness *witness = container_of(connection, struct witness, connection);

	if (witness->plan->kill_delay_ns && *witness->answered == witness->plan->kill_command)
		kill_self_in(witness->plan->kill_delay_ns);
	if (witness->has_failed || connection_transmit(witness->card, command, response, err) ||
	    response_sw(response) == SW_MEMORY_PROBLEM) {
		witness->has_failed = true;
		return error_set(err, -EIO, "the disk has failed");
	}
	assert_true(++*witness->answered < COMMANDS_MAX);
	if (witness->plan->takes_states)
		states[*witness->answered] = stored_state();
	return 0;
}

static int witness_reset(struct connection *connection, struct atr *atr, struct error *err)
{
	struct witness *witness = container_of(connection, struct witness, connection);
	int ret = connection_reset(witness->card, err);

	*atr = witness->card->atr;
	return ret;
}

/* An update, a wrong PIN, an authentication, a transaction, and a field outside one. */
static int send_plain_commands(struct connection *card, struct error *err)
{
	static const char *const commands[] = {
		SELECT_PL,    "00D6000002 6672", "0020000A08 3030303030303030",
		SELECT_USIM,  CHALLENGE,	 SELECT_PROBE,
		"8050070002", "8020000002",
	};
	struct response response;
	int ret = 0;

	for (size_t i = 0; i < ARRAY_SIZE(commands) && !ret; i++)
		ret = connection_transmit(card, hex(commands[i]), &response, err);
	return ret;
}

static int install_applet(struct connection *card, struct error *err)
{
	const struct install_options options = { 0 };
	struct manager_access access;
	struct secure_manager secure;
	struct install_job job;
	int ret;

	assert_int_equal(
		install_job_prepare(&job, "tests/fixtures/applets/menu.cap", &options, err), 0);
	manager_access_init(&access);
	ret = secure_manager_open(&secure, card, &access, err);
	ret = ret ?: install_job_run(&job, &secure.manager, err);
	install_job_release(&job);
	return ret;
}

/* Its script writes EF.PL. */
static int send_secured_packet(struct connection *card, struct error *err)
{
	const struct ota_security security = packets_security(TAR_FILES, SPI, 1, 1);
	struct sender sender;
	struct bytes answer;
	int ret = connection_reset(card, err) ?: sender_open(&sender, card, &security, err);

	if (ret)
		return ret;
	ret = sender_send(&sender, hex("00A4000C02 2F05 00D6000202 6465"), &answer, err);
	sender_close(&sender);
	return ret;
}

static void work(struct connection *card, volatile size_t *answered, const struct plan *plan)
{
	static const struct connection_ops ops = { witness_reset, witness_transmit, NULL };
	struct witness witness = { { .ops = &ops }, card, plan, answered, false };
	struct connection *link = &witness.connection;
	struct error err;

	*answered = 0;
	if (send_plain_commands(link, &err) || install_applet(link, &err) ||
	    send_secured_packet(link, &err))
		if (!witness.has_failed)
			fail_msg("%s", err.text);
}

static void fresh_file(void)
{
	faulty_disk_set(DISK_HEALTHY, 0);
	path = card_files_make();
}

static struct connection *fresh_card(void)
{
	fresh_file();
	return card_files_connect(path);
}

/* The other tests rest on the states that this one takes. */
static void undisturbed_work_has_its_effects(void **state)
{
	struct connection *card = fresh_card();

	states[0] = stored_state();
	work(card, &command_count, &(struct plan){ .takes_states = true });
	states[command_count + 1] = states[command_count];
	connection_close(card);
	assert_int_not_equal(states[0], states[command_count]);

	card = card_files_connect(path);
	assert_hex(send(card, SELECT_PL), "9000");
	assert_hex(send(card, "00B0000004"), "66726465 9000");
	assert_hex(send(card, "0020000A00"), "63C9");
	assert_hex(send(card, SELECT_USIM), "9000");
	assert_hex(send(card, CHALLENGE), "DC*");
	assert_hex(send(card, SELECT_PROBE), "9000");
	assert_hex(send(card, "8050000002"), "0707 9000");
	assert_hex(send(card, "8020000002"), "0002 9000");
	assert_hex(send(card, "00A4040007 F0554943430201"), "9000");
	connection_close(card);
}

static void check_card(size_t answered, bool next_may_be_stored)
{
	uint32_t found;

	faulty_disk_set(DISK_HEALTHY, 0);
	connection_close(card_files_connect(path));
	found = stored_state();
	if (found != states[answered] && !(next_may_be_stored && found == states[answered + 1]))
		fail_msg("the card is not as it was after command %zu", answered);
}

static void strike_each_operation(enum disk_fault fault)
{
	for (unsigned int operations = 0;; operations++) {
		struct connection *card = fresh_card();
		size_t answered;

		faulty_disk_set(fault, operations);
		work(card, &answered, &(struct plan){ 0 });
		connection_close(card);
		if (!faulty_disk_counters()->fault_happened) {
			assert_int_equal(answered, command_count);
			assert_true(operations > 0);
			return;
		}
		check_card(answered, fault == DISK_FULL);
	}
}

static void a_command_whose_write_or_sync_fails_leaves_nothing(void **state)
{
	strike_each_operation(DISK_FAILS_ONCE);
}

static void a_disk_that_stays_full_loses_nothing_that_was_answered(void **state)
{
	strike_each_operation(DISK_FULL);
}

static void a_power_cut_loses_nothing_that_was_answered(void **state)
{
	strike_each_operation(DISK_POWER_CUT);
}

/* The timer starts with a command that is chosen at random, so that all of the work is hit. */
static void kill_in_the_work(volatile size_t *answered)
{
	struct plan plan = {
		.kill_command = lrand48() % command_count,
		.kill_delay_ns = 1 + lrand48() % (1000L << lrand48() % 11),
	};
	int status;
	pid_t child;

	fresh_file();
	child = fork();
	assert_true(child >= 0);
	if (!child) {
		struct connection *card = card_files_connect(path);

		work(card, answered, &plan);
		connection_close(card);
		pause();
	}
	waitpid(child, &status, 0);
	assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
}

/* KILLS in the environment asks for another number of them. */
static void a_kill_loses_nothing_that_was_answered(void **state)
{
	size_t *answered = mmap(NULL, sizeof(*answered), PROT_READ | PROT_WRITE,
				MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	const char *wanted = getenv("KILLS");
	long kills = wanted ? strtol(wanted, NULL, 10) : KILLS;

	assert_ptr_not_equal(answered, MAP_FAILED);
	srand48(SEED);
	while (kills--) {
		kill_in_the_work(answered);
		check_card(*answered, true);
	}
	munmap(answered, sizeof(*answered));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(undisturbed_work_has_its_effects),
		cmocka_unit_test(a_command_whose_write_or_sync_fails_leaves_nothing),
		cmocka_unit_test(a_disk_that_stays_full_loses_nothing_that_was_answered),
		cmocka_unit_test(a_power_cut_loses_nothing_that_was_answered),
		cmocka_unit_test(a_kill_loses_nothing_that_was_answered),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
