#!/bin/sh
# SPDX-License-Identifier: MIT
# Input that is made to exhaust the host is refused within a second of processor time and 256 MiB.
. tests/support/tap.sh
. tests/support/server.sh

CAP_KIB=262144
cd "$TEST_TMP" || exit
must "$UICC" new sim.card

# AddressSanitizer reserves terabytes of address space, so it has to keep the limit itself.
if ASAN_OPTIONS=help=1 "$UICC" --version 2>&1 | grep -q AddressSanitizer; then
	ASAN_OPTIONS=$ASAN_OPTIONS:hard_rss_limit_mb=$((CAP_KIB / 1024)):quarantine_size_mb=16
	address_space=unlimited
else
	address_space=$((CAP_KIB * 1024))
fi

# The kernel ends what takes more than its second, and time(1) notes the peak of its memory.
cat >capped <<EOF
#!/bin/sh
exec prlimit --cpu=1 --as=$address_space "$UICC" "\$@"
EOF
chmod +x capped

# within_limits NAME MESSAGE ARGUMENT...
within_limits() {
	name=$1
	message=$2
	shift 2
	status=0
	output=$(env time -q -f %M -o peak ./capped "$@" 2>&1 >/dev/null) || status=$?
	if [ "$status" = 1 ] && [ "$(cat peak)" -lt $CAP_KIB ]; then
		contains "$name" "$output" "$message"
	else
		fail "$name" "exit status $status, $(cat peak) KiB" "$(echo "$output" | cut -c -200)"
	fi
}

# repeat COUNT TEXT
repeat() {
	yes -- "$2" | head -n "$1" | tr -d '\n'
}

# endless NAME MESSAGE ARGUMENT...: standard input is one line that never ends.
mkfifo pipe
endless() {
	yes 00 | tr -d '\n' >pipe &
	within_limits "$@" <pipe
	wait
}

# bomb ARCHIVE MEMBER: the member has more zeros than the cap.
head -c 300M /dev/zero | zip -q -1 -fz- zeros.zip -
bomb() {
	cp zeros.zip "$1"
	printf '@ -\n@=%s\n' "$2" | zipnote -w "$1"
}

bomb bomb.cap a/javacard/Header.cap
bomb classes.jar a/A.class
bomb exports.jar a/javacard/a.exp
within_limits "an archive bomb is not installed" "Header.cap is larger than the limit of 65538 bytes" \
	install sim.card bomb.cap
within_limits "nor listed" "larger than the limit of 65538 bytes" dump bomb.cap
within_limits "nor converted" "a/A.class it unpacks to more than the limit of 64 MiB" \
	build classes.jar --aid F055494301 -o a.cap
within_limits "nor imported" "a.exp it unpacks to more than the limit of 64 MiB" \
	build --import exports.jar --api-jar api.jar

{
	echo 'a0: &a0 [x, x, x, x, x, x, x, x, x, x]'
	for level in 1 2 3 4 5 6 7 8 9; do
		echo "a$level: &a$level [$(repeat 10 "*a$((level - 1)),")]"
	done
} >aliases.yaml
{ printf 'a: &a '; repeat 100000 0123456789; echo; echo "b: [$(repeat 9999 '*a,')]"; } >text.yaml
{
	printf 'a: &a\n  ? '
	repeat 100000 0123456789
	printf '\n  : 1\nb: { <<: [%s] }\n' "$(repeat 50000 '*a,')"
} >names.yaml
echo "{ a: &a { $(seq -s ': 1, ' 1999): 1 }, b: [$(repeat 999 '{ <<: *a },')] }" >merges.yaml
echo "[$(seq -s ' x, &a' 1000) x, $(repeat 200000 '*a2,')]" >anchors.yaml
repeat 1000000 '[' >deep.yaml
for yaml in aliases text names merges anchors; do
	within_limits "a YAML bomb of $yaml is refused" "limit of 200000 values or 16 MiB" \
		new new.card --profile $yaml.yaml
done
echo "{ a: &a { $(seq -s ': 1, ' 1999): 1 }, b: { x: 1, y: 1, <<: *a } }" >wide.yaml
within_limits "fields that do not fit a map are not dropped from a merge" "limit of 2000 fields" \
	new new.card --profile wide.yaml
within_limits "endless nesting is refused" "limit of 32 levels" new new.card --profile deep.yaml

endless "an endless command is refused" "line 1: longer than 262175 characters" apdu sim.card
endless "so is an endless script" "limit of 4194304 bytes" run sim.card -
endless "an endless profile" "limit of 8388608 bytes" new new.card --profile /dev/stdin
endless "an endless subscriber list" "limit of 33554432 bytes" new new.card --csv /dev/stdin
endless "and an endless CAP file" "limit of 16777216 bytes" install sim.card /dev/stdin

# These are just short enough to be read.
{ printf 'apdu '; repeat 400000 0000000000; } >long.phone
{ printf imsi; head -c 8M /dev/zero | tr '\0' ,; } >columns.csv
{ repeat 40 '"a,' | tr , '\n'; printf 'imsi\n"'; head -c 8M /dev/zero | tr '\0' 0; echo \"; } >cell.csv
{ echo "$(repeat 99 imsi,)k"; yes "$(repeat 99 1,)1" | head -n 40000; } >cells.csv
within_limits "a long line in a script is refused" "long.phone:1: longer than 4096 bytes" \
	run sim.card long.phone
within_limits "so are endless columns" "columns.csv:1: beyond the limit of 100 columns" \
	new new.card --csv columns.csv
within_limits "an endless cell" "cell.csv:42: a cell is longer than the limit of 1024 bytes" \
	new new.card --csv cell.csv
within_limits "and millions of cells under a wrong header" "cells.csv:1: two columns give the imsi" \
	new new.card --csv cells.csv

# V.250 clause 5.2.1 has the ERROR come when the line ends, so the reason goes to standard error.
background ./capped modem sim.card --link line >/dev/null 2>modem.log
must wait_until test -e line
exec 3<>line
{ printf AT; head -c 4M /dev/zero | tr '\0' ' '; } >&3
must wait_until test -s modem.log
contains "the modem refuses an endless line" "$(cat modem.log)" "limit of 1024 characters"
printf '\b\rAT+CIMI\r' >&3
is "a backspace does not save it, and the next line works" \
	"$(timeout 30 sed -n '/^ERROR/p; /^OK/{p;q}' <&3 | tr -d '\r' | xargs)" "ERROR OK"
stop "$pid"
is "all within the modem's limits" $? 0

finish
