// SPDX-License-Identifier: MIT
#include "tests/fuzz/support/fuzz.h"

#include <limits.h>
#include <signal.h>
#include <time.h>
#include <unistd.h>

#include "tests/fuzz/support/isolation.h"
#include "tools/converter/file_list.h"

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

FILE *discard;

static char build[PATH_MAX];
static char folder[PATH_MAX];
static struct arena paths;

void fuzz_fail(const char *file, int line, const char *text)
{
	fprintf(stderr, "%s:%d: check failed: %s\n", file, line, text);
	abort();
}

bool succeeded(int ret, struct error *err)
{
	check(ret <= 0);
	check(!ret || err->text[0]);
	err->text[0] = '\0';
	return !ret;
}

bool next_part(struct reader *input, struct bytes *part)
{
	const size_t separator_len = strlen(FUZZ_SEPARATOR);
	const uint8_t *end;

	if (!input->left)
		return false;

	end = memmem(input->next, input->left, FUZZ_SEPARATOR, separator_len);
	*part = end ? read_bytes(input, end - input->next) : read_rest(input);
	if (end)
		read_bytes(input, separator_len);
	return true;
}

uint8_t *copy_bytes(struct bytes bytes)
{
	/* NOLINTNEXTLINE(clang-analyzer-optin.portability.UnixAPI): ASan guards a block of 0 too */
	uint8_t *copy = malloc(bytes.len);

	check(copy);
	if (bytes.len)
		memcpy(copy, bytes.data, bytes.len);
	return copy;
}

char *copy_text(struct bytes bytes)
{
	char *copy = strndup(bytes.len ? (const char *)bytes.data : "", bytes.len);

	check(copy);
	return copy;
}

const char *write_file(const char *name, struct bytes content)
{
	FILE *file = fopen(name, "w");

	check(file);
	check(!content.len || fwrite(content.data, content.len, 1, file) == 1);
	check(!fclose(file));
	return name;
}

const char *applet_path(const char *name)
{
	return arena_printf(&paths, "%s/tests/applets/%s.cap", build, name);
}

static void remove_folder(void)
{
	path_remove_tree(folder);
}

/*
 * libFuzzer limits a run only by the clock on the wall. It takes SIGUSR1 as a request to stop, so
 * a timer of processor time can do that too.
 */
static void stop_after(const char *seconds)
{
	struct sigevent event = { .sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGUSR1 };
	const struct itimerspec limit = { .it_value.tv_sec = strtol(seconds, NULL, 10) };
	timer_t timer;

	check(limit.it_value.tv_sec > 0);
	check(!timer_create(CLOCK_PROCESS_CPUTIME_ID, &event, &timer));
	check(!timer_settime(timer, 0, &limit, NULL));
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
	const char *seconds;

	/* The targets are in tests/fuzz/ of the build folder. */
	check(realpath("/proc/self/exe", build));
	for (int level = 0; level < 3; level++)
		*strrchr(build, '/') = '\0';

	discard = fopen("/dev/null", "w");
	check(discard);

	snprintf(folder, sizeof(folder), "%s/uicc-fuzz-XXXXXX", getenv("TMPDIR") ?: P_tmpdir);
	check(mkdtemp(folder));
	atexit(remove_folder);

	isolation_enter(folder);
	fuzz_set_up();
	isolation_leave();

	seconds = getenv("FUZZ_SECONDS");
	if (seconds)
		stop_after(seconds);
	return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	isolation_enter(folder);
	fuzz_one(bytes_of(data, size));
	isolation_leave();
	return 0;
}
