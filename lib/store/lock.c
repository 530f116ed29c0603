// SPDX-License-Identifier: MIT
/*
 * A card has one writer for as long as that process lives, because the card's state is in its
 * memory. SQLite locks only for a transaction, so the store adds a flock(2) of its own.
 */
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>

#include "lib/file.h"
#include "lib/store/internal.h"

#define COMMAND_LINE_MAX 4096

/* A line of /proc/locks reads "1: FLOCK ADVISORY WRITE PID MAJOR:MINOR:INODE 0 EOF". */
static long find_holder(int fd)
{
	FILE *locks = fopen("/proc/locks", "re");
	struct stat status;
	char line[256];
	long holder = 0;

	if (!locks)
		return 0;
	while (!holder && !fstat(fd, &status) && fgets(line, sizeof(line), locks)) {
		const char *pid = strstr(line, " WRITE ");
		const char *inode = strrchr(line, ':');

		if (strstr(line, ": FLOCK ") && pid && inode &&
		    strtoull(inode + 1, NULL, 10) == status.st_ino)
			holder = strtol(pid + strlen(" WRITE "), NULL, 10);
	}
	fclose(locks);
	return holder;
}

/* The program and its first argument, such as "uicc serve". Later ones could be secrets. */
static void name_process(long pid, char *name, size_t size)
{
	struct error ignored;
	char path[64];
	uint8_t *words;
	size_t len;

	snprintf(path, sizeof(path), "/proc/%ld/cmdline", pid);
	if (file_read(path, COMMAND_LINE_MAX, &words, &len, &ignored)) {
		snprintf(name, size, "another program");
		return;
	}
	snprintf(name, size, "\"%s %s\"", basename((char *)words),
		 (char *)words + MIN(len, strlen((char *)words) + 1));
	free(words);
}

int store_lock(const struct store *store, struct error *err)
{
	char name[80];
	long holder;

	if (!flock(store->fd, LOCK_EX | LOCK_NB))
		return 0;
	if (errno != EWOULDBLOCK)
		return error_errno(err, "%s: cannot lock", store->path);

	holder = find_holder(store->fd);
	if (holder <= 0)
		return error_set(err, -EBUSY, "%s: in use by another process", store->path);
	name_process(holder, name, sizeof(name));
	return error_set(
		err, -EBUSY,
		"%s: in use by %s (process %ld); stop it, or reach a served card as unix:SOCKET",
		store->path, name, holder);
}
