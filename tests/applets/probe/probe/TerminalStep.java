// SPDX-License-Identifier: MIT
package probe;

import uicc.toolkit.*;

/** Proactive commands, and what the terminal has said. */
final class TerminalStep {
    static final byte INIT = 0;
    static final byte INIT_DISPLAY_TEXT = 1;
    static final byte INIT_GET_INKEY = 2;
    static final byte INIT_GET_INPUT = 3;
    static final byte INIT_CLOSE_CHANNEL = 4;
    static final byte INIT_MORE_TIME = 5;
    static final byte SEND = 6;
    static final byte GET_GENERAL_RESULT = 7;
    static final byte COPY_INFORMATION = 8;
    static final byte COPY_TEXT_STRING = 9;
    static final byte GET_ITEM_IDENTIFIER = 10;
    static final byte GET_CHANNEL_IDENTIFIER = 11;
    static final byte GET_CHANNEL_STATUS = 12;
    static final byte COPY_CHANNEL_DATA = 13;
    static final byte CHECK_FACILITY = 14;
    static final byte CHECK_MASK = 15;
    static final byte GET_PROFILE_VALUE = 16;
    static final byte COPY_PROFILE = 17;

    static void run(byte step, Arguments in, byte[] buffer) {
        switch (step) {
        case INIT:
            command().init(in.readByte(), in.readByte(), in.readByte());
            command().appendArray(in.bytes, in.next, in.left());
            break;
        case INIT_DISPLAY_TEXT:
            command().initDisplayText(in.readByte(), in.readByte(), in.bytes, in.next, in.left());
            break;
        case INIT_GET_INKEY:
            command().initGetInkey(in.readByte(), in.readByte(), in.bytes, in.next, in.left());
            break;
        case INIT_GET_INPUT:
            command().initGetInput(in.readByte(), in.readByte(), in.bytes, in.next, in.left(),
                    (short) 1, (short) 9);
            break;
        case INIT_CLOSE_CHANNEL:
            command().initCloseChannel(in.readByte());
            break;
        case INIT_MORE_TIME:
            command().initMoreTime();
            break;
        case SEND:
            Journal.value(command().send());
            break;
        case GET_GENERAL_RESULT:
            Journal.value(result().getGeneralResult());
            break;
        case COPY_INFORMATION:
            Journal.value(buffer, (short) 0, result().copyAdditionalInformation(buffer, (short) 0,
                    result().getAdditionalInformationLength()));
            break;
        case COPY_TEXT_STRING:
            Journal.value(result().getTextStringLength());
            Journal.value(buffer, (short) 0, result().copyTextString(buffer, (short) 0));
            Journal.value(result().getTextStringCodingScheme());
            break;
        case GET_ITEM_IDENTIFIER:
            Journal.value(result().getItemIdentifier());
            break;
        case GET_CHANNEL_IDENTIFIER:
            Journal.value(result().getChannelIdentifier());
            break;
        case GET_CHANNEL_STATUS:
            Journal.value(result().getChannelStatus(in.readByte()));
            break;
        case COPY_CHANNEL_DATA:
            Journal.value(buffer, (short) 0, result().copyChannelData(buffer, (short) 0, in.readShort()));
            break;
        case CHECK_FACILITY:
            Journal.value(TerminalProfile.check(in.readShort()));
            break;
        case CHECK_MASK:
            Journal.value(TerminalProfile.check(in.bytes, in.next, in.left()));
            break;
        case GET_PROFILE_VALUE:
            Journal.value(TerminalProfile.getValue(in.readShort(), in.readShort()));
            break;
        case COPY_PROFILE:
            Journal.value(buffer, (short) 0,
                    TerminalProfile.copy(in.readShort(), buffer, (short) 0, in.readShort()));
            break;
        }
    }

    private static ProactiveHandler command() {
        return ProactiveHandlerSystem.getTheHandler();
    }

    private static ProactiveResponseHandler result() {
        return ProactiveResponseHandlerSystem.getTheHandler();
    }
}
