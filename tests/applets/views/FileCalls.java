// SPDX-License-Identifier: MIT
package views;

import javacard.framework.*;
import uicc.access.*;
import uicc.access.bertlvfile.BERTLVFileView;
import uicc.access.fileadministration.*;
import uicc.system.HandlerBuilder;
import uicc.toolkit.ViewHandler;

class FileCalls {
    private final Script s;
    private final FileView[] views = new FileView[2];
    private final short[] records = new short[4];
    private final int[] tags = new int[4];

    FileCalls(Script script) {
        s = script;
    }

    void call(byte slot) {
        byte code = s.nextByte();

        if (code < 0x10)
            views[slot] = get(code, s.nextByte());
        else if (code < 0x20)
            callFileView(views[slot], code);
        else if (code < 0x30)
            callBerTlvView((BERTLVFileView) views[slot], code);
        else
            callAdminView((AdminFileView) views[slot], code);
    }

    private FileView get(byte code, byte event) {
        switch (code) {
        case 1:
            return UICCSystem.getTheUICCView(event);
        case 2:
            return UICCSystem.getTheFileView(s.in, s.valueOffset(), s.valueLength(), event);
        case 3:
            return AdminFileViewBuilder.getTheUICCAdminFileView(event);
        default:
            return AdminFileViewBuilder.getTheAdminFileView(
                    new AID(s.in, s.valueOffset(), s.valueLength()), event);
        }
    }

    private void callFileView(FileView view, byte code) {
        switch (code) {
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
            s.outGrewBy(view.increase(s.in, s.valueOffset(), s.valueLength(),
                    s.out, s.outOffset()));
            break;
        case 0x18:
            view.deactivateFile();
            break;
        case 0x19:
            view.activateFile();
            break;
        case 0x1A:
            search(view);
            break;
        default:
            view.select(s.nextByte());
        }
    }

    private void search(FileView view) {
        short count = view.searchRecord(s.nextByte(), s.nextByte(), s.nextShort(),
                s.in, s.valueOffset(),
                s.valueLength(), records, (short) 0, s.nextByte());

        for (short i = 0; i < count; i++)
            s.putByte(records[i]);
    }

    private void callBerTlvView(BERTLVFileView view, byte code) {
        byte count;
        int left;

        switch (code) {
        case 0x20:
            left = view.retrieveData(s.nextInt(), s.nextShort(),
                    s.out, s.outOffset(), count = s.nextByte());
            s.outGrewBy(count);
            break;
        case 0x21:
            left = view.getTAGList(s.nextByte(), tags, (short) 0, count = s.nextByte());
            for (short i = 0; i < count; i++)
                s.putInt(tags[i]);
            break;
        case 0x22:
            left = view.setData(s.nextInt(), s.nextByte(), s.nextShort(),
                    s.in, s.valueOffset(), s.valueLength());
            break;
        default:
            view.deleteData(s.nextInt());
            return;
        }
        s.putByte((short) left);
    }

    private void callAdminView(AdminFileView view, byte code) {
        if (code == 0x30)
            view.createFile(nextHandler());
        else if (code == 0x31)
            view.resizeFile(nextHandler());
        else
            view.deleteFile(s.nextShort());
    }

    private ViewHandler nextHandler() {
        return HandlerBuilder.buildTLVHandler(HandlerBuilder.EDIT_HANDLER, (short) 64,
                s.in, s.valueOffset(),
                s.valueLength());
    }
}
