// SPDX-License-Identifier: MIT
package vm_client;

import javacard.framework.*;
import vm_server.Service;

class Servers {
    private static final byte[] SERVER = {(byte) 0xF0, 0x55, 0x49, 0x43, (byte) 0xB2, 0x01};

    static AID aid() {
        return JCSystem.lookupAID(SERVER, (short) 0, (byte) SERVER.length);
    }

    static Service get(byte parameter) {
        return (Service) JCSystem.getAppletShareableInterfaceObject(aid(), parameter);
    }
}
