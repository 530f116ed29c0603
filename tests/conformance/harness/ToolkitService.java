// SPDX-License-Identifier: MIT
package harness;

import org.etsi.scp.wg3.uicc.jcapi.userinterface.APDUResponse;

/** The part of the card service that plays the toolkit terminal. The suite fixes each envelope. */
abstract class ToolkitService extends FileService {
    private static final String TERMINAL_PROFILE = "80100000";
    private static final String TERMINAL_RESPONSE = "80140000";
    private static final String ENVELOPE = "80C20000";

    private static final String FROM_KEYPAD = "82020181";
    private static final String FROM_DISPLAY = "82020281";
    private static final String FROM_TERMINAL = "82028281";
    private static final String FROM_NETWORK = "82028381";
    private static final String PERFORMED_SUCCESSFULLY = "830100";
    private static final int SESSION_COMMANDS_MAX = 100;

    ToolkitService(CardProcess card) {
        super(card);
    }

    /** Answers every proactive command with success, and returns the card's last response. */
    protected Response finishSession(Response first) {
        Response response = first;

        for (int count = 0; response.announcesProactiveCommand(); count++) {
            if (count == SESSION_COMMANDS_MAX) {
                throw new IllegalStateException("the proactive session does not end");
            }
            String command = terminal.fetch(response.sw2()).data();
            int start = command.startsWith("D081") ? 6 : 4;
            String commandDetails = command.substring(start, start + 10);

            response = terminal.exchange(TERMINAL_RESPONSE
                    + Hex.lv(commandDetails + FROM_TERMINAL + PERFORMED_SUCCESSFULLY));
        }
        return response;
    }

    private APDUResponse envelope(String tag, String content) {
        return sendApdu(ENVELOPE + Hex.lv(Hex.tlv(tag, content)));
    }

    private APDUResponse eventDownload(String event, String devices, String parameters) {
        return envelope("D6", Hex.tlv("99", event) + devices + parameters);
    }

    @Override
    public APDUResponse terminalProfileExact(String profile) {
        return send(TERMINAL_PROFILE + Hex.lv(profile));
    }

    @Override
    public APDUResponse terminalProfile(String profile) {
        return terminalProfileExact(profile);
    }

    @Override
    public APDUResponse terminalProfileSessionExact(String profile) {
        return latest.show(finishSession(terminal.exchange(TERMINAL_PROFILE + Hex.lv(profile))));
    }

    @Override
    public APDUResponse terminalProfileSession(String profile) {
        return terminalProfileSessionExact(profile);
    }

    @Override
    public APDUResponse fetch(String expectedLength) {
        String announced = terminal.pendingLength();

        if (announced == null) {
            results.fail("FETCH of " + expectedLength + " bytes, but no 91XX is pending");
            return latest.show(terminal.fetch(expectedLength));
        }
        if (!results.compare("FETCH after 91", announced, expectedLength)) {
            results.add(false);
        }
        return latest.show(terminal.fetch(announced));
    }

    @Override
    public APDUResponse terminalResponse(String content) {
        return send(TERMINAL_RESPONSE + Hex.lv(content));
    }

    @Override
    public APDUResponse envelopeMenuSelection(String itemIdentifier, String helpRequest) {
        return envelope("D3", FROM_KEYPAD + itemIdentifier + helpRequest);
    }

    @Override
    public APDUResponse envelopeCallControlByNAA() {
        return envelope("D4", FROM_TERMINAL + "86028101" + "930781F2A334057667");
    }

    @Override
    public APDUResponse envelopeTimerExpiration(String timerIdentifier) {
        return envelope("D7", FROM_TERMINAL + timerIdentifier + "2503000000");
    }

    @Override
    public APDUResponse unrecognizedEnvelope() {
        return envelope("01", FROM_NETWORK + "FF0101");
    }

    @Override
    public APDUResponse envelopeEventDownloadMTCall() {
        return eventDownload("00", FROM_NETWORK, "9C0101");
    }

    @Override
    public APDUResponse envelopeEventDownloadCallConnected() {
        return eventDownload("01", FROM_TERMINAL, "9C0101");
    }

    @Override
    public APDUResponse envelopeEventDownloadCallDisconnected() {
        return eventDownload("02", FROM_TERMINAL, "9C0101");
    }

    @Override
    public APDUResponse envelopeEventDownloadLocationStatus() {
        return eventDownload("03", FROM_TERMINAL, "1B0101");
    }

    @Override
    public APDUResponse envelopeEventDownloadUserActivity() {
        return eventDownload("04", FROM_TERMINAL, "");
    }

    @Override
    public APDUResponse envelopeEventDownloadIdleScreenAvailable() {
        return eventDownload("05", FROM_DISPLAY, "");
    }

    @Override
    public APDUResponse envelopeEventDownloadCardReaderStatus() {
        return eventDownload("06", FROM_TERMINAL, "2001FF");
    }

    @Override
    public APDUResponse envelopeEventDownloadLanguageSelection() {
        return eventDownload("07", FROM_TERMINAL, "2D024652");
    }

    @Override
    public APDUResponse envelopeEventDownloadBrowserTermination() {
        return eventDownload("08", FROM_TERMINAL, "340100");
    }

    @Override
    public APDUResponse envelopeEventDownloadDataAvailable(String channelStatus) {
        return eventDownload("09", FROM_TERMINAL, channelStatus + "37010A");
    }

    @Override
    public APDUResponse envelopeEventDownloadChannelStatus(String channelStatus) {
        return eventDownload("0A", FROM_TERMINAL, channelStatus);
    }

    @Override
    public APDUResponse envelopeEventDownloadAccessTechnologyChange() {
        return eventDownload("0B", FROM_TERMINAL, "BF0100");
    }

    @Override
    public APDUResponse envelopeEventDownloadDisplayParametersChanged() {
        return eventDownload("0C", FROM_TERMINAL, "C003101001");
    }

    @Override
    public APDUResponse envelopeEventDownloadLocalConnection(String serviceRecord) {
        return eventDownload("0D", FROM_NETWORK, serviceRecord);
    }

    @Override
    public APDUResponse envelopeEventDownloadNetworkSearchModeChange() {
        return eventDownload("0E", FROM_TERMINAL, "E50100");
    }

    @Override
    public APDUResponse envelopeEventDownloadBrowsingStatus() {
        return eventDownload("0F", FROM_TERMINAL, "E40100");
    }

    @Override
    public APDUResponse envelopeEventDownloadFramesInformationChanged() {
        return eventDownload("10", FROM_NETWORK, "E703010203");
    }

    @Override
    public APDUResponse envelopeEventDownloadHCIConnectivity() {
        return eventDownload("13", FROM_TERMINAL, "");
    }

    /** The suite leaves this one open. The event follows any command, so any envelope will do. */
    @Override
    public APDUResponse envelopeEventProactiveHandlerAvailable() {
        return envelopeEventDownloadUserActivity();
    }
}
