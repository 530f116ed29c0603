// SPDX-License-Identifier: MIT
package messages;

import javacard.framework.AID;
import javacard.framework.APDU;
import javacard.framework.Applet;
import javacard.framework.ISO7816;
import javacard.framework.ISOException;
import javacard.framework.Shareable;
import javacard.framework.Util;
import uicc.toolkit.EnvelopeHandler;
import uicc.toolkit.EnvelopeHandlerSystem;
import uicc.toolkit.EnvelopeResponseHandler;
import uicc.toolkit.EnvelopeResponseHandlerSystem;
import uicc.toolkit.ProactiveHandlerSystem;
import uicc.toolkit.ToolkitException;
import uicc.toolkit.ToolkitInterface;
import uicc.toolkit.ToolkitRegistrySystem;
import uicc.usim.toolkit.USATEnvelopeHandler;
import uicc.usim.toolkit.USATEnvelopeHandlerSystem;

/**
 * Registers for the events in its install parameters, and notes what it is triggered with. All
 * instances share the notes and the plan for what to do next.
 */
public class Messages extends Applet implements ToolkitInterface {
    private static final byte POST_ACK = 1;
    private static final byte POST_ERROR = 2;
    private static final byte THROW = 4;
    private static final byte SEND = 8;

    private static final byte IS_ITS_OWN_OBJECT = 0x01;
    private static final byte HAS_THE_SAME_LIST = 0x02;
    private static final byte CANNOT_BE_KEPT = 0x04;
    private static final byte SELECTS_THE_MESSAGE = 0x08;
    private static final byte STAYS_THE_SAME = 0x10;
    private static final byte IS_UNAVAILABLE_IN_PROCESS = 0x20;

    private static final byte INS_PLAN = 0x30;
    private static final byte INS_EVENTS = 0x32;
    private static final byte INS_RESULTS = 0x34;
    private static final byte INS_CHECKS = 0x38;

    private static final byte TAG_DEVICE_IDENTITIES = 2;
    private static final short UNAVAILABLE = -1;
    private static final short METHODS = 6;
    private static final short LIST_MAX = 4400;

    private static byte[] events;
    private static short eventCount;
    private static byte[] results;
    private static byte[] content;
    private static short contentLength;
    private static byte[] copy;
    private static byte[] beforeSend;

    private static byte plan;
    private static short argument;

    private static byte checks;
    private static Object keptByClass;
    private Object keptByInstance;

    public static void install(byte[] array, short offset, byte length) {
        new Messages().register(array, (short) (offset + 1), array[offset]);
        if (events == null) {
            events = new byte[32];
            results = new byte[2 * METHODS + 2];
            content = new byte[LIST_MAX];
            copy = new byte[LIST_MAX];
            beforeSend = new byte[LIST_MAX];
        }

        offset += (short) (1 + array[offset]);
        offset += (short) (1 + array[offset]);
        for (byte count = array[offset]; count > 0; count--)
            ToolkitRegistrySystem.getEntry().setEvent(array[++offset]);
    }

    public Shareable getShareableInterfaceObject(AID client, byte parameter) {
        return this;
    }

    private static short call(USATEnvelopeHandler handler, short method) {
        try {
            switch (method) {
            case 0:
                return handler.getTPUDLOffset();
            case 1:
                return handler.getUserDataLength();
            case 2:
                return handler.getShortMessageOffset();
            case 3:
                return handler.getShortMessageLength();
            case 4:
                return handler.getSecuredDataOffset();
            default:
                return handler.getSecuredDataLength();
            }
        } catch (ToolkitException e) {
            return e.getReason() == ToolkitException.UNAVAILABLE_ELEMENT ? UNAVAILABLE : 0;
        }
    }

    /** The last two bytes: the tag, and whether the EnvelopeHandler kept its own selection. */
    private static void noteResults(USATEnvelopeHandler handler) {
        EnvelopeHandler plain = EnvelopeHandlerSystem.getTheHandler();
        boolean found = plain.findTLV(TAG_DEVICE_IDENTITIES, (byte) 1) != 0;

        checks |= SELECTS_THE_MESSAGE;
        for (short method = 0; method < METHODS; method++) {
            handler.findTLV(TAG_DEVICE_IDENTITIES, (byte) 1);
            short result = call(handler, method);
            if (result != UNAVAILABLE && handler.getValueLength() == 2)
                checks &= ~SELECTS_THE_MESSAGE;
            Util.setShort(results, (short) (2 * method), result);
        }

        results[2 * METHODS] = handler.getTag();
        results[2 * METHODS + 1] = (byte) (found && plain.getValueLength() == 2 ? 1 : 0);
    }

