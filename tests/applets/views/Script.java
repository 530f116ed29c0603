// SPDX-License-Identifier: MIT
package views;

import javacard.framework.*;

/** The arguments of the calls, and their results. All of it is transient. */
class Script {
    private static final short NEXT = 0;
    private static final short END = 1;
    private static final short OUT = 2;

    final byte[] in = JCSystem.makeTransientByteArray((short) 128, JCSystem.CLEAR_ON_RESET);
    final byte[] out = JCSystem.makeTransientByteArray((short) 128, JCSystem.CLEAR_ON_RESET);
    private final short[] at = JCSystem.makeTransientShortArray((short) 3, JCSystem.CLEAR_ON_RESET);

    void receive(APDU apdu) {
        at[NEXT] = 0;
        at[END] = apdu.setIncomingAndReceive();
        at[OUT] = 0;
        Util.arrayCopyNonAtomic(apdu.getBuffer(), ISO7816.OFFSET_CDATA, in, (short) 0, at[END]);
    }

    void send(APDU apdu) {
        Util.arrayCopyNonAtomic(out, (short) 0, apdu.getBuffer(), (short) 0, at[OUT]);
        apdu.setOutgoingAndSend((short) 0, at[OUT]);
    }

    boolean hasMore() {
        return at[NEXT] < at[END];
    }

    byte nextByte() {
        return in[at[NEXT]++];
    }

    short nextShort() {
        return Util.makeShort(nextByte(), nextByte());
    }

    int nextInt() {
        return nextShort() << 16 | nextShort() & 0xFFFF;
    }

    /** Where the value of the length-value argument that comes next starts. */
    short valueOffset() {
        return (short) (at[NEXT] + 1);
    }

    /** Passes that argument. */
    byte valueLength() {
        byte length = nextByte();

        at[NEXT] += length;
        return length;
    }

    short outOffset() {
        return at[OUT];
    }

    void outEndsAt(short offset) {
        at[OUT] = offset;
    }

    void outGrewBy(short length) {
        at[OUT] += length;
    }

    void putByte(short value) {
        out[at[OUT]++] = (byte) value;
    }

    void putInt(int value) {
        at[OUT] = Util.setShort(out, at[OUT], (short) (value >> 16));
        at[OUT] = Util.setShort(out, at[OUT], (short) value);
    }
}
