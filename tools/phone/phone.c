// SPDX-License-Identifier: MIT
/* The phone's loop: keys, sockets and the clock go to the terminal, and then it is painted. */
#include "tools/phone/phone.h"

#include <locale.h>
#include <stdlib.h>
#include <unistd.h>

#include "tools/phone/internal.h"

#define STEPS_BETWEEN_KEYS 64
#define ESCAPE_DELAY_MS	   25
#define COLUMNS_FOR_BYTES  120
#define NS_PER_MS	   1000000

static uint64_t host_time(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (uint64_t)now.tv_sec * MS_PER_SECOND + now.tv_nsec / NS_PER_MS;
}

static void add_trace_line(void *context, enum trace_line kind, const char *text)
{
	struct phone *phone = context;

	history_add(&phone->trace, kind, text, strlen(text));
	if (phone->trace_scroll && history_line(&phone->trace, phone->trace_scroll + 1))
		phone->trace_scroll++;
}

/* What a card file has to say, such as an applet's stack trace. */
static void add_card_log(void *context, const char *text)
{
	struct phone *phone = context;

	while (*text) {
		size_t len;

		text += strspn(text, "\t");
		len = strcspn(text, "\n");
		history_add(&phone->notices, TRACE_SUMMARY, text, len);
		text += len + (text[len] == '\n');
	}
}

static void add_notice(void *context, const struct notice *notice)
{
	struct phone *phone = context;
	char text[DESCRIPTION_SIZE];

	if (notice->kind == NOTICE_COMMAND) {
		phone->has_new_command = true;
		return;
	}
	notice_describe(notice, text, sizeof(text));
	history_add(&phone->notices, notice->kind == NOTICE_PROBLEM ? TRACE_SUMMARY : TRACE_DETAIL,
		    text, strlen(text));
}

/* What the user or the card got wrong is shown, and only a lost card ends the phone. */
static int tolerate(struct phone *phone, int ret, const struct error *err)
{
	if (ret != -EINVAL)
		return ret;
	phone->complaint = *err;
	return 0;
}

/* Called after anything that may have opened or closed a dialog. */
static void follow_dialog(struct phone *phone)
{
	const struct dialog *dialog = &phone->terminal->session.dialog;

	if (phone->has_new_command && dialog->kind) {
		phone->position = dialog->default_index;
		memcpy(phone->input, dialog->input.suggestion, sizeof(phone->input));
	} else if (!dialog->kind &&
		   (phone->had_dialog || phone->position >= offered_items(phone)->count)) {
		phone->position = 0;
	}
	phone->has_new_command = false;
	phone->had_dialog = dialog->kind;
}

/* Returns 1 if there is still more to do, 0, or an error. */
static int do_what_is_due(struct phone *phone, struct error *err)
{
	int ret = 1;

	phone->terminal->now = host_time() - phone->started + phone->skipped;
	for (int steps = 0; ret > 0 && steps < STEPS_BETWEEN_KEYS; steps++) {
		ret = terminal_step(phone->terminal, err);
		follow_dialog(phone);
	}
	return tolerate(phone, ret, err);
}

/* Wakes at least once a second, for the clock in the status bar. */
static void wait_for_input(struct phone *phone, bool is_busy)
{
	const struct terminal *terminal = phone->terminal;
	uint64_t deadline = MAX(terminal_deadline(terminal), terminal->now);
	struct pollfd fds[1 + CAT_CHANNELS] = { { STDIN_FILENO, POLLIN, 0 } };
	size_t count = 1 + terminal_poll_fds(terminal, fds + 1);

	poll(fds, count, is_busy ? 0 : MIN(deadline - terminal->now, MS_PER_SECOND));
	if (fds[0].revents & (POLLHUP | POLLERR | POLLNVAL))
		phone->wants_to_quit = true;
	terminal_receive(phone->terminal);
}

static int run_loop(struct phone *phone, struct error *err)
{
	int ret = terminal_start(phone->terminal, err);

	if (!ret && phone->terminal->session.needs_pin)
		ret = begin_action(phone, phone_action_for('p'), err);

	while (ret >= 0 && !phone->wants_to_quit) {
		wint_t key;
		int kind;

		ret = do_what_is_due(phone, err);
		if (ret < 0)
			break;
		paint_screen(phone);

		kind = get_wch(&key);
		if (kind == ERR)
			wait_for_input(phone, ret > 0);
		else
			ret = tolerate(phone, handle_key(phone, key, kind == KEY_CODE_YES, err),
				       err);
	}
	return MIN(ret, 0);
}

static int run_on_screen(struct phone *phone, struct error *err)
{
	SCREEN *screen;
	int ret;

	setlocale(LC_CTYPE, "");
	screen = newterm(NULL, stdout, stdin);
	if (!screen)
		return error_set(err, -ENOTTY, "cannot use a terminal of the type TERM=%s",
				 getenv("TERM") ?: "");
	cbreak();
	noecho();
	keypad(stdscr, true);
	nodelay(stdscr, true);
	set_escdelay(ESCAPE_DELAY_MS);
	phone->shows_bytes = COLS >= COLUMNS_FOR_BYTES;

	ret = run_loop(phone, err);
	endwin();
	delscreen(screen);
	return ret;
}

static void set_up_terminal(struct phone *phone, const struct phone_options *options)
{
	struct terminal_settings *settings = &phone->terminal->settings;
	struct tm local;

	settings->allowed = options->allowed;
	settings->gsm_class = options->gsm_class;
	settings->epoch = time(NULL);
	settings->zone = localtime_r(&settings->epoch, &local)->tm_gmtoff;
	phone->started = host_time();
	phone->terminal->observer = add_notice;
	phone->terminal->observer_context = phone;
}

static int run_with_card(struct phone *phone, const struct phone_options *options,
			 struct error *err)
{
	const struct connect_options connect = { options->is_volatile, add_card_log, phone };
	struct trace_options trace = options->trace;
	struct connection *card;
	int ret;

	trace.listener = add_trace_line;
	trace.listener_context = phone;
	if (trace.stream && isatty(fileno(trace.stream)))
		trace.stream = NULL;
	ret = connect_traced(phone->card_name, &connect, &trace, &card, err);
	if (ret)
		return ret;

	phone->terminal = terminal_new(card);
	if (phone->terminal) {
		set_up_terminal(phone, options);
		ret = run_on_screen(phone, err);
	} else {
		ret = error_no_memory(err);
	}
	terminal_free(phone->terminal);
	connection_close(card);
	return ret;
}

int phone_run(const char *card, const struct phone_options *options, struct error *err)
{
	struct phone *phone;
	int ret;

	if (!isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO))
		return error_set(
			err, -ENOTTY,
			"this needs a terminal; \"uicc run\" drives the phone from a script");
	phone = calloc(1, sizeof(*phone));
	if (!phone)
		return error_no_memory(err);

	phone->card_name = card;
	ret = run_with_card(phone, options, err);
	history_free(&phone->notices);
	history_free(&phone->trace);
	free(phone);
	return ret;
}
