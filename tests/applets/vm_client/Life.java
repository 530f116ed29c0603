// SPDX-License-Identifier: MIT
package vm_client;

import javacard.framework.*;
import javacardx.apdu.ExtendedLength;
import vm_library.Box;
import vm_server.Service;

/** An applet whose install parameter, or instruction, says how it behaves or misbehaves. */
public class Life extends Applet implements AppletEvent, ExtendedLength {
    private static final byte THROW_EARLY = 1, SKIP_REGISTER = 2, LOOP = 3, THROW_LATE = 4, EXHAUST = 5;
    private static final byte DECLINE = 6, THROW_IN_SELECT = 7, TRANSACTION_IN_SELECT = 8, TIDY = 9;

    private static final byte INS_READ = 0x02, INS_WRITE = 0x04, INS_LEAVE_TRANSACTION = 0x06;
    private static final byte INS_LOOP = 0x08, INS_CRASH = 0x0A, INS_PUBLISH = 0x0C, INS_KEEP_SERVER = 0x0E;
    private static final byte INS_DROP = 0x10, INS_LONG = 0x12, INS_RECEIVE_IN_TRANSACTION = 0x14, INS_REWRITE = 0x16;

    private static byte installs;
    private byte mode;
    private byte[] large = new byte[10000];
    private final byte[] untilReset = JCSystem.makeTransientByteArray((short) 1, JCSystem.CLEAR_ON_RESET);
    private Service service;

    public static void install(byte[] parameters, short offset, byte length) {
        byte mode = length > 0 ? parameters[offset] : 0;
        installs++;
        Life applet = new Life();
        applet.mode = mode;
        if (mode == THROW_EARLY) {
            Box.shared = applet;
            ISOException.throwIt(ISO7816.SW_WRONG_DATA);
        }
        while (mode == EXHAUST)
            applet.large = new byte[10000];
        if (mode != SKIP_REGISTER)
            applet.register();
        while (mode == LOOP)
            continue;
        if (mode == THROW_LATE)
            ISOException.throwIt(ISO7816.SW_WRONG_DATA);
    }

    public boolean select() {
        if (mode == THROW_IN_SELECT)
            ISOException.throwIt(ISO7816.SW_WRONG_DATA);
        if (mode == TRANSACTION_IN_SELECT)
            JCSystem.beginTransaction();
        return mode != DECLINE;
    }

    public void uninstall() {
        if (mode == TIDY)
            Box.shared = null;
    }

    private void crash() {
        try {
            large[(short) large.length] = 0;
        } finally {
            untilReset[0] = 0;
        }
    }

    public void process(APDU apdu) {
        byte[] buffer = apdu.getBuffer();
        switch (buffer[ISO7816.OFFSET_INS]) {
        case INS_READ:
            buffer[0] = installs;
            buffer[1] = large[0];
            buffer[2] = large[9999];
            buffer[3] = untilReset[0];
            apdu.setOutgoingAndSend((short) 0, (short) 4);
            break;
        case INS_WRITE:
            large[0] = large[9999] = untilReset[0] = buffer[ISO7816.OFFSET_P1];
            break;
        case INS_LEAVE_TRANSACTION:
            JCSystem.beginTransaction();
            large[0]++;
            break;
        case INS_LOOP:
            JCSystem.beginTransaction();
            large[0]++;
            while (large[0] != 0)
                continue;
            break;
        case INS_CRASH:
            crash();
            break;
        case INS_PUBLISH:
            Box.shared = large;
            break;
        case INS_KEEP_SERVER:
            service = Servers.get(Service.GRANT);
            break;
        case INS_DROP:
            large = null;
            service = null;
            JCSystem.requestObjectDeletion();
            break;
        case INS_LONG:
            Util.setShort(large, (short) 0, apdu.setOutgoing());
            apdu.setOutgoingLength((short) 600);
            apdu.sendBytesLong(large, (short) 0, (short) 600);
            break;
        case INS_RECEIVE_IN_TRANSACTION:
            JCSystem.beginTransaction();
            large[9999] = 1;
            apdu.setIncomingAndReceive();
            large[0] = buffer[ISO7816.OFFSET_CDATA];
            JCSystem.commitTransaction();
            break;
        case INS_REWRITE:
            byte[] copy = (byte[]) JCSystem.makeGlobalArray(JCSystem.ARRAY_TYPE_BYTE, (short) 5000);
            copy[3000] = 1;
            Util.arrayCopy(copy, (short) 0, large, (short) 1, (short) 5000);
            Util.arrayFillNonAtomic(large, (short) 5001, (short) 4999, (byte) 0);
            break;
        }
    }
}
