#!/bin/sh
# SPDX-License-Identifier: MIT
#
# uicc phone in a real terminal, which tmux provides.
. tests/support/tap.sh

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

# shellcheck disable=SC2317 # called through wait_until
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

trap 'terminal kill-server' EXIT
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

refuses "without a terminal it points to uicc run" 1 "uicc run" "$UICC" phone "$card"
finish
