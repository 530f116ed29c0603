// SPDX-License-Identifier: MIT
/* A run as TAP, or as a conversation between the phone and the card. */
#include <stdarg.h>

#include "tools/runner/run.h"

#define PHONE_PREFIX "phone> "
#define CARD_PREFIX  " card< "

/* In the description of a TAP line, "#" would begin a directive. */
static void print_source(const struct run *run, const char *source, bool escape_hash)
{
	while (*source) {
		const char *start = source;
		uint32_t character = utf8_next(&source);

		if (character == '#' && escape_hash)
			fputc('\\', run->report);
		if (unicode_is_control(character))
			fputc(' ', run->report);
		else
			fwrite(start, 1, source - start, run->report);
	}
	fputc('\n', run->report);
}

void report_begin_step(struct run *run, const struct step *step)
{
	enum step_class class = step->form->class;
	const char *check = strstr(step->source, " =>");
	char action[HEX_TEXT_SIZE(CARD_ANSWER_MAX)];

	if (run->style != REPORT_CONVERSATION || class == STEP_CHECK || class == STEP_SETTING ||
	    class == STEP_TEAR)
		return;
	snprintf(action, sizeof(action), "%.*s", check ? (int)(check - step->source) : -1,
		 step->source);
	fputs(PHONE_PREFIX, run->report);
	print_source(run, action, false);
	fflush(run->report);
}

static const char *expectation_of(const struct step *step)
{
	const char *after = step->form->class == STEP_CHECK ?
				    step->source + strlen("expect") :
				    strstr(step->source, "=>") + strlen("=>");

	return after + strspn(after, " \t");
}

static void report_failure(struct run *run, const struct step *step, const struct error *failure)
{
	const char *margin = run->style == REPORT_TAP ? "#   " : "";

	fprintf(run->report, "%s%s:%zu: ", margin, run->script->name, step->line);
	print_source(run, step->source, false);
	if (!*run->got) {
		fprintf(run->report, "%s%s\n", margin, failure->text);
		return;
	}
	fprintf(run->report, "%sexpected: ", margin);
	print_source(run, expectation_of(step), false);
	fprintf(run->report, "%s     got: %s\n", margin, run->got);
}

void report_end_step(struct run *run, const struct step *step, const struct error *failure)
{
	bool is_test = step->form->class != STEP_SETTING && step->form->class != STEP_TEAR;

	if (run->style == REPORT_TAP && (failure || is_test)) {
		fprintf(run->report, "%s %zu - ", failure ? "not ok" : "ok", ++run->reported);
		print_source(run, step->source, true);
	}
	if (failure)
		report_failure(run, step, failure);
	fflush(run->report);
}

void report_skipped(struct run *run, const struct step *first, const struct step *last)
{
	fputs(run->style == REPORT_TAP ? "# " : "", run->report);
	if (first == last)
		fprintf(run->report, "Line %zu was not run.\n", first->line);
	else
		fprintf(run->report, "Lines %zu to %zu were not run.\n", first->line, last->line);
}

void report_remark(struct run *run, const char *text)
{
	fputs(run->style == REPORT_TAP ? "# " : "\n", run->report);
	print_source(run, text, false);
}

void report_card(struct run *run, const char *format, ...)
{
	va_list args;

	if (run->style != REPORT_CONVERSATION)
		return;
	fputs(CARD_PREFIX, run->report);
	va_start(args, format);
	vfprintf(run->report, format, args);
	va_end(args);
	fputc('\n', run->report);
}

void report_notice(struct run *run, const struct notice *notice)
{
	bool explains_failures = notice->kind == NOTICE_PROBLEM || notice->kind == NOTICE_CHANNEL;
	char text[DESCRIPTION_SIZE];

	if (notice->kind == NOTICE_COMMAND)
		return;
	notice_describe(notice, text, sizeof(text));
	if (run->style == REPORT_TAP && explains_failures)
		report_remark(run, text);
	report_card(run, "%s", text);
}

void report_end(struct run *run)
{
	if (run->style == REPORT_TAP)
		fprintf(run->report, "1..%zu\n", run->reported);
}
