// SPDX-License-Identifier: MIT
package menu;

import javacard.framework.*;
import uicc.access.*;
import uicc.toolkit.*;

/** A uicc.toolkit applet: counts its visits, greets the user, or shows the card's ICCID. */
public class Menu extends Applet implements ToolkitInterface, ToolkitConstants {
    private static final byte[] TITLE = {'D', 'e', 'm', 'o'};
    private static final byte[] GREET = {'G', 'r', 'e', 'e', 't'};
    private static final byte[] ICCID = {'I', 'C', 'C', 'I', 'D'};
    private static final byte[] PROMPT = {'N', 'a', 'm', 'e', '?'};
    private static final byte[] HELLO = {'H', 'e', 'l', 'l', 'o', ' '};
    private static final byte ITEM_GREET = 1;
    private static final byte ITEM_ICCID = 2;
    private static final byte WAIT_FOR_USER = (byte) 0x80;
    private static final byte DCS_8_BIT_DATA = 0x04;
    private static final short ICCID_SIZE = 10;

    private final byte[] text = JCSystem.makeTransientByteArray((short) 40, JCSystem.CLEAR_ON_RESET);
    private FileView files;
    private short visits;

    public static void install(byte[] parameters, short offset, byte length) {
        Menu menu = new Menu();
        menu.register();
        menu.files = UICCSystem.getTheUICCView(JCSystem.CLEAR_ON_RESET);
        ToolkitRegistrySystem.getEntry().initMenuEntry(TITLE, (short) 0, (short) TITLE.length,
                (byte) 0, false, (byte) 0, (short) 0);
    }

    public Shareable getShareableInterfaceObject(AID client, byte parameter) {
        return client == null && parameter == 1 ? this : null;
    }

    /** Any command answers with the number of visits. */
    public void process(APDU apdu) {
        if (!selectingApplet())
            apdu.setOutgoingAndSend((short) 0, Util.setShort(apdu.getBuffer(), (short) 0, visits));
    }

    public void processToolkit(short event) {
        visits++;
        ProactiveHandler command = ProactiveHandlerSystem.getTheHandler();
        command.init(PRO_CMD_SELECT_ITEM, (byte) 0, DEV_ID_TERMINAL);
        command.appendTLV((byte) (TAG_ITEM | TAG_SET_CR), ITEM_GREET, GREET, (short) 0, (short) GREET.length);
        command.appendTLV((byte) (TAG_ITEM | TAG_SET_CR), ITEM_ICCID, ICCID, (short) 0, (short) ICCID.length);
        if (command.send() != RES_CMD_PERF)
            return;
        boolean greet = ProactiveResponseHandlerSystem.getTheHandler().getItemIdentifier() == ITEM_GREET;
        short length = greet ? askName(command) : readIccid();
        if (length > 0) {
            command.initDisplayText(WAIT_FOR_USER, DCS_8_BIT_DATA, text, (short) 0, length);
            command.send();
        }
    }

    private short askName(ProactiveHandler command) {
        command.initGetInput((byte) 1, DCS_8_BIT_DATA, PROMPT, (short) 0, (short) PROMPT.length,
                (short) 1, (short) 20);
        if (command.send() != RES_CMD_PERF)
            return 0;
        short offset = Util.arrayCopyNonAtomic(HELLO, (short) 0, text, (short) 0, (short) HELLO.length);
        return ProactiveResponseHandlerSystem.getTheHandler().copyTextString(text, offset);
    }

    private short readIccid() {
        short digits = (short) (2 * ICCID_SIZE);
        files.select(UICCConstants.FID_EF_ICCID);
        files.readBinary((short) 0, text, digits, ICCID_SIZE);
        for (short i = 0; i < digits; i++) {
            byte digit = (byte) (text[(short) (digits + (i >> 1))] >> ((i & 1) << 2) & 0x0F);
            if (digit == 0x0F)
                return i;
            text[i] = (byte) ('0' + digit);
        }
        return digits;
    }
}
