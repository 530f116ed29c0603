# SPDX-License-Identifier: MIT
#
# Reads the API tables, uicc.* before sim.*, and then the file "api". In that, a line "* CLASS
# RECEIVER" becomes a call of each method that the class has, with small arguments, and
# "* session" what a terminal does to trigger the applet, after a reset has deselected it.

BEGIN {
	calls["session"] = "r\n" \
		"c 8010000000 FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF\n" \
		"a 82028281 830100\n" \
		"e D4 82028281 8603812143 900101 9307 00F110 0001 0001\n" \
		"a 82028281 830100 8D03 04 4869 900101 B8028100 B6020102\n" \
		"e D1 82028381 8B11 04 038121F3 7FF6 00000000000000 02 0102\n" \
		"a 82028281 830100\n"
}

function arguments(descriptor) {
	sub(/\).*/, "", descriptor)
	gsub(/L[^;]*;/, "L", descriptor)
	gsub(/\[BSS/, " 00 00 10", descriptor)
	gsub(/\[.S/, " 00 00", descriptor)
	gsub(/\[.|L/, " 00", descriptor)
	gsub(/[BSIZ]/, " 01", descriptor)
	return substr(descriptor, 2)
}

FILENAME ~ /\.api$/ {
	if ($1 == "class") {
		class = $3
		whole_name = (FILENAME ~ /\/sim\./ ? "sim." : "") class
	} else if ($1 == "method") {
		name = class "." $3 "("
		call = sprintf("%s %02X", name, namesakes[name]++)
		if ($3 !~ /^(<init>|equals|clear|clearKey|close)$/)
			calls[whole_name] = calls[whole_name] call ($0 ~ / static/ ? "" : " @") \
				arguments($4) "\n"
	}
	next
}

$1 == "*" {
	text = calls[$2]
	gsub(/@/, $3 == "" ? "00" : $3, text)
	printf "%s", text
	next
}

{ print }
