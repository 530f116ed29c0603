// SPDX-License-Identifier: MIT
package language;

/** Each group notes the values that it computes. They are the same on a JVM as on a card. */
public class Cases {
    private static short checksum;

    static void note(int value) {
        checksum = (short) (checksum * 31 + value + (value >> 16));
    }

    static void note(boolean value) {
        note(value ? 1 : 2);
    }

    public static short run(byte group) {
        checksum = 0;
        switch (group) {
        case 0x10 -> Statics.run();
        case 0x12 -> new Nests().run();
        case 0x14 -> Exceptions.run();
        case 0x16 -> Switches.run();
        case 0x18 -> Inheritance.run();
        case 0x1A -> new Integers().run();
        case 0x1C -> Imports.run();
        }
        return checksum;
    }
}
