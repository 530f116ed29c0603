// SPDX-License-Identifier: MIT
package probe;

import uicc.toolkit.*;

/** The methods of the handler that a script has chosen. */
final class HandlerStep {
    static final byte DUMP = 0;
    static final byte GET_LENGTH = 1;
    static final byte GET_CAPACITY = 2;
    static final byte GET_TAG = 3;
    static final byte GET_SIZE = 4;
    static final byte SET_TAG = 5;
    static final byte FIND_TLV = 6;
    static final byte GET_VALUE_LENGTH = 7;
    static final byte GET_VALUE_BYTE = 8;
    static final byte GET_VALUE_SHORT = 9;
    static final byte COPY_VALUE = 10;
    static final byte COMPARE_VALUE = 11;
    static final byte FIND_AND_COPY = 12;
    static final byte FIND_AND_COPY_PART = 13;
    static final byte FIND_AND_COMPARE = 14;
    static final byte FIND_AND_COMPARE_PART = 15;
    static final byte CLEAR = 16;
    static final byte APPEND_ARRAY = 17;
    static final byte APPEND_TLV = 18;
    static final byte APPEND_FILLER = 19;
    static final byte APPEND_EVERY_FORM = 20;
    static final byte POST = 21;
    static final byte POST_AS_BERTLV = 22;

    static void run(byte step, Arguments in, ViewHandler handler, byte[] buffer) {
        switch (step) {
        case DUMP:
            Journal.value(buffer, (short) 0, handler.copy(buffer, (short) 0, handler.getLength()));
            break;
        case GET_LENGTH:
            Journal.value(handler.getLength());
            break;
        case GET_CAPACITY:
            Journal.value(handler.getCapacity());
            break;
        case GET_TAG:
            Journal.value(((BERTLVViewHandler) handler).getTag());
            break;
        case GET_SIZE:
            Journal.value(((BERTLVViewHandler) handler).getSize());
            break;
        case SET_TAG:
            ((BERTLVEditHandler) handler).setTag(in.readByte());
            break;
        case FIND_TLV:
            Journal.value(handler.findTLV(in.readByte(), in.readByte()));
            break;
        case GET_VALUE_LENGTH:
            Journal.value(handler.getValueLength());
            break;
        case GET_VALUE_BYTE:
            Journal.value(handler.getValueByte(in.readShort()));
            break;
        case GET_VALUE_SHORT:
            Journal.value(handler.getValueShort(in.readShort()));
            break;
        case COPY_VALUE:
            Journal.value(buffer, (short) 0,
                    handler.copyValue(in.readShort(), buffer, (short) 0, in.readShort()));
            break;
        case COMPARE_VALUE:
            Journal.value(handler.compareValue(in.readShort(), in.bytes, in.next, in.left()));
            break;
        case FIND_AND_COPY:
            Journal.value(buffer, (short) 0, handler.findAndCopyValue(in.readByte(), buffer, (short) 0));
            break;
        case FIND_AND_COPY_PART:
            Journal.value(buffer, (short) 0, handler.findAndCopyValue(in.readByte(), in.readByte(),
                    in.readShort(), buffer, (short) 0, in.readShort()));
            break;
        case FIND_AND_COMPARE:
            Journal.value(handler.findAndCompareValue(in.readByte(), in.bytes, in.next));
            break;
        case FIND_AND_COMPARE_PART:
            Journal.value(handler.findAndCompareValue(in.readByte(), in.readByte(), in.readShort(),
                    in.bytes, in.next, in.left()));
            break;
        case CLEAR:
            ((EditHandler) handler).clear();
            break;
        case APPEND_ARRAY:
            ((EditHandler) handler).appendArray(in.bytes, in.next, in.left());
            break;
        case APPEND_TLV:
            ((EditHandler) handler).appendTLV(in.readByte(), in.bytes, in.next, in.left());
            break;
        case APPEND_FILLER:
            ((EditHandler) handler).appendTLV(in.readByte(), buffer, (short) 0, in.readShort());
            break;
        case APPEND_EVERY_FORM:
            appendEveryForm((EditHandler) handler, in);
            break;
        case POST:
            ((EnvelopeResponseHandler) handler).post(in.readBoolean());
            break;
        case POST_AS_BERTLV:
            ((EnvelopeResponseHandler) handler).postAsBERTLV(in.readBoolean(), in.readByte());
            break;
        }
    }

    /** Tags 01 to 07, from the overloads that take numbers or two parts. */
    private static void appendEveryForm(EditHandler handler, Arguments in) {
        handler.appendTLV((byte) 1, (byte) 0x11);
        handler.appendTLV((byte) 2, (short) 0x2122);
        handler.appendTLV((byte) 3, (byte) 0x31, (byte) 0x32);
        handler.appendTLV((byte) 4, (byte) 0x41, (short) 0x4243);
        handler.appendTLV((byte) 5, (short) 0x5152, (short) 0x5354);
        handler.appendTLV((byte) 6, (byte) 0x61, in.bytes, in.next, in.left());
        handler.appendTLV((byte) 7, in.bytes, in.next, in.left(), in.bytes, in.next, in.left());
    }
}
