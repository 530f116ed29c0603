#!/bin/sh
# SPDX-License-Identifier: MIT
#
# uicc new: options, fleets, and input files as people save them.
. tests/support/tap.sh
cd "$TEST_TMP" || exit 1

usim=00A4040C07A0000000871002

# TS 35.208 test set 3
k=FEC86BA6EB707ED08905757B1BB44B8F
opc=1006020F0A478BF6B699F15C062E42B3
authenticate=0088008122109F7C8D021ACCF4DB213CCFF0C7F71A6A10AE4A3A9B4C97725C9CABC3E99BAF7281
answer=DB088011C48C0C214ED2

must "$UICC" new one.card --iccid 8949000000000000017 --imsi 001010000000001 --k $k --opc $opc \
	--pin 4321 --adm 87654321
prints "the options reach the card, and --pin enables PIN1" \
	"989400000000000010F79000 9000 6982 9000 0809101000000000109000 9000" \
	"$UICC" apdu one.card 00B082000A $usim 00B0870009 002000010834333231FFFFFFFF 00B0870009 \
	0020000A083837363534333231
contains "the keys are those given" \
	"$("$UICC" apdu one.card $usim 002000010834333231FFFFFFFF $authenticate)" $answer
refuses "a card file is never overwritten" 1 "exists" "$UICC" new one.card
refuses "a bad option is named" 1 "--k: has 4 hex digits" "$UICC" new bad.card --k 0011

# The check digits are Luhn's.
must "$UICC" new counted.card --count 3 --iccid 8949000000000000083 --imsi 001010000000099
prints "a count numbers ICCIDs and IMSIs" 001010000000101 \
	"$UICC" cat counted.card#8949000000000000109 EF.IMSI

"$UICC" new drawn.card --count 2 --random-keys >drawn.csv
is "drawn keys all differ" "$(tail -n +2 drawn.csv | cut -d, -f3,4 | tr , '\n' | sort -u | wc -l)" 4
IFS=, read -r iccid _ drawn_k drawn_opc <<EOF
$(tail -n 1 drawn.csv)
EOF
is "the printed keys are those of the card" \
	"$("$UICC" export --secrets "drawn.card#$iccid" | grep -c -e "k: $drawn_k" -e "opc: $drawn_opc")" 6

# A small profile keeps the many cards below quick.
cat >small.yaml <<EOF
files:
  EF.ICCID: { size: 10 }
  ADF.USIM:
    aid: A0000000871002
    authentication: { application: usim }
    EF.IMSI: { size: 9 }
EOF
cat >clean.csv <<EOF
iccid,imsi,k,opc
8949000000000000017,001010000000001,$opc,$k
8949000000000000025,001010000000002,$k,$opc
EOF

# same_card NAME PROFILE LIST
same_card() {
	rm -f fleet.card
	must "$UICC" new fleet.card --profile "$2" --csv "$3"
	contains "$1" "$("$UICC" apdu fleet.card#8949000000000000025 $usim 00B0870009 $authenticate | tr -d '\n')" \
		"90000809101000000000209000$answer"
}

for file in small.yaml clean.csv; do
	sed 's/$/\r/' $file | iconv -t UTF-16 >utf16-$file
	printf '\357\273\277' | cat - $file >bom-$file
done
cat >typed.csv <<EOF
Subscribers, spring

"ICC ID"; Name ;IMSI;Ki;OPc (hex)
;;;;
'8949 0000 0000 0000 025;"Doe; ""J""";="001010000000002";0x$k; $(echo $opc | sed 's/../&:/g; s/:$//')
EOF
same_card "a subscriber list makes a fleet" small.yaml clean.csv
same_card "UTF-16 with CRLF gives the same card" utf16-small.yaml utf16-clean.csv
same_card "so does a byte-order mark" bom-small.yaml bom-clean.csv
same_card "so do a title, semicolons, quotes, other headings and spaced hex" small.yaml typed.csv

# bad_row NAME MESSAGE SED_SCRIPT
bad_row() {
	sed "$3" clean.csv >bad.csv
	refuses "$1" 1 "$2" "$UICC" new bad.card --profile small.yaml --csv bad.csv
}

bad_row "a rounded IMSI is refused" "bad.csv:3: imsi: 1.01E+12 is in scientific notation" \
	's/001010000000002/1.01E+12/'
bad_row "an IMSI without its zeros is refused" "bad.csv:3: imsi: expected 14 to 15 digits, found 13" \
	's/,001010000000002/,1010000000002/'
bad_row "an empty key is not replaced by the test key" "bad.csv:3: k: the cell is empty" "3s/$k//"
bad_row "a repeated ICCID is refused" "bad.csv:3: iccid: 8949000000000000017 is already in line 2" \
	's/025,/017,/'
bad_row "a spreadsheet's error is no comment" 'bad.csv:2: iccid: "#N/A" may have only digits' \
	'2s|^[0-9]*|#N/A|'
bad_row "a message has no control characters" '"\u001B[2J" may have only digits' \
	"2s/^[0-9]*/$(printf '\033')[2J/"
bad_row "nor half of a character" "０$(printf '\357\277\275')\" may have only digits" \
	'2s/^[0-9]*/８９４９００００００００００００/'
bad_row "a surplus cell is refused" "bad.csv:2: the row has more cells" '2s/$/,x/'
bad_row "a list needs its header" "no header row" 1d
is "no failure leaves a file behind" "$(find . -name '*bad.card*')" ""

echo 'extends: loop.yaml' >loop.yaml
refuses "a profile cannot extend itself" 1 "does one extend itself" \
	"$UICC" new bad.card --profile loop.yaml
refuses "an endless profile is refused" 1 "/dev/zero" "$UICC" new bad.card --profile /dev/zero

finish
