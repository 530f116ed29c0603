#!/bin/sh
# SPDX-License-Identifier: MIT
#
# An applet like the example of TS 43.019, installed with no options, in a phone of each class.
. tests/support/tap.sh

for class in uicc gsm; do
	card=$TEST_TMP/$class.card
	script=$TEST_TMP/$class.phone

	must "$UICC" new "$card"
	must "$UICC" install "$card" "$BUILD/tests/applets/service.cap"
	{
		echo "set class $class"
		cat tests/fixtures/service.phone
	} >"$script"

	if output=$("$UICC" run "$card" "$script" 2>&1); then
		pass "its dialogs and messages work in class $class"
	else
		fail "its dialogs and messages work in class $class" "$output"
	fi
	is 'and the message has updated EF.PUCT' \
		"$("$UICC" apdu "$card" A0A40000027F20 A0A40000026F41 A0B0000003 | tail -n 1)" \
		4555529000
done

finish
