/* SPDX-License-Identifier: MIT */
/*
 * What a target's code gets in place of the host, so that an input has the same effect each time
 * and none outside its folder. The linker sends the calls in FUZZ_WRAPPED of rules.mk here.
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
