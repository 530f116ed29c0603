// SPDX-License-Identifier: MIT
package echo;

import javacard.framework.*;
import javacardx.apdu.ExtendedLength;

/** Receives a command of any length. P1 = 0 gives its data back, and P1 = 1 what APDU said of it. */
public class Echo extends Applet implements ExtendedLength {
    private static final short ZERO = 0, HEADER_SIZE = 7;
    private final byte[] data = new byte[0x7FFF];
    private final byte[] report = new byte[HEADER_SIZE + 5];

    public static void install(byte[] parameters, short offset, byte length) {
        new Echo().register();
    }

    public void process(APDU apdu) {
        if (selectingApplet())
            return;
        byte[] buffer = apdu.getBuffer();
        boolean echoes = buffer[ISO7816.OFFSET_P1] == 0;
        Util.arrayCopy(buffer, ZERO, report, ZERO, HEADER_SIZE);

        short count = apdu.setIncomingAndReceive();
        short offset = apdu.getOffsetCdata();
        Util.setShort(report, HEADER_SIZE, apdu.getIncomingLength());
        report[9] = (byte) offset;
        report[10] = apdu.getCurrentState();

        short length = 0;
        for (; count > 0; count = apdu.receiveBytes(offset))
            length = Util.arrayCopyNonAtomic(buffer, offset, data, length, count);
        report[11] = apdu.getCurrentState();

        if (!echoes)
            length = (short) report.length;
        apdu.setOutgoing();
        apdu.setOutgoingLength(length);
        apdu.sendBytesLong(echoes ? data : report, ZERO, length);
    }
}
