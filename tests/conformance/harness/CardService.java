// SPDX-License-Identifier: MIT
package harness;

import java.util.function.Function;
import org.etsi.scp.wg3.uicc.jcapi.userinterface.APDUResponse;

/**
 * The UiccAPITestCardService that the suite asks of a card vendor. This last part manages
 * applications with the commands of GlobalPlatform 2.3 clause 11, and keeps the results.
 */
final class CardService extends ToolkitService {
    private static final String INSTALL_FOR_LOAD = "E60200";
    private static final String INSTALL_FOR_INSTALL = "E60400";
    private static final String INSTALL_FOR_MAKE_SELECTABLE = "E60800";
    private static final String INSTALL_FOR_INSTALL_AND_MAKE_SELECTABLE = "E60C00";
    private static final String LOAD_MORE = "E800";
    private static final String LOAD_LAST = "E880";
    private static final String DELETE = "E40000";
    private static final String DELETE_WITH_RELATED = "E40080";
    private static final String SET_STATUS_LOCKED = "F04080";
    private static final String SET_STATUS_UNLOCKED = "F04000";

    private static final String ABSENT = Hex.lv("");
    private static final String NO_PRIVILEGES = Hex.lv("00");
    private static final int LOAD_BLOCK_DIGITS = 2 * 240;

    private final CapFiles capFiles;

    CardService(CardProcess card, CapFiles capFiles) {
        super(card);
        this.capFiles = capFiles;
    }

    /**
     * Runs the operation in a secure channel. A proactive command that it causes is answered,
     * unless the test will fetch that itself.
     */
    private APDUResponse manage(boolean testFetches, Function<SecureChannel, Response> operation) {
        boolean wasPending = terminal.pendingLength() != null;
        SecureChannel channel = new SecureChannel(terminal);
        Response response = operation.apply(channel);
        Response afterwards = channel.close();

        if (!testFetches && !wasPending) {
            String lastSw = finishSession(afterwards).sw();

            if (response.announcesProactiveCommand()) {
                response = new Response(response.data(), lastSw);
            }
        }
        return latest.show(response);
    }

    private APDUResponse manage(boolean testFetches, String header, String data) {
        return manage(testFetches, channel -> channel.send(header, data));
    }

    private Response load(SecureChannel channel, String path) {
        String file = Hex.tlv("C4", capFiles.loadFile(path));
        Response response = channel.send(INSTALL_FOR_LOAD,
                Hex.lv(capFiles.packageAid(path)) + ABSENT + ABSENT + ABSENT + ABSENT);

        for (int block = 0; response.isSuccess() && !file.isEmpty(); block++) {
            String part = file.substring(0, Math.min(file.length(), LOAD_BLOCK_DIGITS));

            file = file.substring(part.length());
            String header = (file.isEmpty() ? LOAD_LAST : LOAD_MORE) + Hex.ofByte(block);

            response = channel.send(header, part);
        }
        return response;
    }

    private String installData(String path, String classAid, String aid, String uiccParameters) {
        String parameters = Hex.tlv("C9", "");

        if (!uiccParameters.isBlank()) {
            parameters += Hex.tlv("EA", uiccParameters);
        }
        return Hex.lv(capFiles.packageAid(path)) + Hex.lv(classAid) + Hex.lv(aid) + NO_PRIVILEGES
                + Hex.tlv("", parameters) + ABSENT;
    }

    @Override
    public APDUResponse loadPackage(String path) {
        return manage(false, channel -> load(channel, path));
    }

    @Override
    public APDUResponse installApplet(String path, String classAid, String aid, String parameters,
            boolean testFetches) {
        return manage(testFetches, INSTALL_FOR_INSTALL_AND_MAKE_SELECTABLE,
                installData(path, classAid, aid, parameters));
    }

    @Override
    public APDUResponse installInstallApplet(String path, String classAid, String aid,
            String parameters) {
        return manage(false, INSTALL_FOR_INSTALL, installData(path, classAid, aid, parameters));
    }

    @Override
    public APDUResponse makeSelectableApplet(String aid, boolean testFetches) {
        return manage(testFetches, INSTALL_FOR_MAKE_SELECTABLE,
                ABSENT + ABSENT + Hex.lv(aid) + NO_PRIVILEGES + ABSENT + ABSENT);
    }

    @Override
    public APDUResponse lockApplication(String aid, boolean testFetches) {
        return manage(testFetches, SET_STATUS_LOCKED, aid);
    }

    @Override
    public APDUResponse unlockApplication(String aid, boolean testFetches) {
        return manage(testFetches, SET_STATUS_UNLOCKED, aid);
    }

    @Override
    public APDUResponse deleteApplet(String aid, boolean testFetches) {
        return manage(testFetches, DELETE, Hex.tlv("4F", aid));
    }

    @Override
    public APDUResponse deletePackage(String path) {
        return manage(false, DELETE, Hex.tlv("4F", capFiles.packageAid(path)));
    }

    @Override
    public APDUResponse deletePackageAndAllRelatedApplications(String path) {
        return manage(false, DELETE_WITH_RELATED, Hex.tlv("4F", capFiles.packageAid(path)));
    }

    @Override
    public void initialiseResults() {
        results.clear();
    }

    @Override
    public void addResult(boolean result) {
        results.add(result);
    }

    @Override
    public boolean getOverallResult() {
        return results.passed();
    }
}
