// SPDX-License-Identifier: MIT
package harness;

import org.etsi.scp.wg3.uicc.jcapi.userclass.UiccAPITestCardService;
import org.etsi.scp.wg3.uicc.jcapi.userinterface.APDUResponse;

/** The part of the card service that sends the commands of TS 102 221 and TS 102 222. */
abstract class FileService extends UiccAPITestCardService {
    private static final int PROPRIETARY_CLASS = 0x80;

    protected final Results results = new Results();
    protected final LatestResponse latest = new LatestResponse(results);
    protected final Terminal terminal;

    FileService(CardProcess card) {
        terminal = new Terminal(card);
    }

    /** The class byte for the commands that TS 102 221 adds to those of ISO/IEC 7816-4. */
    private static String proprietary(String channel) {
        return Hex.ofByte(PROPRIETARY_CLASS | Hex.value(channel));
    }

    /** For a command that is not of case 4. */
    protected APDUResponse send(String command) {
        return latest.show(terminal.exchange(command));
    }

    @Override
    public String reset() {
        return terminal.reset();
    }

    @Override
    public APDUResponse sendApdu(String command) {
        return latest.show(terminal.exchangeExpectingData(command));
    }

    @Override
    public APDUResponse selectFile(String fid) {
        return selectFile(BASIC_CHANNEL, fid);
    }

    @Override
    public APDUResponse selectFile(String channel, String fid) {
        return sendApdu(channel + "A40004" + Hex.lv(fid));
    }

    @Override
    public APDUResponse selectApplication(String aid) {
        return selectApplication(BASIC_CHANNEL, aid);
    }

    @Override
    public APDUResponse selectApplication(String channel, String aid) {
        return sendApdu(channel + "A40404" + Hex.lv(aid));
    }

    @Override
    public APDUResponse selectForActivation(String name) {
        return selectForActivation(BASIC_CHANNEL, name);
    }

    @Override
    public APDUResponse selectForActivation(String channel, String name) {
        return selectApplication(channel, name);
    }

    @Override
    public APDUResponse selectForTermination(String name) {
        return selectForTermination(BASIC_CHANNEL, name);
    }

    @Override
    public APDUResponse selectForTermination(String channel, String name) {
        return sendApdu(channel + "A40444" + Hex.lv(name));
    }

    @Override
    public APDUResponse activate(String fid) {
        return activate(BASIC_CHANNEL, fid);
    }

    @Override
    public APDUResponse activate(String channel, String fid) {
        return send(channel + "440000" + Hex.lv(fid));
    }

    @Override
    public APDUResponse deactivate(String fid) {
        return deactivate(BASIC_CHANNEL, fid);
    }

    @Override
    public APDUResponse deactivate(String channel, String fid) {
        return send(channel + "040000" + Hex.lv(fid));
    }

    @Override
    public APDUResponse manageChannel(String operation, String number) {
        return manageChannel(BASIC_CHANNEL, operation, number);
    }

    @Override
    public APDUResponse manageChannel(String channel, String operation, String number) {
        boolean cardChooses = Hex.value(operation + number) == 0;

        return send(channel + "70" + operation + number + (cardChooses ? "01" : "00"));
    }

    @Override
    public APDUResponse status(String p1, String p2, String length) {
        return status(BASIC_CHANNEL, p1, p2, length);
    }

    @Override
    public APDUResponse status(String channel, String p1, String p2, String length) {
        return send(proprietary(channel) + "F2" + p1 + p2 + length);
    }

    @Override
    public APDUResponse readBinary(String offset, String length) {
        return readBinary(BASIC_CHANNEL, offset, length);
    }

    @Override
    public APDUResponse readBinary(String channel, String offset, String length) {
        return send(channel + "B0" + offset + length);
    }

    @Override
    public APDUResponse updateBinary(String offset, String data) {
        return updateBinary(BASIC_CHANNEL, offset, data);
    }

    @Override
    public APDUResponse updateBinary(String channel, String offset, String data) {
        return send(channel + "D6" + offset + Hex.lv(data));
    }

    @Override
    public APDUResponse readRecord(String number, String mode, String length) {
        return readRecord(BASIC_CHANNEL, number, mode, length);
    }

    @Override
    public APDUResponse readRecord(String channel, String number, String mode, String length) {
        return send(channel + "B2" + number + mode + length);
    }

    @Override
    public APDUResponse updateRecord(String number, String mode, String data) {
        return updateRecord(BASIC_CHANNEL, number, mode, data);
    }

    @Override
    public APDUResponse updateRecord(String channel, String number, String mode, String data) {
        return send(channel + "DC" + number + mode + Hex.lv(data));
    }

    @Override
    public APDUResponse increase(String value) {
        return increase(BASIC_CHANNEL, value);
    }

    @Override
    public APDUResponse increase(String channel, String value) {
        return sendApdu(proprietary(channel) + "320000" + Hex.lv(value));
    }

    @Override
    public APDUResponse verifyPIN(String key, String pin) {
        return verifyPIN(BASIC_CHANNEL, key, pin);
    }

    @Override
    public APDUResponse verifyPIN(String channel, String key, String pin) {
        return send(channel + "2000" + key + Hex.lv(pin));
    }

    @Override
    public APDUResponse changePIN(String key, String oldPin, String newPin) {
        return changePIN(BASIC_CHANNEL, key, oldPin, newPin);
    }

    @Override
    public APDUResponse changePIN(String channel, String key, String oldPin, String newPin) {
        return send(channel + "2400" + key + Hex.lv(oldPin + newPin));
    }

    @Override
    public APDUResponse disablePIN(String key, String pin) {
        return disablePIN(BASIC_CHANNEL, key, pin);
    }

    @Override
    public APDUResponse disablePIN(String channel, String key, String pin) {
        return send(channel + "2600" + key + Hex.lv(pin));
    }

    @Override
    public APDUResponse enablePIN(String key, String pin) {
        return enablePIN(BASIC_CHANNEL, key, pin);
    }

    @Override
    public APDUResponse enablePIN(String channel, String key, String pin) {
        return send(channel + "2800" + key + Hex.lv(pin));
    }

    @Override
    public APDUResponse unblockPIN(String key, String puk, String pin) {
        return unblockPIN(BASIC_CHANNEL, key, puk, pin);
    }

    @Override
    public APDUResponse unblockPIN(String channel, String key, String puk, String pin) {
        return send(channel + "2C00" + key + Hex.lv(puk + pin));
    }

    @Override
    public APDUResponse createFile(String fcp) {
        return createFile(BASIC_CHANNEL, fcp);
    }

    @Override
    public APDUResponse createFile(String channel, String fcp) {
        return send(channel + "E00000" + Hex.lv(Hex.tlv("62", fcp)));
    }

    @Override
    public APDUResponse deleteFile(String fid) {
        return deleteFile(BASIC_CHANNEL, fid);
    }

    @Override
    public APDUResponse deleteFile(String channel, String fid) {
        return send(channel + "E40000" + Hex.lv(fid));
    }

    @Override
    public APDUResponse resizeFile(String fid, String size) {
        return resizeFile(BASIC_CHANNEL, fid, size);
    }

    @Override
    public APDUResponse resizeFile(String channel, String fid, String size) {
        String fcp = Hex.tlv("62", Hex.tlv("83", fid) + Hex.tlv("80", size));

        return send(proprietary(channel) + "D40000" + Hex.lv(fcp));
    }
}
