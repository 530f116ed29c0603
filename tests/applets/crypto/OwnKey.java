// SPDX-License-Identifier: MIT
package crypto;

import javacard.security.*;

/** Claims to be an AES key, but is not from KeyBuilder. */
final class OwnKey implements SecretKey {
    public void clearKey() {
    }

    public short getSize() {
        return KeyBuilder.LENGTH_AES_128;
    }

    public byte getType() {
        return KeyBuilder.TYPE_AES;
    }

    public boolean isInitialized() {
        return true;
    }
}
