// SPDX-License-Identifier: MIT
package managed;

import javacard.framework.AID;
import javacard.framework.APDU;
import javacard.framework.Applet;
import javacard.framework.ISO7816;
import javacard.framework.ISOException;
import javacard.framework.JCSystem;
import javacard.framework.Shareable;
import javacard.framework.Util;
import org.globalplatform.CVM;
import org.globalplatform.GPRegistryEntry;
import org.globalplatform.GPSystem;
import org.globalplatform.GlobalService;
import org.globalplatform.Personalization;
import org.globalplatform.SecureChannel;

/** Calls the method of org.globalplatform that INS and P1 name, and answers with its result. */
public class Managed extends Applet implements Personalization, GlobalService {
    private static final short DATA = ISO7816.OFFSET_CDATA;

    private final byte[] kept = new byte[127];
    private short keptLength;
    private final byte stateInInstall = GPSystem.getCardContentState();

    public static void install(byte[] array, short offset, byte length) {
        Managed applet = new Managed();

        applet.keptLength = Util.arrayCopy(array, offset, applet.kept, (short) 0, length);
        applet.register(array, (short) (offset + 1), array[offset]);
    }

    public Shareable getShareableInterfaceObject(AID client, byte parameter) {
        return this;
    }

    public Shareable getServiceInterface(GPRegistryEntry client, short name, byte[] buffer,
            short offset, short length) {
        return client.getState() == GPSystem.APPLICATION_SELECTABLE ? this : null;
    }

    /** Keeps the data, deciphered if P1 says so, and answers with the security level. */
    public short processData(byte[] in, short offset, short length, byte[] out, short outOffset) {
        SecureChannel channel = GPSystem.getSecureChannel();
        short dataLength = (short) (length - DATA);

        if (dataLength == 0)
            ISOException.throwIt(ISO7816.SW_DATA_INVALID);
        if ((in[(short) (offset + ISO7816.OFFSET_P1)] & 0x60) != 0)
            channel.decryptData(in, (short) (offset + DATA), dataLength);
        keptLength = Util.arrayCopy(in, (short) (offset + DATA), kept, (short) 0, dataLength);
        out[outOffset] = channel.getSecurityLevel();
        return 1;
    }

    public void process(APDU apdu) {
        byte[] buffer = apdu.getBuffer();

        if (selectingApplet())
            return;
        switch (buffer[ISO7816.OFFSET_INS]) {
        case 0x10:
            Util.arrayCopyNonAtomic(kept, (short) 0, buffer, DATA, keptLength);
            apdu.setOutgoingAndSend(DATA, keptLength);
            break;
        case 0x20:
            answer(apdu, system(buffer, apdu.setIncomingAndReceive()));
            break;
        case 0x22:
            answer(apdu, cvm(buffer, (byte) apdu.setIncomingAndReceive()));
            break;
        case 0x24:
            answer(apdu, entry(buffer, (byte) apdu.setIncomingAndReceive()));
            break;
        case 0x26:
        case (byte) 0xca:
            secured(apdu);
            break;
        default:
            apdu.setOutgoingAndSend(DATA, GPSystem.getSecureChannel().processSecurity(apdu));
        }
    }

    private static void answer(APDU apdu, short result) {
        Util.setShort(apdu.getBuffer(), (short) 0, result);
        apdu.setOutgoingAndSend((short) 0, (short) 2);
    }

    private static short number(boolean value) {
        return (short) (value ? 1 : 0);
    }

    private short system(byte[] buffer, short length) {
        switch (buffer[ISO7816.OFFSET_P1]) {
        case 0:
            return Util.makeShort(stateInInstall, GPSystem.getCardContentState());
        case 1:
            return number(GPSystem.setCardContentState(buffer[DATA]));
        case 2:
            return GPSystem.getCardState();
        case 3:
            return number(GPSystem.lockCard());
        case 4:
            return number(GPSystem.terminateCard());
        case 5:
            return number(GPSystem.setATRHistBytes(buffer, DATA, (byte) length));
        case 6:
            keptLength = GPSystem.getCardInfo(kept, (short) 0, Util.getShort(buffer, DATA));
            return GPSystem.getCardInfoLength(Util.getShort(buffer, DATA));
        default:
            return service(Util.getShort(buffer, DATA));
        }
    }

    private static short service(short name) {
        GlobalService service = GPSystem.getService(null, name);

        return number(service != null && service.getServiceInterface(
            GPSystem.getRegistryEntry(null), name, null, (short) 0, (short) 0) != null);
    }

    private static short cvm(byte[] buffer, byte length) {
        CVM pin = GPSystem.getCVM(GPSystem.CVM_GLOBAL_PIN);
        byte format = buffer[ISO7816.OFFSET_P2];

        switch (buffer[ISO7816.OFFSET_P1]) {
        case 0:
            return Util.makeShort((byte) (number(pin.isActive()) << 3
                    | number(pin.isSubmitted()) << 2 | number(pin.isVerified()) << 1
                    | number(pin.isBlocked())), pin.getTriesRemaining());
        case 1:
            return number(pin.update(buffer, DATA, length, format));
        case 2:
            return number(pin.setTryLimit(buffer[DATA]));
        case 3:
            JCSystem.beginTransaction();
            short result = pin.verify(buffer, DATA, length, format);
            JCSystem.abortTransaction();
            return result;
        case 4:
            return number(pin.resetState());
        case 5:
            return number(pin.blockState());
        default:
            return number(pin.resetAndUnblockState());
        }
    }

    /** The data is a short argument, and then an AID unless the entry is the applet's own. */
    private static short entry(byte[] buffer, byte length) {
        short argument = Util.getShort(buffer, DATA);
        AID aid = length == 2 ? null
                : JCSystem.lookupAID(buffer, (short) (DATA + 2), (byte) (length - 2));
        GPRegistryEntry entry = GPSystem.getRegistryEntry(aid);

        if (entry == null)
            ISOException.throwIt(ISO7816.SW_FILE_NOT_FOUND);
        switch (buffer[ISO7816.OFFSET_P1]) {
        case 0:
            return Util.makeShort((byte) number(entry.getAID().equals(JCSystem.getAID())),
                    entry.getState());
        case 1:
            return number(entry.setState((byte) argument));
        case 2:
            return number(entry.isPrivileged((byte) argument));
        case 3:
            return Util.getShort(buffer, (short) (entry.getPrivileges(buffer, DATA) - 3));
        case 4:
            entry.registerService(argument);
            return 0;
        case 5:
            entry.deregisterService(argument);
            return 0;
        default:
            return number(entry.isAssociated(JCSystem.getAID()));
        }
    }

    /** Echoes the data and the security level, having done to it what P1 says. */
    private static void secured(APDU apdu) {
        SecureChannel channel = GPSystem.getSecureChannel();
        byte[] buffer = apdu.getBuffer();
        short length = (short) (DATA + apdu.setIncomingAndReceive());

        length = (short) (channel.unwrap(buffer, (short) 0, length) - DATA);
        if (buffer[ISO7816.OFFSET_P1] == 1)
            channel.decryptData(buffer, DATA, length);
        else if (buffer[ISO7816.OFFSET_P1] == 2)
            channel.encryptData(buffer, DATA, length);

        buffer[(short) (DATA + length++)] = channel.getSecurityLevel();
        Util.setShort(buffer, (short) (DATA + length), ISO7816.SW_NO_ERROR);
        length = channel.wrap(buffer, DATA, (short) (length + 2));
        if (buffer[ISO7816.OFFSET_P1] == 3)
            channel.resetSecurity();
        apdu.setOutgoingAndSend(DATA, length);
    }
}
