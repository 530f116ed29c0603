# SPDX-License-Identifier: MIT
#
# Makes inputs for ../script.c of what literals.awk finds in the terminal's tests: each script, with
# the proactive commands of its test. "steps" has the first words of the steps, set apart by "|".

$0 ~ "^(" steps ")([^a-z]|$)" { scripts[++count] = $0 }

{ gsub(/ /, "") }

/^D0[0-9A-F]+$/ { commands = commands "- " substr($0, /^D081/ ? 7 : 5) "\n" }

!NF {
	for (i = 1; i <= count; i++)
		print "| " scripts[i] "\n" commands
	count = 0
	commands = ""
}
