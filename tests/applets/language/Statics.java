// SPDX-License-Identifier: MIT
package language;

import static language.Cases.note;

class Statics {
    static final byte[] BYTES = {1, -2, 'c', (byte) 0xFF};
    static final short[] SHORTS = {-32768, 0, 32767};
    static final int[] INTS = {0x12345678, -1};
    static final boolean[] FLAGS = {true, false, true};
    static final short LENGTH = (short) (BYTES.length + 1);
    static byte[] empty = new byte[LENGTH];
    static byte[] none = {};
    static Object nothing = null;
    static byte small = -5;
    static boolean yes = true;
    static int large = 100000;
    static short zero;
    static short late;

    static {
        late = 300;
        empty[2] = 9;
    }

    static void run() {
        for (byte value : BYTES)
            note(value);
        for (short value : SHORTS)
            note(value);
        for (int value : INTS)
            note(value);
        for (boolean value : FLAGS)
            note(value);
        for (byte value : empty)
            note(value);
        note(none.length + LENGTH);
        note(nothing == null && yes);
        note(small + large + zero + late);
    }
}
