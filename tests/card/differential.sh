#!/bin/sh
# SPDX-License-Identifier: MIT
# Converted code computes on the card what the class files compute on a JVM.
# SEEDS="1 2 3" tries other generated programs.
. tests/support/tap.sh

applet=F0554943C201
api=$TEST_TMP/api.jar
tools=$TEST_TMP/tools

compile() {
	must javac -J-XX:TieredStopAtLevel=1 -nowarn -cp "$api" -d "$@"
}

# compare NAME CLASSES CAP...
compare() {
	name=$1
	card=$TEST_TMP/$name.card
	expected=$(java -cp "$2:$tools" Answers)
	shift 2

	must test -n "$expected"
	must "$UICC" new "$card"
	for cap; do
		must "$UICC" install "$card" "$cap"
	done

	got=$({
		echo 00A4040006$applet
		echo "$expected" | awk '{ printf "8010%02X0002\n", NR - 1 }'
	} | "$UICC" apdu "$card" | sed 1d)
	is "$name" "$(echo "$got" | nl -v 0)" "$(echo "$expected" | nl -v 0)"
}

must "$UICC" build --api-jar "$api"
compile "$tools" tests/converter/*.java tests/applets/shapes/*.java \
	tests/applets/language/*.java tests/applets/language/helper/*.java
compare "each part of the language" "$tools" \
	"$BUILD/tests/applets/shapes.cap" "$BUILD/tests/applets/language.cap"

for seed in ${SEEDS:-1}; do
	folder=$TEST_TMP/$seed
	mkdir "$folder"
	java -cp "$tools" Generator "$seed" >"$folder/Cases.java"
	compile "$folder/classes" "$folder/Cases.java" tests/applets/language/Language.java
	must "$UICC" build "$folder/classes" --aid F0554943C2 --applet Language=$applet \
		-o "$folder/generated.cap"
	compare "the program of seed $seed" "$folder/classes" "$folder/generated.cap"
done

finish
