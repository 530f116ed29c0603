// SPDX-License-Identifier: MIT
package crypto;

import crypto_peer.Service;
import javacard.framework.*;

/** What the arguments of a call refer to: objects by their slot, and bytes by their offset in one array. */
class Calls {
    private static final short NULL_ARRAY = 0x7FFF;
    private static final byte[] PEER = {(byte) 0xF0, 0x55, 0x49, 0x43, (byte) 0xE1, 0x01};

    static Object[] slots;
    static byte[] memory;

    static byte[] buffer(short offset) {
        return offset == NULL_ARRAY ? null : memory;
    }

    static short truth(boolean value) {
        return value ? (short) 1 : 0;
    }

    static Service peer() {
        AID aid = JCSystem.lookupAID(PEER, (short) 0, (byte) PEER.length);

        return (Service) JCSystem.getAppletShareableInterfaceObject(aid, (byte) 0);
    }
}
