#!/bin/sh
# SPDX-License-Identifier: MIT
# uicc build: what it refuses and how it says so, and what the CAP file says of itself.
. tests/support/tap.sh

aid=F0554943C3
out=$TEST_TMP/out.cap
classes=$TEST_TMP/classes
shapes=$BUILD/tests/applets/shapes.cap

# component FILE NAME: in hex, without its tag and size.
component() {
	unzip -p "$1" "*/$2.cap" | od -An -v -tx1 -j 3 | tr -d ' \n'
}

# marked_errors NAME OPTION...: the folder's errors are those that its comments foretell.
marked_errors() {
	source=$(echo tests/converter/"$1"/*.java)
	shift
	errors=$("$UICC" build "$source" --aid $aid -o "$out" "$@" 2>&1 | grep ': error: ')
	marks=$(grep -n '// error: ' "$source")

	is "$source has errors on the marked lines only" \
		"$(echo "$errors" | cut -d : -f 2 | sort -n)" "$(echo "$marks" | cut -d : -f 1)"
	while IFS= read -r mark; do
		contains "$source:${mark%%:*}" "$(echo "$errors" | grep -F "$source:${mark%%:*}: ")" \
			"${mark#*// error: }"
	done <<-END
		$marks
	END
}

echo old >"$out"
marked_errors refused --applet Refused=${aid}01 --target 2.2.1
marked_errors statics
marked_errors narrowing --no-int
is "a failure leaves the old file" "$(cat "$out")" old

must "$UICC" build --api-jar "$TEST_TMP/api.jar"
must javac -J-XX:TieredStopAtLevel=1 -g -cp "$TEST_TMP/api.jar" -d "$classes" \
	tests/converter/versions/*.java tests/converter/narrowing/*.java

build() {
	"$UICC" build "$@" --aid $aid -o "$out"
}

must build "$classes" --package versions --version 2.3
is "the header has format 2.1, the export flag alone, and the version" \
	"$(component "$out" Header)" decaffed010202030205f0554943c3
contains "an import is as new as what is used" "$(component "$out" Import)" 030107a0000000620101
contains "and no newer" "$(component "$out" Import)" 010107a0000000620102
refuses "--target takes one package" 1 "Versions.java:10: error: APDU.getIncomingLength needs" \
	build "$classes" --package versions --target javacard.framework=1.2
refuses "and knows the releases" 1 "give 2.1.2, 2.2.1" build "$classes" --target 4
contains "with a target, int is pointed out" \
	"$(build "$classes/narrowing" --target 2.2.1 2>&1)" "Narrowing.java:14: note: "
contains "and the header flags it" "$(component "$out" Header)" decaffed010201

must "$UICC" build "$shapes" --aid F0554943C1 --version 1.2 -o "$out" --export "$TEST_TMP/shapes.exp"
prints "the same classes give the same bytes, from sources or a JAR file" "" cmp "$out" "$shapes"
must env TZ=Pacific/Auckland "$UICC" build "$shapes" --aid F0554943C1 --version 1.2 -o "$out"
prints "in any time zone" "" cmp "$out" "$shapes"

mkdir "$TEST_TMP/client" "$TEST_TMP/next"
echo 'package client; class Client { Object made = new shapes.Shape.Square(); }' \
	>"$TEST_TMP/client/Client.java"
must build "$TEST_TMP/client" --import "$TEST_TMP/shapes.exp"
contains "an export file is enough to use a library" "$(component "$out" Import)" 020105f0554943c1

next_version() {
	cp tests/applets/shapes/Measurable.java "$TEST_TMP/next"
	echo 'package shapes; public class Added {}' >"$TEST_TMP/next/Added.java"
	sed "s/ implements Measurable {/& $1/" tests/applets/shapes/Shape.java >"$TEST_TMP/next/Shape.java"
	"$UICC" build "$TEST_TMP/next" --aid F0554943C1 --version 1.3 --import "$shapes" \
		-o "$TEST_TMP/next.cap"
}
refuses "a minor version may not renumber the methods of subclasses" 1 \
	"grow() is new in a type that other packages may extend" next_version 'public void grow() {}'
refuses "a version cannot precede the one that it follows" 1 "version 1.2 of this package" \
	"$UICC" build "$shapes" --aid F0554943C1 --import "$TEST_TMP/shapes.exp" -o "$TEST_TMP/old.cap"
must next_version 'public static byte first; public static void first() {}'
must build "$TEST_TMP/client" --import "$TEST_TMP/next.cap"
with_next=$(component "$out" ConstantPool)
must build "$TEST_TMP/client" --import "$shapes"
is "and keeps its tokens when classes and static members are added" "$with_next" \
	"$(component "$out" ConstantPool)"

head -c 200 "$classes/versions/Versions.class" >"$TEST_TMP/Cut.class"
head -c 50 "$TEST_TMP/shapes.exp" >"$TEST_TMP/cut.exp"
refuses "a class file that is cut short" 1 "Cut.class: damaged class file: it ends too early" \
	build "$TEST_TMP/Cut.class"
refuses "an export file that is cut short" 1 "cut.exp: damaged export file" \
	build "$classes/versions" --import "$TEST_TMP/cut.exp"
refuses "two packages" 1 "narrowing and versions; choose with --package" build "$classes"
refuses "an unknown applet" 1 "--applet Nobody: the input has no such class" \
	build "$classes" --applet Nobody=${aid}01
refuses "a class that is no applet" 1 "let it extend javacard.framework.Applet" \
	build "$classes" --applet Versions=${aid}01
refuses "an applet of another provider" 2 "must begin with $aid" \
	build "$classes" --applet Versions=A00000000101
refuses "a folder without Java" 1 "no .java or .class file" build tests/card
refuses "a machine without javac" 1 "install a JDK" \
	env JAVA_HOME= PATH="$TEST_TMP" "$UICC" build "$TEST_TMP/client" --aid $aid -o "$out"

finish
