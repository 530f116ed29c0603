#!/bin/sh
# SPDX-License-Identifier: MIT
#
# uicc attach, slot and status, with a real card behind a reader and a card role on one wire.
. tests/support/tap.sh

# Nothing here has a time limit: virtual time races while the guest waits for the host.
await() {
	until "$@"; do
		sleep 0.1
	done
}

has_ended() {
	[ ! -e "/proc/$1/fd/0" ]
}

prints "a slot is created with its devices" 7 "$UICC" slot create 7
prints "the devices are in the class that the udev rule names" "uicc7 uicc7-card" \
	sh -c 'cd /sys/class/uicc && echo uicc7*'
refuses "a slot is created once" 1 "slot 7: it exists already" "$UICC" slot create 7
refuses "attach names a missing slot" 1 "slot 9: there is no such slot" \
	"$UICC" attach /dev/ttyWIRE0 --slot 9
refuses "attach names what is no tty" 1 "/dev/null is not a serial port" "$UICC" attach /dev/null
refuses "attach passes on the kernel's reason" 1 "a card's reset must be" \
	"$UICC" attach /dev/ttyWIRE0 --reset rts

mkfifo "$TEST_TMP/events" "$TEST_TMP/ready"
"$UICC" status --watch --slot 0 >"$TEST_TMP/events" 2>&1 &
watcher=$!
exec 3<"$TEST_TMP/events"
read -r event <&3

must "$UICC" new "$TEST_TMP/card" --iccid 8949440000001155314
"$UICC" serve "$TEST_TMP/card" --slot 0 &
server=$!
read -r event <&3
is "the watcher hears of the insertion" "$event" "slot 0: card inserted"
kill "$watcher"

card=$("$UICC" attach /dev/ttyWIRE1 --reset cts --echo off --background)
"$UICC" attach /dev/ttyWIRE0 --slot 7 --role reader --command-timeout 4000000000 \
	2>"$TEST_TMP/ready" &
reader=$!
exec 4<"$TEST_TMP/ready"
read -r _ <&4

refuses "a port is attached once" 1 "in use by another program" "$UICC" attach /dev/ttyWIRE1
refuses "a slot has one terminal" 1 "slot 0 already has a terminal" "$UICC" attach /dev/ttyWIRE2
refuses "a slot in use stays" 1 "slot 7: it is in use" "$UICC" slot delete 7

prints "the ICCID crosses the wire" "9000 989444000000115513F49000" \
	"$UICC" apdu /dev/uicc7 00A4000C022FE2 00B000000A
contains "status shows the line" "$("$UICC" status)" "ttyWIRE1 in the card role"

must "$UICC" slot configure 7 --max-baud 60000
json=$("$UICC" status --slot 7 --json)
contains "status --json shows the new setting" "$json" '"max_baud": 60000'
contains "status --json shows the counters" "$json" '"responses": 2'
prints "a slot is reset" "" "$UICC" slot reset 7 --cold

kill "$reader" "$card" "$server"
wait "$reader"
is "attach ends cleanly on SIGTERM" $? 0
wait "$server"
await has_ended "$card"
prints "a slot that is free is deleted" "" "$UICC" slot delete 7
finish
