#!/bin/sh
# SPDX-License-Identifier: MIT
#
# Bad usage of attach, slot and status, which is refused before the kernel is asked anything.
. tests/support/tap.sh

refuses "attach needs a port" 2 "name one serial port" "$UICC" attach
refuses "a role is card or reader" 2 "takes card or reader" "$UICC" attach tty --role modem
refuses "the clock is in hertz" 2 "from 100000 to 20000000" "$UICC" attach tty --clock 3.25
refuses "a switch is on or off" 2 "--echo takes on or off" "$UICC" attach tty --echo yes
refuses "BREAK has no polarity" 2 'not "not-break"' "$UICC" attach tty --reset not-break
refuses "slot needs an action" 2 "create, delete, configure or reset" "$UICC" slot
refuses "delete needs a slot" 2 "delete takes one slot number" "$UICC" slot delete
refuses "slot numbers end at 1023" 2 "1023" "$UICC" slot create 1024
refuses "configure needs a setting" 2 "name a setting" "$UICC" slot configure 0
refuses "settings go with configure" 2 "go with configure" "$UICC" slot reset 0 --echo on
refuses "status takes no bare number" 2 "--slot" "$UICC" status 0
finish
