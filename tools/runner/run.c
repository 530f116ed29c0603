// SPDX-License-Identifier: MIT
#include "tools/runner/run.h"

#include <stdarg.h>
#include <stdlib.h>

#include "tools/runner/tearing.h"

/* A card that goes on for this long without a pause never will pause. */
#define SETTLE_STEPS_MAX      10000
#define DIALOGS_TO_CANCEL_MAX 16

/* 2030-01-01 12:00:00 UTC, so that every run tells the card the same date. */
#define SCRIPT_EPOCH 1893499200

static void observe(void *context, const struct notice *notice)
{
	struct run *run = context;

	if (notice->kind == NOTICE_COMMAND) {
		run->has_new_command = true;
		run->text_was_expected = false;
	}
	if (run->entries < RECORD_MAX)
		run->record[run->entries++] = (struct entry){ .notice = *notice };
	report_notice(run, notice);
}

static void report_screen(struct run *run)
{
	const struct terminal_session *session = &run->terminal->session;
	char text[DESCRIPTION_SIZE];

	if (session->dialog.kind)
		report_card(run, "%s", dialog_describe(&session->dialog, text, sizeof(text)));
	else if (session->command.type == CAT_SET_UP_MENU)
		report_card(run, "menu %s", menu_describe(&session->menu, text, sizeof(text)));
}

int run_settle(struct run *run, struct error *err)
{
	for (int steps = 0; steps < SETTLE_STEPS_MAX; steps++) {
		int ret;

		run->has_new_command = false;
		ret = terminal_step(run->terminal, err);
		if (ret <= 0)
			return ret;
		if (run->has_new_command)
			report_screen(run);
	}
	return error_set(err, -ELOOP, "the card has sent %d commands without a pause",
			 SETTLE_STEPS_MAX);
}

int run_clear_text(struct run *run, struct error *err)
{
	int ret;

	if (!run->text_was_expected || run->terminal->session.dialog.kind != DIALOG_TEXT)
		return 0;
	ret = terminal_confirm(run->terminal, true, err);
	if (!ret)
		ret = run_settle(run, err);
	return ret ? ret : 1;
}

int run_mismatch(struct run *run, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(run->got, sizeof(run->got), format, args);
	va_end(args);
	return -EINVAL;
}

static int prepare(struct run *run, enum step_class class, struct error *err)
{
	int ret = 0;

	if (class == STEP_CHANGE)
		class = run->has_begun ? STEP_ACTION : STEP_SETTING;
	if (class == STEP_SETTING)
		return 0;

	/* The phone is switched on as late as it can be, so that settings can come first. */
	if (!run->has_begun && class != STEP_RESET) {
		ret = terminal_start(run->terminal, err);
		if (!ret)
			ret = run_settle(run, err);
	}
	run->has_begun = true;

	if (!ret && class == STEP_ACTION)
		ret = run_clear_text(run, err);
	if (class != STEP_CHECK && class != STEP_TEAR)
		run->entries = 0;
	return ret < 0 ? ret : 0;
}

static int run_step(struct run *run, const struct step *step, struct error *err)
{
	int ret = prepare(run, step->form->class, err);

	if (ret)
		return ret;
	report_begin_step(run, step);
	ret = step->form->run(run, step, err);
	return ret ? ret : run_settle(run, err);
}

static const struct step *last_before_reset(const struct run *run, const struct step *step)
{
	const struct step *end = run->script->steps + run->script->count;

	while (step + 1 < end && step[1].form->class != STEP_RESET)
		step++;
	return step;
}

/* Returns the last of the steps that depend on the one that failed. */
static const struct step *skip_to_reset(struct run *run, const struct step *failed)
{
	const struct step *last = last_before_reset(run, failed);

	tear_call_off(run);
	if (last != failed)
		report_skipped(run, failed + 1, last);
	return last;
}

/* An applet that is left waiting could not finish its work. A failure here changes no result. */
static void close_dialogs(struct run *run)
{
	struct terminal *terminal = run->terminal;
	struct error err;
	int ret = 0;

	for (int i = 0; !ret && terminal->session.dialog.kind && i < DIALOGS_TO_CANCEL_MAX; i++) {
		if (terminal->session.dialog.kind == DIALOG_TEXT)
			ret = terminal_confirm(terminal, true, &err);
		else
			ret = terminal_cancel(terminal, &err);
		if (!ret)
			ret = run_settle(run, &err);
	}
}

static bool run_steps(struct run *run)
{
	const struct step *end = run->script->steps + run->script->count;
	bool passed = true;

	for (const struct step *step = run->script->steps; step < end; step++) {
		struct error err = { "" };
		bool failed;

		/* A reset right after the step that asks for a tear is what is to be torn. */
		if (step->form->class == STEP_RESET && run->awaited_tear &&
		    run->awaited_tear + 1 != step)
			passed &= tear_did_not_come(run);

		*run->got = '\0';
		failed = run_step(run, step, &err);
		if (tear_has_come(run)) {
			tear_came(run, step);
			step = last_before_reset(run, step);
			continue;
		}

		report_end_step(run, step, failed ? &err : NULL);
		if (failed) {
			passed = false;
			step = skip_to_reset(run, step);
		}
	}
	return tear_did_not_come(run) && passed;
}

int run_script(struct run *run, bool *passed, struct error *err)
{
	struct terminal *terminal = run->terminal;

	run->record = calloc(RECORD_MAX, sizeof(*run->record));
	if (!run->record)
		return error_no_memory(err);
	terminal->observer = observe;
	terminal->observer_context = run;
	terminal->settings.epoch = SCRIPT_EPOCH;

	*passed = run_steps(run);
	close_dialogs(run);
	report_end(run);

	terminal->observer = NULL;
	free(run->record);
	return 0;
}

int script_run(const struct script *script, struct terminal *terminal, enum report_style style,
	       FILE *report, struct error *err)
{
	struct run run = { script, terminal, style, .report = report };
	bool passed;
	int ret = run_script(&run, &passed, err);

	if (ret)
		return ret;
	return passed ? 0 : error_set(err, -EINVAL, "not every step has passed");
}
