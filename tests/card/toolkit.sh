#!/bin/sh
# SPDX-License-Identifier: MIT
# The example applet from its unmodified CAP file, as a terminal sees it byte by byte.
. tests/support/tap.sh

card=$TEST_TMP/sim.card
must "$UICC" new "$card"
must "$UICC" install "$card" tests/fixtures/applets/menu.cap

profile=8010000004FFFFFFFF
set_up_menu=D01D810301250082028182850B53494D20546F6F6C6B69748F058044656D6F
menu_done=801400000C810301250082028281830100
select_demo=80C2000009D30782020181900180
select_item=D0198103012400820281828F060147726565748F06024943434944
choose_greet=801400000F810301240082028281830100900101
get_input=D0158103012301820281828D06044E616D653F91020114
type_ada=80140000128103012301820282818301008D0404416461
display_text=D0158103012180820281028D0A0448656C6C6F20416461
display_done=801400000C810301218082028281830100

prints "the applet is in the menu" "911F ${set_up_menu}9000 9000" \
	"$UICC" apdu --raw "$card" $profile 801200001F $menu_done
prints "it asks for a name and greets" \
	"9000 911B ${select_item}9000 9117 ${get_input}9000 9117 ${display_text}9000 9000" \
	"$UICC" apdu --raw "$card" 801000000101 $select_demo 801200001B $choose_greet \
	8012000017 $type_ada 8012000017 $display_done
prints "what it did before a send() is stored, even if no answer comes" "9000 911B" \
	"$UICC" apdu --raw "$card" 801000000101 $select_demo
prints "it has counted both visits" "9000 00029000" \
	"$UICC" apdu "$card" 00A4040007F0554943430201 8000000002

finish
