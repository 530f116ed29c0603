#!/bin/sh
# SPDX-License-Identifier: MIT
#
# A card file of format 1 opens whole. tests/fixtures/format-1/history says what it holds.
. tests/support/tap.sh

card=$TEST_TMP/sim.card
cp tests/fixtures/format-1/sim.card "$card"

select_usim=00A4040C07A0000000871002
verify_pin1=002000010831323334FFFFFFFF
select_keeper=00A4040006F0554943F101
select_bench=00A4040007F0554943430101
# TS 35.208 test set 1
challenge=00880081221023553CBE9637A89D218AE64DAE47BF351055F328B43577B9B94A9FFAC354DFAFB3

send() {
	"$UICC" apdu "$card" "$@"
}

prints 'a cyclic file' '9000 049000 019000 029000' send 00A4000C022F12 00B2010401 00B2020401 00B2030401
prints 'a BER-TLV file' '9000 9F2002BBCC9000' send 00A4000C022F13 80CB0080029F20
prints 'a long file' '9000 5AABCD5A9000' send 00A4000C022F14 00B006FF04
prints 'PIN1 guards the IMSI' '9000 6982 9000 0899990700000000109000' \
	send $select_usim 00B0870009 $verify_pin1 00B0870009
prints 'a try of ADM1 is used up' 63C9 send 0020000A00
contains 'so is a sequence number' "$(send $select_usim $verify_pin1 $challenge)" DC0EBA853F3C123C

# FIPS 197 appendix C.1
prints 'a cipher has its key' '9000 69C4E0D86A7B0430D8CDB78070B4C55A9000' \
	send $select_keeper 801000001000112233445566778899AABBCCDDEEFF
prints 'a key pair still matches' '9000 019000' send $select_keeper 8020000001AA
prints "an applet's PIN has its value and its tries" '9000 019000 039000' \
	send $select_keeper 803000000409090909 803000000400010203
prints 'a static int' '9000 1234567A9000' send $select_keeper 804000000101

prints 'an applet is locked' 6A82 send $select_bench
refuses 'the counter of a key set is used up' 1 counter \
	"$UICC" ota "$card" --counter 2 --unlock F0554943430101
must "$UICC" ota "$card" --counter 3 --unlock F0554943430101
prints 'the applet has its field' '9000 002B9000' send $select_bench 8028000102

cat >"$TEST_TMP/menus.phone" <<END
apdu $verify_pin1 => 9000
choose "Legacy"
expect text "GSM works"
choose "Demo"
choose "ICCID"
expect text "89000123456789012341"
apdu 00A4040007F0554943430201 => 9000
apdu 8000000002 => 0004 9000
END
must "$UICC" run "$card" "$TEST_TMP/menus.phone"
pass 'the toolkit applets of both APIs have their menus and their files'
finish
