// SPDX-License-Identifier: MIT
package language;

import static language.Cases.note;

class Inheritance {
    interface Named {
        short name();
    }

    interface Sized {
        short size();
    }

    interface Thing extends Sized, Named {
        short colour();
    }

    interface Box<T> {
        T get();
    }

    static abstract class Base implements Thing {
        short field = 1;

        public short name() {
            return (short) (size() + local());
        }

        short local() {
            return 10;
        }

        abstract short other();
    }

    static class Middle extends Base implements Box<byte[]> {
        short field = 2;

        public short size() {
            return (short) (field * 10 + super.field);
        }

        public short colour() {
            return 30;
        }

        short other() {
            return 40;
        }

        public byte[] get() {
            return new byte[3];
        }
    }

    static final class Leaf extends Middle {
        short local() {
            return (short) (super.local() + 5);
        }

        public short name() {
            return (short) (super.name() * 2);
        }

        public boolean equals(Object other) {
            return other instanceof Leaf;
        }
    }

    static void run() {
        Thing[] things = {new Middle(), new Leaf()};
        for (Thing thing : things) {
            Base base = (Base) thing;
            note(thing.name() + thing.colour());
            note(((Named) thing).name() + ((Sized) thing).size());
            note(base.size() + base.other() + base.local() + base.field);
            note(thing.equals(new Leaf()));
            if (thing instanceof Box<?> box)
                note(((byte[]) box.get()).length);
        }
        Object object = things;
        note(object instanceof Named[]);
        note(object instanceof Leaf[]);
        note(object instanceof byte[]);
    }
}
