// SPDX-License-Identifier: MIT
package probe;

import javacard.framework.*;
import uicc.toolkit.*;

/** The probe for uicc.toolkit. */
public class Probe extends Scripted implements ToolkitInterface {
    private Probe() {
        super(new Script());
    }

    public static void install(byte[] parameters, short offset, byte length) {
        Probe probe = new Probe();
        probe.runner.entryBeforeRegister = ToolkitRegistrySystem.getEntry() != null;
        probe.registerAndRun(parameters, offset);
    }

    public Shareable getShareableInterfaceObject(AID client, byte parameter) {
        if (client != null)
            return this;
        runner.interfaceRequests++;
        return parameter == 1 && !runner.hidesInterface ? this : null;
    }

    public void processToolkit(short event) {
        handle(event);
    }
}
