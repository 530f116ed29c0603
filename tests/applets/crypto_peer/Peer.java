// SPDX-License-Identifier: MIT
package crypto_peer;

import javacard.framework.*;
import javacard.security.*;

/** The other side of the firewall. It generates its key pair while it is installed. */
public class Peer extends Applet implements Service {
    private final AESKey key = (AESKey) KeyBuilder.buildKey(KeyBuilder.TYPE_AES, KeyBuilder.LENGTH_AES_128, false);
    private final Key sessionKey =
        KeyBuilder.buildKey(KeyBuilder.TYPE_AES_TRANSIENT_DESELECT, KeyBuilder.LENGTH_AES_128, false);
    private final KeyPair pair = new KeyPair(KeyPair.ALG_RSA_CRT, KeyBuilder.LENGTH_RSA_2048);

    public static void install(byte[] parameters, short offset, byte length) {
        Peer peer = new Peer();

        peer.key.setKey(new byte[16], (short) 0);
        peer.pair.genKeyPair();
        peer.register();
    }

    public void process(APDU apdu) {
    }

    public Shareable getShareableInterfaceObject(AID client, byte parameter) {
        return this;
    }

    public Key key() {
        return key;
    }

    public byte lengthOf(MessageDigest digest) {
        return digest.getLength();
    }

    public boolean hasSessionKey() {
        return sessionKey.isInitialized();
    }
}
