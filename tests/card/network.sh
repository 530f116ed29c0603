#!/bin/sh
# SPDX-License-Identifier: MIT
#
# uicc run with an applet that meets the network: messages, calls, events and data channels.
. tests/support/tap.sh
. tests/support/server.sh

card=$TEST_TMP/sim.card
must "$UICC" new "$card" --pin 1234
must "$UICC" install "$card" "$BUILD/tests/applets/network.cap" --applet-tar 123456

# script NAME [OPTION...]: every step on standard input passes.
script() {
	name=$1
	shift
	if output=$("$UICC" run --volatile "$@" "$card" - 2>&1); then
		pass "$name"
	else
		fail "$name" "$output"
	fi
}

# failure STEP...: what the run says of the step that fails.
failure() {
	printf '%s\n' "$@" | "$UICC" run --volatile "$card" - 2>&1
}

long=$(printf '%0180d' 7)
proof='0A 123456 0000000000 00 00'

for class in uicc gsm; do
	script "short messages reach the applet ($class)" <<END
set class $class
send sms "Good morning"
expect text "Good morning"
send sms packed "Tight"
expect text "Tight"
send sms "Привет"
expect text "Привет"
send sms $long
expect text $long
send formatted sms 010203 to 123456
expect response 027100 000E $proof 030201 9000
send formatted sms 6F42 to 123456
expect response 6F42
END

	script "a long proof of receipt is submitted in parts ($class)" <<END
set class $class
send formatted sms $long$long to 123456
expect response 027100 000B 0A 123456 0000000000 00 0B 91??
expect sms data 00BF $proof 07 * to +15550100
expect sms data * 0000 to +15550100
END

	script "stored messages reach the applet and the file ($class)" <<END
set class $class
pin 1234
store sms "Kept"
expect text "Kept"
store formatted sms 4869 to 123456
expect text "Hi"
store sms $long
expect text $long
reset
pin 1234
apdu A0A4000002 7F10
apdu A0A4000002 6F3C
apdu A0B20104B0 => 03 * 044B657074 FF * 9000
apdu A0B20504B0 => 00 FF * 9000
END

	script "broadcasts and USSD reach the applet ($class)" <<END
set class $class
send broadcast 4097 "Storm"
expect text "Storm*"
send broadcast 4097 data $(printf '%082d' 0 | sed 's/0/30/g') 37
expect text "$(printf '%082d' 0)7*"
send formatted broadcast 4869 to 123456
expect text "Hi"
send ussd "hellohello"
expect response 0F E8329BFD4697D9EC37 9000
send ussd data $long$long
expect response 96 04 ??0202 * 07 9000
send formatted ussd 0102 to 123456
expect response 01 04 0D $proof 0201 9000
END

	script "the applet controls calls and messages ($class)" <<END
set class $class
dial 900123
expect barred 900123
dial 123
expect call to +15550777
hang up
dial 555
expect call to 555
submit sms Hello to 900123
expect barred 900123
submit sms Hello to 123
expect sms Hello to +15550777
END
done

script "its own call is controlled while it waits" <<'END'
send formatted sms D0 10 00 83 86028121 to 123456
expect question "Call 12?"
yes
expect call to +15550777
expect sms data 830100 to 77
send formatted sms D0 10 04 83 86028109 to 123456
yes
expect sms data 83023901 to 77
END

script "events carry what TS 102 223 clause 7.5 gives them" <<'END'
expect menu Starts
set location 262-01 0x1234 0x5678
expect sms data 990103 82028281 9B0100 930762F21012345678
set service none
set service normal
expect sms data 990103 82028281 9B0100 *
set technology lte
expect sms data 99010B 82028281 BF0108
ring from +1234
expect sms data 990100 82028381 9C0100 8603912143
remote hang up
expect sms data 990102 82028381 9C0100 9A02E090
END

script "REFRESH resets the card or only the application" <<'END'
choose Starts
expect text 1
send formatted sms D0 01 04 82 to 123456
expect refresh 04
expect menu Starts
choose Starts
expect text 2
pin 1234
send formatted sms D0 01 05 82 to 123456
expect refresh 05
expect sms data 830100
send formatted sms D0 01 01 82 9205013F002FE2 to 123456
expect sms data 830100
choose Starts
expect text 2
END

