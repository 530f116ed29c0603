# SPDX-License-Identifier: MIT
#
# Makes sessions, as support/steps.h has them, of the commands and envelopes that literals.awk
# finds. Each starts with the lines in "prelude".

function add(step, hex) {
	if (!count++)
		print prelude
	if (count <= 16)
		print step, hex
}

!NF && count {
	print "l\n"
	count = 0
}

{
	gsub(/%0?2?z?[Xs]/, "00")
	gsub(/%04X/, "0000")
	gsub(/ /, "")
}

!/^([0-9A-F][0-9A-F])+$/ || length($0) < 8 { next }

/^80(E[2468]|F[02]|D8|CA)/ && is_manager { add("m", $0); next }
/^[048AC][0-3][1-9A-F][02468ABCE]/ { add(++commands % 8 ? "c" : "h", $0); next }
/^D[1-9A-F]/ { add("e", substr($0, 1, 2) substr($0, 5)) }
