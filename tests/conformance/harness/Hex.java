// SPDX-License-Identifier: MIT
package harness;

import java.util.HexFormat;
import java.util.Locale;

/** The suite passes bytes as hex with spaces. The harness holds them in upper case without. */
final class Hex {
    private static final HexFormat FORMAT = HexFormat.of().withUpperCase();

    private Hex() {
    }

    static String clean(String hex) {
        return hex.replaceAll("\\s", "").toUpperCase(Locale.ROOT);
    }

    static byte[] decode(String hex) {
        return FORMAT.parseHex(clean(hex));
    }

    static String encode(byte[] bytes) {
        return FORMAT.formatHex(bytes);
    }

    static String ofByte(int value) {
        if (value < 0 || value > 0xFF) {
            throw new IllegalArgumentException(value + " does not fit in a byte");
        }
        return FORMAT.toHexDigits((byte) value);
    }

    static int value(String hex) {
        return Integer.parseInt(clean(hex), 16);
    }

    static int length(String hex) {
        return decode(hex).length;
    }

    /** One length byte and the value. */
    static String lv(String value) {
        return ofByte(length(value)) + clean(value);
    }

    /** A BER-TLV object. */
    static String tlv(String tag, String value) {
        int length = length(value);

        if (length > 0xFF) {
            return tag + String.format("82%04X", length) + clean(value);
        }
        return tag + (length > 0x7F ? "81" : "") + lv(value);
    }
}
