// SPDX-License-Identifier: MIT
package harness;

/** The data and the status word of a response, in hex. */
record Response(String data, String sw) {
    static final String OK = "9000";
    static final String PROACTIVE_PENDING = "91";

    String sw1() {
        return sw.substring(0, 2);
    }

    String sw2() {
        return sw.substring(2);
    }

    boolean announcesProactiveCommand() {
        return sw1().equals(PROACTIVE_PENDING);
    }

    boolean isSuccess() {
        return sw.equals(OK) || announcesProactiveCommand();
    }
}
