// SPDX-License-Identifier: MIT
package harness;

import java.security.GeneralSecurityException;
import java.util.Arrays;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** SCP02 with C-MAC (GlobalPlatform 2.3 annex E), to the issuer security domain of a new card. */
final class SecureChannel {
    private static final String ISD = "A000000151000000";
    private static final byte[] TEST_KEY = Hex.decode("404142434445464748494A4B4C4D4E4F");
    private static final String KEY_VERSION = "20";
    private static final String HOST_CHALLENGE = "0001020304050607";
    private static final String DERIVE_C_MAC = "0101";
    private static final String DERIVE_S_ENC = "0182";
    private static final String CLA_PLAIN = "80";
    private static final String CLA_SECURE = "84";
    private static final int BLOCK = 8;

    private final Terminal terminal;
    private final String channel;
    private final byte[] macKey;
    private byte[] icv = new byte[BLOCK];

    /** Opens a logical channel, so that the test keeps what it has selected, and authenticates. */
    SecureChannel(Terminal terminal) {
        this.terminal = terminal;
        channel = require("MANAGE CHANNEL", terminal.exchange("0070000001"));

        require("SELECT", terminal.exchange(channel + "A40400" + Hex.lv(ISD)));
        String answer = require("INITIALIZE UPDATE", terminal.exchange(
                onChannel(CLA_PLAIN) + "50" + KEY_VERSION + "00" + Hex.lv(HOST_CHALLENGE)));
        String counter = answer.substring(24, 28);
        String cardChallenge = answer.substring(28, 40);

        macKey = sessionKey(DERIVE_C_MAC, counter);
        byte[] cryptogram = lastBlock(encrypt(sessionKey(DERIVE_S_ENC, counter), new byte[BLOCK],
                padded(counter + cardChallenge + HOST_CHALLENGE)));
        require("EXTERNAL AUTHENTICATE", send("820100", Hex.encode(cryptogram)));
    }

    /** The header is INS, P1 and P2. The MAC covers the class without its channel. */
    Response send(String header, String data) {
        String command = header + Hex.ofByte(Hex.length(data) + BLOCK) + Hex.clean(data);
        byte[] mac = retailMac(padded(CLA_SECURE + command));

        icv = encrypt(Arrays.copyOf(macKey, BLOCK), new byte[BLOCK], mac);
        return terminal.exchange(onChannel(CLA_SECURE) + command + Hex.encode(mac));
    }

    /** The response tells whether a proactive command waits. */
    Response close() {
        return terminal.exchange("007080" + channel + "00");
    }

    private String onChannel(String cla) {
        return Hex.ofByte(Hex.value(cla) | Hex.value(channel));
    }

    private static String require(String command, Response response) {
        if (!response.isSuccess()) {
            throw new IllegalStateException(command + " to the card manager gave " + response.sw());
        }
        return response.data();
    }

    private static byte[] sessionKey(String constant, String counter) {
        return encrypt(TEST_KEY, new byte[BLOCK],
                Arrays.copyOf(Hex.decode(constant + counter), TEST_KEY.length));
    }

    /** ISO/IEC 9797-1 algorithm 3: single DES, and triple DES for the last block. */
    private byte[] retailMac(byte[] message) {
        byte[] head = Arrays.copyOf(message, message.length - BLOCK);
        byte[] chain = icv;

        if (head.length > 0) {
            chain = lastBlock(encrypt(Arrays.copyOf(macKey, BLOCK), icv, head));
        }
        return encrypt(macKey, chain, lastBlock(message));
    }

    private static byte[] padded(String hex) {
        return Arrays.copyOf(Hex.decode(hex + "80"), (Hex.length(hex) / BLOCK + 1) * BLOCK);
    }

    private static byte[] lastBlock(byte[] bytes) {
        return Arrays.copyOfRange(bytes, bytes.length - BLOCK, bytes.length);
    }

    /** CBC with a key of one or two parts. */
    private static byte[] encrypt(byte[] key, byte[] iv, byte[] data) {
        byte[] threeParts = Arrays.copyOf(Hex.decode(Hex.encode(key).repeat(3)), 3 * BLOCK);

        try {
            Cipher cipher = Cipher.getInstance("DESede/CBC/NoPadding");

            cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(threeParts, "DESede"),
                    new IvParameterSpec(iv));
            return cipher.doFinal(data);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }
}
