// SPDX-License-Identifier: MIT
package language;

import static language.Cases.note;

class Exceptions {
    static class Failure extends Exception {
    }

    private static void fail(short how) throws Failure {
        byte[] array = how == 1 ? null : new byte[1];
        if (how == 2)
            throw new Failure();
        array[how == 3 ? 1 : 0] = (byte) (10 / (how - 4));
        if (how == 5)
            note(((short[]) (Object) array).length);
    }

    private static short nested(short how) {
        try {
            try {
                fail(how);
                if (how == 6)
                    return 60;
            } catch (NullPointerException | ArithmeticException e) {
                note(e instanceof ArithmeticException);
                try {
                    fail((short) (how + 1));
                } finally {
                    note(3);
                }
            } finally {
                try {
                    fail((short) (how - 1));
                } catch (Failure e) {
                    note(4);
                }
            }
        } catch (Failure e) {
            return 70;
        } catch (RuntimeException e) {
            return (short) (e instanceof ClassCastException ? 80 : 90);
        } finally {
            note(5);
        }
        return 100;
    }

    static void run() {
        for (short how = 0; how < 9; how++) {
            note(nested(how));
            try {
                if (how == 2)
                    continue;
                if (how == 7)
                    break;
                note(how);
            } finally {
                note(6);
            }
        }
    }
}
