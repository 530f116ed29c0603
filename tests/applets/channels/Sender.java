// SPDX-License-Identifier: MIT
package channels;

import javacard.framework.*;

/** Takes any class and any instruction, on any number of channels. */
public class Sender extends Applet implements MultiSelectable {
    private static final byte INS_NO_CHAINING = 0x02;
    private static final byte INS_ECHO = 0x04;
    private static final byte INS_CHANNELS = 0x06;
    private static final short ZERO = 0;

    private byte commandChannel;
    private byte assignedChannel;

    public static void install(byte[] parameters, short offset, byte length) {
        new Sender().register();
    }

    public boolean select(boolean alreadyActive) {
        noteChannels();
        return true;
    }

    public void deselect(boolean stillActive) {
        noteChannels();
    }

    private void noteChannels() {
        commandChannel = APDU.getCLAChannel();
        assignedChannel = JCSystem.getAssignedChannel();
    }

    /** Unless the instruction is one of the above, the response is P1 bytes: 00, 01 and so on. */
    public void process(APDU apdu) {
        byte[] buffer = apdu.getBuffer();
        short length = buffer[ISO7816.OFFSET_P1];
        if (selectingApplet())
            return;

        switch (buffer[ISO7816.OFFSET_INS]) {
        case INS_ECHO:
            apdu.setOutgoingAndSend(ISO7816.OFFSET_CDATA, apdu.setIncomingAndReceive());
            return;
        case INS_CHANNELS:
            buffer[0] = commandChannel;
            buffer[1] = assignedChannel;
            apdu.setOutgoingAndSend(ZERO, (short) 2);
            return;
        case INS_NO_CHAINING:
            apdu.setOutgoingNoChaining();
            break;
        default:
            apdu.setOutgoing();
        }

        for (byte i = 0; i < length; i++)
            buffer[i] = i;
        apdu.setOutgoingLength(length);
        apdu.sendBytes(ZERO, length);
    }
}
