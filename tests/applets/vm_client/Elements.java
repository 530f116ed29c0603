// SPDX-License-Identifier: MIT
package vm_client;

import javacard.framework.*;
import vm_library.*;
import vm_server.*;

/** Loops over arrays in fields. However often an array has passed, no check is ever left out. */
public class Elements extends Steps {
    private final byte[] one = transientBytes(1), two = transientBytes(2), three = transientBytes(3);
    private final short[] words = JCSystem.makeTransientShortArray((short) 3, JCSystem.CLEAR_ON_RESET);
    private final byte[] persistent = new byte[3];
    private final Node first = new Node((byte) 1, new Node((byte) 10, null));
    private byte[] current;

    public static void install(byte[] parameters, short offset, byte length) {
        new Elements().register();
    }

    private static byte[] transientBytes(int length) {
        return JCSystem.makeTransientByteArray((short) length, JCSystem.CLEAR_ON_RESET);
    }

    static class Node {
        private final byte[] values;
        private final Node[] next;

        Node(byte value, Node following) {
            values = new byte[] {value, value};
            next = new Node[] {following};
        }

        short own() {
            return (short) (values[0] + values[1]);
        }

        short sum() {
            short sum = 0;
            for (short i = 0; i < 2; i++) {
                sum += values[i];
                if (next[0] != null)
                    sum += own() + next[0].own() + next[0].sum();
            }
            return sum;
        }
    }

    private void change(byte[] array) {
        current = array;
    }

    private void fillAndChange(byte[] array, boolean byCall) {
        byte value = 7;
        current = three;
        for (short i = 0; i < 3; i++) {
            current[i] = value;
            if (i == 1 && byCall)
                change(array);
            else if (i == 1)
                current = array;
        }
    }

    /** More arrays and kinds of access than a frame keeps track of. */
    private short useAll(byte value) {
        short sum = 0;
        for (short i = 2; i > 0; i--) {
            one[0] = value;
            two[0] = i == 1 ? 2 : value;
            three[0] = 3;
            words[0] = 400;
            persistent[0] = 5;
            current[1] = 6;
            sum += one[0] + two[0] + three[0] + words[0] + persistent[0] + current[1];
        }
        return sum;
    }

    private void count(byte value) {
        for (short i = 0; i < 3; i++) {
            persistent[i] = value;
            words[i] += 1;
        }
    }

    private short sumFrom(short start) {
        short sum = 0;
        for (short i = start; i < 3; i--)
            sum += words[(short) (i + 1)];
        return sum;
    }

    protected boolean step(byte number, APDU apdu) {
        switch (number) {
        case 0:
        case 1:
            expect(BOUNDS);
            fillAndChange(two, number == 1);
            break;
        case 2:
            expect(NULL_POINTER);
            fillAndChange(null, true);
            break;
        case 3:
            expect(SECURITY);
            fillAndChange(Servers.get(Service.GRANT).bytes(), true);
            break;
        case 4: // The same code runs for one object after another.
            check(first.sum() == 2 * (1 + 2 + 20 + 20));
            break;
        case 5:
            current = three;
            check(useAll((byte) 1) == 416 + 417);
            break;
        case 6: // A persistent array is never written past the journal.
            JCSystem.beginTransaction();
            count((byte) 9);
            JCSystem.abortTransaction();
            check(persistent[1] == 0 && persistent[2] == 0 && words[1] == 1 && words[2] == 1);
            break;
        case 7:
            expect(BOUNDS);
            sumFrom((short) 1);
            break;
        default:
            return false;
        }
        return true;
    }
}
