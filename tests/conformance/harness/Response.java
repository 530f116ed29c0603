// SPDX-License-Identifier: MIT
package harness;

import org.etsi.scp.wg3.uicc.jcapi.userinterface.APDUResponse;

/** A whole response. Comparisons are exact: no prefixes and no wildcards. */
record Response(String data, String sw, Results results) implements APDUResponse {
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

    @Override
    public String getStatusWord() {
        return sw;
    }

    @Override
    public String getData() {
        return data;
    }

    @Override
    public boolean checkSw(String expected) {
        return results.compare("status", sw, expected);
    }

    @Override
    public boolean checkData(String expected) {
        return results.compare("data", data, expected);
    }
}
