// SPDX-License-Identifier: MIT
package harness;

/** The details that -v shows. */
final class Log {
    static final boolean VERBOSE = Boolean.getBoolean("verbose");

    private Log() {
    }

    static void print(String line) {
        if (VERBOSE) {
            System.out.println("    " + line);
        }
    }
}
