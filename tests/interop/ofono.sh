#!/bin/sh
# SPDX-License-Identifier: MIT
# oFono takes uicc modem for a modem, and shows the card and an applet on a D-Bus of its own.
. tests/support/daemons.sh
. tests/support/tap.sh
. tests/support/server.sh

card=$TEST_TMP/sim.card
must "$UICC" new "$card" --imsi 001010000000042
must "$UICC" install "$card" tests/fixtures/applets/menu.cap
background "$UICC" modem "$card" --port 12345 >"$TEST_TMP/address"
must wait_until test -s "$TEST_TMP/address"
is "the port is on loopback" "$(ss -Hltn | awk '{ print $4 }')" 127.0.0.1:12345

export DBUS_SYSTEM_BUS_ADDRESS=unix:path=/run/bus
cat >"$TEST_TMP/bus.conf" <<END
<busconfig>
  <listen>$DBUS_SYSTEM_BUS_ADDRESS</listen>
  <policy context="default">
    <allow own="*"/> <allow send_destination="*"/> <allow receive_sender="*"/>
  </policy>
</busconfig>
END
background dbus-daemon --config-file "$TEST_TMP/bus.conf" 2>/dev/null
must wait_until test -S /run/bus

# oFono caches what it has read from a card under /var/lib.
must mount -t tmpfs tmpfs /var/lib
printf '[uicc]\nAddress=127.0.0.1\nPort=12345\n' >"$TEST_TMP/phonesim.conf"
background env OFONO_PHONESIM_CONFIG="$TEST_TMP/phonesim.conf" "$DAEMONS/usr/sbin/ofonod" \
	--nodetach --plugin phonesim,atmodem 2>"$TEST_TMP/ofono.log"

prints "oFono reads the IMSI and shows the applet's texts" "001010000000042 Name? Hello Ada" \
	tests/interop/ofono_user.py

finish
