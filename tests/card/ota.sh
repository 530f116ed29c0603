#!/bin/sh
# SPDX-License-Identifier: MIT
#
# uicc ota, against a card file.
. tests/support/tap.sh

card=$TEST_TMP/card
menu=tests/fixtures/applets/menu.cap
applet=F0554943430201
iccid='2 commands executed 980010325476981032149000'

ota() {
	"$UICC" ota "$card" "$@"
}

# on_the_phone NAME STEP...
on_the_phone() {
	name=$1
	shift
	is "$name" "$(printf '%s\n' "$@" | "$UICC" run "$card" - 2>&1 | grep -v '^ok ')" "1..$#"
}

read_iccid() {
	ota --tar B00000 00A4000C022FE2 00B0000000 "$@"
}

must "$UICC" new "$card"
prints 'a card file needs no keys or counter' "$iccid" read_iccid
prints 'AES works like triple DES' "$iccid" read_iccid --key-version 2
prints 'the response may come in the delivery report' "$iccid" read_iccid --spi 1619
prints 'keys can be given' "$iccid" read_iccid --key-version 2 --aes --counter 9 \
	--kic 101112131415161718191A1B1C1D1E1F --kid 202122232425262728292A2B2C2D2E2F
prints 'the expanded format has each response' \
	'3 commands executed 98009000 10329000' \
	ota --tar B00120 00A4000C022FE2 00B0000002 00B0000202
prints 'raw data is not decoded' 016986 ota --tar B00000 --raw 00B0000000
contains 'Le after data asks for the response' "$(ota --tar B00000 00A40004022FE200)" 83022FE2

prints 'a packet without a proof of receipt is executed' '' \
	ota --tar B00001 --spi 1600 00A4000C026F07 00D600080111
prints 'and the terminal sees the change' '9000 9000 119000' \
	"$UICC" apdu "$card" 00A4040C07A0000000871002 00A4000C026F07 00B0000801

refuses 'an error in the script fails' 1 'ended with status word 6A82' \
	ota --tar B00000 00A4000C021234
refuses 'a replay is explained' 1 'the counter is too low (1); see --counter' read_iccid --counter 1
refuses 'a wrong key is explained' 1 'the checksum is wrong' \
	read_iccid --kid 000102030405060708090A0B0C0D0E0F
refuses 'too little security is explained' 1 'see --spi' read_iccid --spi 0001
refuses 'an unknown TAR is explained' 1 'TAR 123456: the TAR is unknown' ota --tar 123456 00
refuses 'a missing key is explained' 1 'give it with --kic' read_iccid --key-version 7
refuses 'data needs a TAR' 2 'say with --tar' ota 00B0000000

prints 'an applet is installed by short messages' \
	'Loaded package F05549434302, version 1.0 Installed applet F0554943430201' \
	ota --install $menu
on_the_phone 'and is in the menu' 'expect menu Demo' 'choose Demo' 'expect items Greet ICCID'
contains 'it is listed over the air' "$(ota --list | tr -s ' ')" "applet $applet selectable"
contains 'as JSON too' "$(ota --list --json)" "\"aid\": \"$applet\""

prints 'it is locked' "Locked applet $applet" ota --lock $applet
on_the_phone 'and leaves the menu' 'expect no menu'
refuses 'locking it again is explained' 1 'locked already' ota --lock $applet
prints 'it is unlocked' "Unlocked applet $applet" ota --unlock $applet
on_the_phone 'and returns to the menu' 'expect menu Demo'
refuses 'there is one task at a time' 2 'give one of' ota --lock $applet --list

refuses 'the reason for a refusal comes over the air too' 1 'already has the AID' \
	ota --install $menu --instance F0554943430201
refuses 'a refused replacement says why' 1 'not BER-TLV' ota --install $menu --replace --params C905
on_the_phone 'and keeps the old applet' 'choose Demo' 'choose Greet'
prints 'the applet is deleted again' 'Deleted package F05549434302' ota --delete F05549434302
on_the_phone 'which empties the menu' 'expect no menu'

long_file="2 commands executed $(printf '%01000d' 0 | tr 0 F)9000"
must ota --tar B00000 00E000001662148202412183026F4A8A01058C03030000800201F4
prints 'a long response comes in several messages' "$long_file" \
	ota --tar B00000 00A4000C026F4A 00B0000000
prints 'even if it was asked for in the delivery report' "$long_file" \
	ota --tar B00000 --spi 1619 00A4000C026F4A 00B0000000
prints 'and by USSD' "$long_file" ota --by ussd --tar B00000 00A4000C026F4A 00B0000000

prints 'a broadcast has no response' '' \
	ota --by broadcast --tar B00000 00A4000C026F4A "00D6000064$(printf '%0200d' 7)"
prints 'but its pages make one script' '2 commands executed 07FF9000' \
	ota --by ussd --tar B00000 00A4000C026F4A 00B0006302
refuses 'a broadcast cannot manage applets' 2 'a broadcast gets none' ota --by broadcast --list

must ota --by ussd --install "$BUILD/tests/applets/network.cap" --applet-tar 123456
prints 'an applet gets its data and posts its answer' 030201 ota --tar 123456 010203
refuses 'its exception fails even without a proof of receipt' 1 'answered the message with 6F42' \
	ota --tar 123456 --spi 1600 6F42

prints 'the card is locked over the air' '1 command executed 9000' ota --tar 000000 80F0807F00
refuses 'which puts its files out of reach' 1 'the TAR is unknown' read_iccid
prints 'for the terminal too' 6A81 "$UICC" apdu "$card" 00A4000C022FE2
prints 'and it is unlocked over the air' '1 command executed 9000' ota --tar 000000 80F0800F00
prints 'which gives them back' "$iccid" read_iccid

finish
