// SPDX-License-Identifier: MIT
package service;

import javacard.framework.*;
import sim.access.*;
import sim.toolkit.*;

/**
 * Behaves like the example in annex D of TS 43.019: a menu with a dialog, two operations by
 * unformatted short message, and an instruction of its own. It keeps that applet's ways too. It
 * takes its views in the constructor and its handlers first thing, and shares only with GSM.
 */
public class Service extends Applet implements ToolkitInterface, ToolkitConstants {
    private static final byte INS_SET_TITLE = 0x46;

    /** Where the operation is in a message, counted from TP-UDL. */
    private static final short OPERATION_OFFSET = 15;
    private static final byte SET_PRICE = 0x41;
    private static final byte SET_TITLE = 0x36;

    private static final byte ITEMS = 4;
    private static final byte WAIT_FOR_USER = (byte) 0x80;
    private static final byte ANY_CHARACTER = 0x01;
    private static final short START = 0;

    private static final byte[] GSM = {(byte) 0xA0, 0x00, 0x00, 0x00, 0x09, 0x00, 0x01};
    private static final byte[] ENTRY = {'S', 'e', 'r', 'v', 'i', 'c', 'e', '1'};
    private static final byte[] QUESTION = {'Y', 'o', 'u', 'r', ' ', 'n', 'a', 'm', 'e', '?'};

    private final SIMView files = SIMSystem.getTheSIMView();
    private final byte[] title = {'M', 'y', 'M', 'e', 'n', 'u'};
    private final byte[] item = {'I', 'T', 'E', 'M', '0'};
    private final byte[] text = {'H', 'e', 'l', 'l', 'o', ' ', 'w', 'o', 'r', 'l', 'd', '2'};
    private final byte[] currency = new byte[3];

    private Service() {
        ToolkitRegistry entry = ToolkitRegistry.getEntry();
        entry.initMenuEntry(ENTRY, START, (short) ENTRY.length, PRO_CMD_DISPLAY_TEXT, false, (byte) 0,
                (short) 0);
        entry.setEvent(EVENT_UNFORMATTED_SMS_PP_ENV);
    }

    public static void install(byte[] parameters, short offset, byte length) {
        new Service().register();
    }

    public Shareable getShareableInterfaceObject(AID client, byte parameter) {
        return parameter == 0 && client.partialEquals(GSM, START, (byte) GSM.length) ? this : null;
    }

    public void process(APDU apdu) {
        byte[] command = apdu.getBuffer();

        if (selectingApplet())
            return;
        if (command[ISO7816.OFFSET_INS] != INS_SET_TITLE)
            ISOException.throwIt(ISO7816.SW_INS_NOT_SUPPORTED);
        if (apdu.setIncomingAndReceive() != (short) title.length)
            ISOException.throwIt(ISO7816.SW_WRONG_LENGTH);
        Util.arrayCopy(command, ISO7816.OFFSET_CDATA, title, START, (short) title.length);
    }

    public void processToolkit(byte event) {
        EnvelopeHandler envelope = EnvelopeHandler.getTheHandler();
        ProactiveHandler command = ProactiveHandler.getTheHandler();

        if (event == EVENT_UNFORMATTED_SMS_PP_ENV) {
            obey(envelope);
        } else if (offerItems(command)) {
            ProactiveResponseHandler result = ProactiveResponseHandler.getTheHandler();
            if (result.getItemIdentifier() < ITEMS)
                show(command, WAIT_FOR_USER);
            else if (askForName(command, result))
                show(command, (byte) 0);
        }
    }

    private boolean offerItems(ProactiveHandler command) {
        command.init(PRO_CMD_SELECT_ITEM, (byte) 0, DEV_ID_ME);
        command.appendTLV((byte) (TAG_SET_CR | TAG_ALPHA_IDENTIFIER), title, START, (short) title.length);
        for (byte number = 1; number <= ITEMS; number++) {
            item[(short) (item.length - 1)] = (byte) ('0' + number);
            command.appendTLV((byte) (TAG_SET_CR | TAG_ITEM), number, item, START, (short) item.length);
        }
        return command.send() == RES_CMD_PERF;
    }

    /** The answer overwrites the start of the text. Asks until there is one, or the user leaves. */
    private boolean askForName(ProactiveHandler command, ProactiveResponseHandler result) {
        do {
            command.initGetInput(ANY_CHARACTER, DCS_8_BIT_DATA, QUESTION, START, (short) QUESTION.length,
                    (short) 1, (short) 2);
            command.send();
            try {
                result.copyTextString(text, START);
                return true;
            } catch (ToolkitException e) {
                if (e.getReason() != ToolkitException.UNAVAILABLE_ELEMENT)
                    throw e;
            }
        } while (result.getGeneralResult() != RES_CMD_PERF_SESSION_TERM_USER);
        return false;
    }

    private void show(ProactiveHandler command, byte qualifier) {
        command.initDisplayText(qualifier, DCS_8_BIT_DATA, text, START, (short) text.length);
        command.send();
    }

    private void obey(EnvelopeHandler message) {
        short at = (short) (message.getTPUDLOffset() + OPERATION_OFFSET);
        byte operation = message.getValueByte(at++);

        if (operation == SET_TITLE) {
            message.copyValue(at, title, START, (short) title.length);
        } else if (operation == SET_PRICE) {
            message.copyValue(at, currency, START, (short) currency.length);
            files.select(SIMView.FID_DF_GSM);
            files.select(SIMView.FID_EF_PUCT);
            files.updateBinary(START, currency, START, (short) currency.length);
        }
    }
}
