# SPDX-License-Identifier: MIT
#
# Reads preprocessed unit tests. Prints the string literals of each function, one to a line and
# still escaped, and then an empty line.

function print_literals(text,    literal) {
	gsub(/'\\?"'/, "", text)
	# The two arguments of calls_run() are the header and the data of one command.
	gsub(/calls_run\("[0-9A-F]*/, "&00\" JOIN \"", text)
	gsub(/ JOIN "",/, "", text)

	while (match(text, /"([^"\\]|\\.)*"/)) {
		literal = literal substr(text, RSTART + 1, RLENGTH - 2)
		text = substr(text, RSTART + RLENGTH)
		if (text ~ /^[ \t]*"/)
			continue
		if (literal != "" && literal !~ /\.[ch]$/)
			print literal
		literal = ""
	}
	print ""
}

/^# [0-9]+ "/ {
	is_test = $3 ~ /tests\/unit\//
	next
}

is_test { body = body " " $0 }

is_test && /^}/ {
	print_literals(body)
	body = ""
}
