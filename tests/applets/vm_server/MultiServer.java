// SPDX-License-Identifier: MIT
package vm_server;

import javacard.framework.*;

public class MultiServer extends Server implements MultiSelectable {
    private static final byte SELECT = 0x04, DESELECT = 0x06;

    public static void install(byte[] parameters, short offset, byte length) {
        new MultiServer().register();
    }

    public boolean select(boolean alreadyActive) {
        note(SELECT | (alreadyActive ? 1 : 0));
        return true;
    }

    public void deselect(boolean stillActive) {
        note(DESELECT | (stillActive ? 1 : 0));
    }
}
