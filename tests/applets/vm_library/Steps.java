// SPDX-License-Identifier: MIT
package vm_library;

import javacard.framework.*;
import javacardx.framework.util.UtilException;

/** An applet that checks itself. P1 is the step; it passes with 9000, and 6A86 follows the last. */
public abstract class Steps extends Applet {
    protected static final byte SECURITY = 1, NULL_POINTER = 2, BOUNDS = 3, NEGATIVE_SIZE = 4;
    protected static final byte SYSTEM = 5, TRANSACTION = 6, PIN = 7, EXCHANGE = 8, UTIL = 9;
    private static final short FAILED = 0x0BAD;

    private byte expectedKind;
    private short expectedReason;

    /** Returns false if there is no such step. */
    protected abstract boolean step(byte number, APDU apdu);

    protected static void check(boolean holds) {
        if (!holds)
            CardRuntimeException.throwIt(FAILED);
    }

    /** The rest of the step must throw this. It may be called inside a transaction. */
    protected void expect(byte kind, int reason) {
        expectedKind = kind;
        expectedReason = (short) reason;
    }

    protected void expect(byte kind) {
        expect(kind, 0);
    }

    public void process(APDU apdu) {
        if (selectingApplet())
            return;
        expect((byte) 0);
        try {
            if (!step(apdu.getBuffer()[ISO7816.OFFSET_P1], apdu))
                ISOException.throwIt(ISO7816.SW_INCORRECT_P1P2);
        } catch (RuntimeException e) {
            short reason = e instanceof CardRuntimeException ? ((CardRuntimeException) e).getReason() : 0;
            if (kindOf(e) != expectedKind || reason != expectedReason)
                throw e;
            if (JCSystem.getTransactionDepth() != 0)
                JCSystem.abortTransaction();
            return;
        }
        check(expectedKind == 0);
    }

    private static byte kindOf(RuntimeException e) {
        if (e instanceof SecurityException)
            return SECURITY;
        if (e instanceof NullPointerException)
            return NULL_POINTER;
        if (e instanceof ArrayIndexOutOfBoundsException)
            return BOUNDS;
        if (e instanceof NegativeArraySizeException)
            return NEGATIVE_SIZE;
        if (e instanceof SystemException)
            return SYSTEM;
        if (e instanceof TransactionException)
            return TRANSACTION;
        if (e instanceof PINException)
            return PIN;
        if (e instanceof APDUException)
            return EXCHANGE;
        return e instanceof UtilException ? UTIL : -1;
    }
}
