# SPDX-License-Identifier: MIT
# shellcheck shell=bash
#
# Completes uicc's subcommands and options from its own help, and otherwise file names.

_uicc() {
	local word=${COMP_WORDS[COMP_CWORD]} choices=

	if ((COMP_CWORD == 1)); then
		choices=$("$1" --help | sed -n 's/^  \([a-z]*\) .*/\1/p')
	elif [[ $word == -* ]]; then
		choices=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | grep -oE -e '--[a-z][a-z0-9-]*')
	fi
	mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word" | sort -u)
}

complete -o default -F _uicc uicc
