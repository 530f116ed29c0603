#!/bin/sh
# SPDX-License-Identifier: MIT
#
# Extended lengths under T=0: JCRE 9.4.4, and ISO/IEC 7816-3 clause 12.2.
. tests/support/tap.sh

card=$TEST_TMP/sim.card
echo_aid=06F0554943B601
select_echo=00A40400$echo_aid
end=00C2000000

must "$UICC" new "$card"
must "$UICC" install "$card" "$BUILD/tests/applets/echo.cap"
must "$UICC" install "$card" tests/fixtures/applets/bench.cap

# pattern COUNT: so many bytes, of which neighbours differ.
pattern() {
	awk -v count="$1" 'BEGIN { for (i = 0; i < count; i++) printf "%02X", i % 251 }'
}

# send COMMAND...
send() {
	printf '%s\n' "$@" | "$UICC" apdu --volatile "$card"
}

for count in 256 265 266 1000 32767; do
	data=$(pattern $count)
	prints "$count bytes go in and come back" "9000 ${data}9000" \
		send $select_echo "8000000000$(printf %04X $count)${data}0000"
done

# The header, getIncomingLength(), getOffsetCdata(), and the state before and after receiveBytes().
prints 'the buffer has the extended header' '9000 800001000003E803E80701029000' \
	send $select_echo "800001000003E8$(pattern 1000)"
prints 'a short command keeps the short one' '9000 8000010002000000020502029000' \
	send $select_echo 80000100000002AABB
prints 'more than 32767 bytes are too many' '9000 6700 AA9000' \
	send $select_echo "80000000008000$(pattern 32768)" 8000000001AA
prints 'and so are 65535' '9000 6700' send $select_echo "8000000000FFFF$(pattern 65535)"

prints 'the pieces may have any length' '9000 9000 9000 6103 AABBCC9000' \
	"$UICC" apdu --raw "$card" $select_echo 00C20000058000000000 00C20000050003AABBCC $end 00C0000003
prints 'lengths that do not add up are refused' '9000 9000 6700 6700' \
	send $select_echo 00C20000088000000000000300 $end $end
prints 'another command to the applet drops the pieces' '9000 9000 AA9000 6700' \
	send $select_echo 00C20000068000000001AA 8000000001AA $end
prints 'one on another channel does not' '9000 9000 9000 AA9000' \
	send 01A40400$echo_aid 01C20000068100000001AA 80F2000C00 01C2000000
prints 'an applet without ExtendedLength gets the ENVELOPE itself' '9000 00019000' \
	send 00A4040007F0554943430101 00C2000002

# JCRE 4.6.2
prints 'only the SELECT of an applet opens a channel' '6881 6881 9000 AA9000 9000 6881' \
	send 02A4040005F000000000 8200000001AA 02A40400$echo_aid 8200000001AA 00708002 8200000001AA

long="80000000000100$(pattern 256)"
printf 'apdu %s\napdu %s => %s 9000\n' $select_echo "$long" "$(pattern 256)" >"$TEST_TMP/long.phone"
contains 'a script can send a long command' "$("$UICC" run "$card" "$TEST_TMP/long.phone")" "
ok 2 - "
refuses '--raw cannot' 2 'at most 255 bytes of data' "$UICC" apdu --raw "$card" "$long"
refuses 'a long command needs its Lc' 2 'needs an extended Lc' "$UICC" apdu "$card" "${long}AABBCC"
finish
