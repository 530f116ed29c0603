// SPDX-License-Identifier: MIT
package probe;

import sim.access.*;

/** The methods of the SIMView. */
final class SimFileStep {
    private static final byte SELECT = 0;
    private static final byte DESCRIBE = 1;
    private static final byte STATUS = 2;
    private static final byte READ_BINARY = 3;
    private static final byte WRITE_BINARY = 4;
    private static final byte READ_RECORD = 5;
    private static final byte WRITE_RECORD = 6;
    private static final byte SEEK = 7;
    private static final byte INCREASE = 8;
    private static final byte INVALIDATE = 9;
    private static final byte REHABILITATE = 10;
    private static final byte MISUSE_ARRAYS = 11;

    /** Results go here in the buffer, which tells a returned length from a returned offset. */
    private static final short AT = 5;

    private static final short ZERO = 0;
    private static final byte METHODS_WITH_ARRAYS = 9;

    static void run(byte step, Arguments in, byte[] buffer) {
        SIMView view = SIMSystem.getTheSIMView();
        switch (step) {
        case SELECT:
            while (in.left() > 0)
                view.select(in.readShort());
            break;
        case DESCRIBE:
            Journal.value(buffer, AT, view.select(in.readShort(), buffer, AT, in.readByte()));
            break;
        case STATUS:
            Journal.value(buffer, AT, view.status(buffer, AT, in.readByte()));
            break;
        case READ_BINARY:
            noteUpTo(buffer, view.readBinary(in.readShort(), buffer, AT, in.readByte()));
            break;
        case WRITE_BINARY:
            view.updateBinary(in.readShort(), in.bytes, in.next, in.left());
            break;
        case READ_RECORD:
            noteUpTo(buffer, view.readRecord(in.readByte(), in.readByte(), in.readByte(), buffer, AT,
                    in.readByte()));
            break;
        case WRITE_RECORD:
            view.updateRecord(in.readByte(), in.readByte(), in.readByte(), in.bytes, in.next, in.left());
            break;
        case SEEK:
            Journal.value(view.seek(in.readByte(), in.bytes, in.next, in.left()));
            break;
        case INCREASE:
            Journal.value(buffer, AT, view.increase(in.bytes, in.next, buffer, AT));
            break;
        case INVALIDATE:
            view.invalidate();
            break;
        case REHABILITATE:
            view.rehabilitate();
            break;
        case MISUSE_ARRAYS:
            misuse(view, in.readBoolean() ? buffer : null, in.readShort(), in.readShort(), buffer);
            break;
        }
    }

    private static void noteUpTo(byte[] buffer, short end) {
        Journal.value(buffer, AT, (short) (end - AT));
    }

    /** Passes the range as each array argument in turn. */
    private static void misuse(SIMView view, byte[] array, short offset, short length, byte[] good) {
        for (byte method = 0; method < METHODS_WITH_ARRAYS; method++) {
            try {
                pass(view, method, array, offset, length, good);
            } catch (RuntimeException e) {
                Journal.thrown(e);
            }
        }
    }

    private static void pass(SIMView view, byte method, byte[] array, short offset, short length,
            byte[] good) {
        if (method == 0)
            view.select(SIMView.FID_MF, array, offset, length);
        else if (method == 1)
            view.status(array, offset, length);
        else if (method == 2)
            view.readBinary(ZERO, array, offset, length);
        else if (method == 3)
            view.updateBinary(ZERO, array, offset, length);
        else if (method == 4)
            view.readRecord(ZERO, SIMView.REC_ACC_MODE_NEXT, ZERO, array, offset, length);
        else if (method == 5)
            view.updateRecord(ZERO, SIMView.REC_ACC_MODE_PREVIOUS, ZERO, array, offset, length);
        else if (method == 6)
            view.seek(SIMView.SEEK_FROM_BEGINNING_FORWARD, array, offset, length);
        else if (method == 7)
            view.increase(array, offset, good, ZERO);
        else
            view.increase(good, ZERO, array, offset);
    }
}
