// SPDX-License-Identifier: MIT
package statics;

/* Converted as a library. Each marked line gets that message, and no other line gets any. */
class Instance {
    static Object only = new Object(); // error: assign it in install() or a constructor
}

class Computed {
    static short size() {
        return 1;
    }

    static short size = size(); // error: only as a constant or an array of constants
}

class Table {
    static final byte[] TABLE = {1, 2}; // error: a library cannot initialize a static array
}

class Faulty {
    static byte[] array = new byte[-1]; // error: would throw an exception
}

class Base {
    void step() {
    }
}

class Derived extends Base {
    public void step() { // error: make step() protected or public in statics.Base too
    }
}
