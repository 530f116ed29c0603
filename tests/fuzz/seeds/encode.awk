# SPDX-License-Identifier: MIT
#
# Writes each paragraph of its input to a file whose name starts with "prefix". Run it with
# LC_ALL=C. A line is one of these:
#
#   L HEX    a part, as support/fuzz.h has it: the word L, or none for "-", and then bytes
#   | TEXT   a line of text with C's escapes, added to the part before
#   # TEXT   a comment

BEGIN {
	for (byte = 0; byte < 256; byte++)
		value[sprintf("%02X", byte)] = byte
}

/^#/ { next }

!NF {
	close(file)
	file = ""
	next
}

{
	if (!file)
		file = prefix (++count)
	else if ($1 != "|")
		printf "\n>" > file
}

$1 == "|" {
	gsub(/\\n/, "\n")
	gsub(/\\r/, "\r")
	gsub(/\\"/, "\"")
	print substr($0, 3) > file
	next
}

{
	printf "%s", ($1 == "-" ? "" : $1) > file
	$1 = ""
	gsub(/ /, "")
	for (at = 1; at < length($0); at += 2)
		printf "%c", value[substr($0, at, 2)] > file
}
