// SPDX-License-Identifier: MIT
/*
 * Usage: start ANSWER COMMAND [ARGUMENT...]
 *
 * Prints the median milliseconds from starting COMMAND until it prints a line that begins with
 * ANSWER, and its peak resident memory in MiB.
 */
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/bench/bench.h"

#define RUNS 21

static double time_to_answer(const char *answer, char **command)
{
	double start = seconds_now();
	double answered = 0;
	char line[256];
	FILE *output;
	int ends[2];
	pid_t child;

	assert_int_equal(pipe(ends), 0);
	child = fork();
	assert_true(child >= 0);
	if (!child) {
		dup2(ends[1], STDOUT_FILENO);
		execvp(command[0], command);
		_exit(EXIT_FAILURE);
	}
	close(ends[1]);
	output = fdopen(ends[0], "r");
	while (fgets(line, sizeof(line), output))
		if (!answered && !strncmp(line, answer, strlen(answer)))
			answered = seconds_now();
	fclose(output);
	waitpid(child, NULL, 0);
	if (!answered)
		fail_msg("%s did not answer %s", command[0], answer);
	return answered - start;
}

static int compare_times(const void *a, const void *b)
{
	const double *first = a;
	const double *second = b;

	return (*first > *second) - (*first < *second);
}

int main(int argc, char **argv)
{
	struct rusage usage;
	double times[RUNS];

	assert_true(argc > 2);
	for (size_t i = 0; i < RUNS; i++)
		times[i] = time_to_answer(argv[1], argv + 2);
	qsort(times, RUNS, sizeof(*times), compare_times);
	getrusage(RUSAGE_CHILDREN, &usage);
	printf("%.1f %.1f\n", times[RUNS / 2] * 1000, usage.ru_maxrss / KIB);
	return 0;
}