    private static boolean hasList(EnvelopeHandler handler, byte[] list, short length) {
        return handler.getLength() == length && handler.copy(copy, (short) 0, length) == length
                && Util.arrayCompare(copy, (short) 0, list, (short) 0, length) == 0;
    }

    private boolean canKeep(Object object) {
        try {
            keptByClass = object;
            return true;
        } catch (SecurityException e) {
        }
        try {
            keptByInstance = object;
            return true;
        } catch (SecurityException e) {
            return false;
        }
    }

    private void note(short event) {
        USATEnvelopeHandler handler = USATEnvelopeHandlerSystem.getTheHandler();

        events[eventCount++] = (byte) event;
        contentLength = handler.copy(content, (short) 0, handler.getLength());
        checks = 0;
        if (handler != EnvelopeHandlerSystem.getTheHandler())
            checks |= IS_ITS_OWN_OBJECT;
        if (hasList(EnvelopeHandlerSystem.getTheHandler(), content, contentLength))
            checks |= HAS_THE_SAME_LIST;
        if (!canKeep(handler))
            checks |= CANNOT_BE_KEPT;
        noteResults(handler);
    }

    /** Other events may come while this waits, and take the notes. */
    private static void sendAndCompare() {
        USATEnvelopeHandler handler = USATEnvelopeHandlerSystem.getTheHandler();
        short length = handler.copy(beforeSend, (short) 0, handler.getLength());

        ProactiveHandlerSystem.getTheHandler().initMoreTime();
        plan &= ~SEND;
        ProactiveHandlerSystem.getTheHandler().send();
        if (!hasList(handler, beforeSend, length))
            checks &= ~STAYS_THE_SAME;
    }

    public void processToolkit(short event) {
        note(event);
        checks |= STAYS_THE_SAME;
        if ((plan & (POST_ACK | POST_ERROR)) != 0) {
            EnvelopeResponseHandler response = EnvelopeResponseHandlerSystem.getTheHandler();

            Util.arrayFillNonAtomic(content, contentLength, argument, (byte) 0xa5);
            response.appendArray(content, contentLength, argument);
            response.post((plan & POST_ACK) != 0);
        }
        if ((plan & SEND) != 0)
            sendAndCompare();
        if ((plan & THROW) != 0)
            ISOException.throwIt(argument);
    }

    private static boolean isAvailable() {
        try {
            return USATEnvelopeHandlerSystem.getTheHandler() != null;
        } catch (ToolkitException e) {
            return e.getReason() != ToolkitException.HANDLER_NOT_AVAILABLE;
        }
    }

    private static void send(APDU apdu, byte[] array, short offset, short length) {
        apdu.setOutgoing();
        apdu.setOutgoingLength(length);
        apdu.sendBytesLong(array, offset, length);
    }

    public void process(APDU apdu) {
        byte[] buffer = apdu.getBuffer();
        short p1p2 = Util.getShort(buffer, ISO7816.OFFSET_P1);

        if (selectingApplet())
            return;
        switch (buffer[ISO7816.OFFSET_INS]) {
        case INS_PLAN:
            apdu.setIncomingAndReceive();
            plan = buffer[ISO7816.OFFSET_CDATA];
            argument = p1p2;
            break;
        case INS_EVENTS:
            send(apdu, events, (short) 0, eventCount);
            eventCount = 0;
            break;
        case INS_RESULTS:
            send(apdu, results, (short) 0, (short) results.length);
            break;
        case INS_CHECKS:
            buffer[0] = (byte) (checks | (isAvailable() ? 0 : IS_UNAVAILABLE_IN_PROCESS));
            apdu.setOutgoingAndSend((short) 0, (short) 1);
            break;
        default:
            short left = (short) (contentLength - p1p2);

            send(apdu, content, p1p2, left < 256 ? left : 256);
        }
    }
}
