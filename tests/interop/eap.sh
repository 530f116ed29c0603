#!/bin/sh
# SPDX-License-Identifier: MIT
# eapol_test authenticates with the card, through pcscd, against hostapd's EAP server.
. tests/support/daemons.sh
. tests/support/tap.sh
. tests/support/server.sh
. tests/support/pcscd.sh

K=000102030405060708090A0B0C0D0E0F
OPC=F0E0D0C0B0A090807060504030201000
card=$TEST_TMP/sim.card
must "$UICC" new "$card" --imsi 001010000000042 --k $K --opc $OPC --pin 1234
serve "$card" --socket /run/uicc.sock
start_pcscd uicc:unix:/run/uicc.sock

echo '127.0.0.1 secret' >"$TEST_TMP/clients"
printf '%s\n' '"1"* SIM' '"0"* AKA' "\"6\"* AKA'" >"$TEST_TMP/users"
cat >"$TEST_TMP/hostapd.conf" <<END
driver=none
eap_server=1
eap_user_file=$TEST_TMP/users
eap_sim_db=unix:/run/auc.sock
eap_sim_db_timeout=20
radius_server_clients=$TEST_TMP/clients
END
background tests/interop/auc /run/auc.sock $K $OPC
must wait_until test -S /run/auc.sock
background "$DAEMONS/usr/sbin/hostapd" "$TEST_TMP/hostapd.conf" >"$TEST_TMP/hostapd.log" 2>&1
must wait_until reader_shows "Card inserted"

# authenticate METHOD PIN SECONDS
authenticate() {
	printf 'network={\nkey_mgmt=WPA-EAP\neap=%s\npcsc=""\npin="%s"\n}\n' "$1" "$2" >"$TEST_TMP/peer"
	eapol_test -c "$TEST_TMP/peer" -s secret -t "$3" 2>&1 | tail -n 1
}

for method in SIM AKA "AKA'"; do
	is "EAP-$method succeeds" "$(authenticate "$method" 1234 30)" SUCCESS
done
is "and fails with the wrong PIN" "$(authenticate AKA 9999 1)" FAILURE

finish
