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
