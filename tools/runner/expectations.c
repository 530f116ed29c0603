// SPDX-License-Identifier: MIT
/* The steps that check what the card has done. */
#include "lib/sms/tpdu.h"
#include "tools/runner/pattern.h"
#include "tools/runner/run.h"

/* A pattern that was left out matches anything. */
static bool text_fits(const struct argument *pattern, const char *text)
{
	return !pattern->text || pattern_matches_text(pattern->text, text);
}

static bool bytes_fit(const struct argument *pattern, struct bytes bytes)
{
	return !pattern->text || pattern_matches_bytes(pattern->text, bytes);
}

static int check_bytes(struct run *run, const char *pattern, struct bytes bytes)
{
	if (pattern_matches_bytes(pattern, bytes))
		return 0;
	return run_mismatch(run, "%s", HEX_TEXT(bytes, sizeof(run->terminal->answer)));
}

int check_answer(struct run *run, const char *pattern)
{
	if (!run->terminal->answer_len)
		return run_mismatch(run, "nothing, as no step has sent an APDU or an envelope");
	return check_bytes(run, pattern,
			   bytes_of(run->terminal->answer, run->terminal->answer_len));
}

static int expect_response(struct run *run, const struct step *step, struct error *err)
{
	return check_answer(run, step->arguments[0].text);
}

static int expect_atr(struct run *run, const struct step *step, struct error *err)
{
	const struct atr *atr = &run->terminal->connection->atr;

	return check_bytes(run, step->arguments[0].text, bytes_of(atr->bytes, atr->len));
}

/* Fails with what the card has done that no step has expected, and then what the screen shows. */
static int something_else_came(struct run *run)
{
	char text[DESCRIPTION_SIZE / 2], line[DESCRIPTION_SIZE];
	struct writer out = string_writer(text, sizeof(text));

	for (size_t i = 0; i < run->entries; i++) {
		const struct entry *entry = &run->record[i];

		if (!entry->was_expected && entry->notice.kind != NOTICE_COMMAND)
			string_printf(&out, "%s, then ",
				      notice_describe(&entry->notice, line, sizeof(line)));
	}
	return run_mismatch(run, "%s%s", string_finish(&out),
			    dialog_describe(&run->terminal->session.dialog, line, sizeof(line)));
}

/* Clears a text that has been expected, and checks that a dialog of @kind comes after it. */
static int next_dialog(struct run *run, enum dialog_kind kind, struct error *err)
{
	int ret = run_clear_text(run, err);

	if (ret < 0)
		return ret;
	return run->terminal->session.dialog.kind == kind ? 0 : something_else_came(run);
}

static int expect_idle(struct run *run, const struct step *step, struct error *err)
{
	return next_dialog(run, DIALOG_NONE, err);
}

static int expect_dialog(struct run *run, const struct step *step, struct error *err)
{
	int ret = next_dialog(run, step->form->variant, err);

	if (!ret && !text_fits(&step->arguments[0], run->terminal->session.dialog.text))
		return something_else_came(run);
	return ret;
}

static bool take_text_notice(struct run *run, const struct argument *pattern)
{
	for (size_t i = 0; i < run->entries; i++) {
		struct entry *entry = &run->record[i];

		if (!entry->was_expected && entry->notice.kind == NOTICE_TEXT &&
		    text_fits(pattern, entry->notice.text)) {
			entry->was_expected = true;
			return true;
		}
	}
	return false;
}

static int expect_text(struct run *run, const struct step *step, struct error *err)
{
	int ret;

	if (take_text_notice(run, &step->arguments[0]))
		return 0;
	ret = run_clear_text(run, err);
	if (ret < 0)
		return ret;
	if (take_text_notice(run, &step->arguments[0]))
		return 0;

	ret = expect_dialog(run, step, err);
	run->text_was_expected = !ret;
	return ret;
}

