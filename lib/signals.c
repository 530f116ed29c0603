// SPDX-License-Identifier: MIT
#include "lib/signals.h"

#include <signal.h>
#include <sys/signalfd.h>

int stop_signals_open(struct error *err)
{
	sigset_t signals;
	int fd;

	sigemptyset(&signals);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	signal(SIGPIPE, SIG_IGN);

	fd = signalfd(-1, &signals, SFD_CLOEXEC);
	return fd < 0 ? error_errno(err, "cannot wait for signals") : fd;
}
