// SPDX-License-Identifier: MIT
package harness;

import java.util.ArrayList;
import java.util.List;

/** The checks of one test, and why those that failed did. */
final class Results {
    private final List<String> failures = new ArrayList<>();
    private int count;
    private String lastMismatch = "";

    void clear() {
        failures.clear();
        count = 0;
    }

    /** Equal in length and in every digit. */
    boolean compare(String what, String actual, String expected) {
        boolean equal = actual.equals(Hex.clean(expected));

        if (!equal) {
            lastMismatch = ": " + what + " " + actual + ", expected " + Hex.clean(expected);
        }
        return equal;
    }

    void add(boolean passed) {
        count++;
        if (!passed) {
            failures.add(placeInTest() + lastMismatch);
            Log.print("FAILED " + failures.get(failures.size() - 1));
        }
        lastMismatch = "";
    }

    void fail(String reason) {
        lastMismatch = ": " + reason;
        add(false);
    }

    boolean passed() {
        return count > 0 && failures.isEmpty();
    }

    String summary() {
        if (failures.isEmpty()) {
            return count == 0 ? "no result was reported" : "the test returned false";
        }
        return failures.get(0) + (failures.size() > 1 ? " (+" + (failures.size() - 1) + ")" : "");
    }

    private static String placeInTest() {
        return StackWalker.getInstance().walk(frames -> frames
                .filter(frame -> frame.getClassName().startsWith(Runner.TEST_PACKAGE))
                .map(frame -> "line " + frame.getLineNumber())
                .findFirst()
                .orElse("harness"));
    }
}
