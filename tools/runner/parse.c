// SPDX-License-Identifier: MIT
/* Fits each line of a script to one of the forms. */
#include <stdlib.h>

#include "tools/runner/step.h"

#define TOKENS_MAX 12

/* One word of a form's syntax. */
struct token {
	const char *name;
	size_t len;
	const struct argument_kind *kind; /* NULL for a keyword */
	bool is_optional;
	bool repeats;
};

struct syntax {
	size_t count;
	struct token tokens[TOKENS_MAX];
};

/* The words that each argument of a form got; none if it was left out. */
struct fit {
	size_t count;
	struct span {
		const struct argument_kind *kind;
		size_t first, len;
	} spans[WORDS_MAX];
};

static const struct form *const form_lists[] = { action_forms, expectation_forms };

static void read_syntax(const char *text, struct syntax *syntax)
{
	bool in_brackets = false;

	for (syntax->count = 0; *text; text += strspn(text, "]. ")) {
		struct token *token = &syntax->tokens[syntax->count++];

		token->is_optional = in_brackets || *text == '[';
		token->name = text + (*text == '[');
		token->len = strcspn(token->name, "]. ");
		token->kind = argument_kind_named(token->name, token->len);
		text = token->name + token->len;
		token->repeats = *text == '.';
		in_brackets = token->is_optional && *text != ']';
	}
}

static bool is_keyword(const struct words *words, size_t at, const struct token *token)
{
	return at < words->count && !token->kind &&
	       word_is(&words->list[at], token->name, token->len);
}

/* An argument ends at a keyword that the rest of the syntax has. */
static size_t argument_length(const struct syntax *syntax, size_t index, const struct words *words,
			      size_t first)
{
	size_t max = syntax->tokens[index].kind->takes_many_words ? WORDS_MAX : 1;
	size_t len;

	for (len = 0; len < max && first + len < words->count; len++)
		for (size_t later = index + 1; later < syntax->count; later++)
			if (is_keyword(words, first + len, &syntax->tokens[later]))
				return len;
	return len;
}

static bool fits(const struct syntax *syntax, const struct words *words, struct fit *fit)
{
	size_t at = 0;

	fit->count = 0;
	for (size_t i = 0; i < syntax->count; i++) {
		const struct token *token = &syntax->tokens[i];
		bool follows_keyword = i && !token[-1].kind && token[-1].is_optional;
		size_t len;

		if (is_keyword(words, at, token)) {
			at++;
		} else if (!token->kind && token->is_optional) {
			fit->spans[fit->count++] = (struct span){ .len = 0 };
			i++;
		} else if (!token->kind) {
			return false;
		} else {
			do {
				len = argument_length(syntax, i, words, at);
				fit->spans[fit->count++] = (struct span){ token->kind, at, len };
				at += len;
			} while (token->repeats && at < words->count);
			if (!len && (!token->is_optional || follows_keyword))
				return false;
		}
	}
	return at == words->count;
}

static size_t leading_keywords(const struct form *form, const struct words *words)
{
	struct syntax syntax;
	size_t count = 0;

	read_syntax(form->syntax, &syntax);
	while (count < syntax.count && is_keyword(words, count, &syntax.tokens[count]))
		count++;
	return count;
}

/* Only the forms that share the most keywords with a line can be meant by it. */
static size_t most_leading_keywords(const struct words *words)
{
	size_t most = 0;

	for (size_t i = 0; i < ARRAY_SIZE(form_lists); i++)
		for (const struct form *form = form_lists[i]; form->syntax; form++)
			most = MAX(most, leading_keywords(form, words));
	return most;
}

static int find_form(const struct words *words, struct step *step, struct fit *fit,
		     struct error *err)
{
	size_t most = most_leading_keywords(words);
	char text[sizeof(err->text) / 2];
	struct writer meant = string_writer(text, sizeof(text));
	struct syntax syntax;

	for (size_t i = 0; most && i < ARRAY_SIZE(form_lists); i++) {
		for (step->form = form_lists[i]; step->form->syntax; step->form++) {
			if (leading_keywords(step->form, words) < most)
				continue;
			read_syntax(step->form->syntax, &syntax);
			if (fits(&syntax, words, fit))
				return 0;
			string_printf(&meant, "\n    %s", step->form->syntax);
		}
	}

	if (!most || meant.overflow)
		return error_set(err, -EINVAL,
				 "there is no step \"%.100s\"; \"uicc run --steps\" lists them",
				 ESCAPED(step->source));
	return error_set(err, -EINVAL, "write this step, with any text in quotes, as:%s",
			 string_finish(&meant));
}

static int parse_step(const struct words *words, struct step *step, struct error *err)
{
	struct fit fit;
	int ret;

	step->source = strndup(words->start, words->end - words->start);
	if (!step->source)
		return error_no_memory(err);
	ret = find_form(words, step, &fit, err);
	if (ret || !fit.count)
		return ret;

	step->arguments = calloc(fit.count, sizeof(*step->arguments));
	if (!step->arguments)
		return error_no_memory(err);
	step->count = fit.count;

	for (size_t i = 0; !ret && i < fit.count; i++)
		if (fit.spans[i].len)
			ret = argument_parse(&step->arguments[i], fit.spans[i].kind,
					     &words->list[fit.spans[i].first], fit.spans[i].len,
					     err);
	return ret;
}

static int parse_line(struct script *script, const char *line, size_t number, struct error *err)
{
	struct words words;
	struct step *step;
	int ret = words_split(line, &words, err);

	if (ret || !words.count)
		return ret;
	step = &script->steps[script->count++];
	step->line = number;
	return parse_step(&words, step, err);
}

static int parse_lines(struct script *script, char *text, struct error *err)
{
	size_t lines = 1;

	for (const char *at = text; *at; at++)
		lines += *at == '\n';
	script->steps = calloc(lines, sizeof(*script->steps));
	if (!script->steps)
		return error_no_memory(err);

	for (size_t number = 1; text; number++) {
		int ret = parse_line(script, strsep(&text, "\n"), number, err);

		if (ret)
			return error_prefix(err, ret, "%s:%zu", script->name, number);
	}
	return script->count ? 0 : error_set(err, -EINVAL, "%s: there are no steps", script->name);
}

int script_parse(const char *name, const char *text, struct script **script, struct error *err)
{
	char *copy = strdup(text);
	int ret;

	*script = calloc(1, sizeof(**script));
	if (*script)
		(*script)->name = name;
	ret = *script && copy ? parse_lines(*script, copy, err) : error_no_memory(err);

	free(copy);
	if (ret) {
		script_free(*script);
		*script = NULL;
	}
	return ret;
}

void script_free(struct script *script)
{
	if (!script)
		return;
	for (size_t i = 0; i < script->count; i++) {
		struct step *step = &script->steps[i];

		for (size_t j = 0; j < step->count; j++)
			free(step->arguments[j].text);
		free(step->arguments);
		free(step->source);
	}
	free(script->steps);
	free(script);
}

void script_print_forms(FILE *file)
{
	for (size_t i = 0; i < ARRAY_SIZE(form_lists); i++)
		for (const struct form *form = form_lists[i]; form->syntax; form++)
			fprintf(file, "%s\n", form->syntax);
}
