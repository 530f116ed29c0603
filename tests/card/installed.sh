#!/bin/sh
# SPDX-License-Identifier: MIT
# What "make install" leaves: the program, its help, and libuicc for a program of the user's.
. tests/support/tap.sh

root=$TEST_TMP/root
uicc=$root/opt/sim/bin/uicc
must env -u MAKEFLAGS make --assume-old=all install O="$BUILD" prefix=/opt/sim DESTDIR="$root"

commands=$("$uicc" --help | sed -n 's/^  \([a-z]*\) .*/\1/p')
without_example=$(for name in $commands; do
	"$uicc" "$name" --help | grep -q '^Example' || echo "$name"
	[ -s "$root/opt/sim/share/man/man1/uicc-$name.1" ] || echo "$name(1)"
done)
contains "the help lists the subcommands" "$commands" serve
is "each has an example and a man page" "$without_example" ""
contains "the service runs the installed program" \
	"$(cat "$root/opt/sim/lib/systemd/system/uicc@.service")" "ExecStart=/opt/sim/bin/uicc serve"

# shellcheck disable=SC2016 # expanded by the inner shell
prints "bash completes an option" "--volatile" bash -c \
	'. "$0/opt/sim/share/bash-completion/completions/uicc"
	COMP_WORDS=(uicc apdu --vo) COMP_CWORD=2; _uicc "$1"; echo "${COMPREPLY[@]}"' "$root" "$uicc"

is "libuicc exports nothing but its API" \
	"$(nm -D --defined-only "$root/opt/sim/lib/libuicc.so" | grep -vcE ' (uicc_|LIBUICC_)')" 0

export PKG_CONFIG_SYSROOT_DIR="$root" PKG_CONFIG_PATH="$root/opt/sim/lib/pkgconfig"
export LD_LIBRARY_PATH="$root/opt/sim/lib"
sanitizer=$(ldd "$uicc" | sed -n 's/.*libasan.*/-fsanitize=address/p')
# shellcheck disable=SC2046,SC2086 # lists of words
must cc $sanitizer -o "$TEST_TMP/iccid" Documentation/examples/embed/iccid.c \
	$(pkg-config --cflags --libs libuicc)

cd "$TEST_TMP" || exit
must "$uicc" new sim.card --iccid 8988211000000000011
prints "the example program reads a card" "988812010000000010F19000" ./iccid sim.card
refuses "and gets the reason for a failure" 1 "no such card file" ./iccid none.card

finish
