// SPDX-License-Identifier: MIT
package language;

import static language.Cases.note;

class Nests {
    private static short counter = 5;
    private short value = 11;

    private short secret() {
        return value;
    }

    private static short next() {
        return counter++;
    }

    private class Inner {
        private byte own = 3;

        private Inner() {
            value += 2;
        }

        private short sum() {
            return (short) (own + secret() + next());
        }
    }

    /** Its secret() does not override the private one. */
    private static class Child extends Nests {
        short secret() {
            return -1;
        }
    }

    interface Task {
        short perform();
    }

    void run() {
        Inner inner = new Inner();
        inner.own++;
        note(inner.sum());

        Child child = new Child();
        note(child.secret());
        note(((Nests) child).new Inner().sum());

        short captured = (short) (value * 3);
        Task task = new Task() {
            public short perform() {
                return (short) (captured + value++);
            }
        };
        note(task.perform());
        note(value);

        Nests missing = null;
        try {
            note(missing.new Inner().own);
        } catch (NullPointerException e) {
            note(99);
        }
    }
}
