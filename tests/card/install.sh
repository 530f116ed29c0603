#!/bin/sh
# SPDX-License-Identifier: MIT
#
# uicc install, list and delete.
. tests/support/tap.sh

card=$TEST_TMP/card
fixtures=tests/fixtures/applets
managed=$BUILD/tests/applets/managed.cap
isd='isd A000000151000000 secured'
select_bench=00A4040007F0554943430101

listing() {
	"$UICC" list "$card" "$@" | tr -s ' '
}

must "$UICC" new "$card"
prints 'a new card has only its security domain' "$isd" listing

prints 'install needs no options' \
	'Loaded package F05549434301, version 1.0 Installed applet F0554943430101' \
	"$UICC" install "$card" $fixtures/bench.cap
prints 'the applet answers' '9000 00029000' "$UICC" apdu "$card" $select_bench 8028000202
prints 'list shows the applet, its package and its class' "$isd \
applet F0554943430101 selectable, in F05549434301 \
package F05549434301 loaded, version 1.0 \
class F0554943430101 loaded, in F05549434301" listing
contains 'list has JSON' "$(listing --json | tr -d '\n')" \
	'"kind": "applet", "aid": "F0554943430101", "state": "selectable"'

refuses 'a package is not loaded twice' 1 'has package F05549434301 already; --replace' \
	"$UICC" install "$card" $fixtures/bench.cap
prints 'a second instance keeps the package' \
	'Kept package F05549434301, version 1.0 Installed applet F000000001' \
	"$UICC" install "$card" $fixtures/bench.cap --instance F000000001

refuses 'a refused replacement says why' 1 'are not BER-TLV objects' \
	"$UICC" install "$card" $fixtures/bench.cap --replace --params C905
prints 'and loses nothing' '9000 00039000' "$UICC" apdu "$card" $select_bench 8028000102
must "$UICC" install "$card" $fixtures/bench.cap --replace
prints 'a replaced applet starts afresh' '9000 00019000' \
	"$UICC" apdu "$card" $select_bench 8028000102

before=$(listing)
refuses 'an install() that throws has a stack trace' 1 'Fussy.java' \
	"$UICC" install "$card" "$managed" --data 01
is 'and takes the applets before it away' "$(listing)" "$before"
refuses 'an instance needs one applet' 1 'has 2 applets; choose one with --applet' \
	"$UICC" install "$card" "$managed" --instance F000000002
refuses 'an applet must be in the package' 1 'has no applet F000000002' \
	"$UICC" install "$card" "$managed" --applet F000000002

refuses 'a missing library is named' 1 F0554943C1 \
	"$UICC" install "$card" "$BUILD/tests/applets/language.cap"
must "$UICC" install "$card" "$BUILD/tests/applets/shapes.cap"
must "$UICC" install "$card" "$BUILD/tests/applets/language.cap"
refuses 'a library in use stays' 1 F0554943C2 "$UICC" delete "$card" F0554943C1
prints 'delete takes AIDs and CAP files in order' \
	'Deleted applet F0554943C201 Deleted package F0554943C2 Deleted package F0554943C1' \
	"$UICC" delete "$card" F0554943C201 F0554943C2 "$BUILD/tests/applets/shapes.cap"
refuses 'delete names what is missing' 1 'there is no applet or package F0554943C1' \
	"$UICC" delete "$card" F0554943C1

must "$UICC" install "$card" $fixtures/menu.cap --key-version 30 --security-level 33
printf '%s\n' 'choose Demo' 'choose Greet' >"$TEST_TMP/menu.phone"
must "$UICC" run "$card" "$TEST_TMP/menu.phone"

refuses 'wrong keys are found out before they are tried' 1 "not the card's keys" \
	"$UICC" list "$card" --key 000102030405060708090A0B0C0D0E0F
refuses 'a key set must exist' 1 'no key set 21' "$UICC" list "$card" --key-version 21
refuses 'a level must suit the protocol' 1 'SCP02 has no security level 33' \
	"$UICC" list "$card" --security-level 33
refuses 'bad hex is bad usage' 2 '--params' "$UICC" install "$card" "$managed" --params C9G0
refuses 'a file that is no CAP is named' 1 Makefile "$UICC" install "$card" Makefile

finish
