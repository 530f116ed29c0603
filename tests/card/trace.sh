#!/bin/sh
# SPDX-License-Identifier: MIT
#
# --trace on the subcommands that manage a card.
. tests/support/tap.sh
. tests/support/server.sh

card=$TEST_TMP/sim.card
socket=$TEST_TMP/socket
menu=tests/fixtures/applets/menu.cap

# traces LINE SUBCOMMAND ARGUMENT...
traces() {
	line=$1
	shift
	must "$UICC" "$@" --trace="$TEST_TMP/trace"
	contains "$1 traces $line" "$(cat "$TEST_TMP/trace")" "$line"
}

must "$UICC" new "$card" --pin 1234
traces "LOAD: " install "$card" $menu
traces "GET STATUS: " list "$card"
is "a replacement is traced without its rehearsal" \
	"$("$UICC" install "$card" $menu --replace --trace 2>&1 | grep -c '^DELETE: ')" 1
traces "DELETE: " delete "$card" $menu
traces "command packet for TAR B00000, SPI 1639, KIc and KID 1515" \
	ota "$card" --tar B00000 00A4000C022FE2
contains "cat says that a card file has nothing to trace" \
	"$("$UICC" cat "$card" EF.IMSI --trace 2>&1)" "no commands to trace"

serve "$card" --socket "$socket"
traces "SELECT EF.ICCID: " ls "unix:$socket"
traces "UPDATE BINARY EF.PL: " set "unix:$socket" EF.PL --hex 656E --pin 1234
traces "READ BINARY EF.ICCID: " export "unix:$socket"
traces "> 0020000108 ****************" cat "unix:$socket" EF.IMSI --pin 1234
traces "SMS-PP download" ota "unix:$socket" --counter 9 --list

finish
