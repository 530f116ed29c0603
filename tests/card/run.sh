#!/bin/sh
# SPDX-License-Identifier: MIT
#
# uicc run as an applet's author uses it.
. tests/support/tap.sh

card=$TEST_TMP/sim.card
script=$TEST_TMP/test.phone
must "$UICC" new "$card"
must "$UICC" install "$card" "$BUILD/tests/applets/handset.cap"

cat >"$script" <<'END'
expect menu "Echo" "Alarm"
choose "Alarm"
wait 9s
expect nothing
wait 1s
expect text "Wake up"
set location 001-01 2 2
expect text "Moved"
choose "Echo"
type "Привет"
expect text "Привет"
expect idle
END
tap=$("$UICC" run "$card" "$script")
is "a script that passes has exit status 0" "$?" 0
is "and its plan counts its steps" "$(echo "$tap" | grep -c '^ok ') $(echo "$tap" | tail -n 1)" "12 1..12"

{ printf '\377\376' && sed 's/$/\r/' "$script" | iconv -f UTF-8 -t UTF-16LE; } >"$TEST_TMP/windows.phone"
is "a script from Windows runs the same" "$("$UICC" run "$card" "$TEST_TMP/windows.phone")" "$tap"

printf 'set class gsm\nchoose Echo\ntype Hi\n' >"$script"
contains "a conversation shows the card's side, in class A0 too" \
	"$("$UICC" run --conversation "$card" - <"$script")" ' card< text "Hi"'

printf 'choose Alarm\nexpect text "Wake up"\n' >"$script"
tap=$("$UICC" run "$card" "$script" 2>/dev/null)
is "a step that fails gives exit status 1" "$?" 1
contains "and says what came" "$tap" "got: the idle screen"

printf 'choose Alarm\nwait a bit\n' >"$script"
refuses "a syntax error names its line" 1 "test.phone:2: " "$UICC" run "$card" "$script"
refuses "a bad port is bad usage" 2 "--allow" "$UICC" run --allow 127.0.0.1:x "$card" "$script"

echo reset >"$script"
refuses "a trace never replaces a card" 1 "is a card file" "$UICC" run --trace="$card" "$card" "$script"

must "$UICC" install "$card" "$BUILD/tests/applets/dispatch.cap"
printf 'apdu 00A4040006F0554943D101\napdu 80400000 => 6F00\n' >"$script"
must "$UICC" run "$card" "$script"
refuses "--strict fails on an uncaught exception" 1 "has not caught an exception" \
	"$UICC" run --strict "$card" "$script"
refuses "and needs a card that tells of them" 2 "needs the log" "$UICC" run --strict pcsc: "$script"
echo 'pin 0000' >"$script"
contains "a disabled PIN is named" "$("$UICC" run "$card" "$script" 2>&1)" "the PIN is disabled"

undocumented=$("$UICC" run --steps | sed 's/ [][A-Z].*//' | while read -r words; do
	grep -qF -e "\`\`$words" Documentation/scripts.rst || echo "$words"
done)
is "the manual has every step" "$undocumented" ""
finish
