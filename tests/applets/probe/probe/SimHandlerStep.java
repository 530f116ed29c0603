// SPDX-License-Identifier: MIT
package probe;

import static probe.HandlerStep.*;

import sim.toolkit.*;

/** The methods of the sim.toolkit handler that a script has chosen. */
final class SimHandlerStep {
    private static final byte MESSAGE_FIELDS = 23;
    private static final byte SECURED_DATA = 24;

    private static final short START = 0;

    static void run(byte step, Arguments in, ViewHandler handler, byte[] buffer) {
        if (step == GET_CAPACITY)
            Journal.value(capacityOf(handler));
        else if (step == GET_TAG || step >= MESSAGE_FIELDS)
            readEnvelope(step, (EnvelopeHandler) handler, buffer);
        else if (step == POST)
            ((EnvelopeResponseHandler) handler).post(in.readByte());
        else if (step == POST_AS_BERTLV)
            ((EnvelopeResponseHandler) handler).postAsBERTLV(in.readByte(), in.readByte());
        else if (step >= CLEAR)
            edit(step, in, (EditHandler) handler, buffer);
        else if (step == DUMP || step == COPY_VALUE || step == FIND_AND_COPY || step == FIND_AND_COPY_PART)
            Journal.value(buffer, START, copy(step, in, handler, buffer));
        else if (step == GET_LENGTH || step == GET_VALUE_LENGTH)
            Journal.value(step == GET_LENGTH ? handler.getLength() : handler.getValueLength());
        else
            Journal.value(look(step, in, handler));
    }

    /** The superclasses do not have the method. */
    private static short capacityOf(ViewHandler handler) {
        if (handler instanceof EnvelopeHandler)
            return ((EnvelopeHandler) handler).getCapacity();
        if (handler instanceof EnvelopeResponseHandler)
            return ((EnvelopeResponseHandler) handler).getCapacity();
        if (handler instanceof ProactiveHandler)
            return ((ProactiveHandler) handler).getCapacity();
        return ((ProactiveResponseHandler) handler).getCapacity();
    }

    private static void readEnvelope(byte step, EnvelopeHandler envelope, byte[] buffer) {
        if (step == GET_TAG) {
            Journal.value(envelope.getEnvelopeTag());
        } else if (step == MESSAGE_FIELDS) {
            Journal.value(envelope.getTPUDLOffset());
            Journal.value(envelope.getUserDataLength());
        } else if (step == SECURED_DATA) {
            short offset = envelope.getSecuredDataOffset();
            short length = envelope.getSecuredDataLength();
            Journal.value(buffer, START, envelope.copyValue(offset, buffer, START, length));
        }
    }

    private static short copy(byte step, Arguments in, ViewHandler list, byte[] to) {
        if (step == DUMP)
            return list.copy(to, START, list.getLength());
        if (step == COPY_VALUE)
            return list.copyValue(in.readShort(), to, START, in.readShort());
        if (step == FIND_AND_COPY)
            return list.findAndCopyValue(in.readByte(), to, START);
        return list.findAndCopyValue(in.readByte(), in.readByte(), in.readShort(), to, START, in.readShort());
    }

    private static byte look(byte step, Arguments in, ViewHandler list) {
        if (step == FIND_TLV)
            return list.findTLV(in.readByte(), in.readByte());
        if (step == GET_VALUE_BYTE)
            return list.getValueByte(in.readShort());
        if (step == COMPARE_VALUE)
            return list.compareValue(in.readShort(), in.bytes, in.next, in.left());
        if (step == FIND_AND_COMPARE)
            return list.findAndCompareValue(in.readByte(), in.bytes, in.next);
        return list.findAndCompareValue(in.readByte(), in.readByte(), in.readShort(),
                in.bytes, in.next, in.left());
    }

    private static void edit(byte step, Arguments in, EditHandler list, byte[] filler) {
        if (step == CLEAR) {
            list.clear();
        } else if (step == APPEND_ARRAY) {
            list.appendArray(in.bytes, in.next, in.left());
        } else if (step == APPEND_TLV) {
            list.appendTLV(in.readByte(), in.bytes, in.next, in.left());
        } else if (step == APPEND_FILLER) {
            list.appendTLV(in.readByte(), filler, START, in.readShort());
        } else if (step == APPEND_EVERY_FORM) {
            list.appendTLV((byte) 1, (byte) 0x11);
            list.appendTLV((byte) 2, (byte) 0x21, (byte) 0x22);
            list.appendTLV((byte) 3, (byte) 0x31, in.bytes, in.next, in.left());
        }
    }
}
