#!/bin/sh
# SPDX-License-Identifier: MIT
#
# The judge of the kernel's tests. A guest and insmod exit with 0 even when those tests fail.
. tests/support/tap.sh

# verdict STATUS LINE...: prints "PASSED FAILED".
verdict() {
	status=$1
	shift
	printf '%s\n' "$@" | awk -v name=test -v status="$status" -v count="$TEST_TMP/count" \
		-f tests/kselftest/judge.awk >/dev/null
	cat "$TEST_TMP/count"
}

prints "a whole plan passes" "2 0" verdict 0 1..2 "ok 1 a" "ok 2 b"
prints "the plans of several suites add up" "2 0" verdict 0 1..1 "ok 1 a" 1..1 "ok 1 b"
prints "not ok fails" "1 1" verdict 0 1..2 "ok 1 a" "not ok 2 b"
prints "a missing result fails" "1 1" verdict 0 1..2 "ok 1 a"
prints "a skip fails" "0 1" verdict 0 1..1 "ok 1 a # SKIP no device"
prints "no plan fails" "1 1" verdict 0 "ok 1 a"
prints "no output fails" "0 1" verdict 0
prints "an exit status fails" "1 1" verdict 1 1..1 "ok 1 a"
finish
