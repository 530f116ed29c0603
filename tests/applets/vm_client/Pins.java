// SPDX-License-Identifier: MIT
package vm_client;

import javacard.framework.*;
import vm_library.*;

/** OwnerPIN and the PINs of OwnerPINBuilder. The steps build on each other. */
public class Pins extends Steps {
    private static final byte[] DIGITS = {1, 2, 3, 4, 5};
    private static final short RIGHT = 0, WRONG = 1;
    private static final byte LENGTH = 4, TRIES = 3;

    private final OwnerPIN pin = new OwnerPIN(TRIES, LENGTH);
    private final OwnerPINxWithPredecrement careful = (OwnerPINxWithPredecrement)
        OwnerPINBuilder.buildOwnerPIN(TRIES, LENGTH, OwnerPINBuilder.OWNER_PIN_X_WITH_PREDECREMENT);

    public static void install(byte[] parameters, short offset, byte length) {
        new Pins().register();
    }

    static class Open extends OwnerPIN {
        short field = -1;

        Open() {
            super(TRIES, LENGTH);
            setValidatedFlag(!getValidatedFlag());
        }
    }

    /** Keeps its validation across resets. */
    static class Lasting extends OwnerPIN {
        boolean flag;

        Lasting() {
            super(TRIES, LENGTH);
        }

        protected boolean getValidatedFlag() {
            return flag;
        }

        protected void setValidatedFlag(boolean value) {
            flag = value;
        }
    }

    private final Lasting lasting = new Lasting();

    protected boolean step(byte number, APDU apdu) {
        switch (number) {
        case 0:
            pin.update(DIGITS, RIGHT, LENGTH);
            check(!pin.check(DIGITS, RIGHT, (byte) 3) && pin.getTriesRemaining() == 2);
            pin.reset();
            check(pin.getTriesRemaining() == 2 && !pin.isValidated());
            check(pin.check(DIGITS, RIGHT, LENGTH) && pin.isValidated() && pin.getTriesRemaining() == 3);
            break;
        case 1: // An aborted transaction gives no try back.
            JCSystem.beginTransaction();
            check(!pin.check(DIGITS, WRONG, LENGTH));
            JCSystem.abortTransaction();
            check(pin.getTriesRemaining() == 2 && !pin.isValidated());
            break;
        case 2: // Nor does an exception.
            expect(NULL_POINTER);
            pin.check(null, RIGHT, LENGTH);
            break;
        case 3:
            check(pin.getTriesRemaining() == 1 && !pin.check(DIGITS, WRONG, LENGTH));
            check(!pin.check(DIGITS, RIGHT, LENGTH) && pin.getTriesRemaining() == 0);
            pin.resetAndUnblock();
            check(pin.getTriesRemaining() == 3 && !pin.isValidated());
            break;
        case 4: // But update() is undone.
            JCSystem.beginTransaction();
            pin.update(DIGITS, WRONG, LENGTH);
            JCSystem.abortTransaction();
            check(pin.check(DIGITS, RIGHT, LENGTH));
            break;
        case 5: // So is its reset of the counter.
            check(!pin.check(DIGITS, WRONG, LENGTH));
            JCSystem.beginTransaction();
            pin.update(DIGITS, RIGHT, LENGTH);
            JCSystem.abortTransaction();
            check(pin.getTriesRemaining() == 2);
            break;
        case 6:
            expect(PIN, PINException.ILLEGAL_VALUE);
            pin.update(DIGITS, RIGHT, (byte) 5);
            break;
        case 7:
            expect(PIN, PINException.ILLEGAL_VALUE);
            new OwnerPIN((byte) 0, LENGTH);
            break;
        case 8:
            Open open = new Open();
            check(open.isValidated() && open.getTriesRemaining() == 3 && open.field == -1);
            break;
        case 9:
            OwnerPINx x = (OwnerPINx) OwnerPINBuilder.buildOwnerPIN(TRIES, LENGTH, OwnerPINBuilder.OWNER_PIN_X);
            x.setTryLimit((byte) 9);
            check(x.getTryLimit() == 9 && x.getTriesRemaining() == 9);
            x.setTriesRemaining((byte) 0);
            check(x.getTriesRemaining() == 0 && !(x instanceof OwnerPINxWithPredecrement));
            expect(PIN, PINException.ILLEGAL_VALUE);
            x.setTriesRemaining((byte) 10);
            break;
        case 10:
            careful.update(DIGITS, RIGHT, LENGTH);
            check(careful.decrementTriesRemaining() == 2 && !careful.check(DIGITS, WRONG, LENGTH));
            check(careful.decrementTriesRemaining() == 1 && careful.check(DIGITS, RIGHT, LENGTH));
            check(careful.getTriesRemaining() == 3 && careful.isValidated());
            expect(PIN, PINException.ILLEGAL_STATE);
            careful.check(DIGITS, RIGHT, LENGTH);
            break;
        case 11:
            expect(PIN, PINException.ILLEGAL_VALUE);
            OwnerPINBuilder.buildOwnerPIN(TRIES, LENGTH, (byte) 4);
            break;
        case 12:
            lasting.update(DIGITS, RIGHT, LENGTH);
            check(lasting.check(DIGITS, RIGHT, LENGTH) && lasting.flag);
            break;
        case 13:
            check(lasting.isValidated());
            lasting.reset();
            check(!lasting.flag && lasting.check(DIGITS, RIGHT, LENGTH));
            check(!lasting.check(DIGITS, WRONG, LENGTH) && !lasting.flag);
            lasting.flag = true;
            lasting.update(DIGITS, WRONG, LENGTH);
            check(!lasting.isValidated());
            break;
        default:
            return false;
        }
        return true;
    }
}
