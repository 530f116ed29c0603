// SPDX-License-Identifier: MIT
package probe;

import javacard.framework.*;
import sim.toolkit.*;

/** Runs the steps of a script with sim.toolkit and sim.access, as far as they have the methods. */
final class SimScript extends Script {
    private static final byte GROUP_FILES = 6;
    private static final byte GROUP_FRAMEWORK = 7;

    private static final byte INTERFACE_REQUEST = 0;
    private static final byte SELECTIONS = 1;
    private static final byte TOUCH_TRANSIENT = 2;
    private static final byte MAKE_TRANSIENT = 3;
    private static final byte GET_APDU = 4;
    private static final byte VISIT = 5;
    private static final byte HAS_UICC_ENTRY = 6;

    byte selections;

    /** The parameter and the client's AID. */
    private final byte[] request = new byte[17];
    private byte requestLength;
    private final byte[] untilReset = JCSystem.makeTransientByteArray((short) 1, JCSystem.CLEAR_ON_RESET);
    private final byte[] untilDeselect =
            JCSystem.makeTransientByteArray((short) 1, JCSystem.CLEAR_ON_DESELECT);

    void noteInterfaceRequest(AID client, byte parameter) {
        interfaceRequests++;
        request[0] = parameter;
        requestLength = (byte) (1 + client.getBytes(request, (short) 1));
    }

    Object perform(byte group, byte step, Object handler) {
        switch (group) {
        case GROUP_CHOICE:
            return choose(step);
        case GROUP_REGISTRY:
            SimRegistryStep.run(step, in);
            break;
        case GROUP_HANDLER:
            SimHandlerStep.run(step, in, (ViewHandler) handler, buffer);
            break;
        case GROUP_TERMINAL:
            SimTerminalStep.run(step, in, handler, buffer);
            break;
        case GROUP_FILES:
            SimFileStep.run(step, in, buffer);
            break;
        case GROUP_FRAMEWORK:
            askFramework(step);
            break;
        default:
            return super.perform(group, step, handler);
        }
        return handler;
    }

    private static ViewHandler choose(byte step) {
        if (step == ENVELOPE)
            return EnvelopeHandler.getTheHandler();
        if (step == RESPONSE)
            return EnvelopeResponseHandler.getTheHandler();
        if (step == COMMAND)
            return ProactiveHandler.getTheHandler();
        return ProactiveResponseHandler.getTheHandler();
    }

    private void askFramework(byte step) {
        switch (step) {
        case INTERFACE_REQUEST:
            Journal.value(request, (short) 0, requestLength);
            break;
        case SELECTIONS:
            Journal.value(selections);
            break;
        case TOUCH_TRANSIENT:
            Journal.value(in.readByte() == JCSystem.CLEAR_ON_RESET ? ++untilReset[0] : ++untilDeselect[0]);
            break;
        case MAKE_TRANSIENT:
            JCSystem.makeTransientByteArray((short) 1, in.readByte());
            break;
        case GET_APDU:
            APDU.getCurrentAPDU();
            break;
        case VISIT:
            JCSystem.getAppletShareableInterfaceObject(
                    JCSystem.lookupAID(in.bytes, in.next, (byte) in.left()), (byte) 0);
            break;
        case HAS_UICC_ENTRY:
            Journal.value(uicc.toolkit.ToolkitRegistrySystem.getEntry() != null);
            break;
        }
    }
}
