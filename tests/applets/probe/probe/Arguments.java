// SPDX-License-Identifier: MIT
package probe;

/** The arguments of one step in a script. Those that are left out are 0. */
final class Arguments {
    byte[] bytes;
    short next;
    short end;

    short left() {
        return (short) (end - next);
    }

    byte readByte() {
        return next < end ? bytes[next++] : 0;
    }

    boolean readBoolean() {
        return readByte() != 0;
    }

    short readShort() {
        return (short) (readByte() << 8 | readByte() & 0xFF);
    }

    /** Passes a length and that many bytes, and returns where the length is. */
    short skipText() {
        short start = next;
        next += (short) (1 + bytes[start]);
        return start;
    }
}
