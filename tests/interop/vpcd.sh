#!/bin/sh
# SPDX-License-Identifier: MIT
# uicc serve --vpcd as the card of vsmartcard's own reader driver.
. tests/support/daemons.sh
. tests/support/tap.sh
. tests/support/server.sh
. tests/support/pcscd.sh

card=$TEST_TMP/sim.card
must "$UICC" new "$card" --iccid 8988211000000000011
refuses "a reader that is not there is named" 1 "vpcd at 127.0.0.1 port 35963" "$UICC" serve "$card" --vpcd

is_listening() {
	ss -Hltn | grep -q :35963
}

printf 'FRIENDLYNAME "vpcd"\nDEVICENAME /dev/null:0x8C7B\nLIBPATH %s\n' \
	"$DAEMONS/usr/lib/pcsc/drivers/serial/libifdvpcd.so" >"$TEST_TMP/reader.conf"
run_pcscd
must wait_until is_listening
serve "$card" --vpcd
must wait_until reader_shows "Card inserted"
prints "a PC/SC client reads the card" "9000 988812010000000010F19000" \
	"$UICC" apdu "pcsc:vpcd 00 00" 00A4000C022FE2 00B000000A

finish
