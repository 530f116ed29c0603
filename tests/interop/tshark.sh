#!/bin/sh
# SPDX-License-Identifier: MIT
#
# Wireshark dissects our captures, and we read those of its tools.
. tests/support/tap.sh

card=$TEST_TMP/sim.card
capture=$TEST_TMP/run.pcap

must "$UICC" new "$card" --pin 1234
must "$UICC" install "$card" tests/fixtures/applets/menu.cap

# The challenge is that of TS 35.208 test set 1.
cat >"$TEST_TMP/run.phone" <<'END'
apdu 00B0870009 => 6982
pin 1234
apdu 00B0870009 => * 9000
apdu 00B2090C10 => 6A83
apdu 0088008122 10 23553CBE9637A89D218AE64DAE47BF35 10 55F328B43577B9B94A9FFAC354DFAFB3 => DB * 9000
choose "Demo"
choose "Greet"
type "Ada"
expect text "Hello Ada"
send sms "Good morning"
send broadcast 4097 "Storm"
dial +15550123
wait 30s
END
must "$UICC" run --trace="$capture" --trace="$TEST_TMP/run.txt" "$card" "$TEST_TMP/run.phone"
trace=$(cat "$TEST_TMP/run.txt")

HOME=$TEST_TMP tshark -n -V -o ip.check_checksum:TRUE -r "$capture" >"$TEST_TMP/dissected" 2>/dev/null
dissected=$(cat "$TEST_TMP/dissected")

is "each exchange and the ATR is a SIM packet" "$(grep -c '^GSM SIM 11.11' "$TEST_TMP/dissected")" \
	"$(grep -c -e '^  > ' -e '^ATR' "$TEST_TMP/run.txt")"
is "no packet is malformed" "$(grep -i -e malformed -e 'Expert Info (Error' "$TEST_TMP/dissected")" ""
contains "the proactive command is dissected" "$dissected" "Text String: Hello Ada"
contains "the short message is dissected" "$dissected" "TP-Originating-Address - (15550100)"
is "the PIN is not in the capture" "$(grep -ac 1234 "$capture")" 0

is "the capture decodes to the same text" "$("$UICC" trace "$capture")" "$trace"
must editcap -F pcapng "$capture" "$TEST_TMP/run.pcapng"
is "so does its pcapng, from a pipe" "$("$UICC" trace - <"$TEST_TMP/run.pcapng")" "$trace"
is "and the text itself, read as a log" "$("$UICC" trace "$TEST_TMP/run.txt")" "$trace"

echo "0000 02 04 04 00 00 00 00 00 00 00 00 00 00 00 00 00 a0 a4 00 00 02 7f 20 9f 16" >"$TEST_TMP/packet"
for addresses in "-4 127.0.0.1,127.0.0.1" "-6 ::1,::1"; do
	# shellcheck disable=SC2086 # an option and its value
	must text2pcap -F pcap $addresses -u 4729,4729 "$TEST_TMP/packet" "$TEST_TMP/ethernet.pcap"
	contains "Ethernet is read with $addresses" "$("$UICC" trace "$TEST_TMP/ethernet.pcap")" \
		"SELECT DF.GSM: 9F16"
done

head -c 200 "$capture" >"$TEST_TMP/short.pcap"
refuses "a capture that is cut short is named so" 1 "cut short" "$UICC" trace "$TEST_TMP/short.pcap"
finish
