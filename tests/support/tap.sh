# SPDX-License-Identifier: MIT
# shellcheck shell=sh
#
# Checks for test scripts. Source this file, make checks, and end with "finish".
# tests/run provides UICC (the program), BUILD (its folder) and TEST_TMP (an empty folder).

tap_count=0
tap_failed=0

pass() {
	tap_count=$((tap_count + 1))
	echo "ok $tap_count - $1"
}

# fail NAME DETAIL...
fail() {
	tap_count=$((tap_count + 1))
	tap_failed=1
	echo "not ok $tap_count - $1"
	shift
	printf '%s\n' "$@" | sed 's/^/# /'
}

# is NAME GOT EXPECTED
is() {
	if [ "$2" = "$3" ]; then
		pass "$1"
	else
		fail "$1" "expected:" "$3" "got:" "$2"
	fi
}

# contains NAME GOT PART
contains() {
	case $2 in
	*"$3"*) pass "$1" ;;
	*) fail "$1" "expected to find:" "$3" "in:" "$2" ;;
	esac
}

# prints NAME EXPECTED COMMAND...: it succeeds with this output, lines joined by spaces.
prints() {
	tap_name=$1
	tap_expected=$2
	shift 2
	if tap_output=$("$@" 2>"$TEST_TMP/tap.err"); then
		is "$tap_name" "$(printf '%s' "$tap_output" | tr '\n' ' ')" "$tap_expected"
	else
		fail "$tap_name" "exit status $? from: $*" "$tap_output" "$(cat "$TEST_TMP/tap.err")"
	fi
}

# refuses NAME STATUS MESSAGE COMMAND...: it exits with STATUS, and MESSAGE is in its errors.
refuses() {
	tap_name=$1
	tap_expected=$2
	tap_message=$3
	shift 3
	tap_status=0
	tap_output=$("$@" 2>&1 >/dev/null) || tap_status=$?
	if [ "$tap_status" = "$tap_expected" ]; then
		contains "$tap_name" "$tap_output" "$tap_message"
	else
		fail "$tap_name" "exit status $tap_status, expected $tap_expected" "$tap_output"
	fi
}

# must COMMAND...: a step that prepares the checks. If it fails, the script ends.
must() {
	"$@" >"$TEST_TMP/tap.out" 2>&1 && return
	fail "$*" "$(cat "$TEST_TMP/tap.out")"
	finish
}

# wait_until COMMAND...: polls for up to 30 seconds.
wait_until() {
	tap_tries=600
	until "$@"; do
		tap_tries=$((tap_tries - 1))
		[ "$tap_tries" != 0 ] || return 1
		sleep 0.05
	done
}

finish() {
	echo "1..$tap_count"
	exit "$tap_failed"
}
