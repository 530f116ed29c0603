// SPDX-License-Identifier: MIT
package vm_client;

import javacard.framework.*;
import vm_library.*;

/** JCRE chapter 7, and the memory methods of JCSystem. */
public class Transactions extends Steps {
    private static short total;
    private short count;
    private Object kept;
    private final byte[] bytes = new byte[4];
    private final byte[] large = new byte[(short) (JCSystem.getMaxCommitCapacity() + 1)];
    private final Object[] scratch = JCSystem.makeTransientObjectArray((short) 2, JCSystem.CLEAR_ON_RESET);

    public static void install(byte[] parameters, short offset, byte length) {
        Transactions applet = new Transactions();
        JCSystem.beginTransaction();
        applet.count = 9;
        JCSystem.abortTransaction();
        check(applet.count == 0);
        applet.register();
    }

    private void change() {
        JCSystem.beginTransaction();
        total++;
        count += 1;
        count += 1;
        Util.setShort(bytes, (short) 0, (short) 0x0102);
        bytes[1]++;
    }

    private static int freeMemory(byte type) {
        short[] words = (short[]) JCSystem.makeGlobalArray(JCSystem.ARRAY_TYPE_SHORT, (short) 2);
        JCSystem.getAvailableMemory(words, (short) 0, type);
        return words[0] << 16 | words[1] & 0xFFFF;
    }

    protected boolean step(byte number, APDU apdu) {
        switch (number) {
        case 0: // 7.6.1
            change();
            check(JCSystem.getTransactionDepth() == 1 && count == 2);
            check(JCSystem.getUnusedCommitCapacity() < JCSystem.getMaxCommitCapacity());
            JCSystem.abortTransaction();
            check(total == 0 && count == 0 && Util.getShort(bytes, (short) 0) == 0);
            check(JCSystem.getUnusedCommitCapacity() == JCSystem.getMaxCommitCapacity());
            break;
        case 1:
            change();
            JCSystem.commitTransaction();
            check(total == 1 && count == 2 && Util.getShort(bytes, (short) 0) == 0x0103);
            check(JCSystem.getTransactionDepth() == 0);
            break;
        case 2: // 7.7, and the methods that are not atomic
            JCSystem.beginTransaction();
            scratch[0] = this;
            apdu.getBuffer()[9] = 9;
            Util.arrayFillNonAtomic(bytes, (short) 2, (short) 1, (byte) 7);
            Util.arrayCopyNonAtomic(bytes, (short) 2, bytes, (short) 3, (short) 1);
            Util.arrayFill(bytes, (short) 0, (short) 1, (byte) 7);
            JCSystem.abortTransaction();
            check(scratch[0] == this && apdu.getBuffer()[9] == 9);
            check(bytes[0] == 1 && Util.getShort(bytes, (short) 2) == 0x0707);
            break;
        case 3: // 7.6.3
            int free = freeMemory(JCSystem.MEMORY_TYPE_PERSISTENT);
            JCSystem.beginTransaction();
            Object made = kept = scratch[1] = new byte[100];
            check(freeMemory(JCSystem.MEMORY_TYPE_PERSISTENT) <= free - 100);
            JCSystem.abortTransaction();
            check(made == null && kept == null && scratch[1] == null);
            check(freeMemory(JCSystem.MEMORY_TYPE_PERSISTENT) == free);
            break;
        case 4: // 7.4
            JCSystem.beginTransaction();
            expect(TRANSACTION, TransactionException.IN_PROGRESS);
            JCSystem.beginTransaction();
            break;
        case 5:
            expect(TRANSACTION, TransactionException.NOT_IN_PROGRESS);
            JCSystem.commitTransaction();
            break;
        case 6:
            expect(TRANSACTION, TransactionException.NOT_IN_PROGRESS);
            JCSystem.abortTransaction();
            break;
        case 7: // 7.8
            expect(TRANSACTION, TransactionException.BUFFER_FULL);
            JCSystem.beginTransaction();
            Util.arrayFill(large, (short) 0, (short) large.length, (byte) 1);
            break;
        case 8:
            expect(TRANSACTION, TransactionException.BUFFER_FULL);
            JCSystem.beginTransaction();
            for (short i = 0; i < large.length; i++)
                large[i] = 1;
            break;
        case 9:
            check(large[0] == 0 && JCSystem.isObjectDeletionSupported());
            check(JCSystem.isTransient(scratch) == JCSystem.CLEAR_ON_RESET);
            check(JCSystem.isTransient(bytes) == JCSystem.NOT_A_TRANSIENT_OBJECT);
            check(JCSystem.isTransient(null) == JCSystem.NOT_A_TRANSIENT_OBJECT);
            kept = JCSystem.makeTransientBooleanArray((short) 1, JCSystem.CLEAR_ON_DESELECT);
            check(kept instanceof boolean[] && JCSystem.isTransient(kept) == JCSystem.CLEAR_ON_DESELECT);
            break;
        case 10: // Exactly what is said to be free can be had.
            short left = JCSystem.getAvailableMemory(JCSystem.MEMORY_TYPE_TRANSIENT_RESET);
            JCSystem.makeTransientByteArray(left, JCSystem.CLEAR_ON_RESET);
            JCSystem.requestObjectDeletion();
            expect(SYSTEM, SystemException.NO_TRANSIENT_SPACE);
            JCSystem.makeTransientShortArray((short) 1, JCSystem.CLEAR_ON_RESET);
            break;
        case 11:
            check(JCSystem.getAvailableMemory(JCSystem.MEMORY_TYPE_TRANSIENT_DESELECT) > 1000);
            expect(SYSTEM, SystemException.ILLEGAL_VALUE);
            JCSystem.getAvailableMemory((byte) 3);
            break;
        case 12:
            expect(SYSTEM, SystemException.ILLEGAL_VALUE);
            JCSystem.makeTransientByteArray((short) 1, (byte) 0);
            break;
        case 13:
            expect(SYSTEM, SystemException.ILLEGAL_VALUE);
            JCSystem.makeGlobalArray((byte) 6, (short) 1);
            break;
        case 14:
            expect(NEGATIVE_SIZE);
            JCSystem.makeTransientByteArray((short) -1, JCSystem.CLEAR_ON_RESET);
            break;
        case 15: // 10.1
            expect(SYSTEM, SystemException.NO_RESOURCE);
            JCSystem.requestObjectDeletion();
            while (count != 0)
                kept = new byte[1000];
            break;
        case 16:
            check(JCSystem.getAvailableMemory(JCSystem.MEMORY_TYPE_PERSISTENT) == 32767);
            break;
        default:
            return false;
        }
        return true;
    }
}
