#!/bin/sh
# SPDX-License-Identifier: MIT
#
# uicc phone in a real terminal, which tmux provides.
. tests/support/tap.sh
. tests/support/server.sh

card=$TEST_TMP/sim.card
must "$UICC" new "$card" --pin 1234
must "$UICC" install "$card" tests/fixtures/applets/menu.cap
must "$UICC" install "$card" "$BUILD/tests/applets/handset.cap"

terminal() {
	LC_ALL=C.UTF-8 tmux -u -f /dev/null -S "$TEST_TMP/tmux" "$@"
}

# The left pane alone, so that the trace cannot stand in for it.
handset() {
	terminal capture-pane -p | sed 's/[│┐┘][│┌└].*//'
}

handset_has() {
	handset | grep -qF -e "$1"
}

# after NAME TEXT KEY...: these keys bring TEXT to the screen.
after() {
	name=$1
	text=$2
	shift 2
	[ $# = 0 ] || terminal send-keys "$@"
	if wait_until handset_has "$text"; then
		pass "$name"
	else
		fail "$name" "expected to see: $text" "$(terminal capture-pane -p)"
		finish
	fi
}

trap 'terminal kill-server; stop_all' EXIT
must terminal new-session -d -x 80 -y 24 "'$UICC' phone '$card'; echo \"exit status \$?\"; read -r line"

after "the phone asks for the PIN" "Enter the PIN"
after "a wrong PIN is explained" "wrong PIN; tries left: 2" 9999 Enter
after "the PIN is not shown" "****" 1234
after "the menu has the applets' entries" "> 1 Demo" Enter
after "an entry opens the applet's items" "> 1 Greet" Enter
after "an item leads to a prompt" "Name?" Enter
after "input is held to the card's limits" "the card wants 1 to 20 characters" Enter
after "the applet gets what was typed" "Hello Ada" Adx BSpace a Enter
contains "the trace is beside the handset" "$(terminal capture-pane -p)" 'text string: "Hello Ada"'

after "OK returns to the menu" "2 Echo" Enter
after "help comes from the applet" "Repeats" Down F1
after "a digit chooses an entry" "characters: 1 to 20" Enter 2
after "UCS2 is typed" "Привет 世界" "Привет 世界"
after "and the applet sends it back" "Enter OK" Enter
contains "unchanged" "$(handset)" "Привет 世界"

title=$(terminal display-message -p '#{pane_title}')
after "control characters are shown as substitutes" "�]2;X�end" Enter 3
is "and the terminal does not obey them" "$(terminal display-message -p '#{pane_title}')" "$title"

after "an entry starts a timer" "> 4 Alarm" Enter 4
after "time can be skipped until it expires" "Wake up" w
after "the user writes the card an SMS" "│ Good morning" Enter s "Good morning"
after "and sends it" "q quit" Enter
contains "in an envelope" "$(terminal capture-pane -p)" "SMS-PP download"
after "the applet hears of a move to another cell" "Moved" l Enter Enter Enter
after "an incoming call rings" "Ringing: +15550123" Enter c Enter

terminal resize-window -x 132 -y 40
after "a larger window is used" "In a call" a
is "to its last row" "$(terminal capture-pane -p | sed -n '40s/^ *\(Enter\).*/\1/p')" Enter
after "q ends the phone" "exit status 0" q

background tests/support/echo_server.py >"$TEST_TMP/ports"
must wait_until test -s "$TEST_TMP/ports"
read -r tcp _ <"$TEST_TMP/ports"
card=$TEST_TMP/network.card
must "$UICC" new "$card" --pin 1234
must "$UICC" install "$card" "$BUILD/tests/applets/network.cap" --applet-tar 123456
must terminal respawn-pane -k "'$UICC' phone --allow 127.0.0.1 '$card'"

# formatted NAME TEXT HEX: this data for the applet brings TEXT to the screen.
formatted() {
	after "$1" "$2" f 123456 Enter "$3" Enter
}

after "a card with another applet starts" "Enter the PIN"
after "and shows its menu" "> 1 Starts" 1234 Enter
after "the applet shows an SMS" "Enter OK" s Sunny Enter
contains "with its text" "$(handset)" "│ Sunny"
after "and one that is stored" "│ Cloudy" Enter e Cloudy Enter
after "and a broadcast" "│ Storm" Enter b Enter Storm Enter
after "it bars a call" "barred" Enter d 900 Enter
after "and redirects another" "+15550777" d 123 Enter
after "a TAR is checked" "six hex digits" h f 12 Enter 00 Enter
terminal send-keys Escape
formatted "it opens a channel" "is open" "D0400182350103390201003C0302${tcp}3E05217F000001"
after "binary data is logged in hex" "830100380281"
formatted "the applet shows what the server sends" "│ Hello" D0430121B60548656C6C6F
terminal send-keys Enter
formatted "a REFRESH resets the card" "The PIN has not been entered" D0010482
after "and the applet has seen the second start" "│ 2" Enter
terminal send-keys Enter
formatted "a refused message is pointed out" "answered the message with 6F42" 6F42

refuses "without a terminal it points to uicc run" 1 "uicc run" "$UICC" phone "$card"
finish
