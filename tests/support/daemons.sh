# SPDX-License-Identifier: MIT
# shellcheck shell=sh
#
# Other people's daemons, for the tests in tests/interop. Source this file first of all.
#
# Installing pcscd, hostapd or oFono would start them on the machine, so tests/interop/daemons
# only unpacks them. The script then runs again in network and mount namespaces of its own, with
# an empty /run, where they can neither be reached from outside nor meet the machine's own.

DAEMONS=$(tests/interop/daemons) || exit 1
export DAEMONS

if [ -z "${IN_OWN_NAMESPACES-}" ]; then
	export IN_OWN_NAMESPACES=1
	exec unshare --map-root-user --net --mount "$0"
fi
PATH=$PATH:/usr/sbin:/sbin
mount -t tmpfs tmpfs /run && ip link set lo up || exit 1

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
