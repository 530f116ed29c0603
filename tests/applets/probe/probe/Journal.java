// SPDX-License-Identifier: MIT
package probe;

import javacard.framework.*;
import sim.access.SIMViewException;
import uicc.access.UICCException;
import uicc.system.UICCSystemException;
import uicc.toolkit.ToolkitException;

/**
 * What all probes have seen and done, in order. Each note is a kind, a length and that many
 * bytes. Nothing here is undone with a transaction.
 */
final class Journal {
    private static final byte TRIGGERED = 1;
    private static final byte VALUE = 2;
    private static final byte THROWN = 3;

    /** In the order of the exceptions in tests/unit/toolkit/probe.c. */
    private static final byte TOOLKIT = 0;
    private static final byte UICC = 1;
    private static final byte UICC_SYSTEM = 2;
    private static final byte SYSTEM = 3;
    private static final byte APDU_EXCEPTION = 4;
    private static final byte SECURITY = 5;
    private static final byte BOUNDS = 6;
    private static final byte NULL_POINTER = 7;
    private static final byte OTHER = 8;
    private static final byte SIM_TOOLKIT = 9;
    private static final byte SIM_VIEW = 10;

    private static final byte[] notes = new byte[255];
    private static final byte[] used = new byte[1];

    private static short length() {
        return (short) (used[0] & 0xFF);
    }

    /** What does not fit is dropped. */
    private static void add(byte value) {
        if (length() < (short) notes.length) {
            Util.arrayFillNonAtomic(notes, length(), (short) 1, value);
            Util.arrayFillNonAtomic(used, (short) 0, (short) 1, (byte) (used[0] + 1));
        }
    }

    private static void note(byte kind, byte first, short second) {
        add(kind);
        add((byte) 3);
        add(first);
        add((byte) (second >> 8));
        add((byte) second);
    }

    static void triggered(byte name, short event) {
        note(TRIGGERED, name, event);
    }

    static void value(byte[] bytes, short offset, short count) {
        add(VALUE);
        add((byte) count);
        for (short i = 0; i < count; i++)
            add(bytes[(short) (offset + i)]);
    }

    static void value(byte value) {
        add(VALUE);
        add((byte) 1);
        add(value);
    }

    static void value(boolean value) {
        value((byte) (value ? 1 : 0));
    }

    static void value(short value) {
        add(VALUE);
        add((byte) 2);
        add((byte) (value >> 8));
        add((byte) value);
    }

    private static byte kindOf(RuntimeException e) {
        if (e instanceof ToolkitException)
            return TOOLKIT;
        if (e instanceof sim.toolkit.ToolkitException)
            return SIM_TOOLKIT;
        if (e instanceof SIMViewException)
            return SIM_VIEW;
        if (e instanceof UICCException)
            return UICC;
        if (e instanceof UICCSystemException)
            return UICC_SYSTEM;
        if (e instanceof SystemException)
            return SYSTEM;
        if (e instanceof APDUException)
            return APDU_EXCEPTION;
        if (e instanceof SecurityException)
            return SECURITY;
        if (e instanceof ArrayIndexOutOfBoundsException)
            return BOUNDS;
        return e instanceof NullPointerException ? NULL_POINTER : OTHER;
    }

    static void thrown(RuntimeException e) {
        short reason = e instanceof CardRuntimeException ? ((CardRuntimeException) e).getReason() : 0;
        note(THROWN, kindOf(e), reason);
    }

    /** Sends the notes, and forgets them. */
    static void send(APDU apdu) {
        short count = length();
        Util.arrayFillNonAtomic(used, (short) 0, (short) 1, (byte) 0);
        apdu.setOutgoing();
        apdu.setOutgoingLength(count);
        apdu.sendBytesLong(notes, (short) 0, count);
    }
}
