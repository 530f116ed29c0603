#!/bin/sh
# SPDX-License-Identifier: MIT
# uicc serve: its socket, clients that share a card, and fleets.
. tests/support/tap.sh
. tests/support/server.sh

fleet=$TEST_TMP/fleet.card
socket=$TEST_TMP/socket
first=89000123456789012341
select_probe=00A4040006F0554943D101
must "$UICC" new "$fleet" --count 2
second=$(sqlite3 "$fleet" "SELECT name FROM card WHERE name != '$first'")
card=unix:$socket#$first

# open_client CARD: a client that stays, for "ask".
open_client() {
	rm -f "$TEST_TMP/in" "$TEST_TMP/out"
	mkfifo "$TEST_TMP/in" "$TEST_TMP/out"
	# shellcheck disable=SC2016 # expanded by the inner shell
	background sh -c 'exec "$UICC" apdu --raw "$0" <"$TEST_TMP/in" >"$TEST_TMP/out"' "$1"
	client=$pid
	exec 3>"$TEST_TMP/in" 4<"$TEST_TMP/out"
}

ask() {
	for command; do
		echo "$command" >&3
		read -r answer <&4 && echo "$answer"
	done
}

refuses "a client is told that nobody serves" 1 "nobody serves a card there" "$UICC" apdu "$card" reset
refuses "a file is not replaced by a socket" 1 "is not a socket" "$UICC" serve "$fleet" --socket "$fleet"

serve "$fleet" --socket "$socket"
server=$pid
is "the socket is its owner's alone" "$(stat -c %a "$socket")" 600
refuses "a second server leaves the socket alone" 1 "another server is listening" \
	"$UICC" serve --volatile "$fleet" --socket "$socket"
refuses "a fleet's client must name a card" 1 "2 cards are served" "$UICC" apdu "unix:$socket" reset
refuses "and one that is there" 1 "no card with ICCID 1 is served" "$UICC" apdu "unix:$socket#1" reset

must "$UICC" install "$card" "$BUILD/tests/applets/dispatch.cap"
prints "the cards of a fleet are apart" "6A82" "$UICC" apdu "unix:$socket#$second" $select_probe
contains "a client gets its applet's stack trace" \
	"$("$UICC" apdu "$card" $select_probe 80400000 2>&1)" "Probe.java:"

open_client "$card"
prints "the first client is the terminal" "9000 9000" \
	ask 8010000004FFFFFFFF 00A4040C07A0000000871002
must "$UICC" install "$card" tests/fixtures/applets/menu.cap
contains "it hears of an applet that a second client installs" "$(ask 00A4000C026F07)" 91
contains "and is still where it was" "$(ask 00B0000002)" 080991
stop "$client"

open_client "$card"
must ask $select_probe
echo 80300000 >&3
prints "an applet that loops holds up no other card" "9000" \
	"$UICC" apdu "unix:$socket#$second" 00A4000C023F00
stop "$client" KILL
prints "and ends when its client vanishes" "9000 00019000" "$UICC" apdu "$card" $select_probe 8020000002
prints "a command that gets 6Cxx runs once" "9000 00029000" "$UICC" apdu "$card" $select_probe 8020000000

must stop "$server"
is "a server that is stopped removes its socket" "$(ls "$socket" 2>/dev/null)" ""

finish
