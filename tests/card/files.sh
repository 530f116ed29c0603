#!/bin/sh
# SPDX-License-Identifier: MIT
#
# uicc ls, cat, set and export, on a card file and through APDUs.
. tests/support/tap.sh
unusual=$PWD/tests/fixtures/unusual.yaml
cd "$TEST_TMP" || exit 1

must "$UICC" new a.card
prints "cat finds a file by its name" 001010123456789 "$UICC" cat a.card ef.imsi
prints "or by its path" 080910101032547698 "$UICC" cat a.card --hex 3F00/7F20/6F07
prints "records are numbered" \
	'1: {number: "112", name: Emergency, category: 0} 2: {number: "911", name: Emergency, category: 0}' \
	"$UICC" cat a.card EF.ECC
is "JSON has bytes and value" "$("$UICC" cat a.card EF.AD --json | tr -d ' \n')" \
	'{"path":"ADF.USIM/EF.AD","fid":"6FAD","type":"transparent","hex":"00000002","value":{"mode":"normal","mnc_length":2}}'
contains "ls shows sizes, rules and links" "$("$UICC" ls a.card DF.TELECOM | tr -s ' ')" \
	"6F3C linear-fixed 10x176 PIN1 PIN1 DF.TELECOM/EF.SMS -> ADF.USIM/EF.SMS"

must "$UICC" set a.card EF.MSISDN --record 2 '{name: Me, number: +1234}'
contains "set writes a record, which a terminal then reads" \
	"$("$UICC" apdu a.card 00A4080C047F106F40 00B2020400 | sed 's/FFF*/./g')" "4D65.03912143.9000"
must "$UICC" set a.card EF.ACM 5
must "$UICC" set a.card EF.ACM 6
prints "a cyclic file gets new records" "000006 000005 000000 000000 000000" \
	"$UICC" cat a.card EF.ACM --hex
must "$UICC" set a.card EF.AD --offset 3 03
prints "an offset keeps the rest" 00000003 "$UICC" cat a.card EF.AD --hex
refuses "a value must fit" 1 "ADF.USIM/EF.SPN" "$UICC" set a.card EF.SPN "A name that is much too long"
refuses "a record must be named" 1 "which of its 10 records" "$UICC" set a.card EF.SMS 00
refuses "a record must exist" 1 "only 10 records" "$UICC" cat a.card EF.SMS --record 11
refuses "a file must exist" 1 "no file EF.IMSI/6F01" "$UICC" cat a.card EF.IMSI/6F01

must "$UICC" new unusual.card --profile "$unusual"
for card in a unusual; do
	must "$UICC" export $card.card --secrets -o $card.yaml
	must "$UICC" new $card-again.card --profile $card.yaml
	is "the export of $card.card makes the same files and settings" \
		"$("$UICC" export $card-again.card --secrets)" "$(cat $card.yaml)"
done
records='SELECT kind, id, hex(value) FROM record ORDER BY kind, id'
is "and the very same records" "$(sqlite3 unusual-again.card "$records" | cksum)" \
	"$(sqlite3 unusual.card "$records" | cksum)"
is "only its owner reads an export with secrets" "$(stat -c %a a.yaml)" 600
refuses "an export does not replace a card" 2 "is a card file" "$UICC" export a.card -o a.card

must "$UICC" set a.card EF.Kc C0FFEEC0FFEEC0DE01
"$UICC" export a.card >public.yaml
is "without --secrets no key or PIN is exported" \
	"$(grep -c -e 465B5CE8 -e CD63CB71 -e 55555555 -e 11111111 -e 40414243 -e C0FFEE public.yaml)" 0
refuses "a card from it has the test values, with a warning" 0 "published test values" \
	"$UICC" new public.card --profile public.yaml
secrets='PIN.:|ADM.:| k:|opc:|[da]es:'
is "which are those of the default card" \
	"$("$UICC" export public.card --secrets | grep -E "$secrets")" "$(grep -E "$secrets" a.yaml)"

must "$UICC" new locked.card --pin 1234
"$UICC" serve locked.card --socket locked.sock 2>serve.log &
server=$!
trap 'kill $server' EXIT
must wait_until grep -q ready serve.log
served=unix:locked.sock

is "ls finds the same files through APDUs" "$("$UICC" ls $served | sort)" \
	"$("$UICC" ls locked.card | sed 's/ -> .*//' | sort)"
refuses "the card's rules apply" 1 "access is denied" "$UICC" cat $served EF.IMSI
refuses "a wrong PIN costs one try" 1 "PIN1 is wrong; tries left: 2" \
	"$UICC" cat $served EF.IMSI --pin 0000
prints "the right one opens the file" 001010123456789 "$UICC" cat $served EF.IMSI --pin 1234

object=A182012C$(printf '%0600d' 7)
must "$UICC" set $served EF.URSP "8001AA $object" --pin 1234 --adm 55555555
must "$UICC" set $served EF.URSP "$object" --pin 1234 --adm 55555555
prints "a BER-TLV file is replaced in blocks" "$object" "$UICC" cat locked.card EF.URSP
must "$UICC" set $served EF.IIDF "$object" --adm 55555555
must "$UICC" set $served EF.ADN --record 3 '{name: Zoë, number: "*100#"}' --pin 1234
prints "a record is written through APDUs" "name: Zoë number: '*100#'" \
	"$UICC" cat locked.card EF.ADN --record 3

must "$UICC" export $served --secrets --pin 1234 --adm 55555555 -o served.yaml
must "$UICC" new copy.card --profile served.yaml
for file in EF.URSP EF.IIDF DF.TELECOM/EF.ADN EF.IMPU; do
	is "an export through APDUs has $file" "$("$UICC" cat copy.card $file --hex)" \
		"$("$UICC" cat locked.card $file --hex)"
done

finish
