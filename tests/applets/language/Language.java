// SPDX-License-Identifier: MIT
package language;

import javacard.framework.*;

/** "80 10 P1 00 02" runs group P1 of Cases and answers with its checksum. */
public class Language extends Applet {
    public static void install(byte[] parameters, short offset, byte length) {
        new Language().register();
    }

    public void process(APDU apdu) {
        if (selectingApplet())
            return;
        byte[] buffer = apdu.getBuffer();
        short answer = Cases.run(buffer[ISO7816.OFFSET_P1]);
        apdu.setOutgoingAndSend((short) 0, Util.setShort(buffer, (short) 0, answer));
    }
}
