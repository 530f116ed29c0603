/* SPDX-License-Identifier: MIT */
/* A script while it runs: what the steps and the report share. */
#ifndef TOOLS_RUNNER_RUN_H
#define TOOLS_RUNNER_RUN_H

#include "tools/runner/step.h"

#define RECORD_MAX 4096

struct entry {
	struct notice notice;
	bool was_expected;
};

struct run {
	const struct script *script;
	struct terminal *terminal;
	enum report_style style;
	FILE *report;
	size_t reported;

	bool has_begun;		/* a step has used the card */
	bool has_new_command;	/* since the last terminal_step() began */
	bool text_was_expected; /* so the next step may clear it */

	/* What the card has done since the last action. */
	size_t entries;
	struct entry *record;

	const struct step *awaited_tear; /* until the tear comes, or the next reset */
	uint64_t trial;			 /* the write that "each write" stands for in this run */
	struct tear trial_tear;		 /* the first that such a step has caused */

	/* After a failed check. Otherwise empty. */
	char got[DESCRIPTION_SIZE + HEX_TEXT_SIZE(CARD_ANSWER_MAX)];
};

/* Runs all steps on run->terminal. Fails only if memory runs out. */
int run_script(struct run *run, bool *passed, struct error *err);

/* Lets the card and the terminal do all that is due. */
int run_settle(struct run *run, struct error *err);

/* Clears a text that the script has expected. Returns 1 if there was one, 0, or an error. */
int run_clear_text(struct run *run, struct error *err);

/* Fails a check, and says what came. */
int run_mismatch(struct run *run, const char *format, ...) __printf(2, 3);

/* Checks the answer to the last APDU or envelope. */
int check_answer(struct run *run, const char *pattern);

/* report.c. Each prints what its style shows. */
void report_begin_step(struct run *run, const struct step *step);
void report_end_step(struct run *run, const struct step *step, const struct error *failure);
void report_skipped(struct run *run, const struct step *first, const struct step *last);
void report_remark(struct run *run, const char *text);
void report_card(struct run *run, const char *format, ...) __printf(2, 3);
void report_notice(struct run *run, const struct notice *notice);
void report_end(struct run *run);

#endif