/* How many of the step's patterns the items of @menu match, in order. */
static size_t count_matches(const struct menu *menu, const struct step *step)
{
	struct menu_item item;
	size_t matched = 0;

	for (size_t i = 0; i < menu->count && matched < step->count; i++) {
		menu_get_item(menu, i, &item);
		matched += text_fits(&step->arguments[matched], item.text);
	}
	return matched;
}

static int expect_items(struct run *run, const struct step *step, struct error *err)
{
	const struct menu *items = &run->terminal->session.dialog.items;
	int ret = next_dialog(run, DIALOG_ITEMS, err);

	if (!ret && (items->count != step->count || count_matches(items, step) != step->count))
		return something_else_came(run);
	return ret;
}

enum menu_check {
	MENU_HAS,
	MENU_LACKS,
	MENU_TITLE,
};

static bool menu_fits(const struct menu *menu, const struct step *step)
{
	if (step->form->variant == MENU_TITLE)
		return menu->count && text_fits(&step->arguments[0], menu->title);
	return count_matches(menu, step) == (step->form->variant == MENU_HAS ? step->count : 0);
}

/* The card can change its menu or its idle text only once the session is over. */
static int expect_menu(struct run *run, const struct step *step, struct error *err)
{
	const struct menu *menu = &run->terminal->session.menu;
	int ret = run_clear_text(run, err);
	char text[DESCRIPTION_SIZE];

	if (ret < 0)
		return ret;
	if (menu_fits(menu, step))
		return 0;
	return run_mismatch(run, "menu %s", menu_describe(menu, text, sizeof(text)));
}

static int expect_idle_text(struct run *run, const struct step *step, struct error *err)
{
	const char *text = run->terminal->session.idle_text;
	int ret = run_clear_text(run, err);

	if (ret < 0)
		return ret;
	if (text_fits(&step->arguments[0], text))
		return 0;
	return run_mismatch(run, "idle text \"%s\"", ESCAPED(text));
}

static bool is_wanted(const struct notice *notice, const struct step *step)
{
	struct cat_command command;

	if (notice->kind != (enum notice_kind)step->form->variant)
		return false;
	if (notice->kind != NOTICE_COMMAND)
		return true;
	cat_command_parse(&command, notice_data(notice));
	return command.type == step->arguments[0].number;
}

static const struct notice *take_first(struct run *run, const struct step *step)
{
	for (size_t i = 0; i < run->entries; i++) {
		struct entry *entry = &run->record[i];

		if (!entry->was_expected && is_wanted(&entry->notice, step)) {
			entry->was_expected = true;
			return &entry->notice;
		}
	}
	return NULL;
}

typedef bool notice_check(const struct notice *notice, const struct argument *arguments);

/* Checks the first notice of the step's kind that has not been expected yet. */
static int expect_notice(struct run *run, const struct step *step, notice_check *fits,
			 struct error *err)
{
	const struct notice *notice = take_first(run, step);
	char text[DESCRIPTION_SIZE];

	if (!notice) {
		int ret = run_clear_text(run, err);

		if (ret < 0)
			return ret;
		notice = take_first(run, step);
	}
	if (!notice)
		return something_else_came(run);
	if (fits(notice, step->arguments))
		return 0;

	notice_describe(notice, text, sizeof(text));
	if (notice->kind != NOTICE_SMS)
		return run_mismatch(run, "%s", text);
	return run_mismatch(run, "%s (TPDU %s)", text, HEX_TEXT(notice_data(notice), APDU_LE_MAX));
}

static bool has_text(const struct notice *notice, const struct argument *arguments)
{
	return text_fits(&arguments[0], *notice->number ? notice->number : notice->text);
}

static bool has_data(const struct notice *notice, const struct argument *arguments)
{
	return bytes_fit(&arguments[0], notice_data(notice));
}

static bool has_sms_text(const struct notice *notice, const struct argument *arguments)
{
	return text_fits(&arguments[0], notice->text) && text_fits(&arguments[1], notice->number);
}