script "RUN AT COMMAND gives the applet the modem's answer" <<'END'
set imei 123456789012345
send formatted sms D0 34 00 82 A808 41542B4347534E0D to 123456
expect sms data 830100 A919 0D0A 313233343536373839303132333435 0D0A 0D0A 4F4B 0D0A
send formatted sms D0 34 00 82 A804 41542B58 to 123456
expect sms data 830100 A909 0D0A 4552524F52 0D0A
END

contains "storing a message needs the PIN" "$(failure 'store sms Hi')" "EF.SMS needs the PIN"
contains "and a free record" \
	"$(failure 'pin 1234' "store sms $long$long$long$long$long$long$long$long")" "EF.SMS is full"
contains "a TAR has three bytes" "$(failure 'send formatted sms 00 to 12')" "six hex digits"
contains "a USSD text must fit" "$(failure "send ussd $long$long")" "not ok 1"

# with_imports TOOLKIT ACCESS: installs the applet as if built for these minor versions of uicc.usim.
with_imports() (
	cd "$TEST_TMP" && cp "$BUILD/tests/applets/network.cap" . && unzip -oq network.cap &&
		LC_ALL=C sed -i -E "s/.(\x01\x10\xa0.{11}\x13\x20)/\\d$1\1/
			s/.(\x01\x10\xa0.{11}\x13\x10)/\\d$2\1/" network/javacard/Import.cap &&
		zip -q network.cap network/javacard/Import.cap &&
		"$UICC" install "$card" network.cap --replace --applet-tar 123456
)
refuses "uicc.usim.toolkit has no version after Release 17" 1 "1.13" with_imports 013 007
refuses "nor has uicc.usim.access" 1 "1.8" with_imports 012 008
must with_imports 012 007

background tests/support/echo_server.py >"$TEST_TMP/ports"
must wait_until test -s "$TEST_TMP/ports"
read -r tcp udp closed <"$TEST_TMP/ports"

# open QUALIFIER TRANSPORT: OPEN CHANNEL to loopback on the default bearer, with 256 bytes.
open() {
	echo "send formatted sms D0 40 $1 82 350103 39020100 3C03 $2 3E05217F000001 to 123456"
}

script "a TCP channel carries data until the server hangs up" --allow "127.0.0.1:$((0x$tcp))" <<END
$(open 01 "02$tcp")
expect sms data 830100 38028100 350103 39020100
send formatted sms D0 43 00 21 B602 4865 to 123456
expect sms data 830100 B701FE
send formatted sms D0 43 01 21 B603 6C6C6F to 123456
wait for data
expect text Hello
send formatted sms D0 43 01 21 B603 627965 to 123456
wait for data
expect sms data 99010A 82028281 B8020105
send formatted sms D0 41 00 21 to 123456
expect sms data 830100
END

script "a UDP channel links on demand, and a reset closes it" --allow 127.0.0.1 <<END
$(open 00 "01$udp")
expect sms data 830100 38020100 *
send formatted sms D0 43 01 21 B602 4869 to 123456
wait for data
expect text Hi
send formatted sms D0 01 04 82 to 123456
send formatted sms D0 44 00 82 to 123456
expect sms data 830100 B8020000
END

script "a link in the background is reported by an event" --allow 127.0.0.1 <<END
$(open 04 "02$tcp")
expect sms data 830100 38020100 *
expect sms data 99010A 82028281 B8028100 350103
$(open 04 "02$closed")
expect sms data 830100 38020200 *
expect sms data 99010A 82028281 B8020200 350103
END

script "no other port is reached" --allow "127.0.0.1:$((0x$closed))" <<END
$(open 01 "02$tcp")
expect sms data 83023A05 *
$(open 01 "02$closed")
expect sms data 83023A07 *
END

script "and no host by default" <<END
$(open 01 "02$tcp")
expect sms data 83023A05 *
END

finish
