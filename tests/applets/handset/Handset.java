// SPDX-License-Identifier: MIT
package handset;

import javacard.framework.*;
import uicc.toolkit.*;

/** Uses the parts of a phone that the reference applets leave alone. */
public class Handset extends Applet implements ToolkitInterface, ToolkitConstants {
    private static final byte[] ECHO = {'E', 'c', 'h', 'o'};
    private static final byte[] ESCAPE = {'E', 's', 'c', 'a', 'p', 'e'};
    private static final byte[] ALARM = {'A', 'l', 'a', 'r', 'm'};
    private static final byte[] HELP = {'R', 'e', 'p', 'e', 'a', 't', 's'};
    private static final byte[] RING = {'W', 'a', 'k', 'e', ' ', 'u', 'p'};
    private static final byte[] MOVED = {'M', 'o', 'v', 'e', 'd'};
    private static final byte[] TEN_SECONDS = {0x00, 0x00, 0x01};
    /** In UCS2: the sequence that sets a window's title to "X", then "end". */
    private static final byte[] SET_TITLE = {
        0, 0x1b, 0, ']', 0, '2', 0, ';', 0, 'X', 0, 0x07, 0, 'e', 0, 'n', 0, 'd'
    };
    private static final byte WAIT_FOR_USER = (byte) 0x80;
    private static final byte DCS_8_BIT_DATA = 0x04;
    private static final byte DCS_UCS2 = 0x08;
    private static final byte ANY_UCS2 = 0x03;
    private static final byte START_TIMER = 0x00;
    private static final short INPUT_MAX = 20;

    private final byte[] text = JCSystem.makeTransientByteArray((short) (2 * INPUT_MAX), JCSystem.CLEAR_ON_RESET);
    private byte echo;
    private byte escape;
    private byte timer;

    public static void install(byte[] parameters, short offset, byte length) {
        Handset handset = new Handset();
        handset.register();
        ToolkitRegistry registry = ToolkitRegistrySystem.getEntry();
        handset.echo = addEntry(registry, ECHO, true);
        handset.escape = addEntry(registry, ESCAPE, false);
        addEntry(registry, ALARM, false);
        handset.timer = registry.allocateTimer();
        registry.setEvent(EVENT_EVENT_DOWNLOAD_LOCATION_STATUS);
    }

    private static byte addEntry(ToolkitRegistry registry, byte[] name, boolean hasHelp) {
        return registry.initMenuEntry(name, (short) 0, (short) name.length, (byte) 0, hasHelp,
                (byte) 0, (short) 0);
    }

    public Shareable getShareableInterfaceObject(AID client, byte parameter) {
        return client == null ? this : null;
    }

    public void process(APDU apdu) {
    }

    public void processToolkit(short event) {
        switch (event) {
        case EVENT_MENU_SELECTION:
            chosen(EnvelopeHandlerSystem.getTheHandler().getItemIdentifier());
            break;
        case EVENT_MENU_SELECTION_HELP_REQUEST:
            show(DCS_8_BIT_DATA, HELP, (short) HELP.length);
            break;
        case EVENT_TIMER_EXPIRATION:
            show(DCS_8_BIT_DATA, RING, (short) RING.length);
            break;
        case EVENT_EVENT_DOWNLOAD_LOCATION_STATUS:
            show(DCS_8_BIT_DATA, MOVED, (short) MOVED.length);
            break;
        }
    }

    private void chosen(byte entry) {
        ProactiveHandler command = ProactiveHandlerSystem.getTheHandler();
        if (entry == echo) {
            command.initGetInput(ANY_UCS2, DCS_8_BIT_DATA, ECHO, (short) 0, (short) ECHO.length,
                    (short) 1, INPUT_MAX);
            if (command.send() == RES_CMD_PERF)
                show(DCS_UCS2, text,
                        ProactiveResponseHandlerSystem.getTheHandler().copyTextString(text, (short) 0));
        } else if (entry == escape) {
            show(DCS_UCS2, SET_TITLE, (short) SET_TITLE.length);
        } else {
            command.init(PRO_CMD_TIMER_MANAGEMENT, START_TIMER, DEV_ID_TERMINAL);
            command.appendTLV(TAG_TIMER_IDENTIFIER, timer);
            command.appendTLV(TAG_TIMER_VALUE, TEN_SECONDS, (short) 0, (short) TEN_SECONDS.length);
            command.send();
        }
    }

    private static void show(byte coding, byte[] bytes, short length) {
        ProactiveHandler command = ProactiveHandlerSystem.getTheHandler();
        command.initDisplayText(WAIT_FOR_USER, coding, bytes, (short) 0, length);
        command.send();
    }
}
