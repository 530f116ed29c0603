// SPDX-License-Identifier: MIT
package vm_client;

import javacard.framework.*;
import vm_library.*;

/** The states of APDU. The steps come with the data 0102; other instructions are tried from outside. */
public class Exchanges extends Steps {
    private static final byte INS_LE = 0x02, INS_CLA = 0x04, INS_SHORT = 0x06, INS_SHORT_NO_CHAINING = 0x08;
    private static final byte INS_WARN = 0x0A, INS_FAIL = 0x0C;
    private static final short ZERO = 0, ONE = 1, TWO = 2;

    public static void install(byte[] parameters, short offset, byte length) {
        new Exchanges().register();
    }

    public void process(APDU apdu) {
        byte[] buffer = apdu.getBuffer();
        byte ins = buffer[ISO7816.OFFSET_INS];
        switch (ins) {
        case INS_LE:
            Util.setShort(buffer, ZERO, apdu.setOutgoing());
            apdu.setOutgoingLength(TWO);
            apdu.sendBytes(ZERO, TWO);
            break;
        case INS_CLA:
            buffer[0] = (byte) (apdu.isValidCLA() ? 1 : 0);
            buffer[1] = (byte) (apdu.isISOInterindustryCLA() ? 1 : 0);
            buffer[2] = (byte) (apdu.isSecureMessagingCLA() ? 1 : 0);
            buffer[3] = (byte) (apdu.isCommandChainingCLA() ? 1 : 0);
            buffer[4] = APDU.getCLAChannel();
            apdu.setOutgoingAndSend(ZERO, (short) 5);
            break;
        case INS_SHORT:
        case INS_SHORT_NO_CHAINING:
            check((ins == INS_SHORT ? apdu.setOutgoing() : apdu.setOutgoingNoChaining()) == 2);
            apdu.setOutgoingLength(TWO);
            apdu.sendBytes(ZERO, ONE);
            break;
        case INS_WARN:
        case INS_FAIL:
            apdu.setOutgoingAndSend(ZERO, ONE);
            check(ins == INS_WARN);
            ISOException.throwIt(ISO7816.SW_WARNING_STATE_UNCHANGED);
            break;
        default:
            super.process(apdu);
        }
    }

    protected boolean step(byte number, APDU apdu) {
        byte[] buffer = apdu.getBuffer();
        switch (number) {
        case 0:
            check(apdu.getCurrentState() == APDU.STATE_INITIAL && buffer[ISO7816.OFFSET_CDATA] == 0);
            check(apdu.setIncomingAndReceive() == 2 && Util.getShort(buffer, apdu.getOffsetCdata()) == 0x0102);
            check(apdu.getCurrentState() == APDU.STATE_FULL_INCOMING && apdu.getIncomingLength() == 2);
            check(apdu.receiveBytes(ZERO) == 0);
            check(apdu.setOutgoing() == 256 && apdu.getCurrentState() == APDU.STATE_OUTGOING);
            apdu.setOutgoingLength(TWO);
            check(apdu.getCurrentState() == APDU.STATE_OUTGOING_LENGTH_KNOWN);
            apdu.sendBytesLong(new byte[1], ZERO, ONE);
            check(apdu.getCurrentState() == APDU.STATE_PARTIAL_OUTGOING);
            apdu.sendBytes(ZERO, ONE);
            check(apdu.getCurrentState() == APDU.STATE_FULL_OUTGOING);
            expect(EXCHANGE, APDUException.ILLEGAL_USE);
            apdu.sendBytes(ZERO, ONE);
            break;
        case 1:
            check(APDU.getProtocol() == APDU.PROTOCOL_T0 && apdu.getNAD() == 0 && APDU.getCurrentAPDU() == apdu);
            check(APDU.getInBlockSize() == 1 && APDU.getOutBlockSize() == 258 && buffer[6] == 0);
            APDU.waitExtension();
            apdu.setOutgoingNoChaining();
            expect(EXCHANGE, APDUException.ILLEGAL_USE);
            APDU.waitExtension();
            break;
        case 2:
            apdu.setIncomingAndReceive();
            expect(EXCHANGE, APDUException.ILLEGAL_USE);
            apdu.setIncomingAndReceive();
            break;
        case 3:
            expect(EXCHANGE, APDUException.ILLEGAL_USE);
            apdu.getIncomingLength();
            break;
        case 4:
            apdu.setIncomingAndReceive();
            expect(EXCHANGE, APDUException.BUFFER_BOUNDS);
            apdu.receiveBytes((short) buffer.length);
            break;
        case 5:
            expect(EXCHANGE, APDUException.ILLEGAL_USE);
            apdu.setOutgoingLength(ONE);
            break;
        case 6:
            apdu.setOutgoing();
            expect(EXCHANGE, APDUException.ILLEGAL_USE);
            apdu.setOutgoingAndSend(ZERO, ONE);
            break;
        case 7:
            apdu.setOutgoing();
            expect(EXCHANGE, APDUException.BAD_LENGTH);
            apdu.setOutgoingLength((short) 257);
            break;
        case 8:
            expect(EXCHANGE, APDUException.BUFFER_BOUNDS);
            apdu.setOutgoingAndSend((short) buffer.length, ONE);
            break;
        case 9:
            apdu.setOutgoingAndSend(ZERO, ONE);
            expect(EXCHANGE, APDUException.ILLEGAL_USE);
            apdu.sendBytes(ZERO, ZERO);
            break;
        default:
            return false;
        }
        return true;
    }
}
