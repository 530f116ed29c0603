# SPDX-License-Identifier: MIT
#
# Usage: awk -v name=NAME -v status=EXIT_STATUS -v count=FILE -f judge.awk LOG
#
# Gives the verdict on one program's TAP, and writes "PASSED FAILED" to FILE. A skip is a failure.

/^1\.\.[0-9]+$/ { planned += substr($0, 4) }
/^ok [0-9]/ && !/# SKIP/ { passed++; next }
/^not ok [0-9]/ { failed++ }
/^# result: / { results = results "          " substr($0, 11) "\n" }
!/^# +(RUN|OK) / { details = details $0 "\n" }

END {
	if (!failed && (status || !planned || passed != planned))
		failed = 1
	print passed + 0, failed + 0 > count

	if (failed)
		printf "  FAIL    %s (exit status %d, %d of %d passed)\n%s", name, status, passed,
			planned, details
	else
		printf "  PASS    %s (%d)\n%s", name, passed, results
}
