// SPDX-License-Identifier: MIT
package probe;

import javacard.framework.*;
import sim.toolkit.*;

/** The probe for sim.toolkit. It shares an object other than itself, unless it is told to hide. */
public class SimProbe extends Scripted implements ToolkitInterface {
    private static class Delegate implements ToolkitInterface {
        SimProbe probe;

        public void processToolkit(byte event) {
            probe.handle(event);
        }
    }

    private final Delegate delegate = new Delegate();

    private SimProbe() {
        super(new SimScript());
        delegate.probe = this;
    }

    public static void install(byte[] parameters, short offset, byte length) {
        SimProbe probe = new SimProbe();
        try {
            probe.runner.entryBeforeRegister = ToolkitRegistry.getEntry() != null;
        } catch (ToolkitException e) {
            Journal.thrown(e);
        }
        probe.registerAndRun(parameters, offset);
    }

    public Shareable getShareableInterfaceObject(AID client, byte parameter) {
        ((SimScript) runner).noteInterfaceRequest(client, parameter);
        return runner.hidesInterface ? null : delegate;
    }

    public boolean select(boolean alreadyActive) {
        return select();
    }

    public boolean select() {
        ((SimScript) runner).selections++;
        return true;
    }

    /** Marks the journal, to tell this way in from the shared one. */
    public void processToolkit(byte event) {
        Journal.value((short) 0x5E1F);
        handle(event);
    }
}
