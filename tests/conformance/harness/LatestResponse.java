// SPDX-License-Identifier: MIT
package harness;

import org.etsi.scp.wg3.uicc.jcapi.userinterface.APDUResponse;

/**
 * The one response object that a test gets, which always shows the answer to its latest command.
 * In six places the suite sends a command, drops the result, and then examines the object from
 * an earlier one. Comparisons are exact: no prefixes and no wildcards.
 */
final class LatestResponse implements APDUResponse {
    private final Results results;
    private Response response;

    LatestResponse(Results results) {
        this.results = results;
    }

    APDUResponse show(Response latest) {
        response = latest;
        return this;
    }

    @Override
    public String getStatusWord() {
        return response.sw();
    }

    @Override
    public String getData() {
        return response.data();
    }

    @Override
    public boolean checkSw(String expected) {
        return results.compare("status", response.sw(), expected);
    }

    @Override
    public boolean checkData(String expected) {
        return results.compare("data", response.data(), expected);
    }
}
