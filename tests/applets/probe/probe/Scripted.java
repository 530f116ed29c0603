// SPDX-License-Identifier: MIT
package probe;

import javacard.framework.*;

/**
 * A toolkit applet that does what it is told. It runs a script when it is installed, when it is
 * sent one, and for each event, and notes the results in the journal. The last byte of its AID is
 * its name. tests/unit/toolkit/probe.h is the other end.
 */
public abstract class Scripted extends Applet implements MultiSelectable {
    private static final byte INS_RUN = 1;
    private static final byte INS_SET_SCRIPT = 2;
    private static final byte INS_READ_JOURNAL = 3;
    private static final short SCRIPTS = 8;

    final Script runner;

    private byte name;
    private final short[] events = new short[SCRIPTS];
    private final Object[] scripts = new Object[SCRIPTS];

    Scripted(Script runner) {
        this.runner = runner;
    }

    /** Takes the arguments of install(). */
    void registerAndRun(byte[] parameters, short offset) {
        byte aidLength = parameters[offset];
        name = parameters[(short) (offset + aidLength)];
        register(parameters, (short) (offset + 1), aidLength);

        offset += (short) (1 + aidLength);
        offset += (short) (1 + parameters[offset]);
        runner.run(copyOf(parameters, (short) (offset + 1), (short) (parameters[offset] & 0xFF)));
    }

    private static byte[] copyOf(byte[] bytes, short offset, short length) {
        byte[] copy = new byte[length];
        Util.arrayCopyNonAtomic(bytes, offset, copy, (short) 0, length);
        return copy;
    }

    public boolean select(boolean alreadyActive) {
        return true;
    }

    public void deselect(boolean stillActive) {
    }

    /** The slot that has the event, or else a free one. */
    private short slotOf(short event) {
        short slot = 0;
        while (scripts[slot] != null && events[slot] != event)
            slot++;
        return slot;
    }

    public void process(APDU apdu) {
        if (selectingApplet())
            return;

        byte[] buffer = apdu.getBuffer();
        if (buffer[ISO7816.OFFSET_INS] == INS_READ_JOURNAL) {
            Journal.send(apdu);
            return;
        }

        byte[] script = copyOf(buffer, ISO7816.OFFSET_CDATA, apdu.setIncomingAndReceive());
        if (buffer[ISO7816.OFFSET_INS] == INS_RUN) {
            runner.run(script);
        } else if (buffer[ISO7816.OFFSET_INS] == INS_SET_SCRIPT) {
            short event = Util.getShort(buffer, ISO7816.OFFSET_P1);
            short slot = slotOf(event);
            events[slot] = event;
            scripts[slot] = script;
        }
    }

    void handle(short event) {
        Journal.triggered(name, event);
        byte[] script = (byte[]) scripts[slotOf(event)];
        if (script != null)
            runner.run(script);
    }
}
