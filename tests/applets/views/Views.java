// SPDX-License-Identifier: MIT
package views;

import javacard.framework.*;
import sim.access.*;
import uicc.access.UICCException;
import uicc.access.fileadministration.AdminException;

/**
 * "80 50 SLOT 00" runs a script of calls on the FileView in that slot, and "80 52 00 00" one on
 * the SIMView. An exception ends it with a status word. tests/unit/views/calls.h has the codes.
 */
public class Views extends Applet {
    private static final byte INS_SIM_VIEW = 0x52;

    private final Script script = new Script();
    private final FileCalls fileCalls = new FileCalls(script);

    public static void install(byte[] parameters, short offset, byte length) {
        new Views().register(parameters, (short) (offset + 1), parameters[offset]);
    }

    /** Shares nothing, but uses the SIMView in the caller's thread. */
    public Shareable getShareableInterfaceObject(AID client, byte parameter) {
        SIMSystem.getTheSIMView().select(SIMView.FID_DF_TELECOM);
        return null;
    }

    public void process(APDU apdu) {
        byte[] header = apdu.getBuffer();

        if (selectingApplet())
            return;
        script.receive(apdu);
        try {
            while (script.hasMore()) {
                if (header[ISO7816.OFFSET_INS] == INS_SIM_VIEW)
                    SimCalls.call(script);
                else
                    fileCalls.call(header[ISO7816.OFFSET_P1]);
            }
        } catch (UICCException e) {
            ISOException.throwIt((short) (0x9A00 | e.getReason()));
        } catch (AdminException e) {
            ISOException.throwIt((short) (0x9B00 | e.getReason()));
        } catch (SIMViewException e) {
            ISOException.throwIt((short) (0x9C00 | e.getReason()));
        } catch (SystemException e) {
            ISOException.throwIt((short) (0x9D00 | e.getReason()));
        } catch (ArrayIndexOutOfBoundsException e) {
            ISOException.throwIt((short) 0x9901);
        } catch (NullPointerException e) {
            ISOException.throwIt((short) 0x9902);
        }
        script.send(apdu);
    }
}
