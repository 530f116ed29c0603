// SPDX-License-Identifier: MIT
#include "tools/runner/tearing.h"

#include <inttypes.h>
#include <stdlib.h>

#define SUMMARY_SIZE 256

static struct tear *tear_of(const struct run *run)
{
	return run->terminal->connection->tear;
}

static bool is_for_each_write(const struct step *step)
{
	return step->form->class == STEP_TEAR && step->form->variant;
}

/* "torn after write 3, at wallet.Wallet.debit(Wallet.java:40)" */
static const char *describe_tear(const struct tear *tear, char text[SUMMARY_SIZE])
{
	if (tear->has_happened)
		snprintf(text, SUMMARY_SIZE, "torn after write %" PRIu64 "%s%s", tear->writes,
			 *tear->place ? ", at " : "", tear->place);
	else
		snprintf(text, SUMMARY_SIZE, "not torn");
	return text;
}

int arm_tear(struct run *run, const struct step *step, struct error *err)
{
	uint64_t after = is_for_each_write(step) ? run->trial : step->arguments[0].number;

	if (!tear_of(run))
		return error_set(err, -EINVAL, "only a card file can be torn");
	if (run->awaited_tear)
		return error_set(err, -EINVAL, "the tear of line %zu is still to come",
				 run->awaited_tear->line);
	if (!after)
		return error_set(err, -EINVAL, "the first write is number 1");

	tear_arm(tear_of(run), after);
	run->awaited_tear = step;
	return 0;
}

bool tear_has_come(const struct run *run)
{
	return run->awaited_tear && tear_of(run)->has_happened;
}

void tear_came(struct run *run, const struct step *step)
{
	char text[SUMMARY_SIZE];

	describe_tear(tear_of(run), text);
	report_end_step(run, step, NULL);
	report_card(run, "%s", text);
	if (run->style == REPORT_TAP && !is_for_each_write(run->awaited_tear))
		report_remark(run, text);

	if (is_for_each_write(run->awaited_tear) && !run->trial_tear.has_happened)
		run->trial_tear = *tear_of(run);
	run->awaited_tear = NULL;
}

void tear_call_off(struct run *run)
{
	if (run->awaited_tear)
		tear_disarm(tear_of(run));
	run->awaited_tear = NULL;
}

bool tear_did_not_come(struct run *run)
{
	const struct step *step = run->awaited_tear;
	struct error err;
	uint64_t writes;

	if (!step)
		return true;

	writes = tear_of(run)->writes;
	tear_call_off(run);
	if (is_for_each_write(step) && writes)
		return true;

	error_format(&err, "the card was not torn: applets made %" PRIu64 " persistent write%s",
		     writes, writes == 1 ? "" : "s");
	*run->got = '\0';
	report_end_step(run, step, &err);
	return false;
}

/* Trying each write in turn. */

bool script_tears_after_each_write(const struct script *script)
{
	for (size_t i = 0; i < script->count; i++)
		if (is_for_each_write(&script->steps[i]))
			return true;
	return false;
}

static int run_trial(struct run *run, const struct phone_maker *maker, bool *passed,
		     struct error *err)
{
	int ret = maker->open(maker->context, &run->terminal, err);

	if (ret)
		return ret;
	ret = run_script(run, passed, err);
	maker->close(maker->context, run->terminal);
	return ret;
}

static int trial_as_conversation(struct run *run, const struct phone_maker *maker, bool *passed,
				 struct error *err)
{
	fprintf(run->report, "%sRun %" PRIu64 "\n", run->trial > 1 ? "\n" : "", run->trial);
	return run_trial(run, maker, passed, err);
}

static void print_comments(FILE *report, char *tap)
{
	for (const char *line = strsep(&tap, "\n"); line; line = strsep(&tap, "\n"))
		if (*line == '#')
			fprintf(report, "%s\n", line);
}

/* The whole run is one test. Its own report is shown only as far as it explains a failure. */
static int trial_as_test(struct run *run, const struct phone_maker *maker, bool *passed,
			 struct error *err)
{
	FILE *report = run->report;
	char text[SUMMARY_SIZE];
	char *tap = NULL;
	size_t tap_len;
	int ret;

	run->report = open_memstream(&tap, &tap_len);
	if (!run->report)
		return error_no_memory(err);
	ret = run_trial(run, maker, passed, err);
	fclose(run->report);

	if (!ret) {
		fprintf(report, "%s %" PRIu64 " - %s\n", *passed ? "ok" : "not ok", run->trial,
			describe_tear(&run->trial_tear, text));
		if (!*passed)
			print_comments(report, tap);
		fflush(report);
	}
	free(tap);
	return ret;
}

int script_run_each_tear(const struct script *script, const struct phone_maker *maker,
			 enum report_style style, FILE *report, struct error *err)
{
	uint64_t trials = 0;
	uint64_t failures = 0;
	bool was_torn = true;

	while (was_torn) {
		struct run run = { script, NULL, style, .report = report, .trial = ++trials };
		bool passed;
		int ret = style == REPORT_TAP ? trial_as_test(&run, maker, &passed, err) :
						trial_as_conversation(&run, maker, &passed, err);

		if (ret)
			return ret;
		failures += !passed;
		was_torn = run.trial_tear.has_happened;
	}

	if (style == REPORT_TAP)
		fprintf(report, "1..%" PRIu64 "\n", trials);
	if (failures)
		return error_set(err, -EINVAL, "%" PRIu64 " of %" PRIu64 " runs failed", failures,
				 trials);
	return 0;
}
