// SPDX-License-Identifier: MIT
package bench;

import javacard.framework.*;

/** Workloads for timing a virtual machine. CLA 80; P1P2 is the number of rounds. */
public class Bench extends Applet {
    private static final byte INS_ECHO = 0x10;
    private static final byte INS_CRC = 0x20;
    private static final byte INS_MULTIPLY = 0x22;
    private static final byte INS_SORT = 0x24;
    private static final byte INS_CALLS = 0x26;
    private static final byte INS_COUNT = 0x28;

    private final byte[] bytes = JCSystem.makeTransientByteArray((short) 256, JCSystem.CLEAR_ON_RESET);
    private final byte[] product = JCSystem.makeTransientByteArray((short) 256, JCSystem.CLEAR_ON_RESET);
    private final short[] words = JCSystem.makeTransientShortArray((short) 128, JCSystem.CLEAR_ON_RESET);
    private final Step[] steps = {new Add(), new Rotate()};
    private short counter;

    public static void install(byte[] parameters, short offset, byte length) {
        new Bench().register();
    }

    public void process(APDU apdu) {
        if (selectingApplet())
            return;
        byte[] buffer = apdu.getBuffer();
        byte ins = buffer[ISO7816.OFFSET_INS];
        if (ins == INS_ECHO) {
            apdu.setOutgoingAndSend(ISO7816.OFFSET_CDATA, apdu.setIncomingAndReceive());
            return;
        }
        short value = 1;
        for (short rounds = Util.getShort(buffer, ISO7816.OFFSET_P1); rounds > 0; rounds--)
            value = round(ins, value);
        apdu.setOutgoingAndSend((short) 0, Util.setShort(buffer, (short) 0, value));
    }

    private short round(byte ins, short seed) {
        switch (ins) {
        case INS_CRC:
            return crc(fill(seed));
        case INS_MULTIPLY:
            return multiply(fill(seed));
        case INS_SORT:
            return sort(seed);
        case INS_CALLS:
            for (short i = 0; i < 1000; i++)
                seed = steps[(short) (seed & 1)].apply((short) (seed ^ i));
            return seed;
        case INS_COUNT:
            return ++counter;
        default:
            ISOException.throwIt(ISO7816.SW_INS_NOT_SUPPORTED);
            return 0;
        }
    }

    private static short next(short seed) {
        return (short) (seed * 25173 + 13849);
    }

    private short fill(short seed) {
        for (short i = 0; i < 256; i++) {
            seed = next(seed);
            bytes[i] = (byte) (seed >> 8);
        }
        return seed;
    }

    private short crc(short crc) {
        for (short i = 0; i < 256; i++) {
            crc ^= (short) (bytes[i] << 8);
            for (byte bit = 0; bit < 8; bit++)
                crc = crc < 0 ? (short) (crc << 1 ^ 0x1021) : (short) (crc << 1);
        }
        return crc;
    }

    private short multiply(short seed) {
        Util.arrayFillNonAtomic(product, (short) 0, (short) 256, (byte) 0);
        for (short i = 0; i < 128; i++) {
            short digit = (short) (bytes[i] & 0xFF);
            short carry = 0;
            for (short j = 0; j < 128; j++) {
                short k = (short) (i + j);
                carry += (short) (digit * (bytes[(short) (128 + j)] & 0xFF) + (product[k] & 0xFF));
                product[k] = (byte) carry;
                carry = (short) (carry >> 8 & 0xFF);
            }
            product[(short) (i + 128)] = (byte) carry;
        }
        return (short) (seed ^ Util.getShort(product, (short) 127));
    }

    private short sort(short seed) {
        for (short i = 0; i < 128; i++) {
            seed = next(seed);
            short j = i;
            for (; j > 0 && words[(short) (j - 1)] > seed; j--)
                words[j] = words[(short) (j - 1)];
            words[j] = seed;
        }
        return (short) (seed + words[64]);
    }
}

interface Step {
    short apply(short value);
}

class Add implements Step {
    public short apply(short value) {
        return (short) (value + 12345);
    }
}

class Rotate implements Step {
    public short apply(short value) {
        return (short) (value << 3 | value >> 13 & 7);
    }
}
