// SPDX-License-Identifier: MIT
package vm_server;

import javacard.framework.*;
import vm_library.Box;

/** Each command returns the calls since the last one, then a CLEAR_ON_DESELECT count of commands. */
public class Server extends Applet implements Service {
    private static final byte SELECT = 0x01, DESELECT = 0x02, AGAIN = 0x08;

    private final byte[] calls = new byte[8];
    private short callCount;
    private final byte[] session = JCSystem.makeTransientByteArray((short) 1, JCSystem.CLEAR_ON_DESELECT);
    private final Object[] objects = {new byte[1], new Box(), new OwnerPIN((byte) 3, (byte) 4),
        new CardRuntimeException((short) 1)};
    private short count;

    public static void install(byte[] parameters, short offset, byte length) {
        new Server().register();
    }

    void note(int call) {
        calls[callCount++] = (byte) call;
    }

    public boolean select() {
        note(SELECT | (reSelectingApplet() ? AGAIN : 0) | JCSystem.getAssignedChannel() << 4);
        return selectingApplet();
    }

    public void deselect() {
        note(DESELECT | (reSelectingApplet() ? AGAIN : 0));
    }

    public void process(APDU apdu) {
        if (selectingApplet())
            return;
        byte[] buffer = apdu.getBuffer();
        short length = Util.arrayCopy(calls, (short) 0, buffer, (short) 0, callCount);
        buffer[length++] = ++session[0];
        callCount = 0;
        apdu.setOutgoingAndSend((short) 0, length);
    }

    public Shareable getShareableInterfaceObject(AID client, byte parameter) {
        if (parameter == THROW)
            ISOException.throwIt(ISO7816.SW_UNKNOWN);
        if (JCSystem.getPreviousContextAID() != null)
            return null;
        return parameter == GRANT && client != null && client != JCSystem.getAID() ? this : null;
    }

    public Object serve(byte request) {
        switch (request) {
        case OWN_AID:
            return JCSystem.getAID();
        case CALLER_AID:
            return JCSystem.getPreviousContextAID();
        case USE_DESELECT_ARRAY:
            session[0] = 1;
            return null;
        case MAKE_DESELECT_ARRAY:
            return JCSystem.makeTransientByteArray((short) 1, JCSystem.CLEAR_ON_DESELECT);
        case CURRENT_APDU:
            return APDU.getCurrentAPDU();
        case COUNT:
            count++;
            return null;
        default:
            return objects[request];
        }
    }

    public byte[] bytes() {
        return (byte[]) objects[BYTES];
    }

    public Box box() {
        return (Box) objects[BOX];
    }

    public PIN pin() {
        return (PIN) objects[PIN];
    }

    public RuntimeException exception() {
        return (RuntimeException) objects[EXCEPTION];
    }

    public short count() {
        return count;
    }

    public byte first(byte[] array) {
        return array[0];
    }

    public int ask(Listener listener) {
        listener.start();
        return twice(listener.large()) + difference(listener.small(), listener.small());
    }

    private static int twice(int value) {
        return 2 * value;
    }

    private static short difference(short a, short b) {
        return (short) (a - b);
    }
}
