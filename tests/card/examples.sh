#!/bin/sh
# SPDX-License-Identifier: MIT
# The examples of the manual build, pass their scripts, and behave as Oracle's conversions of them.
. tests/support/tap.sh

PATH=$BUILD:$PATH
top=$PWD
cd "$TEST_TMP" || exit
cp -R "$top"/Documentation/examples/* .

# passes NAME COMMAND...
passes() {
	name=$1
	shift
	if output=$("$@" 2>&1); then
		pass "$name"
	else
		fail "$name" "$output"
	fi
}

# card_with CARD CAP
card_with() {
	must uicc new "$1"
	must uicc install "$1" "$2"
}

for example in bench menu simmenu; do
	script=$example/$example.phone

	# The first line of the script is a comment with the command that builds the applet.
	must eval "$(sed -n '1s/^# //p' $script)"
	card_with $example.card $example.cap
	card_with oracle-$example.card "$top/tests/fixtures/applets/$example.cap"

	passes "$script" uicc run --volatile $example.card $script
	is "$example behaves as Oracle's conversion does" \
		"$(uicc run --trace $example.card $script 2>&1)" \
		"$(uicc run --trace oracle-$example.card $script 2>&1)"
done

steps=$(sed -n 's/^    \$ \(uicc .*hello.*\)/\1/p' "$top/Documentation/applets.rst")
contains "the manual starts with uicc init" "$steps" "uicc init hello"
passes "and its steps work" sh -ec "$steps"
passes "so does the Makefile that uicc init writes" make -C hello test

echo '// mine' >hello/Hello.java
refuses "uicc init replaces nothing" 1 "hello/Hello.java exists" uicc init hello
is "and leaves the file" "$(cat hello/Hello.java)" "// mine"

finish
