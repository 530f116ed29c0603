// SPDX-License-Identifier: MIT
package crypto;

import javacard.security.*;
import javacardx.crypto.*;

/** The calls that give an object. */
final class Factories extends Calls {
    static final byte BUILD_KEY = 0x00, BUILD_KEY_IN_MEMORY = 0x01, BUILD_KEY_SHARING = 0x02, NEW_PAIR = 0x03;
    static final byte NEW_PAIR_OF_KEYS = 0x04, PUBLIC_OF = 0x05, PRIVATE_OF = 0x06, CIPHER_OF = 0x07;
    static final byte NEW_CIPHER = 0x08, NEW_CIPHER_OF_PARTS = 0x09, NEW_SIGNATURE = 0x0A;
    static final byte NEW_SIGNATURE_OF_PARTS = 0x0B, NEW_DIGEST = 0x0C, NEW_INITIALIZED_DIGEST = 0x0D;
    static final byte NEW_CHECKSUM = 0x0E, NEW_RANDOM = 0x0F, NEW_AGREEMENT = 0x10, OPEN_CIPHER = 0x11;
    static final byte OPEN_SIGNATURE = 0x12, OPEN_DIGEST = 0x13, OPEN_INITIALIZED_DIGEST = 0x14;
    static final byte OPEN_RANDOM = 0x15, NEW_OWN_KEY = 0x16;

    static Object call(byte method, short[] a) {
        switch (method) {
        case BUILD_KEY:
            return KeyBuilder.buildKey((byte) a[0], a[1], true);
        case BUILD_KEY_IN_MEMORY:
            return KeyBuilder.buildKey((byte) a[0], (byte) a[1], a[2], false);
        case BUILD_KEY_SHARING:
            return KeyBuilder.buildKeyWithSharedDomain((byte) a[0], (byte) a[1], (Key) slots[a[2]], false);
        case NEW_PAIR:
            return new KeyPair((byte) a[0], a[1]);
        case NEW_PAIR_OF_KEYS:
            return new KeyPair((PublicKey) slots[a[0]], (PrivateKey) slots[a[1]]);
        case PUBLIC_OF:
            return ((KeyPair) slots[a[0]]).getPublic();
        case PRIVATE_OF:
            return ((KeyPair) slots[a[0]]).getPrivate();
        case CIPHER_OF:
            return ((KeyEncryption) slots[a[0]]).getKeyCipher();
        case NEW_CIPHER:
            return Cipher.getInstance((byte) a[0], false);
        case NEW_CIPHER_OF_PARTS:
            return Cipher.getInstance((byte) a[0], (byte) a[1], true);
        case NEW_SIGNATURE:
            return Signature.getInstance((byte) a[0], false);
        case NEW_SIGNATURE_OF_PARTS:
            return Signature.getInstance((byte) a[0], (byte) a[1], (byte) a[2], true);
        case NEW_DIGEST:
            return MessageDigest.getInstance((byte) a[0], false);
        case NEW_INITIALIZED_DIGEST:
            return MessageDigest.getInitializedMessageDigestInstance((byte) a[0], false);
        case NEW_CHECKSUM:
            return Checksum.getInstance((byte) a[0], false);
        case NEW_RANDOM:
            return RandomData.getInstance((byte) a[0]);
        case NEW_AGREEMENT:
            return KeyAgreement.getInstance((byte) a[0], false);
        case OPEN_CIPHER:
            return Cipher.OneShot.open((byte) a[0], (byte) a[1]);
        case OPEN_SIGNATURE:
            return Signature.OneShot.open((byte) a[0], (byte) a[1], (byte) a[2]);
        case OPEN_DIGEST:
            return MessageDigest.OneShot.open((byte) a[0]);
        case OPEN_INITIALIZED_DIGEST:
            return InitializedMessageDigest.OneShot.open((byte) a[0]);
        case OPEN_RANDOM:
            return RandomData.OneShot.open((byte) a[0]);
        case NEW_OWN_KEY:
            return new OwnKey();
        default:
            throw new RuntimeException();
        }
    }
}
