// SPDX-License-Identifier: MIT
package shapes;

/** A library's class with every kind of member that another package can use. */
public abstract class Shape implements Measurable {
    public static final short SIDES_MAX = 12;
    public static short made;
    protected static byte scale = 3;
    public static byte[] shared;

    public byte[] label;
    public int weight;
    protected short sides;
    private short secret = 7;

    protected Shape(short sides) {
        this.sides = sides;
        made++;
    }

    public static short checkSides(short sides) throws TooManySides {
        if (sides > SIDES_MAX)
            throw new TooManySides();
        return sides;
    }

    public short describe() {
        return (short) (sides * 100 + hidden());
    }

    /** A subclass in another package does not override this. */
    short hidden() {
        return secret;
    }

    public static class TooManySides extends Exception {
    }

    public static class Square extends Shape {
        public Square() {
            super((short) 4);
        }

        public short area(short side) {
            return (short) (side * side);
        }
    }
}
