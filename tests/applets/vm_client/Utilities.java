// SPDX-License-Identifier: MIT
package vm_client;

import javacard.framework.*;
import javacardx.framework.util.*;
import javacardx.framework.util.intx.JCint;
import vm_library.*;

/** Util, AID, ArrayLogic, JCint, SensitiveArrays and the exceptions, as their API describes them. */
public class Utilities extends Steps {
    private static final short ZERO = 0, ONE = 1, TWO = 2, FOUR = 4;
    private static final byte[] BYTES = {1, 2, 3, 4, 5, 6, -1, -2};
    private static final short[] SHORTS = {0x0102, 0x0304, 0x0180, -1};
    private static final int[] INTS = {0x01020304, 0x0506FFFE};
    private static final byte[] OWN = {(byte) 0xF0, 0x55, 0x49, 0x43, (byte) 0xB3, 0x03};

    public static void install(byte[] parameters, short offset, byte length) {
        new Utilities().register(OWN, ZERO, (byte) OWN.length);
        check(JCSystem.isAppletActive(JCSystem.getAID()));
    }

    /** Its own package-visible method does not override that of the library. */
    static class Crate extends Box {
        short hidden() {
            return -1;
        }
    }

    protected boolean step(byte number, APDU apdu) {
        byte[] buffer = apdu.getBuffer();
        short[] shorts = new short[4];
        AID aid = JCSystem.getAID();
        switch (number) {
        case 0:
            check(Util.arrayCopy(BYTES, ZERO, buffer, ZERO, FOUR) == 4);
            check(Util.arrayCopy(buffer, ZERO, buffer, ONE, FOUR) == 5);
            check(JCint.getInt(buffer, ONE) == 0x01020304);
            check(Util.arrayCopy(BYTES, (short) 8, buffer, ONE, ZERO) == 1);
            check(Util.makeShort((byte) 1, (byte) -1) == 0x01FF && Util.getShort(BYTES, (short) 6) == -2);
            break;
        case 1: // Bytes compare with their sign.
            check(Util.arrayCompare(BYTES, ZERO, BYTES, ZERO, FOUR) == 0);
            check(Util.arrayCompare(BYTES, ONE, BYTES, ZERO, FOUR) == 1);
            check(Util.arrayCompare(BYTES, (short) 6, BYTES, ZERO, ONE) == -1);
            break;
        case 2:
            expect(BOUNDS);
            Util.arrayCopy(BYTES, (short) 5, buffer, ZERO, FOUR);
            break;
        case 3:
            expect(BOUNDS);
            Util.arrayFillNonAtomic(buffer, ONE, (short) -1, (byte) 0);
            break;
        case 4:
            expect(BOUNDS);
            Util.setShort(buffer, (short) (buffer.length - 1), ZERO);
            break;
        case 5:
            expect(NULL_POINTER);
            Util.arrayCompare(BYTES, ZERO, null, ZERO, ZERO);
            break;
        case 6:
            check(aid.getBytes(buffer, ZERO) == 6 && aid.equals(OWN, ZERO, (byte) 6));
            check(aid.equals(new AID(buffer, ZERO, (byte) 6)) && !aid.equals(OWN, ZERO, (byte) 5));
            check(aid.partialEquals(OWN, ZERO, (byte) 5) && !aid.partialEquals(buffer, ZERO, (byte) 7));
            check(aid.RIDEquals(new AID(OWN, ZERO, (byte) 5)) && !aid.RIDEquals(new AID(BYTES, ZERO, (byte) 5)));
            check(!aid.equals(null) && !aid.equals(this) && !aid.RIDEquals(null) && !aid.equals(null, ZERO, (byte) 6));
            check(aid.getPartialBytes(FOUR, buffer, ZERO, (byte) 0) == 2 && buffer[1] == 3);
            check(aid.getPartialBytes(ONE, buffer, ZERO, (byte) 1) == 1 && buffer[0] == 0x55);
            check(JCSystem.lookupAID(OWN, ZERO, (byte) 6) == aid && JCSystem.lookupAID(OWN, ZERO, (byte) 5) == null);
            check(JCSystem.isAppletActive(aid) && !JCSystem.isAppletActive(new AID(OWN, ZERO, (byte) 5)));
            break;
        case 7:
            expect(SYSTEM, SystemException.ILLEGAL_VALUE);
            new AID(OWN, ZERO, (byte) 4);
            break;
        case 8:
            expect(BOUNDS);
            aid.getPartialBytes((short) 7, buffer, ZERO, (byte) 0);
            break;
        case 9:
            expect(SYSTEM, SystemException.ILLEGAL_AID);
            register();
            break;
        case 10:
            check(ArrayLogic.arrayCopyRepack(BYTES, ZERO, FOUR, shorts, ONE) == 3 && shorts[2] == 0x0304);
            check(ArrayLogic.arrayCopyRepackNonAtomic(INTS, ONE, ONE, shorts, ZERO) == 2 && shorts[1] == -2);
            check(ArrayLogic.arrayFillGeneric(shorts, ONE, (short) 3, SHORTS, TWO) == 4 && shorts[3] == 0x0180);
            check(ArrayLogic.arrayFillGenericNonAtomic(shorts, ZERO, ONE, shorts, ONE) == 1 && shorts[0] == 0x0180);
            check(ArrayLogic.arrayCompareGeneric(SHORTS, ZERO, SHORTS, TWO, ONE) == -1);
            check(ArrayLogic.arrayCompareGeneric(SHORTS, ZERO, SHORTS, (short) 3, ONE) == 1);
            check(ArrayLogic.arrayFindGeneric(INTS, ZERO, BYTES, FOUR) == 1);
            check(ArrayLogic.arrayFindGeneric(SHORTS, ZERO, BYTES, ONE) == -1);
            break;
        case 11:
            expect(UTIL, UtilException.ILLEGAL_VALUE);
            ArrayLogic.arrayCopyRepack(BYTES, ZERO, (short) 3, shorts, ZERO);
            break;
        case 12:
            expect(UTIL, UtilException.ILLEGAL_VALUE);
            ArrayLogic.arrayCopyRepack(new Object[2], ZERO, ONE, shorts, ZERO);
            break;
        case 13:
            expect(UTIL, UtilException.TYPE_MISMATCHED);
            ArrayLogic.arrayCompareGeneric(SHORTS, ZERO, BYTES, ZERO, ONE);
            break;
        case 14:
            expect(BOUNDS);
            ArrayLogic.arrayCopyRepack(INTS, ZERO, TWO, shorts, ONE);
            break;
        case 15:
            check(JCint.makeInt((byte) 5, (byte) 6, (byte) -1, (byte) -2) == INTS[1]);
            check(JCint.makeInt((short) 0x0506, (short) -2) == INTS[1]);
            check(JCint.setInt(buffer, ONE, INTS[1]) == 5 && buffer[4] == -2);
            check(JCint.makeTransientIntArray(TWO, JCSystem.CLEAR_ON_RESET).length == 2);
            break;
        case 16:
            check(!SensitiveArrays.isIntegritySensitiveArraysSupported());
            check(!SensitiveArrays.isIntegritySensitive(buffer) && JCSystem.getVersion() >> 8 == 3);
            expect(SYSTEM, SystemException.ILLEGAL_USE);
            SensitiveArrays.makeIntegritySensitiveArray(JCSystem.ARRAY_TYPE_BYTE, JCSystem.CLEAR_ON_RESET, ONE);
            break;
        case 17:
            try {
                UserException.throwIt(FOUR);
                check(false);
            } catch (UserException e) {
                check(e.getReason() == 4 && new UserException().getReason() == 0);
            }
            PINException own = new PINException(ONE);
            own.setReason(TWO);
            expect(PIN, 2);
            throw own;
        case 18:
            Crate crate = new Crate();
            crate.value = 8;
            check(crate.get() == 8 && crate.hidden() == -1);
            break;
        default:
            return false;
        }
        return true;
    }
}
