/* SPDX-License-Identifier: MIT */
/*
 * What a target's code gets in place of the host. The linker sends the project's calls here
 * (FUZZ_WRAPPED in rules.mk), so that an input has the same effect each time, and none outside.
 */
#ifndef TESTS_FUZZ_SUPPORT_ISOLATION_H
#define TESTS_FUZZ_SUPPORT_ISOLATION_H

/* Changes to @folder and starts the random numbers again. */
void isolation_enter(const char *folder);

/* Changes back, as libFuzzer's own paths may be relative. */
void isolation_leave(void);

/* Otherwise no socket can be made. Those of other families never can. */
void isolation_allow_unix_sockets(void);

#endif
