// SPDX-License-Identifier: MIT
package language;

import static language.Cases.note;

class Switches {
    private static final int[] KEYS = {
        -70000, -32768, -2, -1, 0, 1, 2, 3, 4, 1000, 32767, 65536, 65537, 65539, 0x7FFFFFFF,
    };

    private static void onShort(short key) {
        switch (key) {
        case -1: note(1);
        case 0: note(2); break;
        case 1: case 3: note(3); break;
        default: note(4);
        }
        note(switch (key) {
        case -32768 -> 5;
        case 1000, 32767 -> 6;
        default -> 7;
        });
        switch ((int) key) {
        case 65536: note(8); break;
        case -70000: note(9);
        }
    }

    private static void onInt(int key) {
        switch (key) {
        case 65536: note(10); break;
        case 65537: note(11); break;
        case 65539: note(12);
        }
        switch (key) {
        case -70000: note(13); break;
        case 1: note(14); break;
        case 0x7FFFFFFF: note(15);
        }
    }

    static void run() {
        for (int key : KEYS) {
            onShort((short) key);
            onInt(key);
        }
    }
}
