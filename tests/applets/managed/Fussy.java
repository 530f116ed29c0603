// SPDX-License-Identifier: MIT
package managed;

import javacard.framework.APDU;
import javacard.framework.Applet;
import javacard.framework.ISO7816;
import javacard.framework.ISOException;
import org.globalplatform.Application;

/** Refuses to be installed with parameters, and never returns from personalization. */
public class Fussy extends Applet implements Application {
    public static void install(byte[] array, short offset, byte length) {
        if (array[(short) (offset + length - 1)] != 0)
            ISOException.throwIt(ISO7816.SW_DATA_INVALID);
        new Fussy().register();
    }

    public void processData(byte[] buffer, short offset, short length) {
        while (length != 0)
            length |= 1;
    }

    public void process(APDU apdu) {
    }
}
