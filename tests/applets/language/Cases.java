// SPDX-License-Identifier: MIT
package language;

/** Each group notes the values that it computes. They are the same on a JVM as on a card. */
public class Cases {
    public static final byte GROUPS = 7;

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
        case 0 -> Statics.run();
        case 1 -> new Nests().run();
        case 2 -> Exceptions.run();
        case 3 -> Switches.run();
        case 4 -> Inheritance.run();
        case 5 -> new Integers().run();
        case 6 -> Imports.run();
        }
        return checksum;
    }
}
