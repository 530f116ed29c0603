// SPDX-License-Identifier: MIT
package network;

import javacard.framework.*;
import uicc.toolkit.*;
import uicc.usim.toolkit.USATEnvelopeHandler;
import uicc.usim.toolkit.USATEnvelopeHandlerSystem;

/**
 * Meets the network through the phone. It shows the messages that it gets, answers formatted data
 * with its reverse, and controls calls and outgoing messages. Formatted data that starts with D0
 * is a proactive command for it to send. It submits the terminal's responses to those, and the
 * events that it gets, as short messages to 77.
 */
public class Network extends Applet implements ToolkitInterface,
        uicc.usim.toolkit.ToolkitConstants, uicc.usim.access.USIMConstants,
        uicc.isim.access.ISIMConstants {
    private static final short[] EVENTS = {
        EVENT_FORMATTED_SMS_PP_ENV, EVENT_FORMATTED_SMS_PP_UPD, EVENT_FORMATTED_SMS_CB,
        EVENT_FORMATTED_USSD, EVENT_UNFORMATTED_SMS_PP_ENV, EVENT_UNFORMATTED_SMS_PP_UPD,
        EVENT_UNFORMATTED_SMS_CB, EVENT_UNFORMATTED_USSD, EVENT_CALL_CONTROL_BY_NAA,
        EVENT_MO_SHORT_MESSAGE_CONTROL_BY_NAA, EVENT_EVENT_DOWNLOAD_LOCATION_STATUS,
        EVENT_EVENT_DOWNLOAD_MT_CALL, EVENT_EVENT_DOWNLOAD_CALL_DISCONNECTED,
        EVENT_EVENT_DOWNLOAD_ACCESS_TECHNOLOGY_CHANGE, EVENT_EVENT_DOWNLOAD_DATA_AVAILABLE,
        EVENT_EVENT_DOWNLOAD_CHANNEL_STATUS, EVENT_PROFILE_DOWNLOAD
    };

    /** SMS-SUBMIT of 8-bit data to 77, up to TP-UDL. */
    private static final byte[] SUBMIT = {0x01, 0x00, 0x02, (byte) 0x81, 0x77, 0x00, 0x04};
    /** +15550777 */
    private static final byte[] HELP_DESK = {(byte) 0x91, 0x51, 0x55, 0x70, 0x77};
    private static final byte[] STARTS = {'S', 't', 'a', 'r', 't', 's'};

    /** The first two digits of a number. */
    private static final byte BARRED = 0x09;
    private static final byte REDIRECTED = 0x21;

    private static final byte NOT_ALLOWED = 1;
    private static final byte MODIFIED = 2;
    private static final byte A_COMMAND = (byte) 0xd0;
    private static final byte AN_EXCEPTION = 0x6f;
    private static final byte WAIT_FOR_USER = (byte) 0x80;
    private static final byte EIGHT_BIT = 0x04;
    private static final byte FIRST_CHANNEL_MINUS_ONE = 0x20;
    private static final short TEXT_MAX = 200;
    private static final short RESPONSE_HEADER = 9;

    private final byte[] buffer = new byte[1024];
    private byte starts;

    public static void install(byte[] parameters, short offset, byte length) {
        new Network().register();
        ToolkitRegistry registry = ToolkitRegistrySystem.getEntry();
        registry.setEventList(EVENTS, (short) 0, (short) EVENTS.length);
        registry.initMenuEntry(STARTS, (short) 0, (short) STARTS.length, (byte) 0, false, (byte) 0,
                (short) 0);
    }

    public Shareable getShareableInterfaceObject(AID client, byte parameter) {
        return client == null ? this : null;
    }

    public void process(APDU apdu) {
    }

    public void processToolkit(short event) {
        if (event == EVENT_PROFILE_DOWNLOAD) {
            starts++;
            return;
        }

        USATEnvelopeHandler envelope = USATEnvelopeHandlerSystem.getTheHandler();
        switch (event) {
        case EVENT_MENU_SELECTION:
            buffer[0] = (byte) ('0' + starts);
            show(EIGHT_BIT, (short) 1);
            break;
        case EVENT_FORMATTED_SMS_PP_ENV:
        case EVENT_FORMATTED_USSD:
            answer(copySecuredData(envelope));
            break;
        case EVENT_FORMATTED_SMS_PP_UPD:
        case EVENT_FORMATTED_SMS_CB:
            show(EIGHT_BIT, copySecuredData(envelope));
            break;
        case EVENT_UNFORMATTED_SMS_PP_ENV:
        case EVENT_UNFORMATTED_SMS_PP_UPD:
            showMessage(envelope, (short) (envelope.getTPUDLOffset() - 8));
            break;
        case EVENT_UNFORMATTED_SMS_CB:
            showMessage(envelope, (short) 4);
            break;
        case EVENT_UNFORMATTED_USSD:
            answerUssd(envelope);
            break;
        case EVENT_CALL_CONTROL_BY_NAA:
            control(envelope, (byte) 1);
            break;
        case EVENT_MO_SHORT_MESSAGE_CONTROL_BY_NAA:
            control(envelope, (byte) 2);
            break;
        case EVENT_EVENT_DOWNLOAD_DATA_AVAILABLE:
            receive(envelope);
            break;
        default:
            submit(envelope, (short) 0);
        }
    }

    private short copySecuredData(USATEnvelopeHandler envelope) {
        return envelope.copyValue(envelope.getSecuredDataOffset(), buffer, (short) 0,
                envelope.getSecuredDataLength());
    }

    private void answer(short length) {
        if (buffer[0] == AN_EXCEPTION)
            ISOException.throwIt(Util.getShort(buffer, (short) 0));
        if (buffer[0] == A_COMMAND) {
            ProactiveHandler command = ProactiveHandlerSystem.getTheHandler();
            command.init(buffer[1], buffer[2], buffer[3]);
            command.appendArray(buffer, (short) 4, (short) (length - 4));
            command.send();
            submit(ProactiveResponseHandlerSystem.getTheHandler(), RESPONSE_HEADER);
            return;
        }

        EnvelopeResponseHandler response = EnvelopeResponseHandlerSystem.getTheHandler();
        while (length > 0)
            response.appendArray(buffer, --length, (short) 1);
        response.post(true);
    }

    private void answerUssd(USATEnvelopeHandler envelope) {
        short length = envelope.findAndCopyValue(TAG_USSD_STRING, buffer, (short) 0);
        EnvelopeResponseHandler response = EnvelopeResponseHandlerSystem.getTheHandler();

        response.appendArray(buffer, (short) 0, length);
        response.post(true);
    }

    /** Shows the start of the text. Its alphabet is in the byte at this offset. */
    private void showMessage(USATEnvelopeHandler envelope, short codingOffset) {
        short length = envelope.getShortMessageLength();
        byte coding = envelope.getValueByte(codingOffset);

        if ((coding & 0xf0) == 0xf0)
            coding &= EIGHT_BIT;
        coding = coding == 0x0f ? 0 : (byte) (coding & 0x0c);
        show(coding, envelope.copyValue(envelope.getShortMessageOffset(), buffer, (short) 0,
                length < TEXT_MAX ? length : TEXT_MAX));
    }

    private void show(byte coding, short length) {
        ProactiveHandler command = ProactiveHandlerSystem.getTheHandler();
        command.initDisplayText(WAIT_FOR_USER, coding, buffer, (short) 0, length);
        command.send();
    }

    /** The destination is the address with this occurrence. */
    private void control(USATEnvelopeHandler envelope, byte occurrence) {
        EnvelopeResponseHandler response = EnvelopeResponseHandlerSystem.getTheHandler();

        if (envelope.findTLV(TAG_ADDRESS, occurrence) == TLV_NOT_FOUND)
            return;
        if (envelope.getValueByte((short) 1) == BARRED)
            response.postAsBERTLV(true, NOT_ALLOWED);
        if (envelope.getValueByte((short) 1) != REDIRECTED)
            return;
        while (occurrence-- > 0)
            response.appendTLV(TAG_ADDRESS, HELP_DESK, (short) 0, (short) HELP_DESK.length);
        response.postAsBERTLV(true, MODIFIED);
    }

    private void receive(USATEnvelopeHandler envelope) {
        ProactiveHandler command = ProactiveHandlerSystem.getTheHandler();
        byte device = (byte) (FIRST_CHANNEL_MINUS_ONE + envelope.getChannelIdentifier());

        envelope.findTLV(TAG_CHANNEL_DATA_LENGTH, (byte) 1);
        command.init(PRO_CMD_RECEIVE_DATA, (byte) 0, device);
        command.appendTLV(TAG_CHANNEL_DATA_LENGTH, envelope.getValueByte((short) 0));
        command.send();
        show(EIGHT_BIT, ProactiveResponseHandlerSystem.getTheHandler().findAndCopyValue(
                TAG_CHANNEL_DATA, buffer, (short) 0));
    }

    /** Submits the handler's list from this offset on. */
    private void submit(ViewHandler handler, short from) {
        short length = (short) (handler.getLength() - from);
        short start = (short) (SUBMIT.length + 1);

        handler.copy(buffer, (short) 0, handler.getLength());
        Util.arrayCopyNonAtomic(buffer, from, buffer, start, length);
        Util.arrayCopyNonAtomic(SUBMIT, (short) 0, buffer, (short) 0, (short) SUBMIT.length);
        buffer[SUBMIT.length] = (byte) length;

        ProactiveHandler command = ProactiveHandlerSystem.getTheHandler();
        command.init(PRO_CMD_SEND_SHORT_MESSAGE, (byte) 0, DEV_ID_NETWORK);
        command.appendTLV(TAG_SMS_TPDU, buffer, (short) 0, (short) (start + length));
        command.send();
    }
}