static bool has_sms_data(const struct notice *notice, const struct argument *arguments)
{
	struct bytes header, body;
	struct sms sms;

	return sms_parse(&sms, notice_data(notice)) && sms_header_and_body(&sms, &header, &body) &&
	       bytes_fit(&arguments[0], body) && text_fits(&arguments[1], notice->number);
}

static bool has_coding(const struct notice *notice, const struct argument *arguments)
{
	return bytes_fit(&arguments[1], notice_data(notice));
}

static int expect_words(struct run *run, const struct step *step, struct error *err)
{
	return expect_notice(run, step, has_text, err);
}

static int expect_data(struct run *run, const struct step *step, struct error *err)
{
	return expect_notice(run, step, has_data, err);
}

static int expect_sms_text(struct run *run, const struct step *step, struct error *err)
{
	return expect_notice(run, step, has_sms_text, err);
}

static int expect_sms_data(struct run *run, const struct step *step, struct error *err)
{
	return expect_notice(run, step, has_sms_data, err);
}

static int expect_command(struct run *run, const struct step *step, struct error *err)
{
	return expect_notice(run, step, has_coding, err);
}

static int expect_nothing(struct run *run, const struct step *step, struct error *err)
{
	char text[DESCRIPTION_SIZE];

	for (size_t i = 0; i < run->entries; i++) {
		const struct notice *notice = &run->record[i].notice;

		if (notice->kind == NOTICE_COMMAND)
			return run_mismatch(run, "%s", notice_describe(notice, text, sizeof(text)));
	}
	return 0;
}

const struct form expectation_forms[] = {
	{ "expect atr BYTES", expect_atr, STEP_CHECK, 0 },
	{ "expect response BYTES", expect_response, STEP_CHECK, 0 },

	{ "expect menu PATTERN...", expect_menu, STEP_CHECK, MENU_HAS },
	{ "expect menu title PATTERN", expect_menu, STEP_CHECK, MENU_TITLE },
	{ "expect no menu [PATTERN]", expect_menu, STEP_CHECK, MENU_LACKS },
	{ "expect items PATTERN...", expect_items, STEP_CHECK, 0 },
	{ "expect title PATTERN", expect_dialog, STEP_CHECK, DIALOG_ITEMS },
	{ "expect text PATTERN", expect_text, STEP_CHECK, DIALOG_TEXT },
	{ "expect prompt PATTERN", expect_dialog, STEP_CHECK, DIALOG_INPUT },
	{ "expect question PATTERN", expect_dialog, STEP_CHECK, DIALOG_QUESTION },
	{ "expect idle", expect_idle, STEP_CHECK, 0 },
	{ "expect idle text PATTERN", expect_idle_text, STEP_CHECK, 0 },

	{ "expect sms [PATTERN] [to PATTERN]", expect_sms_text, STEP_CHECK, NOTICE_SMS },
	{ "expect sms data BYTES [to PATTERN]", expect_sms_data, STEP_CHECK, NOTICE_SMS },
	{ "expect sms tpdu BYTES", expect_data, STEP_CHECK, NOTICE_SMS },
	{ "expect call [to PATTERN]", expect_words, STEP_CHECK, NOTICE_CALL },
	{ "expect barred [PATTERN]", expect_words, STEP_CHECK, NOTICE_BARRED },
	{ "expect ussd [PATTERN]", expect_words, STEP_CHECK, NOTICE_USSD },
	{ "expect ss [PATTERN]", expect_words, STEP_CHECK, NOTICE_SS },
	{ "expect dtmf [PATTERN]", expect_words, STEP_CHECK, NOTICE_DTMF },
	{ "expect browser [PATTERN]", expect_words, STEP_CHECK, NOTICE_BROWSER },
	{ "expect tone [BYTES]", expect_data, STEP_CHECK, NOTICE_TONE },
	{ "expect refresh [BYTES]", expect_data, STEP_CHECK, NOTICE_REFRESH },
	{ "expect command COMMAND [as BYTES]", expect_command, STEP_CHECK, NOTICE_COMMAND },
	{ "expect nothing", expect_nothing, STEP_CHECK, 0 },
	{ 0 },
};
