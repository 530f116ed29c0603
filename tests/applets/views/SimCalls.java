// SPDX-License-Identifier: MIT
package views;

import sim.access.*;

class SimCalls {
    static void call(Script s) {
        SIMView view = SIMSystem.getTheSIMView();

        switch (s.nextByte()) {
        case 0x10:
            view.select(s.nextShort());
            break;
        case 0x11:
            s.outGrewBy(view.select(s.nextShort(), s.out, s.outOffset(), s.nextShort()));
            break;
        case 0x12:
            s.outGrewBy(view.status(s.out, s.outOffset(), s.nextShort()));
            break;
        case 0x13:
            s.outEndsAt(view.readBinary(s.nextShort(), s.out, s.outOffset(), s.nextShort()));
            break;
        case 0x14:
            view.updateBinary(s.nextShort(), s.in, s.valueOffset(), s.valueLength());
            break;
        case 0x15:
            s.outEndsAt(view.readRecord(s.nextByte(), s.nextByte(), s.nextByte(),
                    s.out, s.outOffset(), s.nextByte()));
            break;
        case 0x16:
            view.updateRecord(s.nextByte(), s.nextByte(), s.nextByte(),
                    s.in, s.valueOffset(), s.valueLength());
            break;
        case 0x17:
            s.outGrewBy(view.increase(s.in, s.valueOffset(), s.out, s.outOffset()));
            s.valueLength();
            break;
        case 0x18:
            view.invalidate();
            break;
        case 0x19:
            view.rehabilitate();
            break;
        default:
            s.putByte(view.seek(s.nextByte(), s.in, s.valueOffset(), s.valueLength()));
        }
    }
}
