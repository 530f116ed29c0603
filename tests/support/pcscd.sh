# SPDX-License-Identifier: MIT
# shellcheck shell=sh
#
# pcscd from the folder DAEMONS, for a test that has a /run of its own. Source this file after
# server.sh.

# run_pcscd: with the readers in $TEST_TMP/reader.conf.
run_pcscd() {
	# A driver that was built with AddressSanitizer needs its runtime loaded first.
	sanitizer=$(ldd "$BUILD/libifd-uicc.so" | awk '/libasan/ { print $3 }')
	background env LD_PRELOAD="$sanitizer" ASAN_OPTIONS=detect_leaks=0 "$DAEMONS/usr/sbin/pcscd" \
		--foreground --config "$TEST_TMP/reader.conf" >"$TEST_TMP/pcscd.log" 2>&1
	must wait_until test -S /run/pcscd/pcscd.comm
}

# start_pcscd DEVICENAME: with one reader of ours, named "uicc 0".
start_pcscd() {
	printf 'FRIENDLYNAME "uicc 0"\nDEVICENAME %s\nLIBPATH %s\n' "$1" "$BUILD/libifd-uicc.so" \
		>"$TEST_TMP/reader.conf"
	run_pcscd
}

# reader_shows STATE: "Card inserted" or "Card removed".
reader_shows() {
	pcsc_scan -c -n 2>/dev/null | grep -q "$1"
}
