#!/bin/sh
# SPDX-License-Identifier: MIT
# In a guest that has the module: scriptor reaches a served card through pcscd and /dev/uicc0.
. tests/support/tap.sh
. tests/support/server.sh
. tests/support/pcscd.sh

card=$TEST_TMP/sim.card
must "$UICC" new "$card" --iccid 8988211000000000011
start_pcscd uicc:/dev/uicc0
must wait_until reader_shows "Card removed"

serve "$card" --slot 0
must wait_until reader_shows "Card inserted"
contains "scriptor reads the ICCID" \
	"$(printf '00 A4 00 0C 02 2F E2\n00 B0 00 00 0A\n' | scriptor 2>&1)" \
	"< 98 88 12 01 00 00 00 00 10 F1 90 00"

stop "$pid" KILL
prints "the card leaves the reader with its server" "" wait_until reader_shows "Card removed"

finish
