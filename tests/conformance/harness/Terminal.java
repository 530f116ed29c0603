// SPDX-License-Identifier: MIT
package harness;

/** The transport layer of T=0 (TS 102 221 clause 7.3.1.1), and the 91XX that is outstanding. */
final class Terminal {
    private static final String BYTES_AVAILABLE = "61";
    private static final String WRONG_LE = "6C";
    private static final int HEADER_DIGITS = 8;
    private static final int CHANNEL_MASK = 0x03;

    private final CardProcess card;
    private String pendingLength;

    Terminal(CardProcess card) {
        this.card = card;
    }

    String reset() {
        pendingLength = null;
        return card.transmit("reset");
    }

    /** The XX of a 91XX that no FETCH has followed yet, or null. */
    String pendingLength() {
        return pendingLength;
    }

    Response fetch(String length) {
        pendingLength = null;
        return exchange("80120000" + length);
    }

    /** Follows 6CXX and 61XX. */
    Response exchange(String command) {
        String hex = Hex.clean(command);
        Response response = transmit(hex);
        String data = "";

        if (response.sw1().equals(WRONG_LE) && hex.length() == HEADER_DIGITS + 2) {
            response = transmit(hex.substring(0, HEADER_DIGITS) + response.sw2());
        }
        while (response.sw1().equals(BYTES_AVAILABLE)) {
            data += response.data();
            response = transmit(getResponse(hex, response.sw2()));
        }
        return new Response(data + response.data(), response.sw());
    }

    /** For a command of case 4, whose data waits for GET RESPONSE after a warning too. */
    Response exchangeExpectingData(String command) {
        Response response = exchange(command);

        if (!response.sw().matches("6[23].*") || !response.data().isEmpty()) {
            return response;
        }
        return new Response(exchange(getResponse(command, "00")).data(), response.sw());
    }

    private static String getResponse(String command, String length) {
        int channel = Hex.value(Hex.clean(command).substring(0, 2)) & CHANNEL_MASK;

        return Hex.ofByte(channel) + "C00000" + length;
    }

    private Response transmit(String command) {
        String answer = card.transmit(command);
        int end = answer.length() - Response.OK.length();
        Response response = new Response(answer.substring(0, end), answer.substring(end));

        if (response.announcesProactiveCommand()) {
            pendingLength = response.sw2();
        }
        return response;
    }
}
