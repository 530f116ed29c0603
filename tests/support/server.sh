# SPDX-License-Identifier: MIT
# shellcheck shell=sh
#
# Background programs for test scripts, which are ended when the script ends. Source this file
# after tap.sh.

background_pids=

# background COMMAND...: leaves its process id in $pid.
background() {
	"$@" &
	pid=$!
	background_pids="$background_pids $pid"
}

# stop PID [SIGNAL]: gives the program's exit status.
stop() {
	background_pids=$(echo "$background_pids " | sed "s/ $1 / /")
	kill -s "${2:-TERM}" "$1" 2>/dev/null
	wait "$1" 2>/dev/null
}

stop_all() {
	for stopped in $background_pids; do
		stop "$stopped"
	done
}
trap stop_all EXIT

# serve ARGUMENT...: starts uicc serve, with its messages in $TEST_TMP/serve.log.
serve() {
	: >"$TEST_TMP/serve.log"
	background "$UICC" serve "$@" 2>>"$TEST_TMP/serve.log"
	wait_until grep -q 'ready' "$TEST_TMP/serve.log" && return
	fail "uicc serve $*" "$(cat "$TEST_TMP/serve.log")"
	finish
}
