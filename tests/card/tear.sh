#!/bin/sh
# SPDX-License-Identifier: MIT
#
# Tearing the card from a script. What survives is that of JCRE 7.1 and 7.5, for the writes in
# Purse.java.
. tests/support/tap.sh
. tests/support/server.sh

card=$TEST_TMP/sim.card
script=$TEST_TMP/pay.phone
select_purse=00A4040006F0554943B501
read_balances=8000000004
read_note=8000010003
read_tries=8000020001

must "$UICC" new "$card"
must "$UICC" install "$card" "$BUILD/tests/applets/purse.cap"

# write_script STEP...
write_script() {
	printf '%s\n' "$@" >"$script"
}

# passes NAME STEP...
passes() {
	name=$1
	shift
	write_script "$@"
	if output=$("$UICC" run --volatile "$card" "$script" 2>&1); then
		pass "$name"
	else
		fail "$name" "$output"
	fi
}

# outcomes STEP...: for each write of the steps, and then without a tear, the last answer.
outcomes() {
	write_script "$@"
	"$UICC" run --conversation "$card" "$script" |
		awk '/^Run / && NR > 1 { print answer } /^ card< / { answer = $2 } END { print answer }'
}

# survivors COMMAND QUESTION: the same for one command of the applet.
survivors() {
	outcomes "apdu $select_purse" 'tear after each write' "apdu $1" reset \
		"apdu $select_purse" "apdu $2"
}

prints 'each field is written whole, in its turn' '005A0000 005A000A 005A000A' \
	survivors 80020000 $read_balances
prints 'a transaction is undone until its commit' '00640000 00640000 00640000 005A000A 005A000A' \
	survivors 80040000 $read_balances
prints 'and so are its objects' '00 00 00 01 01' survivors 80040000 8000040001
prints 'an atomic copy is whole' '010203 010203' survivors 80060000 $read_note
prints 'a copy that is not atomic is partial' '010000 010200 010203 010203' \
	survivors 80080000 $read_note
prints 'and takes no part in a transaction' '000000 070000 070700 070709 070709' \
	survivors 800A0000 $read_note
prints 'a wrong PIN costs its try at the first write' '02 02' survivors 800C000001FF $read_tries
prints 'and so does a right one' '02 03 03' survivors 800C000003010203 $read_tries
prints 'a new PIN is whole' '9000 9000' survivors 800E0000 800C0000020203
prints 'transient memory is cleared' '00 00 00' survivors 80020000 8000030001

passes 'a file counts as a write, and the menu entry after it stays' \
	"apdu $select_purse" 'tear after 1 write' 'apdu 80100000' reset 'expect menu Pay' \
	'apdu 00A4080C022F05' 'apdu 00B0000002 => 0102 9000'
passes 'a menu entry counts as a write' \
	"apdu $select_purse" 'tear after 2 writes' 'apdu 80100000' reset 'expect no menu'
passes 'the card is torn while the phone switches on' \
	'tear after 1 write' reset 'reset raw' "apdu $select_purse" 'apdu 8000050001 => 02 9000'

prints 'a toolkit applet is torn after a dialog' '005A0000 005A000A 005A000A' \
	outcomes 'choose Pay' 'expect text Pay' 'tear after each write' ok 'expect idle' reset \
	"apdu $select_purse" "apdu $read_balances"

# The example of the manual.
manual_block() {
	sed -n "/^    $1/,/^\$/s/^    //p" Documentation/scripts.rst
}
manual_block 'apdu 00A40400 06' >"$script"
tap=$(cd "$TEST_TMP" && "$UICC" run sim.card pay.phone 2>/dev/null)
is 'a write that leaves the applet in disorder gives exit status 1' "$?" 1
is 'and is named with its line' "$tap" "$(manual_block '\$ uicc run sim.card pay' | sed 1d)"

sed -i s/80020000/80040000/ "$script"
tap=$("$UICC" run --trace="$TEST_TMP/trace.pcap" "$card" "$script")
is 'with a transaction every run passes, under a trace too' "$? $(echo "$tap" | tail -n 1)" '0 1..5'
prints 'and none has changed the card file' '9000 006400009000' \
	"$UICC" apdu "$card" $select_purse $read_balances

write_script "apdu $select_purse" 'tear after 1 write' 'apdu 80020000 => 9000' 'apdu 80060000'
must "$UICC" run "$card" "$script"
prints 'a single tear is saved, and the steps after it are left out' '9000 005A00009000 0000009000' \
	"$UICC" apdu "$card" $select_purse $read_balances $read_note

# fails_with NAME MESSAGE CARD STEP...
fails_with() {
	name=$1 message=$2 target=$3
	shift 3
	write_script "$@"
	if output=$("$UICC" run "$target" "$script" 2>&1); then
		fail "$name" "it passed" "$output"
	else
		contains "$name" "$output" "$message"
	fi
}

fails_with 'a tear that does not come fails' 'not torn: applets made 2 persistent writes' "$card" \
	"apdu $select_purse" 'tear after 3 writes' 'apdu 80020000' reset
fails_with 'so does trying each of no writes' 'applets made 0 persistent writes' "$card" \
	"apdu $select_purse" 'tear after each write' 'apdu 80120000'
fails_with 'writes count from 1' 'the first write is number 1' "$card" 'tear after 0 writes'
fails_with 'one tear at a time' 'the tear of line 1 is still to come' "$card" \
	'tear after 1 write' 'tear after 2 writes'
fails_with 'an alternative is not empty' 'pay.phone:1: | needs bytes' "$card" 'apdu 80020000 => 9000 |'

serve "$card" --socket "$TEST_TMP/socket"
fails_with 'a served card cannot be torn' 'only a card file' "unix:$TEST_TMP/socket" 'tear after 1 write'
fails_with 'nor at each write' 'only a card file' "unix:$TEST_TMP/socket" 'tear after each write'
finish
