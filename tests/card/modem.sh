#!/bin/sh
# SPDX-License-Identifier: MIT
# uicc modem: the commands of TS 27.007, over its pseudo-terminal.
. tests/support/tap.sh
. tests/support/server.sh

card=$TEST_TMP/sim.card
line=$TEST_TMP/line
must "$UICC" new "$card" --imsi 001010000000042 --iccid 8988211000000000011 --pin 1234
must "$UICC" install "$card" tests/fixtures/applets/menu.cap
background "$UICC" modem "$card" --link "$line" >/dev/null
must wait_until test -e "$line"
is "the pseudo-terminal is its owner's alone" "$(stat -L -c %a "$line")" 600
exec 3<>"$line"
CR=$(printf '\r')

next_line() {
	answer=
	while [ -z "$answer" ] && read -r answer <&3; do
		answer=${answer%%"$CR"*}
	done
	printf '%s\n' "$answer"
}

# at COMMAND...: prints what each gets, up to its final result.
at() {
	for command; do
		printf '%s\r' "$command" >&3
		until next_line && case $answer in OK | ERROR | +CME*) ;; *) false ;; esac do :; done
	done
}

prints "a command is echoed until E0" "ATE0 OK OK" at ATE0 AT
prints "an unknown command ends its line" "linux-uicc ERROR" at 'at+cgmi;+NONE;+CGMM'
prints "a line that is too long is refused" "ERROR" at "AT+CSIM=$(printf '%02000d' 0)"
prints "errors come as +CMEE says" "+CME ERROR: 11 +CME ERROR: SIM PIN required ERROR OK" \
	at AT+CIMI 'AT+CMEE=2;+CIMI' 'AT+CMEE=0;+CIMI' AT+CMEE=1

prints "a wrong PIN costs a try" "+CPIN: SIM PIN OK +CME ERROR: 16 +CPINR: SIM PIN,2 OK" \
	at 'AT+CPIN?' 'AT+CPIN="0000"' 'AT+CPINR="SIM PIN"'
prints "a malformed PIN costs none" "+CME ERROR: 50 +CME ERROR: 16 +CME ERROR: 12 +CPIN: SIM PUK OK" \
	at 'AT+CPIN="12"' 'AT+CPIN="0000"' 'AT+CPIN="0000"' 'AT+CPIN?'
prints "the PUK opens the card" "OK +CPIN: READY OK 001010000000042 OK" \
	at 'AT+CPIN="11111111","4321"' 'AT+CPIN?' AT+CIMI
prints "+CPWD changes the PIN and +CLCK turns it off" "OK +CLCK: 1 OK OK +CLCK: 0 OK" \
	at 'AT+CPWD="SC","4321","5678"' 'AT+CLCK="SC",2' 'AT+CLCK="SC",0,"5678"' 'AT+CLCK="SC",2'

prints "+CRSM finds a file without a path" '+CRSM: 144,0,"988812010000000010F1" OK' \
	at AT+CRSM=176,12258,0,0,10
prints "+CRSM updates a file and follows a path" '+CRSM: 144,0 OK +CRSM: 144,0,"6672" OK' \
	at 'AT+CRSM=214,28421,0,0,2,"6672"' 'AT+CRSM=176,28421,0,0,2,,"3F007FFF"'
prints "+CRSM passes on a status word" '+CRSM: 106,130 OK' at AT+CRSM=192,4660
prints "+CSIM leaves T=0 to the client, and finds the USIM current" \
	'+CSIM: 4,"610E" OK +CSIM: 32,"0446F8416A08EAE4BE823AF9A08B9000" OK' \
	at 'AT+CSIM=44,"00880080111023553CBE9637A89D218AE64DAE47BF35"' 'AT+CSIM=10,"00C000000E"'
prints "+CSIM checks the length" "+CME ERROR: 50" at 'AT+CSIM=8,"00A4000C023F00"'
contains "+CUAD lists the applications" "$(at AT+CUAD)" "A0000000871004"

prints "a session has a channel of its own" \
	'+CCHO: 1 OK +CGLA: 4,"9000" OK OK +CME ERROR: 21' \
	at 'AT+CCHO="A0000000871004"' 'AT+CGLA=1,14,"00A4000C026F02"' AT+CCHC=1 AT+CCHC=1
prints "an unknown application leaves no channel open" "+CME ERROR: 22 +CCHO: 1 OK" \
	at 'AT+CCHO="A000000000"' 'AT+CCHO="A0000000871004"'

prints "the toolkit starts on request" "+CME ERROR: 3 +CUSATA: 2 OK" at 'AT+CUSATE="D3"' AT+CUSATA=3
contains "and its menu is reported" "$(next_line)" '8044656D6F"'
prints "a terminal response is passed on" "OK" at 'AT+CUSATT="810301250082028281830100"'
is "and the session's end reported" "$(next_line)" "+CUSATEND"
prints "an envelope triggers the applet" '+CUSATE: "",0 +CUSATE2: 144,0 OK' \
	at 'AT+CUSATE="D30782020181900180"'
contains "which offers its items" "$(next_line)" "014772656574"

finish
