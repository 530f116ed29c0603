// SPDX-License-Identifier: MIT
package hello;

import javacard.framework.*;
import uicc.toolkit.*;

/** Adds "Hello" to the phone's SIM menu. Chosen, it asks for a name and greets the user. */
public class Hello extends Applet implements ToolkitInterface, ToolkitConstants {
    // A card has no String: text is bytes in the GSM alphabet, whose letters match ASCII.
    private static final byte[] TITLE = {'H', 'e', 'l', 'l', 'o'};
    private static final byte[] PROMPT = {'N', 'a', 'm', 'e', '?'};
    private static final byte[] GREETING = {'H', 'e', 'l', 'l', 'o', ',', ' '};

    private static final short NAME_MAX = 20;
    private static final byte ANY_CHARACTERS = 0x01;
    private static final byte DCS_8_BIT_DATA = 0x04;
    private static final byte WAIT_FOR_USER = (byte) 0x80;
    private static final byte TOOLKIT_INTERFACE = 0x01;
    private static final byte INS_GET_COUNT = 0x10;

    // Fields survive a loss of power. Scratch data belongs in a transient array.
    private short count;
    private final byte[] text = JCSystem.makeTransientByteArray(
            (short) (GREETING.length + NAME_MAX), JCSystem.CLEAR_ON_RESET);

    /** Runs once, at installation. The parameters begin with the length of the AID and the AID. */
    public static void install(byte[] parameters, short offset, byte length) {
        new Hello().register(parameters, (short) (offset + 1), parameters[offset]);
        ToolkitRegistrySystem.getEntry().initMenuEntry(TITLE, (short) 0, (short) TITLE.length,
                (byte) 0, false, (byte) 0, (short) 0);
    }

    /** The card asks here for the object that takes toolkit events. */
    public Shareable getShareableInterfaceObject(AID client, byte parameter) {
        return client == null && parameter == TOOLKIT_INTERFACE ? this : null;
    }

    public void processToolkit(short event) {
        if (event != EVENT_MENU_SELECTION)
            return;

        ProactiveHandler command = ProactiveHandlerSystem.getTheHandler();
        command.initGetInput(ANY_CHARACTERS, DCS_8_BIT_DATA, PROMPT, (short) 0,
                (short) PROMPT.length, (short) 1, NAME_MAX);
        if (command.send() != RES_CMD_PERF)
            return;

        short end = Util.arrayCopyNonAtomic(GREETING, (short) 0, text, (short) 0,
                (short) GREETING.length);
        end = ProactiveResponseHandlerSystem.getTheHandler().copyTextString(text, end);
        count++;

        command.initDisplayText(WAIT_FOR_USER, DCS_8_BIT_DATA, text, (short) 0, end);
        command.send();
    }

    /** Takes commands while the applet is selected: 80 10 00 00 02 counts the greetings. */
    public void process(APDU apdu) {
        if (selectingApplet())
            return;

        byte[] buffer = apdu.getBuffer();
        if (buffer[ISO7816.OFFSET_INS] != INS_GET_COUNT)
            ISOException.throwIt(ISO7816.SW_INS_NOT_SUPPORTED);
        apdu.setOutgoingAndSend((short) 0, Util.setShort(buffer, (short) 0, count));
    }
}
