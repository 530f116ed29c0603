#!/bin/sh
# SPDX-License-Identifier: MIT
#
# uicc dump, and the reading of CAP files. Expected values are from bench.cap's manifest, the
# sizes of its archive members, and Bench.java.
. tests/support/tap.sh

bench=tests/fixtures/applets/bench.cap
parts=$TEST_TMP/bench/javacard

dump() {
	"$UICC" dump "$@" | tr -s ' '
}

# pack NAME: an archive of the files in $parts.
pack() {
	(cd "$TEST_TMP" && zip -q -r "$1" bench)
}

listing=$(dump $bench)
contains 'the list has the package' "$listing" 'package F05549434301 1.0'
contains 'it tells that int is not needed' "$listing" 'int not needed'
contains 'or that it is' "$(dump "$BUILD/tests/applets/language.cap")" 'int needed'
contains 'the list has the applet' "$listing" 'applet F0554943430101'
contains 'imports have their names' "$listing" 'import A0000000620101 1.5 javacard.framework'
contains 'classes have their superclasses' "$listing" 'class 0001 extends javacard.framework.Applet'
contains 'components have their sizes' "$listing" 'component Method 582 bytes'
contains 'the list has JSON' "$(dump --json $bench | tr -d '\n')" '"applets": [ "F0554943430101" ]'

code=$(dump -d $bench)
contains 'calls name the method of the API' "$code" \
	'invokevirtual javacard.framework.APDU.setOutgoingAndSend(SS)V'
contains 'constants are in decimal' "$code" 'sspush 25173'
contains 'switches list their cases' "$code" 'case 40: '

code=$(dump -d "$BUILD/tests/applets/vm_client.cap")
contains 'Debug gives names' "$code" 'vm_client.Life.crash: nargs 1'
contains 'Debug gives lines' "$code" ' Life.java:'
contains 'handlers are listed' "$code" 'catch javacard.framework.UserException from'

must unzip -q $bench 'bench/javacard/*' -d "$TEST_TMP"
for name in Header Directory Import Applet Class Method StaticField ConstantPool RefLocation \
	Descriptor; do
	cat "$parts/$name.cap"
done >"$TEST_TMP/bench.ijc"
is 'a bare load file reads the same' "$(dump -d "$TEST_TMP/bench.ijc")" "$(dump -d $bench)"

head -c 300 "$TEST_TMP/bench.ijc" >"$TEST_TMP/short.ijc"
refuses 'a load file that is cut short' 1 'short.ijc: the load file ends inside the Method' \
	"$UICC" dump "$TEST_TMP/short.ijc"
refuses 'a file of another kind' 1 'not a CAP archive or a load file' "$UICC" dump Makefile
refuses 'an endless file' 1 '/dev/zero' "$UICC" dump /dev/zero

head -c 20000000 /dev/zero >"$parts/Method.cap"
must pack bomb.cap
refuses 'an archive bomb' 1 'Method.cap is larger than the limit of 65538 bytes' \
	"$UICC" dump "$TEST_TMP/bomb.cap"

rm "$parts/Method.cap"
must pack partial.cap
refuses 'an archive that lacks a component' 1 'the Method component is missing' \
	"$UICC" dump "$TEST_TMP/partial.cap"

refuses 'no file' 2 'name one CAP file' "$UICC" dump
finish
