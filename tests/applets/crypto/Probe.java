// SPDX-License-Identifier: MIT
package crypto;

import javacard.framework.*;
import javacard.security.CryptoException;

/** Makes the calls to the cryptographic API that tests/unit/crypto/probe.h asks for. */
public class Probe extends Applet {
    private static final byte WRITE = 0x02, READ = 0x04, RUN = 0x06;
    private static final short MEMORY_SIZE = 4096;
    private static final byte SLOTS = 16, ARGUMENTS = 7;

    /** The slot that is a local variable, and so can hold a OneShot. */
    private static final byte LOCAL = SLOTS;

    private static final short CRYPTO = 0x6A00, SYSTEM = 0x6B00;
    private static final short NULL_POINTER = 0x6D01, BOUNDS = 0x6D02, SECURITY = 0x6D03;

    private final short[] arguments = JCSystem.makeTransientShortArray(ARGUMENTS, JCSystem.CLEAR_ON_RESET);

    public static void install(byte[] parameters, short offset, byte length) {
        Calls.slots = new Object[SLOTS];
        Calls.memory = new byte[MEMORY_SIZE];
        new Probe().register();
    }

    public void process(APDU apdu) {
        byte[] buffer = apdu.getBuffer();
        short offset = Util.getShort(buffer, ISO7816.OFFSET_P1);

        switch (buffer[ISO7816.OFFSET_INS]) {
        case WRITE:
            Util.arrayCopy(buffer, ISO7816.OFFSET_CDATA, Calls.memory, offset, apdu.setIncomingAndReceive());
            break;
        case READ:
            short length = apdu.setOutgoing();
            apdu.setOutgoingLength(length);
            apdu.sendBytesLong(Calls.memory, offset, length);
            break;
        case RUN:
            short end = (short) (ISO7816.OFFSET_CDATA + apdu.setIncomingAndReceive());
            apdu.setOutgoingAndSend((short) 0, Util.setShort(buffer, (short) 0, runOrReport(buffer, end)));
            break;
        }
    }

    private short runOrReport(byte[] buffer, short end) {
        try {
            return run(buffer, end);
        } catch (CryptoException e) {
            ISOException.throwIt((short) (CRYPTO + e.getReason()));
        } catch (SystemException e) {
            ISOException.throwIt((short) (SYSTEM + e.getReason()));
        } catch (NullPointerException e) {
            ISOException.throwIt(NULL_POINTER);
        } catch (ArrayIndexOutOfBoundsException e) {
            ISOException.throwIt(BOUNDS);
        } catch (SecurityException e) {
            ISOException.throwIt(SECURITY);
        }
        return 0;
    }

    /** Each call is a method, a slot and the arguments. Returns the result of the last. */
    private short run(byte[] buffer, short end) {
        Object local = null;
        short result = 0;

        for (short at = ISO7816.OFFSET_CDATA; at < end;) {
            byte method = buffer[at++];
            byte slot = buffer[at++];

            for (byte i = 0; i < ARGUMENTS; i++, at += 2)
                arguments[i] = Util.getShort(buffer, at);

            Object object = slot == LOCAL ? local : Calls.slots[slot];
            if (method >= Operations.CIPHER_INIT)
                result = Operations.call(method, object, arguments);
            else if (method >= Keys.CLEAR_KEY)
                result = Keys.call(method, object, arguments);
            else if (slot == LOCAL)
                local = Factories.call(method, arguments);
            else
                Calls.slots[slot] = Factories.call(method, arguments);
        }
        return result;
    }
}
