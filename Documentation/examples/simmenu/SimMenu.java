// SPDX-License-Identifier: MIT
package simmenu;

import javacard.framework.*;
import sim.toolkit.*;

/**
 * A sim.toolkit applet with two habits that deployed cards accept: it takes its registry
 * entry before register(), and it does not override getShareableInterfaceObject().
 */
public class SimMenu extends Applet implements ToolkitInterface, ToolkitConstants {
    private static final byte[] TITLE = {'L', 'e', 'g', 'a', 'c', 'y'};
    private static final byte[] TEXT = {'G', 'S', 'M', ' ', 'w', 'o', 'r', 'k', 's'};

    private SimMenu() {
        ToolkitRegistry.getEntry().initMenuEntry(TITLE, (short) 0, (short) TITLE.length,
                (byte) 0, false, (byte) 0, (short) 0);
    }

    public static void install(byte[] parameters, short offset, byte length) {
        new SimMenu().register();
    }

    public void process(APDU apdu) {
        if (!selectingApplet())
            ISOException.throwIt(ISO7816.SW_INS_NOT_SUPPORTED);
    }

    public void processToolkit(byte event) {
        ProactiveHandler command = ProactiveHandler.getTheHandler();
        command.initDisplayText((byte) 0, DCS_8_BIT_DATA, TEXT, (short) 0, (short) TEXT.length);
        command.send();
    }
}
