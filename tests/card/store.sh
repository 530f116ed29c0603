#!/bin/sh
# SPDX-License-Identifier: MIT
# The card file: who may open it, and which files are refused untouched.
. tests/support/tap.sh
. tests/support/server.sh

card=$TEST_TMP/sim.card
mkdir "$TEST_TMP/refused"
bad=$TEST_TMP/refused/bad.card
must "$UICC" new "$card"

is "only the owner may read a card file" "$(stat -c %a "$card")" 600
prints "it is an SQLite file of format 1, in WAL mode" "1430864707 1 wal" \
	sqlite3 "$card" 'PRAGMA application_id' 'PRAGMA user_version' 'PRAGMA journal_mode'

# is_refused NAME MESSAGE: about the file $bad.
is_refused() {
	before=$(cksum "$TEST_TMP"/refused/*)
	refuses "$1 is refused" 1 "$2" "$UICC" apdu "$bad" reset
	is "and left untouched" "$(cksum "$TEST_TMP"/refused/*)" "$before"
	rm "$bad"
}

: >"$bad"
is_refused "an empty file" "not a card file"
must sqlite3 "$bad" 'CREATE TABLE notes (text)'
is_refused "another program's database" "another program's"
cp "$card" "$bad"
must sqlite3 "$bad" 'PRAGMA user_version = 2'
is_refused "a newer format" "has format 2"
head -c 20000 "$card" >"$bad"
is_refused "half a file" "damaged"
cp "$card" "$bad"
must sqlite3 "$bad" "UPDATE record SET value = zeroblob(length(value)) WHERE kind = 'naa'"
is_refused "a changed record" "a checksum is wrong"
cp "$card" "$bad"
dd if=/dev/zero of="$bad" bs=4096 seek=5 count=1 conv=notrunc status=none
is_refused "a blank page" "damaged"

serve "$card" --socket "$TEST_TMP/socket"
refuses "a second writer is told who the first is" 1 "in use by \"uicc serve\" (process $pid)" \
	"$UICC" apdu "$card" reset
must "$UICC" apdu "unix:$TEST_TMP/socket" 00A4000C022F05 00D60000026672
prints "a reader sees what the writer has committed" "9000 66729000" \
	"$UICC" apdu --volatile "$card" 00A4000C022F05 00B0000002

stop "$pid" KILL
prints "what was answered survives a kill" "9000 66729000" \
	"$UICC" apdu --volatile "$card" 00A4000C022F05 00B0000002

serve "$card" --socket "$TEST_TMP/socket"
must "$UICC" apdu "unix:$TEST_TMP/socket" 00A4000C022F05 00D60000026465
stop "$pid" KILL
rm "$card"
must "$UICC" new "$card"
prints "a new card ignores the log of a removed one" "9000 656E9000" \
	"$UICC" apdu "$card" 00A4000C022F05 00B0000002

odd="$TEST_TMP/file:a b?c#d%41.card"
must "$UICC" new "$odd"
prints "any file name will do" "9000" "$UICC" apdu "$odd" 00A4000C022F05

finish
