// SPDX-License-Identifier: MIT
package refused;

import javacard.framework.*;
import javacardx.apdu.ExtendedLength;

/* Converted with --target 2.2.1. Each marked line gets that message, and no other line gets any. */
public class Refused extends Applet { // error: has no install method; add "public static void
    /* Neither this comment nor its mention of name or counter is a declaration. */
    short first = 1, name2 = first;
    String name; // error: no java.lang.String; keep text in a byte array
    long counter; // error: no long; use short or int
    char letter; // error: no char; use byte or short
    double[] weights; // error: no float or double
    byte[][] table; // error: no multi-dimensional arrays; use one array
    volatile short flag; // error: remove "volatile"
    transient short scratch; // error: use JCSystem.makeTransientByteArray()

    enum Colour { RED } // error: no enum; use static final byte

    class Worker extends Thread { // error: no java.lang.Thread; a card has no threads
    }

    class Long implements ExtendedLength { // error: the target has no package javacardx.apdu
    }

    interface Remote extends java.rmi.Remote { // error: does not do Java Card RMI
    }

    interface Task {
        void perform();
    }

    interface WithCode {
        byte[] TABLE = {1}; // error: move TABLE to a class

        default void helper() { // error: move helper() to a class
        }
    }

    public void process(APDU apdu) {
        apdu.getIncomingLength(); // error: needs javacard.framework 1.3, and the target has 1.2
    }

    short newConstant() {
        return ISO7816.SW_LAST_COMMAND_EXPECTED; // error: needs javacard.framework 1.3
    }

    native void external(); // error: write external() in Java

    synchronized void locked() { // error: remove "synchronized"
    }

    void lockedBlock() {
        synchronized (this) { // error: remove "synchronized"
            first++;
        }
    }

    Object literal() {
        return "text"; // error: no String; keep text in a byte array
    }

    short product(short a) {
        return (short) ((long) a * a); // error: no long, float or double
    }

    void variable() {
        char c = 'c'; // error: no char
        first = (short) c;
    }

    Object grid() {
        return new short[2][2]; // error: no multi-dimensional arrays
    }

    Object rows() {
        return new short[2][]; // error: no multi-dimensional arrays
    }

    void copy(byte[] a) {
        System.arraycopy(a, 0, a, 1, 1); // error: copy with Util.arrayCopy()
    }

    Object twin(byte[] a) {
        return a.clone(); // error: an array has no clone()
    }

    Object boxed() {
        return first; // error: no java.lang.Short; use byte, short or boolean
    }

    void complain() {
        throw new IllegalStateException(); // error: ISOException.throwIt(reason)
    }

    void trace(Exception e) {
        e.printStackTrace(); // error: exceptions carry no text
    }

    Task lambda() {
        return () -> first++; // error: no lambdas
    }
}

class Asserting { // error: no assert
    void check(short a) {
        assert a > 0; // error: no assert; test with if
    }
}
