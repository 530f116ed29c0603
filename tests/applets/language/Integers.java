// SPDX-License-Identifier: MIT
package language;

import static language.Cases.note;

class Integers {
    private int wide = 70000;
    private short narrow = -32768;
    private final byte[] bytes = {10, 20, 30};
    private final int[] ints = {1, 2, 3};

    private static int mix(short a, int b, byte[] c, int d, byte e) {
        b += a;
        return b * d - c.length + e;
    }

    /** An index that is in bounds only once it is cut to 16 bits must still fail. */
    private void reach(int index) {
        try {
            bytes[index] = (byte) index;
            ints[index] += bytes[index]++ * 65536;
            note(ints[index]);
        } catch (ArrayIndexOutOfBoundsException e) {
            note(-1);
        }
    }

    void run() {
        reach(1);
        reach(65537);
        reach(-65535);
        reach(narrow + narrow);

        int copy;
        note(mix((short) (copy = wide++), copy, bytes, wide -= 3, (byte) wide));
        note(ints[copy = 2] = wide = copy << 20);
        note(narrow / -1);
        note((short) (narrow >>> 4));
        note((short) ((narrow - 1) / 2));
        note(narrow - 1 < narrow);
        note((narrow & 0xFFFF) == 0x8000);
        for (int i = 32760; i < 32800; i += 1000 - 990)
            note(i > 0);
        mix(narrow, 1, bytes, 2, (byte) 3);
    }
}
