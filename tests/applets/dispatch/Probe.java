// SPDX-License-Identifier: MIT
package dispatch;

import javacard.framework.*;

/** Does what a dispatcher or a server must cope with. */
public class Probe extends Applet {
    private static final byte INS_ECHO = 0x10;
    private static final byte INS_COUNT = 0x20;
    private static final byte INS_LOOP = 0x30;
    private static final byte INS_FAIL = 0x40;
    private static final byte INS_TRANSFER = 0x50;

    private final byte[] ledger = new byte[2000];
    private short count;

    public static void install(byte[] parameters, short offset, byte length) {
        new Probe().register();
    }

    public void process(APDU apdu) {
        byte[] buffer = apdu.getBuffer();
        if (selectingApplet())
            return;

        switch (buffer[ISO7816.OFFSET_INS]) {
        case INS_ECHO:
            apdu.setOutgoingAndSend(ISO7816.OFFSET_CDATA, apdu.setIncomingAndReceive());
            break;
        case INS_COUNT:
            apdu.setOutgoingAndSend((short) 0, Util.setShort(buffer, (short) 0, ++count));
            break;
        case INS_LOOP:
            while (true) {
                buffer[0]++;
            }
        case INS_FAIL:
            ledger[(short) ledger.length] = 0;
            break;
        case INS_TRANSFER:
            transfer(apdu);
            break;
        default:
            ISOException.throwIt(ISO7816.SW_INS_NOT_SUPPORTED);
        }
    }

    /** Adds P1 to both ends of the ledger, which are stored apart, and answers with them. */
    private void transfer(APDU apdu) {
        byte[] buffer = apdu.getBuffer();
        short last = (short) (ledger.length - 1);

        if (buffer[ISO7816.OFFSET_P1] != 0) {
            JCSystem.beginTransaction();
            ledger[0] += buffer[ISO7816.OFFSET_P1];
            ledger[last] += buffer[ISO7816.OFFSET_P1];
            JCSystem.commitTransaction();
        }
        buffer[0] = ledger[0];
        buffer[1] = ledger[last];
        apdu.setOutgoingAndSend((short) 0, (short) 2);
    }
}
