#!/bin/sh
# SPDX-License-Identifier: MIT
# uicc apdu, in the form that programs rely on.
. tests/support/tap.sh

card=$TEST_TMP/sim.card
must "$UICC" new "$card" --iccid 8988211000000000011
select_pl=00A4000C022F05

prints "each command gets one line" "9000 988812010000000010F19000" \
	"$UICC" apdu "$card" 00A4000C022FE2 "00 b0 00 00 0a"
prints "any status word is success" "6A82 6D00" "$UICC" apdu "$card" 00A4000C021234 00FF0000
prints "--raw shows 9Fxx and 6Cxx" "9F0F 6C26" \
	"$UICC" apdu --raw "$card" A0A40000022F00 00B2010400
contains "61xx is followed" "$("$UICC" apdu "$card" 00A40004023F00)" "83023F00"
contains "9Fxx is followed" "$("$UICC" apdu "$card" A0A40000023F00)" "3F0001"

from_input() {
	printf '\357\273\277%s  # EF.PL\r\n\r\nRESET\r\n00B0000002' "$select_pl" |
		"$UICC" apdu "$card" | cut -c 1-4
}
prints "standard input may have a mark, comments, CRLF and a reset" "9000 3B9F 6986" from_input

prints "--volatile runs the commands" "9000 9000 66729000" \
	"$UICC" apdu --volatile "$card" $select_pl 00D60000026672 00B0000002
refuses "bad hex is bad usage" 2 "command 3: 'X' at position 3" \
	"$UICC" apdu "$card" $select_pl 00D60000026672 00X0
prints "and neither of those has saved anything" "9000 656E9000" \
	"$UICC" apdu "$card" $select_pl 00B0000002

must "$UICC" apdu "$card" $select_pl 00D60000026672
prints "an update lasts" "9000 66729000" "$UICC" apdu "$card" $select_pl 00B0000002

bad_line() {
	printf '%s\n00B\n' "$select_pl" | "$UICC" apdu "$card"
}
refuses "a bad line is named" 1 "standard input, line 2: odd number" bad_line
endless_line() {
	tr '\0' 0 </dev/zero | "$UICC" apdu "$card"
}
refuses "an endless line is refused" 1 "line 1: longer than" endless_line
refuses "a missing card is a failure" 1 "no such card file" "$UICC" apdu "$TEST_TMP/none" reset
refuses "an unknown option is bad usage" 2 "unknown option --fast" "$UICC" apdu --fast "$card"

finish
