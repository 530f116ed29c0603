#!/bin/sh
# SPDX-License-Identifier: MIT
# The reader driver under pcscd, with scriptor and with uicc itself as clients.
. tests/support/daemons.sh
. tests/support/tap.sh
. tests/support/server.sh
. tests/support/pcscd.sh

card=$TEST_TMP/sim.card
must "$UICC" new "$card" --iccid 8988211000000000011
start_pcscd uicc:unix:/run/uicc.sock

read_iccid() {
	printf '00 A4 00 0C 02 2F E2\n00 B0 00 00 0A\n' | scriptor 2>&1
}

must wait_until reader_shows "Card removed"
serve "$card" --socket /run/uicc.sock
server=$pid
must wait_until reader_shows "Card inserted"
contains "scriptor reads a card that came after pcscd started" "$(read_iccid)" \
	"< 98 88 12 01 00 00 00 00 10 F1 90 00"

prints "pcsc: names a reader by a part of its name" "9000 988812010000000010F19000" \
	"$UICC" apdu "pcsc:uicc 0" 00A4000C022FE2 00B000000A
refuses "an unknown reader is answered with the list" 1 'the readers are "uicc 0 00 00"' \
	"$UICC" apdu pcsc:other reset
prints "a malformed command gets a status word" "6700" "$UICC" apdu pcsc: 00A4000C023F

stop "$server" KILL
must wait_until reader_shows "Card removed"
serve "$card" --socket /run/uicc.sock
must wait_until reader_shows "Card inserted"
contains "the card comes back with its server" "$(read_iccid)" "10 F1 90 00"

finish
