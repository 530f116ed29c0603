// SPDX-License-Identifier: MIT
package purse;

import javacard.framework.*;
import uicc.access.*;
import uicc.toolkit.*;

/** Each kind of persistent write, with and without care for a tear. P1 chooses what READ gives. */
public class Purse extends Applet implements ToolkitInterface, ToolkitConstants {
    private static final byte INS_READ = 0x00, INS_PAY = 0x02, INS_PAY_SAFELY = 0x04, INS_COPY = 0x06;
    private static final byte INS_COPY_NON_ATOMIC = 0x08, INS_FILL_IN_TRANSACTION = 0x0A, INS_CHECK_PIN = 0x0C;
    private static final byte INS_CHANGE_PIN = 0x0E, INS_FILE_AND_MENU = 0x10, INS_TRANSIENT = 0x12;
    private static final byte BALANCES = 0, NOTE = 1, TRIES = 2, SCRATCH = 3, RECEIPT = 4, STARTS = 5;
    private static final short ZERO = 0, ONE = 1, TWO = 2, SIZE = 3, PRICE = 10, EF_PL = 0x2F05;
    private static final byte DCS_8_BIT = 0x04;
    private static final byte[] DIGITS = {1, 2, 3};
    private static final byte[] PAY = {'P', 'a', 'y'};

    private short mine = 100;
    private short yours;
    private byte starts;
    private Object receipt;
    private final byte[] note = new byte[SIZE];
    private final byte[] scratch = JCSystem.makeTransientByteArray(ONE, JCSystem.CLEAR_ON_RESET);
    private final OwnerPIN pin = new OwnerPIN((byte) 3, (byte) SIZE);
    private FileView files;
    private ToolkitRegistry registry;
    private byte item;

    public static void install(byte[] parameters, short offset, byte length) {
        Purse purse = new Purse();
        purse.register(parameters, (short) (offset + 1), parameters[offset]);
        purse.pin.update(DIGITS, ZERO, (byte) SIZE);
        purse.files = UICCSystem.getTheUICCView(JCSystem.CLEAR_ON_RESET);
        purse.registry = ToolkitRegistrySystem.getEntry();
        purse.item = purse.registry.initMenuEntry(PAY, ZERO, SIZE, (byte) 0, false, (byte) 0, ZERO);
        purse.registry.setEvent(EVENT_PROFILE_DOWNLOAD);
    }

    public Shareable getShareableInterfaceObject(AID client, byte parameter) {
        return this;
    }

    private void pay() {
        mine -= PRICE;
        yours += PRICE;
    }

    public void processToolkit(short event) {
        if (event == EVENT_PROFILE_DOWNLOAD) {
            starts++;
            return;
        }
        ProactiveHandler handler = ProactiveHandlerSystem.getTheHandler();
        handler.initDisplayText((byte) 0x80, DCS_8_BIT, PAY, ZERO, SIZE);
        handler.send();
        pay();
    }

    private short read(byte[] buffer) {
        switch (buffer[ISO7816.OFFSET_P1]) {
        case BALANCES:
            return Util.setShort(buffer, Util.setShort(buffer, ZERO, mine), yours);
        case NOTE:
            return Util.arrayCopy(note, ZERO, buffer, ZERO, SIZE);
        case TRIES:
            buffer[0] = pin.getTriesRemaining();
            break;
        case SCRATCH:
            buffer[0] = scratch[0];
            break;
        case RECEIPT:
            buffer[0] = (byte) (receipt == null ? 0 : 1);
            break;
        case STARTS:
            buffer[0] = starts;
            break;
        }
        return ONE;
    }

    public void process(APDU apdu) {
        if (selectingApplet())
            return;
        byte[] buffer = apdu.getBuffer();
        switch (buffer[ISO7816.OFFSET_INS]) {
        case INS_READ:
            apdu.setOutgoingAndSend(ZERO, read(buffer));
            break;
        case INS_PAY:
            try {
                pay();
            } finally {
                scratch[0] = 1;
            }
            break;
        case INS_PAY_SAFELY:
            JCSystem.beginTransaction();
            pay();
            receipt = new Object();
            JCSystem.commitTransaction();
            break;
        case INS_COPY:
            Util.arrayCopy(DIGITS, ZERO, note, ZERO, SIZE);
            break;
        case INS_COPY_NON_ATOMIC:
            Util.arrayCopyNonAtomic(DIGITS, ZERO, note, ZERO, SIZE);
            break;
        case INS_FILL_IN_TRANSACTION:
            JCSystem.beginTransaction();
            note[2] = 9;
            Util.arrayFillNonAtomic(note, ZERO, TWO, (byte) 7);
            JCSystem.commitTransaction();
            break;
        case INS_CHECK_PIN:
            if (!pin.check(buffer, ISO7816.OFFSET_CDATA, (byte) apdu.setIncomingAndReceive()))
                ISOException.throwIt(ISO7816.SW_WRONG_DATA);
            break;
        case INS_CHANGE_PIN:
            pin.update(DIGITS, ONE, (byte) 2);
            break;
        case INS_FILE_AND_MENU:
            files.select(EF_PL);
            files.updateBinary(ZERO, DIGITS, ZERO, TWO);
            registry.disableMenuEntry(item);
            break;
        case INS_TRANSIENT:
            scratch[0] = 1;
            break;
        }
    }
}
