// SPDX-License-Identifier: MIT
package probe;

import static probe.TerminalStep.*;

import sim.toolkit.*;

/** Proactive commands in sim.toolkit, and what the terminal has said. */
final class SimTerminalStep {
    private static final short START = 0;

    static void run(byte step, Arguments in, Object chosen, byte[] buffer) {
        if (step <= SEND)
            command(step, in, ProactiveHandler.getTheHandler());
        else if (step >= CHECK_FACILITY)
            readProfile(step, in, buffer);
        else if (chosen instanceof EnvelopeHandler)
            Journal.value(identifier(step, (EnvelopeHandler) chosen));
        else
            readResult(step, in, ProactiveResponseHandler.getTheHandler(), buffer);
    }

    private static void command(byte step, Arguments in, ProactiveHandler command) {
        if (step == SEND) {
            Journal.value(command.send());
            return;
        }
        if (step == INIT_CLOSE_CHANNEL) {
            command.initCloseChannel(in.readByte());
            return;
        }

        byte first = in.readByte();
        byte second = in.readByte();
        if (step == INIT) {
            command.init(first, second, in.readByte());
            command.appendArray(in.bytes, in.next, in.left());
        } else if (step == INIT_DISPLAY_TEXT) {
            command.initDisplayText(first, second, in.bytes, in.next, in.left());
        } else if (step == INIT_GET_INKEY) {
            command.initGetInkey(first, second, in.bytes, in.next, in.left());
        } else if (step == INIT_GET_INPUT) {
            command.initGetInput(first, second, in.bytes, in.next, in.left(), (short) 1, (short) 9);
        }
    }

    private static byte identifier(byte step, EnvelopeHandler envelope) {
        return step == GET_ITEM_IDENTIFIER ? envelope.getItemIdentifier() : envelope.getChannelIdentifier();
    }

    private static void readResult(byte step, Arguments in, ProactiveResponseHandler result, byte[] to) {
        if (step == GET_GENERAL_RESULT) {
            Journal.value(result.getGeneralResult());
        } else if (step == GET_ITEM_IDENTIFIER) {
            Journal.value(result.getItemIdentifier());
        } else if (step == GET_CHANNEL_IDENTIFIER) {
            Journal.value(result.getChannelIdentifier());
        } else if (step == COPY_CHANNEL_DATA) {
            Journal.value(to, START, result.copyChannelData(to, START, in.readShort()));
        } else if (step == COPY_INFORMATION) {
            short length = result.getAdditionalInformationLength();
            Journal.value(to, START, result.copyAdditionalInformation(to, START, length));
        } else if (step == COPY_TEXT_STRING) {
            Journal.value(result.getTextStringLength());
            Journal.value(to, START, result.copyTextString(to, in.readShort()));
            Journal.value(result.getTextStringCodingScheme());
        }
    }

    /** A facility of one byte goes to the overload that takes a byte. */
    private static void readProfile(byte step, Arguments in, byte[] to) {
        if (step == CHECK_FACILITY)
            Journal.value(in.left() == 1 ? MEProfile.check(in.readByte()) : MEProfile.check(in.readShort()));
        else if (step == CHECK_MASK)
            Journal.value(MEProfile.check(in.bytes, in.next, in.left()));
        else if (step == GET_PROFILE_VALUE)
            Journal.value(MEProfile.getValue(in.readShort(), in.readShort()));
        else
            Journal.value(to, START, MEProfile.copy(in.readShort(), to, START, in.readShort()));
    }
}
